/** Each block and bracket holds what its writer put in it. A result can parse, and still fail this. */

import { type Edit, isInsertion, sideSpan } from "../diff/edits.js";
import { isConflict } from "../merge/chunks.js";
import type { Fault } from "../merge/fault.js";
import type { Document } from "../syntax/document.js";
import { memoized, memoizedWeakly } from "../text/collections.js";
import { otherSide, SIDES, type Side } from "../text/sides.js";
import { contains, hull, type Span, sizeOf } from "../text/span.js";
import { isWordCharacter } from "../text/tokens.js";
import type { Review } from "./review.js";

const at = (start: number): Span => ({ start, end: start + 1 });

/** The start of the nearest word from an offset on, or backwards from it. */
function wordNear(text: string, from: number, step: 1 | -1): number {
  let offset = from;
  while (offset > 0 && offset < text.length && !isWordCharacter(text.charCodeAt(offset))) offset += step;
  while (offset > 0 && isWordCharacter(text.charCodeAt(offset - 1))) offset--;
  return offset;
}

/** A new block or bracket around old text still ends between the same two words. */
function crossings(review: Review, side: Side, edit: Edit): Fault[] {
  const own = review.diffs[side].side;
  const isNew = edit.kind === "lines" ? isInsertion(edit) : edit.start === edit.end;
  return (isNew ? own.wrappingsOpenedIn(sideSpan(edit)) : []).flatMap((wrapping) => {
    const start = review.offsetOf(side, wrapping.start);
    const [now] = start === undefined ? [] : review.result.wrappingsOpenedIn(at(start));
    const [inside, outside] = [wordNear(own.text, wrapping.end - 1, -1), wordNear(own.text, wrapping.end, 1)].map(
      (offset) => review.offsetOf(side, offset),
    );
    const crosses = now && ((inside ?? 0) >= now.end || (outside ?? now.end) < now.end);
    return crosses ? { ...hull(now, at(inside ?? now.start)), finding: { kind: "crossed-wrappings" } } : [];
  });
}

/** The brackets around the entries of a long list are the same for each, and are sought once. */
const wrappingsBetween = memoizedWeakly((document: Document) =>
  memoized((start: number) => memoized((end: number) => document.wrappingsOpenedIn({ start, end }))),
);

/** New lines still have what they were written in: the brackets around a body, or the statement that an `else` carries on. */
function strays(review: Review, side: Side, edit: Edit): Fault[] {
  const [own, { result }] = [review.diffs[side].side, review];
  const line = own.filledFrom(own.lineAt(edit.sideStart));
  const place =
    isInsertion(edit) && own.starts[line] < sideSpan(edit).end
      ? review.offsetOf(side, own.contentStart(line))
      : undefined;
  const holder =
    place === undefined ? undefined : own.entriesAtLine(line).findLast(({ head }) => own.lineAt(head) < line);
  if (place === undefined || !holder) return [];
  const head = review.offsetOf(side, holder.head);
  const around = result.entriesAround(at(place));
  const isHeld = around.some((entry) => entry.head === head);
  const lostItsOpener = (): boolean => {
    const first = own.entriesAtLine(line).find(({ list }) => list.holder === holder)?.list.entries[0].start;
    const opener = wrappingsBetween(own)(holder.head)(Math.min(own.starts[line], first ?? own.starts[line])).find(
      (wrapping) => contains(wrapping, at(own.contentStart(line))),
    );
    return !!opener && review.offsetOf(side, opener.start) === undefined;
  };
  const previous = holder.list.items[holder.list.items.indexOf(holder) - 1];
  const now = around.findLast((entry) => entry.head < place);
  const isStray =
    own.roleOf(line) === "continuation"
      ? !isHeld &&
        own.depth(line) <= own.depth(own.lineAt(holder.head)) &&
        (result.roleOf(result.lineAt(place)) !== "continuation" ||
          head !== undefined ||
          (previous && now?.head === review.offsetOf(side, previous.head)))
      : head !== undefined &&
        result.depth(result.lineAt(place)) > result.depth(result.lineAt(head)) &&
        lostItsOpener() &&
        result.wrappingsOpenedIn({ start: head, end: place }).length === 0;
  return isStray ? [{ ...at(place), finding: { kind: "block-structure" } }] : [];
}

