// The merges to replay: from the lists in corpus/, or from the history of a local repository.
import fs from "node:fs";
import path from "node:path";
import { git } from "../scripts/scratch-repo.js";
import { askClone } from "./clones.js";
import { choose, typedPath } from "./command-line.js";
import { buildCommuting, COMMUTING_SUITES } from "./commuting.js";
import { buildRefactoring } from "./refactorings.js";
import { STUDY_LISTS, sidesInStudy, studyCases } from "./study.js";
import { buildSymbols } from "./symbols.js";
import { changedPaths, gitMerge, mergeBase } from "./trees.js";

const CORPUS = path.join(import.meta.dirname, "corpus");

/** Branches, and no merges: they are only timed. */
export const REBASES = path.join(CORPUS, "rebases.jsonl");

const FILES = fs.readdirSync(CORPUS).filter((file) => file.endsWith(".jsonl") && file !== path.basename(REBASES));

export const LISTS = {
  ...Object.fromEntries(FILES.map((file) => [path.basename(file, ".jsonl"), path.join(CORPUS, file)])),
  ...STUDY_LISTS,
};

/** `list` is the name of one in corpus/, or a file of the same form. */
export function listedCases(list, clonesFolder) {
  if (Object.hasOwn(STUDY_LISTS, list)) return studyCases(list, clonesFolder);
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

/** A cherry-pick as a merge: the release branch and the picked commit, both on top of that commit's parent. */
function buildBackport(repo, { commit, picked }) {
  const commitOf = (revision, ...parent) =>
    git(repo, ["commit-tree", "-m", "Backport", ...parent, `${revision}^{tree}`]).trim();
  const base = commitOf(`${picked}^`);
  return { ours: commitOf(`${commit}^`, "-p", base), theirs: commitOf(picked, "-p", base), expected: commit };
}

export function checkOut(repo, { ours, theirs }) {
  git(repo, ["checkout", "--quiet", "--force", "-B", "ours", ours]);
  git(repo, ["clean", "--quiet", "-ffdx"]);
  git(repo, ["update-ref", "refs/heads/theirs", theirs]);
}

/** The two commits to merge, and the right answer where one is known. Undefined if the case cannot be built. */
export function sidesOfCase(repo, row) {
  if (row.suite === "study") return sidesInStudy(repo, row);
  if (COMMUTING_SUITES.includes(row.suite)) return buildCommuting(repo, row);
  if (row.suite === "symbols") return buildSymbols(repo, row);
  if (row.suite === "refactorings") return buildRefactoring(repo, row);
  if (row.picked) return buildBackport(repo, row);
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
