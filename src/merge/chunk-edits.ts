/** Changes a merged text after the fact. Offsets count in the text as one side would have it: `renderVersion`. */

import { applyEdits } from "../diff/edits.js";
import { TextDiff } from "../diff/text-diff.js";
import { groupBy } from "../text/collections.js";
import { Lines } from "../text/lines.js";
import { SIDES, type Side, type Sides, sidesOf, VERSIONS } from "../text/sides.js";
import { byPosition, hull, type Replacement, type Span, sizeOf } from "../text/span.js";
import { mentions, wordsOf } from "../text/words.js";
import type { Remark } from "./chunks.js";
import { type Chunk, isConflict, type Note, renderVersion, type Settled, sourceOf, textAs } from "./chunks.js";
import type { Fault } from "./fault.js";

/** Cuts a chunk at some of its line starts, in order. Lines that only a source has go with the piece that `isInner`. */
export function cutChunk(
  chunk: Settled,
  cuts: readonly number[],
  isInner = (piece: number) => piece % 2 === 1,
): Settled[] {
  const { text, source } = chunk;
  const lines = new Lines(text);
  const edges = sidesOf((version) => {
    if (source[version] === text) return cuts;
    const diff = new TextDiff(lines, new Lines(source[version]));
    let reached = 0;
    return cuts.map((cut, at) => {
      const line = lines.lineAt(cut);
      const { start, end } = diff.linesFor({ start: line, end: line });
      reached = Math.max(reached, diff.side.starts[isInner(at) ? end : start]);
      return reached;
    });
  });
  const noted = [...cuts, text.length].findIndex((cut) => cut > 0 || text === "");
  return [0, ...cuts].map((start, at) => ({
    ...chunk,
    text: text.slice(start, cuts[at]),
    source: sidesOf((version) => source[version].slice(edges[version][at - 1] ?? 0, edges[version][at])),
    notes: at === noted ? chunk.notes : undefined,
  }));
}

export const isVoid = (chunk: Chunk): boolean =>
  !isConflict(chunk) && chunk.text === "" && !chunk.notes && VERSIONS.every((version) => chunk.source[version] === "");

/**
 * Puts new chunks in place of those that make up some spans of whole lines, which are in order and apart.
 * A conflict that a span reaches into is given whole.
 */
export function withLinesReplaced(
  chunks: readonly Chunk[],
  side: Side,
  spans: readonly (Span & Pick<Fault, "takesDeletions">)[],
  replace: (inside: readonly Chunk[], index: number, start: number) => readonly Chunk[],
): Chunk[] {
  const pieces: { chunk: Chunk; start: number; span: number }[] = [];
  let [start, next] = [0, 0];
  for (const [index, chunk] of chunks.entries()) {
    const end = start + textAs(chunk, side).length;
    const isLast = chunk === chunks.at(-1);
    const reaches = (span: Span | undefined): boolean =>
      span !== undefined &&
      (span.start < end || (span.start === end && (isLast || (sizeOf(span) === 0 && !isConflict(chunk)))));
    let last = next;
    while (reaches(spans[last])) last++;
    if (last === next) pieces.push({ chunk, start, span: -1 });
    else if (isConflict(chunk)) pieces.push({ chunk, start, span: next });
    else {
      const cuts = spans
        .slice(next, last)
        .flatMap((span) => [Math.max(span.start, start) - start, Math.min(span.end, end) - start]);
      for (const [at, piece] of cutChunk(chunk, cuts).entries())
        if (at % 2 === 1 || !isVoid(piece))
          pieces.push({ chunk: piece, start: start + (cuts[at - 1] ?? 0), span: at % 2 === 1 ? next + (at >> 1) : -1 });
    }
    const following = chunks[index + 1];
    const isAboveDeletion = following !== undefined && !isConflict(following) && following.text === "";
    while (next < last && spans[next].end + Number(isAboveDeletion && !!spans[next].takesDeletions) <= end) next++;
    start = end;
  }
  const bySpan = groupBy(pieces, ({ span }) => span);
  return pieces.flatMap((piece) => {
    const inside = piece.span < 0 ? undefined : bySpan.get(piece.span);
    if (!inside) return piece.chunk;
    return piece === inside[0]
      ? replace(
          inside.map(({ chunk }) => chunk),
          piece.span,
          piece.start,
        )
      : [];
  });
}

