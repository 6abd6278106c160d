/**
 * Finds an edit whose owner is in doubt because the other side made two words swap places.
 *
 * From `a=1, b=1` to `b=1, a=1`, a diff sees two words change and both values stay. An edit of the first value
 * would then stay too, and so pass from `a` to `b`.
 */
import { type Edit, isLayout } from "../../diff/edits.js";
import type { TextDiff } from "../../diff/text-diff.js";
import { groupBy, lazy } from "../../text/collections.js";
import { otherSide, type Pair, SIDES } from "../../text/sides.js";
import { hull, sizeOf, touching } from "../../text/span.js";
import { REASONS } from "../reasons.js";
import { type Located, locatedEdits, type Suspicion } from "./suspicion.js";

/** Words farther apart than this many characters did not swap places, but were each changed. */
const MAX_SWAP_DISTANCE = 600;
/** Keeps a table full of flipped values from being compared cell by cell. */
const MAX_PARTNERS = 4;

/** Each replacement whose old text the side wrote again nearby, with the edit that did, if its new text is old text too. */
function swapsOf(diff: TextDiff): [Located, Edit][] {
  const oldText = ({ start, end }: Edit): string => diff.base.text.slice(start, end);
  const replacements = locatedEdits(diff).filter(
    ({ edit }) => edit.kind === "inline" && sizeOf(edit) > 0 && edit.text !== "",
  );
  const removed = groupBy(replacements, ({ edit }) => oldText(edit));
  const written = groupBy(replacements, ({ edit }) => edit.text);
  return replacements.flatMap((located): [Located, Edit][] => {
    const { edit } = located;
    const around = { start: edit.start - MAX_SWAP_DISTANCE, end: edit.end + MAX_SWAP_DISTANCE };
    const nearby = (all: Located[] | undefined): Located[] => touching(all ?? [], around, (other) => other.edit);
    if (nearby(removed.get(edit.text)).length === 0) return [];
    const partners = nearby(written.get(oldText(edit)));
    return partners.slice(0, MAX_PARTNERS).map((partner) => [located, partner.edit]);
  });
}

/** Whether the text from a swapped word out to `edit` stands beside the word's new place as well. */
function fitsBoth(base: string, edit: Edit, from: Edit, to: Edit): boolean {
  if (edit.start >= from.end) return base.startsWith(base.slice(from.end, edit.end), to.end);
  return edit.end <= from.start && base.endsWith(base.slice(edit.start, from.start), to.start);
}

export function editsBesideSwaps(diffs: Pair<TextDiff>): Suspicion[] {
  const base = diffs.ours.base.text;
  return SIDES.flatMap((side) => {
    const others = lazy(() => locatedEdits(diffs[otherSide(side)]).filter(({ edit }) => !isLayout(edit)));
    return swapsOf(diffs[side]).flatMap(([swapped, to]) => {
      const from = swapped.edit;
      const reach = sizeOf(hull(from, to));
      return touching(others(), { start: from.start - reach, end: from.end + reach }, ({ edit }) => edit)
        .filter(({ edit }) => fitsBoth(base, edit, from, to))
        .map((edited) => ({ edits: [edited, swapped], reason: REASONS.swapped }));
    });
  });
}
