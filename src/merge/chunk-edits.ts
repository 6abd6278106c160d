/** Changes a merged text after the fact. Offsets count in the text as one side would have it: `renderVersion`. */
import { applyEdits } from "../diff/edits.js";
import type { Side } from "../text/sides.js";
import { byPosition, contains, type Span, sizeOf } from "../text/span.js";
import { type Chunk, type Conflict, isConflict, settled } from "./chunks.js";

export interface Replacement extends Span {
  readonly text: string;
}

/** Whole lines that become a conflict. */
export interface Objection extends Span {
  readonly conflict: Conflict;
}

function withSpans(chunks: readonly Chunk[], side: Side): (Span & { chunk: Chunk; text: string })[] {
  let end = 0;
  return chunks.map((chunk) => {
    const text = isConflict(chunk) ? chunk.sides[side] : chunk.text;
    end += text.length;
    return { chunk, text, start: end - text.length, end };
  });
}

/** In order, and without those that overlap an earlier one. */
function disjoint<T extends Span>(spans: readonly T[]): T[] {
  const kept: T[] = [];
  for (const span of spans.toSorted(byPosition)) if (span.start >= (kept.at(-1)?.end ?? 0)) kept.push(span);
  return kept;
}

/** Tells whether a span has some part of a conflict in it. */
export function conflictTest(chunks: readonly Chunk[], side: Side): (span: Span) => boolean {
  const conflicts = withSpans(chunks, side).filter(({ chunk }) => isConflict(chunk));
  return (span) => conflicts.some(({ start, end }) => start < span.end && span.start < end);
}

/** The text of a replacement that spans chunks goes into the first of them. */
export function withReplacements(chunks: readonly Chunk[], side: Side, replacements: readonly Replacement[]): Chunk[] {
  let pending = disjoint(replacements);
  const placed = withSpans(chunks.length > 0 ? chunks : [settled("")], side);
  return placed.map(({ chunk, text, start, end }, at) => {
    const own = pending.filter(
      (edit) =>
        edit.start < end ||
        at === placed.length - 1 ||
        (edit.start === end && !isConflict(chunk) && sizeOf(edit) === 0),
    );
    if (own.length === 0) return chunk;
    pending = [
      ...own.filter((edit) => edit.end > end).map((edit) => ({ start: end, end: edit.end, text: "" })),
      ...pending.slice(own.length),
    ];
    const local = own.map((edit) => ({
      start: edit.start - start,
      end: Math.min(edit.end, end) - start,
      text: edit.text,
    }));
    const edited = applyEdits(text, { start: 0, end: text.length }, local);
    return isConflict(chunk) ? { ...chunk, sides: { ...chunk.sides, [side]: edited } } : { ...chunk, text: edited };
  });
}

/** Marks the settled text in some spans, and no other, as combined from both sides. */
export function withFineSpans(chunks: readonly Chunk[], spans: readonly Span[]): Chunk[] {
  const edges = [...new Set(spans.flatMap(({ start, end }) => [start, end]))].sort((a, b) => a - b);
  return withSpans(chunks, "ours").flatMap(({ chunk, text, start, end }): Chunk[] => {
    if (isConflict(chunk)) return [chunk];
    const cuts = [start, ...edges.filter((edge) => start < edge && edge < end)];
    return cuts.map((from, at) =>
      settled(
        text.slice(from - start, (cuts[at + 1] ?? end) - start),
        spans.some((span) => span.start <= from && from < span.end),
      ),
    );
  });
}

/** Lines that are in a conflict already stay in that one. */
export function withObjections(chunks: readonly Chunk[], side: Side, objections: readonly Objection[]): Chunk[] {
  const isInConflict = conflictTest(chunks, side);
  const standing = disjoint(objections.filter((objection) => !isInConflict(objection)));
  const unplaced = new Set(standing);
  return withSpans(chunks, side).flatMap(({ chunk, text, start, end }): Chunk[] => {
    if (
      isConflict(chunk) ||
      standing.some((objection) => !unplaced.has(objection) && contains(objection, { start, end }))
    )
      return isConflict(chunk) ? [chunk] : [];
    const pieces: Chunk[] = [];
    let at = start;
    for (const objection of standing.filter((own) => own.start < end && own.end > start)) {
      if (objection.start > at) pieces.push({ ...chunk, text: text.slice(at - start, objection.start - start) });
      if (unplaced.delete(objection)) pieces.push(objection.conflict);
      at = objection.end;
    }
    return at < end || at === start ? [...pieces, { ...chunk, text: text.slice(at - start) }] : pieces;
  });
}
