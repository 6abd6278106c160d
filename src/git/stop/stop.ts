/** The stop that a repository is in, as far as a few cheap questions tell. */

import { shortId } from "../../report/phrases.js";
import type { Voice } from "../../report/wording/voice.js";
import { ourName } from "../load/side-names.js";
import type { Repository, SequencedCommand } from "../repository.js";
import { hasState, isRebasing, mergedBranchIn } from "../repository.js";

export interface Stop {
  readonly head: string;
  /** Undefined after a stash pop or a squash, of which Git keeps no ref. */
  readonly command: SequencedCommand | undefined;
  /** The commit that is being merged, picked or reverted. */
  readonly commit: string | undefined;
}

const REFS = [
  ["merge", "MERGE_HEAD"],
  ["revert", "REVERT_HEAD"],
  ["rebase", "REBASE_HEAD"],
  ["cherry-pick", "CHERRY_PICK_HEAD"],
] as const;

export async function stopIn(repository: Repository): Promise<Stop> {
  const input = Buffer.from(REFS.map(([, ref]) => `${ref}\n`).join(""));
  const ids = (await repository.git.line(["cat-file", "--batch-check=%(objectname)"], { input })).split("\n");
  // REBASE_HEAD outlives its rebase.
  const at = REFS.findIndex(
    ([command], index) => /^[0-9a-f]+$/.test(ids[index]) && (command !== "rebase" || isRebasing(repository)),
  );
  return { head: repository.head ?? "", command: REFS[at]?.[0], commit: ids[at] };
}

function theirName(repository: Repository, { command, commit = "" }: Stop): string {
  if (command === undefined) return hasState(repository, "SQUASH_MSG") ? "the squashed branch" : "the stash";
  if (command === "merge") return mergedBranchIn(repository);
  return command === "revert" ? `the revert of ${shortId(commit)}` : shortId(commit);
}

export const voiceAt = async (repository: Repository, stop: Stop): Promise<Voice> => ({
  names: { ours: await ourName(repository.git), theirs: theirName(repository, stop) },
  isReplay: stop.command !== "merge",
});
