/** A number that both sides changed, and that was a list's length in all three versions, still is. */

import type { Fault } from "../merge/fault.js";
import type { Document } from "../syntax/document.js";
import type { List } from "../syntax/lists.js";
import { pairOf, SIDES } from "../text/sides.js";
import { overlap, sameSpan } from "../text/span.js";
import type { Review } from "./review.js";

/** The numbers that both sides changed alike. Had they differed, there would be a conflict already. */
function changedNumbers({ diffs: { ours, theirs } }: Review): { before: number; after: number }[] {
  return ours.changes().flatMap((change) => {
    const rivals = theirs.changesTouching(change.base).filter((rival) => overlap(rival.base, change.base));
    const theirEdits = rivals.flatMap((rival) => theirs.editsOf(rival));
    return (rivals.length > 0 ? ours.editsOf(change) : []).flatMap((edit) => {
      const old = ours.base.text.slice(edit.start, edit.end);
      const isShared =
        /^\d+$/.test(old) &&
        /^\d+$/.test(edit.text) &&
        theirEdits.some((counterpart) => sameSpan(counterpart, edit) && counterpart.text === edit.text);
      return isShared ? { before: Number(old), after: Number(edit.text) } : [];
    });
  });
}

export function wrongCounts(review: Review): Fault[] {
  return changedNumbers(review).flatMap(({ before, after }) => {
    const listsOf = (document: Document, length?: number): List[] =>
      document
        .top()
        .withInner()
        .filter(({ items }) => items.length === (length ?? items.length));
    const inOurs = listsOf(review.diffs.ours.base, before).map(({ start }) => review.diffs.ours.offsetOf(start));
    const starts = pairOf((side) =>
      listsOf(review.diffs[side].side, after).flatMap(({ start }) =>
        side === "theirs" || inOurs.includes(start) ? review.offsetOf(side, start) : [],
      ),
    );
    return listsOf(review.result)
      .filter(({ items, start }) => items.length !== after && SIDES.every((side) => starts[side].includes(start)))
      .map(({ start, end, items }) => ({
        start,
        end,
        finding: { kind: "wrong-count", count: after, entries: items.length },
      }));
  });
}
