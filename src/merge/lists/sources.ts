/** A merge by entries rewrites its three texts, and so loses track of where its lines came from. */

import { TextDiff, textsOf } from "../../diff/text-diff.js";
import { Lines } from "../../text/lines.js";
import type { Span } from "../../text/span.js";
import { touching } from "../../text/span.js";
import { cutChunk } from "../chunk-edits.js";
import { type Chunk, isConflict, renderVersion, settled } from "../chunks.js";
import type { MergedFile } from "../merged-file.js";

const around = <T extends Span>(spans: readonly T[], offset: number): T[] =>
  touching(spans, { start: offset, end: offset }, (span) => span);

/** Gives its chunks the sources of the merge of text, and marks for review the lines which that had not simply taken. */
export function withSources(chunks: readonly Chunk[], byText: MergedFile): Chunk[] {
  const whole = new Lines(renderVersion(chunks, "ours"));
  const diff = new TextDiff<Lines>(byText.result("ours"), whole);
  const reviewed = byText
    .inResult("ours")
    .flatMap(({ chunk, ...span }) =>
      isConflict(chunk) || chunk.isCombined ? whole.offsetsOf(diff.linesFor(diff.base.linesOf(span))) : [],
    );
  const placed = byText.withChunks(chunks).inResult("ours");
  const edges = [...new Set([...placed, ...reviewed].flatMap(({ start, end }) => [start, end]))].sort((a, b) => a - b);
  const open = placed.filter(({ chunk }) => isConflict(chunk));
  const cuts = [
    ...edges.filter((edge) => !around(open, edge).some(({ start, end }) => start < edge && edge < end)),
    ...open.flatMap(({ start, end }) => (start === end ? start : [])),
  ].sort((a, b) => a - b);
  const starts = [0, ...cuts];
  const conflictAt = (at: number) =>
    around(open, starts[at]).find(({ start, end }) => start === starts[at] && end === cuts[at] && at > 0);
  const isForReview = (at: number): boolean =>
    around(reviewed, starts[at]).some(({ start, end }) => start <= starts[at] && starts[at] < end);
  return cutChunk(settled(whole.text, textsOf(byText.diffs)), cuts, (at) => !!conflictAt(at) || isForReview(at)).map(
    (piece, at) => {
      const chunk = conflictAt(at)?.chunk;
      return chunk
        ? { ...chunk, source: piece.source }
        : { ...piece, isCombined: isForReview(at) && piece.text !== "" };
    },
  );
}
