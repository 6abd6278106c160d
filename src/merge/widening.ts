/** Takes settled changes back into the conflict beside them, so that each half is its side's own text there. */

import { isBlankText } from "../text/lines.js";
import type { Sides } from "../text/sides.js";
import { SIDES, sidesOf } from "../text/sides.js";
import type { Span } from "../text/span.js";
import { byPosition, hull, overlap } from "../text/span.js";
import type { Chunk, Conflict } from "./chunks.js";
import { isConflict, isUnchanged, sourceOf, textAs } from "./chunks.js";

/** The changed chunks that stand in a row with one, which a merge by lines would have taken as one region. */
export function regionAround(chunks: readonly Chunk[], at: number): Span {
  const joins = (chunk: Chunk | undefined): boolean =>
    !!chunk && (!isUnchanged(chunk) || isBlankText(textAs(chunk, "ours")));
  let [start, end] = [at, at + 1];
  while (joins(chunks[start - 1])) start--;
  while (joins(chunks[end])) end++;
  return withoutUnchangedEnds(chunks, { start, end });
}

export function withoutUnchangedEnds(chunks: readonly Chunk[], { start, end }: Span): Span {
  while (start < end && isUnchanged(chunks[start])) start++;
  while (end > start && isUnchanged(chunks[end - 1])) end--;
  return { start, end };
}

/** Runs that share a chunk, as one. */
export function joinedRuns(runs: readonly Span[]): Span[] {
  const joined: Span[] = [];
  for (const run of runs.toSorted(byPosition))
    joined.push(joined.length > 0 && overlap(joined[joined.length - 1], run) ? hull(joined.pop() as Span, run) : run);
  return joined;
}

/** The source of a conflict that followed a move is only its placeholder. */
const ownTextsOf = (chunk: Chunk): Sides<string> =>
  SIDES.some((side) => chunk.source[side].includes("\0")) ? sidesOf((version) => textAs(chunk, version)) : chunk.source;

/** Makes one conflict of each run of chunks. Every run must hold a conflict. */
export function widenedOver(chunks: readonly Chunk[], runs: readonly Span[]): Chunk[] {
  const widened = [...chunks];
  for (const { start, end } of joinedRuns(runs).reverse()) {
    const run = chunks.slice(start, end);
    const sides = sidesOf((version) => run.map((chunk) => ownTextsOf(chunk)[version]).join(""));
    const first = run.find(isConflict) as Conflict;
    const isAsItWas = run.length === 1 && SIDES.every((side) => sides[side] === first.sides[side]);
    if (!isAsItWas)
      widened.splice(start, run.length, { ...first, sides, source: sourceOf(run), suggestion: undefined });
  }
  return widened;
}
