/** No entry comes to stand right after one that must be last, such as a statement that leaves their block. */

import { isConflict } from "../merge/chunks.js";
import type { Fault } from "../merge/fault.js";
import type { Document } from "../syntax/document.js";
import { mayHoldExit } from "../syntax/exits.js";
import type { Entry } from "../syntax/lists.js";
import { lazy } from "../text/collections.js";
import type { Side } from "../text/sides.js";
import { otherSide, SIDES } from "../text/sides.js";
import { hull, positionsIn, sizeOf, touching } from "../text/span.js";
import type { Review } from "./review.js";

function deadPairsAt(document: Document, lines: readonly number[]): [Entry, Entry][] {
  const lists = new Set(
    lines
      .flatMap((line) => document.entriesAtLine(line).slice(-1))
      .flatMap((entry) => [entry.list, ...entry.lists.flatMap((own) => (own.separator ? own.withInner() : []))]),
  );
  return [...lists].flatMap(({ items }) =>
    items.flatMap((entry, at): [Entry, Entry][] =>
      at > 0 && !entry.mayFollow(items[at - 1]) ? [[items[at - 1], entry]] : [],
    ),
  );
}

function misorderedInCombined(review: Review): Fault[] {
  const { merged, reader, result, diffs } = review;
  const combined = merged.inResult(reader).filter(({ chunk }) => !isConflict(chunk) && chunk.isCombined);
  const lines = combined.flatMap((span) => positionsIn(result.linesOf(span)));
  const textOf = ([exit, dead]: [Entry, Entry]): string =>
    result.text.slice(exit.code.start, dead.code.end).replace(/\s+/g, "");
  return (lines.length > 0 && result.isCertain ? deadPairsAt(result, lines) : [])
    .filter((pair) => SIDES.every((side) => !diffs[side].side.text.replace(/\s+/g, "").includes(textOf(pair))))
    .map(([exit, dead]) => ({
      ...hull(exit, dead),
      finding: { kind: "unreachable", what: dead.list.separator ? "item" : "statement" },
    }));
}

/** The entry that begins at an offset, if the one before it never goes on to it. */
function unreachedAt(document: Document, start: number): Entry | undefined {
  const entry = document.entriesAround({ start, end: start + 1 }).find(({ head }) => head === start);
  const previous = entry?.list.items[entry.list.items.indexOf(entry) - 1];
  return previous && !entry.isReachedFrom(previous) ? entry : undefined;
}

/** One side added a statement below one that the other made leave the block in every case. */
function addedAfterExit(review: Review, side: Side): Fault[] {
  const [diff, other] = [review.diffs[side], review.diffs[otherSide(side)]];
  const { result } = review;
  const mayExit = lazy(() =>
    other.changes().filter((change) => mayHoldExit(other.base.slice(change.base) + other.side.slice(change.side))),
  );
  return diff.changes().flatMap(({ base, side: lines }) => {
    const first = diff.side.filledFrom(lines.start);
    if (sizeOf(base) > 0 || first >= lines.end) return [];
    const above = { start: diff.base.parent(base.start, diff.side.depth(first)), end: base.start };
    const mayLeave = (): boolean => touching(mayExit(), above, (change) => change.base).length > 0;
    if (above.start < 0 || !result.isWorthReading(mayLeave)) return [];
    const head = diff.side.entriesAtLine(first).at(-1)?.head;
    const place = head !== undefined && diff.wrote(head) ? review.offsetOf(side, head) : undefined;
    const dead = place === undefined ? undefined : unreachedAt(result, place);
    return dead && result.errors().length === 0 && !unreachedAt(diff.side, head as number)
      ? { ...dead.code, isDoubt: true, finding: { kind: "unreachable", what: "statement" } }
      : [];
  });
}

export const unreachableCode = (review: Review): Fault[] => [
  ...misorderedInCombined(review),
  ...SIDES.flatMap((side) => addedAfterExit(review, side)),
];
