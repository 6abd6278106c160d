/** Works out which merge Git was making when it stopped on conflicts. */
import fs from "node:fs";
import path from "node:path";
import { hasState, isRebasing, type Repository, type SequencedCommand } from "./repository.js";
import { emptyTree, type MergeRequest, mergeBasesOf, mergeLabels, replayLabels } from "./revisions.js";
import { GitFailure } from "./run.js";

export interface StoppedStep {
  /** The Git command that continues it. */
  readonly command: SequencedCommand;
  /** Git does not record which parent of a merge commit was picked against, so there may be several. */
  readonly candidates: readonly MergeRequest[];
}

function readState({ gitDirectory }: Repository, name: string): string | undefined {
  const file = path.join(gitDirectory, name);
  return fs.existsSync(file) ? fs.readFileSync(file, "utf8").trim() : undefined;
}

export async function stoppedStep(repository: Repository): Promise<StoppedStep> {
  const { git } = repository;
  const inRebase = isRebasing(repository);
  const remote = readState(repository, "MERGE_HEAD");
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
    const commit = await git.line(["rev-parse", "-q", "--verify", refs[command]], { allow: [1] });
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
  throw new GitFailure("nothing to resolve: no merge, rebase, cherry-pick or revert has stopped here");
}