/** Groups what lies on the same lines. Each group's span is those whole lines. */
export function byLines<T extends Span>(lines: Lines, items: readonly T[]): (Span & { items: T[] })[] {
  const groups: (Span & { items: T[] })[] = [];
  for (const item of items.toSorted(byPosition)) {
    const own = lines.offsetsOf(lines.linesOf(item));
    const last = groups.at(-1);
    if (last && (own.start < last.end || own.start === last.start))
      Object.assign(last, hull(last, own)).items.push(item);
    else groups.push({ ...own, items: [item] });
  }
  return groups;
}

/** A change to the text, and what the user is to be told of it. With no text, it only tells. */
export interface Amendment extends Span {
  readonly text?: string;
  readonly note?: Remark & Pick<Note, "suggestion">;
}

export function withAmendments(
  chunks: readonly Chunk[],
  side: Side,
  lines: Lines,
  amendments: readonly Amendment[],
): Chunk[] {
  const groups = byLines(lines, amendments);
  return withLinesReplaced(chunks, side, groups, (inside, index, start) => {
    const before = renderVersion(inside, side);
    const edits: Replacement[] = [];
    for (const { text, ...span } of groups
      .filter(
        (group) =>
          group === groups[index] ||
          (group.start >= start && group.end <= start + before.length && inside.some(isConflict)),
      )
      .flatMap(({ items }) => items))
      if (text !== undefined && span.start - start >= (edits.at(-1)?.end ?? 0))
        edits.push({ start: span.start - start, end: span.end - start, text });
    const text = applyEdits(before, { start: 0, end: before.length }, edits);
    const open = inside.find(isConflict);
    if (open) {
      const sides = sidesOf((version) => (version === side ? text : renderVersion(inside, version)));
      return [{ ...open, sides, source: sourceOf(inside) }];
    }
    const own = inside as readonly Settled[];
    const added = groups[index].items.flatMap(({ note }) => (note ? { ...note, before } : []));
    const notes = new Map(
      [...own.flatMap((chunk) => chunk.notes ?? []), ...added].map((note) => [
        JSON.stringify("change" in note ? note.change : note.finding),
        note,
      ]),
    );
    const isCombined = own.some((chunk) => chunk.isCombined) && before !== "";
    return [
      {
        kind: "settled",
        text,
        source: sourceOf(inside),
        isCombined,
        isSuggested: own.some((chunk) => chunk.isSuggested),
        notes: notes.size > 0 ? [...notes.values()] : undefined,
      },
    ];
  });
}

/** Each side's own lines for some chunks. Where entries were reordered, a word may have its source in another chunk: its writer then gets the merged lines. */
function ownLinesOf(inside: readonly Chunk[], all: readonly Chunk[]): Sides<string> {
  const [source, text] = [sourceOf(inside), renderVersion(inside, "ours")];
  const strays = wordsOf(text).filter((word) => SIDES.every((side) => !mentions(source[side], word)));
  const writer = SIDES.find((side) => strays.some((word) => mentions(sourceOf(all)[side], word)));
  return writer ? { ...source, [writer]: text } : source;
}

/** A conflict that a fault reaches into takes the fault's lines too, unless those have `sides` of their own. */
export function withFaults(chunks: readonly Chunk[], side: Side, lines: Lines, faults: readonly Fault[]): Chunk[] {
  const groups = byLines(lines, faults).map((group) => ({
    ...group,
    takesDeletions: group.items.some((own) => own.takesDeletions),
  }));
  return withLinesReplaced(chunks, side, groups, (inside, index) => {
    const [{ finding, need, suggestion, sides = sourceOf }, ...others] = groups[index].items;
    const open = inside.find(isConflict);
    if (open && sides !== sourceOf) return inside;
    if (open)
      return [
        {
          ...open,
          suggestion: undefined,
          sides: sidesOf((version) =>
            inside.map((chunk) => (isConflict(chunk) ? chunk.sides : ownLinesOf([chunk], chunks))[version]).join(""),
          ),
          source: sourceOf(inside),
        },
      ];
    return [
      {
        kind: "conflict",
        sides: sides === sourceOf ? ownLinesOf(inside, chunks) : sides(inside),
        source: sourceOf(inside),
        finding,
        need,
        isAgainstNothing: sides !== sourceOf,
        suggestion: others.length === 0 ? suggestion : undefined,
      },
    ];
  });
}