/** A new argument or item beside one that the other side wrote, in a list that both made longer, has no sure place. */
function addedSideBySide(review: Review, side: Side, edit: Edit): Fault[] {
  const start = edit.sideStart + edit.text.search(/\S/);
  const entry = isInsertion(edit)
    ? review.diffs[side].side.entriesAround(at(start)).find(({ code }) => code.start === start)
    : undefined;
  const place = entry?.list.separator && !entry.traits.isUnordered ? review.offsetOf(side, start) : undefined;
  const now =
    place === undefined ? undefined : review.result.entriesAround(at(place)).find(({ code }) => code.start === place);
  if (!entry || !now || now.list.items.length <= entry.list.items.length) return [];
  // To put them side by side is just what a suggestion does.
  if (review.merged.chunksIn(now, review.reader).some((chunk) => !isConflict(chunk) && chunk.isSuggested)) return [];
  const known = new Set(entry.list.items.map(({ code }) => review.offsetOf(side, code.start)));
  const { items } = now.list;
  const stranger = [-1, 1]
    .map((step) => items[items.indexOf(now) + step])
    .find((own) => own && !known.has(own.code.start));
  return stranger ? [{ ...hull(now, stranger), finding: { kind: "same-spot" } }] : [];
}

/** A diff may pair a closing bracket with another that is this many lines away. */
const MAX_LINES_TO_BRACKET = 3;

/** A new declaration is not inside the one that it was written after, unless what followed it went in too. */
function swallowedDeclarations(review: Review, side: Side): Fault[] {
  const [diff, other] = [review.diffs[side], review.diffs[otherSide(side)]];
  const { result } = review;
  return diff.changes().flatMap(({ base, side: lines }) => {
    const near = { start: base.start - MAX_LINES_TO_BRACKET, end: base.end + MAX_LINES_TO_BRACKET };
    if (sizeOf(base) > 0 || other.changesTouching(near).length === 0) return [];
    const line = diff.side.filledFrom(lines.start);
    const entry = diff.side.entriesAtLine(line).findLast(({ start }) => diff.side.lineAt(start) === line);
    if (!entry || line >= lines.end || entry.traits.name === undefined || diff.side.errors().length > 0) return [];
    const { items } = entry.list;
    const [previous, next] = [
      items[items.indexOf(entry) - 1],
      items.find(({ start }) => start >= entry.end && !diff.wrote(start)),
    ];
    const [head, place, after] = [previous, entry, next].map((own) => own && review.offsetOf(side, own.head));
    const around = place === undefined ? [] : result.entriesAround(at(place));
    const holder = around
      .slice(0, -1)
      .find((own) => own.head === head && own.traits.name !== undefined && own.traits.name === previous.traits.name);
    const now = around.find((own) => own.head === place);
    return holder && now && result.errors().length === 0 && !(after !== undefined && contains(holder, at(after)))
      ? {
          start: now.start,
          end: now.end,
          finding: { kind: "nested-entry", written: `${entry.traits.name}`, found: `${holder.traits.name}` },
        }
      : [];
  });
}

export function brokenNesting(review: Review): Fault[] {
  const checks = review.circumstances.matchesGit ? [] : [crossings, strays, addedSideBySide];
  return [
    ...checks.flatMap((check) =>
      SIDES.flatMap((side) => review.editsOf(side).flatMap((edit) => check(review, side, edit))),
    ),
    ...SIDES.flatMap((side) => swallowedDeclarations(review, side)),
  ];
}
