/** Works out which merge Git was making when it stopped on conflicts. */

import { hasState, isRebasing, type Repository, readRef, readState, type SequencedCommand } from "../repository.js";
import { GitFailure } from "../run.js";
import { emptyTree, type MergeRequest, mergeBasesOf, mergeLabels, replayLabels } from "./request.js";

export interface StoppedStep {
  /** The Git command that continues it. A stash that was applied needs none. */
  readonly command: SequencedCommand | "stash";
  /** Git records neither which parent of a merge commit was picked against, nor which stash was applied. */
  readonly candidates: readonly MergeRequest[];
}

export const nothingToResolve = (): GitFailure =>
  new GitFailure("nothing to resolve: no merge, rebase, cherry-pick, revert or stash has stopped here");

/** Each candidate costs a merge, and a stash that conflicts is nearly always a recent one. */
const MAX_STASHES_TRIED = 10;

const STASH_LABELS = { base: "Stash base", ours: "Updated upstream", theirs: "Stashed changes" };

async function stashesOf({ git }: Repository): Promise<MergeRequest[]> {
  const rows = await git.line(["stash", "list", `--max-count=${MAX_STASHES_TRIED}`, "--format=%H %P"]);
  return rows
    .split("\n")
    .filter(Boolean)
    .map((row) => {
      const [remote, base] = row.split(" ");
      return { bases: [base], head: "HEAD", remote, isTrueMerge: false, labels: STASH_LABELS };
    });
}

export async function stoppedStep(repository: Repository): Promise<StoppedStep> {
  const { git } = repository;
  const inRebase = isRebasing(repository);
  const remote = readState(repository, "MERGE_HEAD")?.trim();
  if (remote) {
    if (remote.includes("\n")) throw new GitFailure("an octopus merge cannot be redone; merge one branch at a time");
    const bases = await mergeBasesOf(git, "HEAD", remote);
    const label =
      /^Merge (?:remote-tracking branch|branch|tag|commit) '(.+?)'(?: |$)/m.exec(
        readState(repository, "MERGE_MSG") ?? "",
      )?.[1] ?? "MERGE_HEAD";
    return {
      command: inRebase ? "rebase" : "merge",
      candidates: [{ bases, head: "HEAD", remote, isTrueMerge: true, labels: mergeLabels(bases, label) }],
    };
  }

  const refs = { revert: "REVERT_HEAD", "cherry-pick": "CHERRY_PICK_HEAD", rebase: "REBASE_HEAD" } as const;
  for (const command of ["revert", "cherry-pick", "rebase"] as const) {
    const commit = await readRef(git, refs[command]);
    if (!commit || (command === "rebase" && !inRebase)) continue;
    const reverts = command === "revert";
    const [labels, listed] = await Promise.all([
      replayLabels(git, commit, reverts),
      git.line(["rev-parse", `${commit}^@`]),
    ]);
    const parents = listed === "" ? [await emptyTree(git)] : listed.split("\n");
    const candidates = parents.map((parent) => ({
      bases: [reverts ? commit : parent],
      head: "HEAD",
      remote: reverts ? parent : commit,
      isTrueMerge: false,
      labels,
    }));
    return { command: inRebase && !reverts ? "rebase" : command, candidates };
  }
  if (hasState(repository, "SQUASH_MSG"))
    throw new GitFailure(
      'a squash cannot be redone in place; run "git reset --merge", then "kinetic-merge --squash <branch>"',
    );
  const candidates = await stashesOf(repository);
  if (candidates.length === 0) throw nothingToResolve();
  return { command: "stash", candidates };
}
