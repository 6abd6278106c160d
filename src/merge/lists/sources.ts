/** A merge by entries rewrites its three texts. The entries that all three share lead from its result back to the sides. */

import { textsOf } from "../../diff/text-diff.js";
import { Lines } from "../../text/lines.js";
import type { Sides, Version } from "../../text/sides.js";
import { sidesOf, VERSIONS } from "../../text/sides.js";
import type { Span } from "../../text/span.js";
import { firstIndex, intersection, overlap, sizeOf, touching } from "../../text/span.js";
import { cutChunk, isVoid } from "../chunk-edits.js";
import type { Chunk, Settled } from "../chunks.js";
import { isConflict, isUnchanged, renderVersion, settled, sourceOf } from "../chunks.js";
import type { MergedFile, Placed } from "../merged-file.js";

/** Where an entry stands in each version, and in that version as it was rewritten. */
export interface SharedEntry {
  readonly source: Sides<Span>;
  readonly target: Sides<Span>;
}

export interface Rewritten {
  readonly texts: Sides<string>;
  readonly shared: readonly SharedEntry[];
}

/** A line start of the result, and the same place in each version. */
interface Boundary {
  readonly at: number;
  readonly source: Sides<number>;
}

/** The lines between two boundaries. */
interface Part extends Span {
  readonly source: Sides<Span>;
}

/** The start of the line that an entry begins, or of the line after one that it ends. -1 if it shares the line. */
function lineEdge(text: string, offset: number, edge: keyof Span): number {
  const step = edge === "start" ? -1 : 1;
  let at = edge === "start" ? offset - 1 : offset;
  while (text[at] === " " || text[at] === "\t" || text[at] === "\r") at += step;
  return at < 0 || text[at] === "\n" ? at + 1 : -1;
}

/** Where a place in the rewritten texts is in their merge. -1 inside a conflict, or in lines that were combined. */
function offsetInResult(merged: MergedFile, target: Sides<number>): number {
  const found = VERSIONS.map((version) => {
    const sources = merged.inVersion(version);
    const index = firstIndex(sources.length, (at) => sources[at].end > target[version]);
    const { chunk, start } = sources[index] ?? {};
    const isAsWritten = chunk && !isConflict(chunk) && chunk.text === chunk.source[version];
    return isAsWritten ? merged.inResult("ours")[index].start + target[version] - start : -1;
  });
  return Math.max(...found);
}

/** Whether the merge of text can have put a place of one rewritten text there. It may pair other lines than the entries do. */
function mayLieAt(merged: MergedFile, version: Version, offset: number, inResult: number): boolean {
  const sources = merged.inVersion(version);
  const start = firstIndex(sources.length, (at) => sources[at].end >= offset);
  const end = firstIndex(sources.length, (at) => sources[at].start > offset + 1);
  const results = merged.inResult("ours");
  return results[start].start <= inResult && inResult <= results[end - 1].end;
}

function boundariesOf(merged: MergedFile, result: string, shared: readonly SharedEntry[]): Boundary[] {
  const texts = textsOf(merged.diffs);
  const found = shared.flatMap(({ source, target }) =>
    (["start", "end"] as const).flatMap((edge) => {
      const offsets = sidesOf((version) => target[version][edge]);
      const inResult = offsetInResult(merged, offsets);
      const isAgreed =
        inResult >= 0 && VERSIONS.every((version) => mayLieAt(merged, version, offsets[version], inResult));
      const at = isAgreed ? lineEdge(result, inResult, edge) : -1;
      const own = sidesOf((version) => lineEdge(texts[version], source[version][edge], edge));
      return at < 0 || VERSIONS.some((version) => own[version] < 0) ? [] : { at, source: own };
    }),
  );
  return found.sort((a, b) => a.at - b.at || a.source.base - b.source.base);
}

/** They tile the result and the three versions, and none ends inside a conflict. */
function partsOf(merged: MergedFile, result: string, shared: readonly SharedEntry[]): Part[] {
  const texts = textsOf(merged.diffs);
  const end = { at: result.length, source: sidesOf((version) => texts[version].length) };
  const open = merged.inResult("ours").filter(({ chunk }) => isConflict(chunk));
  // A conflict that is empty on our side lies at a boundary, and could belong to the part on either side of it.
  const splitsConflict = ({ at }: Boundary): boolean =>
    touching(open, { start: at, end: at }, (own) => own).some(
      (own) => (own.start < at && at < own.end) || sizeOf(own) === 0,
    );
  const parts: Part[] = [];
  let last: Boundary = { at: 0, source: sidesOf(() => 0) };
  for (const next of [...boundariesOf(merged, result, shared).filter((own) => !splitsConflict(own)), end]) {
    const source = sidesOf((version) => ({ start: last.source[version], end: next.source[version] }));
    if (VERSIONS.some((version) => sizeOf(source[version]) < 0)) continue;
    parts.push({ start: last.at, end: next.at, source });
    last = next;
  }
  return parts;
}

