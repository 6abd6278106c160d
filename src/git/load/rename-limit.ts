/**
 * Git compares every deleted file with every added one, which in a large reorganisation takes longer than all the
 * rest of the merge. The engine finds moved text in linear time, so Git is first asked to skip a search that large.
 */
import { otherSide, SIDES, type Side } from "../../text/sides.js";
import { changedBy } from "./changed-paths.js";
import type { MergeInputs } from "./merge-inputs.js";

/** Git searches up to this number squared pairs of files, which takes it a few hundredths of a second. */
const QUICK_LIMIT = 100;

export const QUICK_SEARCH = `merge.renameLimit=${QUICK_LIMIT}`;

/** Git's advice to raise a limit that the user never set would only puzzle them. */
export const withoutLimitWarning = (driverOutput: string): string =>
  driverOutput.replace(/^.*\n.*merge\.renamelimit.*\n?/im, "").trim();

/**
 * What is to be made of a merge under `QUICK_SEARCH`. `complete`: the limit changed nothing. `dispensable`: renames
 * matter only for carrying edits, so a clean result stands. `needed`: they bear on names too, which only Git settles.
 */
export function renameSearchOf({ changes, config }: MergeInputs): "complete" | "dispensable" | "needed" {
  const files = [...changes.changed.values()];
  const added = (side: Side): number => files.filter((file) => !file.base && file[side]).length;
  const deleted = (side: Side) => files.filter((file) => file.base && !file[side]);
  // A file added by one side makes all the other's renames matter, as its folder may have been renamed.
  const pairs = (side: Side): number =>
    added(side) * deleted(side).filter((file) => added(otherSide(side)) > 0 || changedBy(file, otherSide(side))).length;
  const hasOwnLimit = config.has("merge.renamelimit") || config.has("diff.renamelimit");
  if (SIDES.every((side) => pairs(side) <= (hasOwnLimit ? 0 : QUICK_LIMIT ** 2))) return "complete";
  return !hasOwnLimit && SIDES.some((side) => added(side) + deleted(side).length === 0) ? "dispensable" : "needed";
}
