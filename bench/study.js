// The study's merges as cases, and their verdicts. corpus/README.md explains both.
import fs from "node:fs";
import path from "node:path";
import { run } from "../scripts/scratch-repo.js";
import { findClones } from "./clones.js";
import { startCompiler } from "./java-check.js";
import { fingerprinter, STUDY, studyRows } from "./study-results.js";
import { gitMerge } from "./trees.js";

/** For each list, Git's outcome in the study. */
export const STUDY_LISTS = { study: "conflict", "study-incorrect": "incorrect", "study-correct": "correct" };

export function studyCases(list, folder) {
  const results = findClones(folder, [{ repo: STUDY, commit: "HEAD" }]).get(STUDY);
  const projects = fs
    .readFileSync(path.join(import.meta.dirname, "corpus", "study.txt"), "utf8")
    .trim()
    .split("\n");
  return projects
    .map((line) => line.split(" "))
    .flatMap(([repo, nameInStudy = repo.toLowerCase()]) =>
      studyRows(results, nameInStudy).map((row) => ({ ...row, repo, suite: "study" })),
    )
    .filter(({ peers }) => peers.git === STUDY_LISTS[list]);
}

/** Undefined if the clone lacks some of the merge, as when its pull request has since been deleted. */
export function sidesInStudy(repo, row) {
  const trees = [row.ours, row.theirs, row.commit].map((commit) => `${commit}^{tree}`);
  const { status, stdout } = run(repo, ["git", "rev-list", "--objects", "--missing=print", ...trees]);
  return status === 0 && !/^\?/m.test(stdout) ? { ...row, expected: row.commit } : undefined;
}

let compiler;
const fingerprinters = new Map();

export async function judgeInStudy(repo, row, { tree, conflicts }) {
  if (conflicts.length > 0) return { verdict: "conflict" };
  if (!fingerprinters.has(repo)) fingerprinters.set(repo, fingerprinter(repo));
  const matchesGit = row.peers.git !== "conflict" && gitMerge(repo, row.ours, row.theirs)?.tree === tree;
  const tested = matchesGit ? row.peers.git : row.known.get(fingerprinters.get(repo)(tree));
  if (tested === "correct") return { verdict: tested };
  compiler ??= startCompiler();
  const errors = await compiler.newErrors(repo, tree, row);
  return { verdict: errors.length > 0 ? "broken" : (tested ?? "type-checks"), note: errors[0] };
}

export const stopCompiler = () => compiler?.stop();

/** One line for each tool that the study ran on these merges. */
export function describePeers(scores) {
  return Object.keys(scores[0].peers ?? {}).map((peer) => {
    const count = (outcome) => `${outcome} ${scores.filter(({ peers }) => peers?.[peer] === outcome).length}`;
    return `${peer}: ${["correct", "incorrect", "conflict"].map(count).join(", ")}`;
  });
}