/** The lines of a text, but for those at either end that some version has there too, outside its `doubted` spans. */
function withoutPlainEnds({ text, source }: Settled, doubted: Sides<readonly Span[]>): Span {
  const lines = new Lines(text);
  const isPlain = (line: number, offsetIn: (own: string) => number): boolean =>
    VERSIONS.some((version) => {
      const start = offsetIn(source[version]) + lines.starts[line];
      const own = { start, end: start + lines.line(line).length };
      const isThere = start >= 0 && source[version].startsWith(lines.line(line), start);
      return isThere && !doubted[version].some((span) => overlap(span, own));
    });
  let [start, end] = [0, lines.count];
  while (start < end && isPlain(start, () => 0)) start++;
  while (start < end && isPlain(end - 1, (own) => own.length - text.length)) end--;
  return lines.offsetsOf({ start, end });
}

/** The spans of a part's text that the merge of text had not simply taken. */
function spansForReview(part: Part, whole: Settled, byText: MergedFile): readonly Span[] {
  const doubted = sidesOf((version) => {
    const own = part.source[version];
    return touching(byText.inVersion(version), own, (span) => span)
      .filter((span) => (isConflict(span.chunk) || span.chunk.isCombined) && overlap(span, own))
      .map((span) => intersection(span, own))
      .map(({ start, end }) => ({ start: start - own.start, end: end - own.start }));
  });
  if (VERSIONS.every((version) => doubted[version].length === 0) || isUnchanged(whole)) return [];
  const taken = VERSIONS.find((version) => whole.text === whole.source[version]);
  return taken ? doubted[taken] : [withoutPlainEnds(whole, doubted)];
}

/** `placed` are the chunks of the merge that lie in it, counted from its start. Only here are lines ever compared. */
function chunksOfPart(whole: Settled, placed: readonly Placed[], reviewed: readonly Span[]): Chunk[] {
  const open = placed.filter(({ chunk }) => isConflict(chunk));
  const around = <T extends Span>(spans: readonly T[], at: number): T[] =>
    touching(spans, { start: at, end: at }, (span) => span);
  const isInside = (at: number): boolean => 0 < at && at < whole.text.length;
  const edgesOf = (spans: readonly Span[]): number[] => spans.flatMap(({ start, end }) => [start, end]);
  const edges = new Set([...edgesOf(open), ...edgesOf([...placed, ...reviewed]).filter(isInside)]);
  const cuts = [
    ...[...edges].filter((edge) => !around(open, edge).some(({ start, end }) => start < edge && edge < end)),
    ...open.flatMap(({ start, end }) => (start === end ? start : [])),
  ].sort((a, b) => a - b);
  const starts = [0, ...cuts];
  // Conflicts that are empty on our side can share one offset, so they are told apart by their order.
  let next = 0;
  const conflicts = starts.map((start, at) =>
    at > 0 && open[next]?.start === start && open[next].end === cuts[at] ? open[next++].chunk : undefined,
  );
  const isForReview = (at: number): boolean =>
    around(reviewed, starts[at]).some(({ start, end }) => start <= starts[at] && starts[at] < end);
  const pieces = cuts.length > 0 ? cutChunk(whole, cuts, (at) => !!conflicts[at] || isForReview(at)) : [whole];
  return pieces.map((piece, at) => {
    const conflict = conflicts[at];
    return conflict
      ? { ...conflict, source: piece.source }
      : { ...piece, isCombined: isForReview(at) && piece.text !== "" };
  });
}

/** Makes one chunk of those in a row that are unchanged, or for review. */
function joined(chunks: readonly Chunk[]): Chunk[] {
  const kindOf = (chunk: Chunk): string | undefined =>
    isConflict(chunk) ? undefined : chunk.isCombined ? "combined" : isUnchanged(chunk) ? "unchanged" : undefined;
  const runs: Chunk[][] = [];
  for (const chunk of chunks.filter((own) => !isVoid(own))) {
    const last = runs.at(-1);
    if (last && kindOf(chunk) && kindOf(chunk) === kindOf(last[last.length - 1])) last.push(chunk);
    else runs.push([chunk]);
  }
  return runs.map((run) =>
    run.length === 1 ? run[0] : settled(renderVersion(run, "ours"), sourceOf(run), kindOf(run[0]) === "combined"),
  );
}

/**
 * `chunks` are the merge of the rewritten texts. Gives them the sources that the sides wrote, and marks for review the
 * lines which the merge of text had not simply taken.
 */
export function withSources(chunks: readonly Chunk[], shared: readonly SharedEntry[], byText: MergedFile): Chunk[] {
  const [merged, texts] = [byText.withChunks(chunks), textsOf(byText.diffs)];
  const result = renderVersion(chunks, "ours");
  const parts = partsOf(merged, result, shared);
  const chunksIn = (part: Part): Placed[] =>
    touching(merged.inResult("ours"), part, (own) => own)
      .filter((own) => (sizeOf(own) === 0 ? part.start <= own.start && own.end <= part.end : overlap(own, part)))
      .map(({ chunk, start, end }) => ({ chunk, start: start - part.start, end: end - part.start }));
  return joined(
    parts.flatMap((part) => {
      const source = sidesOf((version) => texts[version].slice(part.source[version].start, part.source[version].end));
      const whole = settled(result.slice(part.start, part.end), source);
      return chunksOfPart(whole, chunksIn(part), spansForReview(part, whole, byText));
    }),
  );
}
