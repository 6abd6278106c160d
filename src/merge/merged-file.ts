/** The result of one file's merge, with the place in each version that each part of it came from. */

import { Alignment } from "../diff/alignment.js";
import type { TextDiff } from "../diff/text-diff.js";
import type { Document } from "../syntax/document.js";
import { lazy, memoized, memoizedWeakly } from "../text/collections.js";
import type { Pair, Side, Version } from "../text/sides.js";
import { firstIndex, overlap, type Span, touching } from "../text/span.js";
import { type Amendment, withAmendments, withFaults } from "./chunk-edits.js";
import { type Chunk, isConflict, renderVersion, textAs } from "./chunks.js";
import type { Fault } from "./fault.js";

/** A chunk, and its span in some text. */
export interface Placed extends Span {
  readonly chunk: Chunk;
}

function tiling(chunks: readonly Chunk[], textOf: (chunk: Chunk) => string): Placed[] {
  let end = 0;
  return chunks.map((chunk) => {
    const start = end;
    end += textOf(chunk).length;
    return { chunk, start, end };
  });
}

const alignmentsOf = memoizedWeakly((chunk: Chunk) =>
  memoized((side: Side) =>
    memoized(
      (reader: Side) =>
        new Alignment(chunk.source[side], textAs(chunk, reader), isConflict(chunk) || !!chunk.isCombined),
    ),
  ),
);

/** The result is read as one side would have it: with that side's half of each conflict. */
export class MergedFile {
  private readonly getChunks: () => readonly Chunk[];
  readonly result = memoized(
    (side: Side): Document => this.diffs.ours.base.revised(this.cleanText ?? renderVersion(this.chunks, side)),
  );
  readonly inResult = memoized((side: Side) => tiling(this.chunks, (chunk) => textAs(chunk, side)));
  readonly inVersion = memoized((version: Version) => tiling(this.chunks, ({ source }) => source[version]));

  /** `diffs` hold the edits that followed moves, at their destinations. Where the text is known to be `cleanText`, its chunks are worked out only if they are asked for. */
  constructor(
    readonly diffs: Pair<TextDiff>,
    chunks: () => readonly Chunk[],
    private readonly cleanText?: string,
  ) {
    this.getChunks = lazy(chunks);
  }

  get chunks(): readonly Chunk[] {
    return this.getChunks();
  }

  get hasConflicts(): boolean {
    return this.cleanText === undefined && this.chunks.some(isConflict);
  }

  chunksIn(span: Span, side: Side): Chunk[] {
    return touching(this.inResult(side), span, (own) => own).flatMap((own) => (overlap(own, span) ? own.chunk : []));
  }

  /** Where a word of one side's version, or what replaced it, begins in the result as `reader` has it. */
  startOf(side: Side, word: Span, reader: Side): number | undefined {
    const sources = this.inVersion(side);
    const at = firstIndex(sources.length, (index) => sources[index].end > word.start);
    if (at === sources.length) return undefined;
    const { chunk, start } = sources[at];
    const local = { start: word.start - start, end: word.end - start };
    const offset = alignmentsOf(chunk)(side)(isConflict(chunk) ? reader : "ours").startOf(local);
    return offset === undefined ? undefined : this.inResult(reader)[at].start + offset;
  }

  withChunks(chunks: readonly Chunk[]): MergedFile {
    return chunks === this.chunks ? this : new MergedFile(this.diffs, () => chunks);
  }

  amended(side: Side, amendments: readonly Amendment[]): MergedFile {
    if (amendments.length === 0) return this;
    return new MergedFile(this.diffs, () => withAmendments(this.chunks, side, this.result(side), amendments));
  }

  disputed(side: Side, faults: readonly Fault[]): MergedFile {
    if (faults.length === 0) return this;
    return new MergedFile(this.diffs, () => withFaults(this.chunks, side, this.result(side), faults));
  }
}
