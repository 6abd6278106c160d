/** Each token keeps its role: code stays out of comments and strings, and two entries do not fuse. */
import { type Edit, isLayout, sideSpan } from "../diff/edits.js";
import type { TextDiff } from "../diff/text-diff.js";
import type { Entry } from "../syntax/lists.js";
import type { Outline } from "../syntax/outline.js";
import { blockBalanceOf } from "../syntax/plain/lexical.js";
import { type Pair, SIDES, type Side } from "../text/sides.js";
import { type Span, touching } from "../text/span.js";
import type { Fault, Review } from "./review.js";

const at = (offset: number): Span => ({ start: offset, end: offset + 1 });

const roleAt = ({ literals }: Outline, offset: number): string =>
  touching(literals(), at(offset), (own) => own).find(({ start, end }) => start <= offset && offset < end)?.kind ??
  "code";

/** The pairs of neighbouring entries that an edit made, or changed where they meet. */
function neighboursAt(outline: Outline, edit: Edit): [Entry, Entry][] {
  const span = sideSpan(edit);
  const lists = [
    outline.top(),
    ...outline
      .top()
      .entriesAround(span)
      .flatMap((entry) => entry.lists),
  ];
  return lists.flatMap(({ items }) =>
    items.flatMap((entry, index): [Entry, Entry][] =>
      index > 0 && items[index - 1].code.end <= span.end + 1 && span.start <= entry.code.start
        ? [[items[index - 1], entry]]
        : [],
    ),
  );
}

function faultsOf(review: Review, side: Side, result: Outline, own: Outline): Fault[] {
  const diff = review.diffs[side];
  const inResult = (offset: number): number | undefined => review.offsetOf(side, offset);
  const edits = diff.changes().flatMap((change) => (change.layoutOnly ? [] : diff.editsOf(change)));
  return edits.flatMap((edit) => {
    const first = edit.text.search(/\S/);
    const place = first < 0 || isLayout(edit) ? undefined : inResult(edit.sideStart + first);
    if (place !== undefined && roleAt(own, edit.sideStart + first) !== roleAt(result, place))
      return { ...at(place), reason: "together the changes would move code into or out of a comment or string" };
    return neighboursAt(own, edit).flatMap(([above, below]) => {
      const [start, end] = [inResult(above.code.start), inResult(below.code.start)];
      const holder = end === undefined ? undefined : result.top().entriesAround(at(end)).at(-1);
      return holder && start !== undefined && holder.code.start === start && end !== start
        ? { start: holder.start, end: holder.end, reason: "together the changes would run two entries into one" }
        : [];
    });
  });
}

/** Whether one side's changes can bear on how the other's are read, though they lie apart. */
function mayChangeRoles(diffs: Pair<TextDiff>): boolean {
  const { base } = diffs.ours;
  const { ours, theirs } = diffs;
  if (ours.changes().some((change) => theirs.changesTouching(base.withBlanks(change.base)).length > 0)) return true;
  // A comment or string that begins and ends among one side's own lines holds none of the other's.
  return SIDES.some((side) =>
    diffs[side].changes().some((change) => {
      const texts = [base.slice(change.base), diffs[side].side.slice(change.side)];
      return !change.layoutOnly && new Set(texts.map(blockBalanceOf)).size > 1;
    }),
  );
}

export function changedRoles(review: Review): Fault[] {
  const result = mayChangeRoles(review.diffs) ? review.result : undefined;
  return SIDES.flatMap((side) => {
    const own = result && review.outline(side);
    // In a tree with errors, what passes for a comment or an entry is a guess.
    return result && own && own.errors.length + result.errors.length === 0 ? faultsOf(review, side, result, own) : [];
  });
}
