/**
 * Finds an edit whose owner is in doubt because the other side made two words swap places.
 *
 * From `a=1, b=1` to `b=1, a=1`, a diff sees two words change and both values stay. An edit of the first value
 * would then stay too, and so pass from `a` to `b`.
 */
import { type Edit, isLayout } from "../diff/edits.js";
import type { TextDiff } from "../diff/text-diff.js";
import { groupBy } from "../text/collections.js";
import { otherSide, type Pair, SIDES } from "../text/sides.js";
import { contains, hull, type Span, sizeOf, touching } from "../text/span.js";
import type { Fault } from "./fault.js";

/** Words farther apart than this many characters did not swap places, but were each changed. */
const MAX_SWAP_DISTANCE = 600;
/** Keeps a table full of flipped values from being compared cell by cell. */
const MAX_PARTNERS = 4;

const withReach = ({ start, end }: Span): Span => ({
  start: Math.max(0, start - MAX_SWAP_DISTANCE),
  end: end + MAX_SWAP_DISTANCE,
});

/** Each replacement whose old text the side wrote again nearby, with the edit that did, if its new text is old text too. */
function swapsOf({ base }: TextDiff, edits: readonly Edit[]): [Edit, Edit][] {
  const oldText = ({ start, end }: Edit): string => base.text.slice(start, end);
  const replacements = edits.filter((edit) => edit.kind === "inline" && sizeOf(edit) > 0 && edit.text !== "");
  const removed = groupBy(replacements, oldText);
  const written = groupBy(replacements, ({ text }) => text);
  return replacements.flatMap((edit): [Edit, Edit][] => {
    const nearby = (all: Edit[] | undefined): Edit[] => touching(all ?? [], withReach(edit), (other) => other);
    const partners = nearby(removed.get(edit.text)).length > 0 ? nearby(written.get(oldText(edit))) : [];
    return partners.slice(0, MAX_PARTNERS).map((partner) => [edit, partner]);
  });
}

/** Whether the text from a swapped word out to `edit` stands beside the word's new place as well. */
function fitsBoth(base: string, edit: Edit, from: Edit, to: Edit): boolean {
  if (edit.start >= from.end) return base.startsWith(base.slice(from.end, edit.end), to.end);
  return edit.end <= from.start && base.endsWith(base.slice(edit.start, from.start), to.start);
}

/** The faults in one region. A swapped word's partner may lie outside it. */
export function editsBesideSwaps(diffs: Pair<TextDiff>, region: Span, edits: Pair<readonly Edit[]>): Fault[] {
  const { base } = diffs.ours;
  return SIDES.flatMap((side) => {
    const near = diffs[side].changesTouching(base.linesOf(withReach(region))).filter(({ layoutOnly }) => !layoutOnly);
    return swapsOf(
      diffs[side],
      near.flatMap((change) => diffs[side].editsOf(change)),
    ).flatMap(([from, to]) => {
      const reach = sizeOf(hull(from, to));
      return touching(edits[otherSide(side)], { start: from.start - reach, end: from.end + reach }, (edit) => edit)
        .filter((edit) => !isLayout(edit) && fitsBoth(base.text, edit, from, to))
        .flatMap((edit) => (contains(region, from) ? [edit, from] : edit))
        .map(({ start, end }): Fault => ({ start, end, finding: { kind: "swapped", by: side } }));
    });
  });
}
