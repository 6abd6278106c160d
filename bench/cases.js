// The merges to replay: from the lists in corpus/, or from the history of a local repository.
import fs from "node:fs";
import path from "node:path";
import { git } from "../scripts/scratch-repo.js";
import { askClone } from "./clones.js";
import { choose, typedPath } from "./command-line.js";
import { buildRefactoring } from "./refactorings.js";
import { changedPaths, gitMerge, mergeBase } from "./trees.js";

const CORPUS = path.join(import.meta.dirname, "corpus");

export const LISTS = Object.fromEntries(
  fs
    .readdirSync(CORPUS)
    .filter((file) => file.endsWith(".jsonl"))
    .map((file) => [path.basename(file, ".jsonl"), path.join(CORPUS, file)]),
);

/** `list` is the name of one in corpus/, or a file of the same form. */
export function listedCases(list) {
  const isFile = list.endsWith(".jsonl") && fs.existsSync(typedPath(list));
  const lines = fs.readFileSync(isFile ? typedPath(list) : choose("list", LISTS, list), "utf8").split("\n");
  return lines.filter(Boolean).map((line) => JSON.parse(line));
}

/** Every merge of two parents that leads to HEAD, newest first. These have no `suite` yet. */
export const localCases = (gitDirectory, repo) =>
  askClone(gitDirectory, ["rev-list", "--min-parents=2", "--max-parents=2", "--ignore-missing", "HEAD"])
    .split("\n")
    .filter(Boolean)
    .map((commit) => ({ repo, commit }));

/** The two commits to merge, and the right answer where one is known. */
export function sidesOfCase(repo, row) {
  if (row.suite === "refactorings") return buildRefactoring(repo, row);
  if (row.suite === "showcase") return { ours: row.commit, theirs: row.theirs };
  const [ours, theirs] = git(repo, ["rev-parse", `${row.commit}^1`, `${row.commit}^2`]).split("\n");
  return { ours, theirs, expected: row.commit };
}

/** Undefined for a merge that tests nothing: no file changed on both sides, or the authors reworked a clean result. */
export function suiteOfMerge(repo, { ours, theirs, expected }) {
  const byGit = gitMerge(repo, ours, theirs);
  if (!byGit) return undefined;
  if (byGit.conflicts.length > 0) return "conflicted";
  const base = mergeBase(repo, ours, theirs);
  const changedByUs = new Set(changedPaths(repo, base, ours));
  const overlaps = changedPaths(repo, base, theirs).some((name) => changedByUs.has(name));
  return overlaps && changedPaths(repo, byGit.tree, expected).length === 0 ? "clean" : undefined;
}
