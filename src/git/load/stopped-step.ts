/** Works out which merge Git was making when it stopped on conflicts. */

import { ObjectBatch, type TreeEntry } from "../objects.js";
import {
  hasState,
  isRebasing,
  mergedBranchIn,
  type Repository,
  readRef,
  readState,
  type SequencedCommand,
} from "../repository.js";
import { type Git, GitFailure } from "../run.js";
import { isMergeStep, lastRebaseStep } from "../sequence/step.js";
import { stagedPaths } from "../write/checkout.js";
import type { Index } from "./modified-paths.js";
import { emptyTree, type MergeRequest, mergeBasesOf, mergeLabels, replayLabels } from "./request.js";

export interface Candidate extends MergeRequest {
  /** Its name, such as `stash@{1}`, if it is a stash. */
  readonly stash?: string;
}

export interface StoppedStep {
  /** The Git command that continues it. A stash that was applied needs none. */
  readonly command: SequencedCommand | "stash";
  /** Git records neither which parent of a merge commit was picked against, nor which stash was applied. */
  readonly candidates: readonly Candidate[];
}

export const nothingToResolve = (): GitFailure =>
  new GitFailure("nothing to resolve: no merge, rebase, cherry-pick, revert or stash has stopped here");

/** Each candidate costs a merge, and a stash that conflicts is nearly always a recent one. */
const MAX_STASHES_TRIED = 10;

const STASH_LABELS = { base: "Stash base", ours: "Updated upstream", theirs: "Stashed changes" };

/** A stash is merged into the index. This is that index, but for the stash's changes that applied cleanly. */
async function ourSideOf(git: Git, index: Index): Promise<string> {
  const ours = (name: string): TreeEntry | undefined =>
    index.get(name)?.find(({ stage }) => stage === 0 || stage === 2);
  const [staged, head] = await Promise.all([stagedPaths(git, "HEAD"), git.line(["rev-parse", "HEAD^{tree}"])]);
  const batch = new ObjectBatch();
  const tree = batch.tree(head, new Map(staged.map((name) => [name, ours(name)])));
  const id = (await batch.write(git))(tree);
  return id === head ? "HEAD" : id;
}

async function stashesOf({ git }: Repository, index: Index): Promise<Candidate[]> {
  const rows = await git.line(["stash", "list", `--max-count=${MAX_STASHES_TRIED}`, "--format=%H %P"]);
  if (rows === "") return [];
  const heads = [...new Set(["HEAD", await ourSideOf(git, index)])];
  return rows.split("\n").flatMap((row, at) => {
    const [remote, base] = row.split(" ");
    const stash = `stash@{${at}}`;
    return heads.map((head) => ({ bases: [base], head, remote, isTrueMerge: false, labels: STASH_LABELS, stash }));
  });
}

export async function stoppedStep(repository: Repository, index: Index): Promise<StoppedStep> {
  const { git } = repository;
  const inRebase = isRebasing(repository);
  const remote = readState(repository, "MERGE_HEAD")?.trim();
  if (remote) {
    if (remote.includes("\n")) throw new GitFailure("an octopus merge cannot be redone; merge one branch at a time");
    const bases = await mergeBasesOf(git, "HEAD", remote);
    const label = mergedBranchIn(repository);
    return {
      // A merge that the user began while a rebase was stopped can be aborted by itself.
      command: inRebase && isMergeStep(lastRebaseStep(repository.gitDirectory)) ? "rebase" : "merge",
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
    const isOfRebase = inRebase && !reverts && commit === (await readRef(git, refs.rebase));
    return { command: isOfRebase ? "rebase" : command, candidates };
  }
  if (hasState(repository, "SQUASH_MSG"))
    throw new GitFailure(
      'a squash cannot be redone in place; run "git reset --merge", then "kinetic-merge --squash <branch>"',
    );
  const candidates = await stashesOf(repository, index);
  if (candidates.length === 0) throw nothingToResolve();
  return { command: "stash", candidates };
}
