/** A number that both sides changed, and that was a list's length in all three versions, still is. */
import type { List } from "../syntax/lists.js";
import { SIDES, type Version } from "../text/sides.js";
import { overlap, sameSpan } from "../text/span.js";
import type { Fault, Review } from "./review.js";

/** The numbers that both sides changed alike. Had they differed, there would be a conflict already. */
function changedNumbers({ revisions: { ours, theirs } }: Review): { before: number; after: number }[] {
  return ours.changes().flatMap((change) => {
    const rivals = theirs.changesTouching(change.base).filter((rival) => overlap(rival.base, change.base));
    const theirEdits = rivals.flatMap((rival) => theirs.editsOf(rival));
    return (rivals.length > 0 ? ours.editsOf(change) : []).flatMap((edit) => {
      const old = ours.base.text.slice(edit.start, edit.end);
      const isShared =
        /^\d+$/.test(old) &&
        /^\d+$/.test(edit.text) &&
        theirEdits.some((twin) => sameSpan(twin, edit) && twin.text === edit.text);
      return isShared ? { before: Number(old), after: Number(edit.text) } : [];
    });
  });
}

export function wrongCounts(review: Review): Fault[] {
  return changedNumbers(review).flatMap(({ before, after }) => {
    const lengthIn = (version: Version, list: List): number | undefined => {
      const start = review.fromResult(version).offsetOf(list.start);
      return review
        .outline(version)
        ?.top()
        .withInner()
        .find((own) => own.start === start && own.kind === list.kind)?.items.length;
    };
    const lists = review.result?.top().withInner() ?? [];
    return lists
      .filter((list) => list.items.length !== after && Math.abs(list.items.length - after) <= Math.abs(after - before))
      .filter((list) => lengthIn("base", list) === before && SIDES.every((side) => lengthIn(side, list) === after))
      .map(({ start, end, items }) => ({
        start,
        end,
        reason: `both sides changed a count to ${after}, but together this list has ${items.length} entries`,
      }));
  });
}
