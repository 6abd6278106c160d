/** Each token keeps its role: code stays out of comments and strings, and two entries do not fuse. */

import { type Edit, isInsertion, isLayout, sideSpan } from "../diff/edits.js";
import type { TextDiff } from "../diff/text-diff.js";
import type { Fault } from "../merge/fault.js";
import type { Document } from "../syntax/document.js";
import type { Entry } from "../syntax/lists.js";
import { isBlankText } from "../text/lines.js";
import { otherSide, type Pair, SIDES, type Side } from "../text/sides.js";
import { firstIndex, positionsIn, type Span } from "../text/span.js";
import type { Review } from "./review.js";

const at = (offset: number): Span => ({ start: offset, end: offset + 1 });

const roleAt = (document: Document, offset: number): string => document.literalAt(offset)?.kind ?? "code";

/** The pairs of neighbouring entries that an edit made, or changed where they meet. */
function neighboursAt(document: Document, edit: Edit): [Entry, Entry][] {
  const span = sideSpan(edit);
  const lists = [
    document.top(),
    ...document
      .top()
      .entriesAround(span)
      .flatMap((entry) => entry.lists),
  ];
  return lists.flatMap(({ items }) => {
    const first = Math.max(
      1,
      firstIndex(items.length, (index) => items[index].code.start >= span.start),
    );
    const pairs: [Entry, Entry][] = [];
    for (let index = first; index < items.length && items[index - 1].code.end <= span.end + 1; index++)
      pairs.push([items[index - 1], items[index]]);
    return pairs;
  });
}

/** What an edit wrote, or the token that it brought up from the next line, is still code, or still a comment or string. */
function changedRole(review: Review, side: Side, edit: Edit): Fault[] {
  const { base, side: own } = review.diffs[side];
  const joinsLines =
    edit.kind !== "lines" && base.text.slice(edit.start, edit.end).includes("\n") && !edit.text.includes("\n");
  const first = isLayout(edit) ? -1 : edit.text.search(/\S/);
  const offsets = [...(first < 0 ? [] : [edit.sideStart + first]), ...(joinsLines ? [sideSpan(edit).end] : [])];
  return offsets.flatMap((offset) => {
    const place = review.offsetOf(side, offset);
    if (place === undefined || roleAt(own, offset) === roleAt(review.result, place)) return [];
    const written = review.circumstances.asWritten?.(side, offset);
    const isAsWritten = written && roleAt(written.document, written.offset) === roleAt(review.result, place);
    return isAsWritten ? [] : { ...at(place), finding: { kind: "changed-role" } };
  });
}

/** New lines have the comment mark, quotation mark or trailing backslash that the other side gave their neighbours. */
function missingMargin(review: Review, side: Side, edit: Edit): Fault[] {
  const { result } = review;
  const own = review.diffs[side].side;
  const place =
    isInsertion(edit) && !isBlankText(edit.text)
      ? review.offsetOf(side, edit.sideStart + edit.text.search(/\S/))
      : undefined;
  if (place === undefined || review.circumstances.matchesGit) return [];
  const added = own.linesOf(sideSpan(edit));
  const neighbours = [own.filledBefore(added.start), own.filledFrom(added.end)].filter(
    (line) => line >= 0 && line < own.count,
  );
  const places = neighbours.flatMap(
    (line) => review.offsetOf(side, own.contentEnd(line) - 1) ?? review.offsetOf(side, own.contentStart(line)) ?? [],
  );
  if (places.length < 2) return [];
  const [had, has] = [
    neighbours.map((line) => own.marginsOf(line)),
    places.map((offset) => result.marginsOf(result.lineAt(offset))),
  ];
  const isLeftOut = has[0].some((margin, end) => {
    const old = had.map((margins) => margins[end]).find((mark) => mark !== margin);
    return (
      has[1][end] === margin &&
      positionsIn(added).some((line) => !own.isBlank(line) && own.marginsOf(line)[end] === old)
    );
  });
  return isLeftOut ? [{ ...at(place), finding: { kind: "changed-margins", by: otherSide(side) } }] : [];
}

function fusedEntries(review: Review, side: Side, edit: Edit): Fault[] {
  const [own, { result }] = [review.diffs[side].side, review];
  // In a tree with errors, what passes for an entry is a guess.
  if (!result.isCertain || own.errors().length + result.errors().length > 0) return [];
  return neighboursAt(own, edit).flatMap(([above, below]) => {
    const [start, end] = [above, below].map(({ code }) => review.offsetOf(side, code.start));
    const holder = end === undefined ? undefined : result.entriesAround(at(end)).at(-1);
    return holder && start !== undefined && holder.code.start === start && end !== start
      ? { start: holder.start, end: holder.end, finding: { kind: "fused-entries" } }
      : [];
  });
}

/** Changes that lie apart bear on each other only if one begins or ends a comment or string that runs on. */
function mayChangeRoles(diffs: Pair<TextDiff>): boolean {
  const { ours, theirs } = diffs;
  if (ours.changes().some((change) => theirs.changesTouching(ours.base.withBlanks(change.base)).length > 0))
    return true;
  return [ours, theirs].some(({ base, side, changes }) =>
    changes().some((change) => !change.layoutOnly && base.mayShiftLiterals(change.base, side.slice(change.side))),
  );
}

export function changedRoles(review: Review): Fault[] {
  const checks =
    review.circumstances.isMoved || mayChangeRoles(review.diffs) ? [changedRole, missingMargin, fusedEntries] : [];
  return checks.flatMap((check) =>
    SIDES.flatMap((side) => review.editsOf(side).flatMap((edit) => check(review, side, edit))),
  );
}
