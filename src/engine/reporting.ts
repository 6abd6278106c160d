/** Describes a merge in the places of its result. */

import { textsOf } from "../diff/text-diff.js";
import type { Destination } from "../findings/finding.js";
import { linesOf } from "../match/section.js";
import { isConflict } from "../merge/chunks.js";
import { DEFAULT_MARKERS } from "../merge/marker-style.js";
import { type Marked, renderMarkers } from "../merge/markers.js";
import { textOf } from "../propagate/file.js";
import type { Migration, Propagation } from "../propagate/propagation.js";
import type { FoundConflict } from "../report/account.js";
import { wholeFileConflict } from "../report/account.js";
import type { DetailedMove, Place } from "../report/report.js";
import { placeOf, wholeFile } from "../report/report.js";
import { Lines, splitLines } from "../text/lines.js";
import type { Side, Sides } from "../text/sides.js";
import { VERSIONS } from "../text/sides.js";
import { hull, overlap, type Span, sizeOf } from "../text/span.js";
import type { FileMerge, Finished } from "./file-result.js";
import type { OpenFile } from "./open-files.js";

/** As many as a diff shows. */
const CONTEXT_LINES = 3;

export function conflictsIn(path: string, marked: Marked): FoundConflict[] {
  const text = new Lines(marked.conflicts.length > 0 ? marked.text : "");
  return marked.conflicts.map(({ lines, conflict }, at) => {
    const start = Math.max(lines.start - CONTEXT_LINES, marked.conflicts[at - 1]?.lines.end ?? 0);
    const end = Math.min(lines.end + CONTEXT_LINES, marked.conflicts[at + 1]?.lines.start ?? text.count);
    return {
      ...placeOf(path, lines),
      finding: conflict.finding,
      need: conflict.need,
      texts: conflict.sides,
      context: { above: text.slice({ start, end: lines.start }), below: text.slice({ start: lines.end, end }) },
    };
  });
}

export function conflictsOf(file: OpenFile, { finding, marked }: Finished): FoundConflict[] {
  const { path } = file.input;
  const absent = VERSIONS.filter((version) => !file.exists[version]);
  const conflicts = finding
    ? [
        {
          ...wholeFileConflict(path, finding),
          texts: textsOf(file.diffs),
        },
      ]
    : conflictsIn(path, marked);
  return conflicts.map((conflict) => ({ ...conflict, absent }));
}

export class Reporter {
  private readonly migrations: readonly Migration[];

  constructor(
    private readonly files: readonly OpenFile[],
    private readonly propagation: Propagation,
    private readonly merges: readonly FileMerge[],
    private readonly finished: (file: number) => Finished,
  ) {
    this.migrations = propagation.migrations.toSorted(
      ({ section: { source: a } }, { section: { source: b } }) => a.file - b.file || a.start - b.start,
    );
  }

  moves(labels: Sides<string>): DetailedMove[] {
    const { placeholders } = this.propagation.rewrites;
    return this.migrations.map((migration) => {
      const { source, target } = migration.section;
      return {
        side: migration.mover,
        from: placeOf(this.files[source.file].paths.base, linesOf(source)),
        to: this.destinationOf(migration),
        carried: migration.carried,
        texts: {
          base: textOf(source),
          moved: target.text.slice(linesOf(target)),
          edited: migration.edited,
          result: renderMarkers(placeholders.unfold(migration.result), { ...DEFAULT_MARKERS, labels }).text,
        },
      };
    });
  }

  /** A file that is left as it was has no lines to tell. */
  placeOf({ side, file, lines }: Destination): Place {
    const { input } = this.files[file];
    return input.frozen ? wholeFile(input.path) : this.placeInResult(file, side, lines);
  }

  private destinationOf({ mover, section: { target } }: Migration): Place {
    return this.placeInResult(target.file, mover, linesOf(target));
  }

  private placeInResult(file: number, side: Side, lines: Span): Place {
    const { diffs, input } = this.files[file];
    const draft = this.propagation.rewrites.draft(file, side);
    const { start, end } = diffs[side].side.offsetsOf(lines);
    const [first, last] = [start, Math.max(start, end - 1)].map((offset) =>
      draft.placeOf({ start: offset, end: offset + 1 }),
    );
    const span = { start: first.start, end: last.start + last.text.length };
    const placed = this.merges[file].merged?.inVersion(side) ?? [];
    const { chunkLines } = this.finished(file).marked;
    const parts = placed.flatMap(({ chunk, start: from, end: to }, at) => {
      if (!overlap(span, { start: from, end: to })) return [];
      const within = new Lines(chunk.source[side]).linesOf({
        start: Math.max(0, span.start - from),
        end: Math.min(span.end, to) - from,
      });
      const isAsWritten = !isConflict(chunk) && sizeOf(chunkLines[at]) === splitLines(chunk.source[side]).length;
      return isAsWritten
        ? { start: chunkLines[at].start + within.start, end: chunkLines[at].start + within.end }
        : chunkLines[at];
    });
    return placeOf(input.path, parts.reduce(hull, parts[0] ?? lines));
  }
}
