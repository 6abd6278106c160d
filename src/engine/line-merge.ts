/** What Git makes of a file, which is the floor for what we leave in conflict. */

import type { LineMerged } from "../check/halves.js";
import type { TextDiff } from "../diff/text-diff.js";
import { renderVersion } from "../merge/chunks.js";
import { mergeDiffs } from "../merge/merge-text.js";
import { linesInConflict } from "../merge/narrowing.js";
import { memoizedWeakly } from "../text/collections.js";
import { withoutForm } from "../text/form.js";
import type { Pair } from "../text/sides.js";
import { pairOf, SIDES } from "../text/sides.js";
import type { OpenFile } from "./open-files.js";

export function mergedByLines(diffs: Pair<TextDiff>): LineMerged {
  const chunks = mergeDiffs(diffs, "lines");
  return { halves: pairOf((side) => renderVersion(chunks, side)), linesInConflict: linesInConflict(chunks, () => "") };
}

/** The caller's own, if it has one. */
export const lineMergeOf = memoizedWeakly(({ input, form, diffs, mergedByGit }: OpenFile): LineMerged => {
  if (mergedByGit !== undefined) return { halves: pairOf(() => mergedByGit), linesInConflict: 0 };
  const given = input.conflictedByGit?.();
  const [ours, theirs] = SIDES.map((side) => given && withoutForm(given.halves[side], form));
  if (given && ours !== undefined && theirs !== undefined)
    return { halves: { ours, theirs }, linesInConflict: given.linesInConflict };
  return mergedByLines(diffs);
});
