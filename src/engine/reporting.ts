/** Describes a merge in the places of its result. */
import { TextDiff } from "../diff/text-diff.js";
import { linesOf } from "../match/section.js";
import { DEFAULT_MARKERS } from "../merge/marker-style.js";
import { type Marked, renderMarkers } from "../merge/markers.js";
import { textOf, withPlaces } from "../propagate/file.js";
import type { Migration, Propagation } from "../propagate/propagation.js";
import { describePlace } from "../report/phrases.js";
import { type DetailedConflict, type DetailedMove, type Place, wholeFileConflict } from "../report/report.js";
import { memoized } from "../text/collections.js";
import { Lines } from "../text/lines.js";
import { type Pair, pairOf, SIDES, type Side, type Sides, sidesOf } from "../text/sides.js";
import type { Span } from "../text/span.js";
import { duplicatedBlocks } from "./duplicates.js";
import type { Finished } from "./file-result.js";
import { jumpCarriedBetween } from "./jumps.js";
import type { OpenFile } from "./open-files.js";

export const placeOf = (path: string, { start, end }: Span): Place => ({
  path,
  startLine: start + 1,
  endLine: Math.max(start + 1, end),
});

/** As many as a diff shows. */
const CONTEXT_LINES = 3;

export function conflictsIn(path: string, marked: Marked): DetailedConflict[] {
  const text = new Lines(marked.conflicts.length > 0 ? marked.text : "");
  return marked.conflicts.map(({ lines, conflict }, at) => {
    const start = Math.max(lines.start - CONTEXT_LINES, marked.conflicts[at - 1]?.lines.end ?? 0);
    const end = Math.min(lines.end + CONTEXT_LINES, marked.conflicts[at + 1]?.lines.start ?? text.count);
    return {
      ...placeOf(path, lines),
      reason: conflict.reason,
      texts: conflict.sides,
      context: { above: text.slice({ start, end: lines.start }), below: text.slice({ start: lines.end, end }) },
    };
  });
}

export function conflictsOf(file: OpenFile, { reason, marked }: Finished): DetailedConflict[] {
  const { path } = file.input;
  return reason
    ? [
        {
          ...wholeFileConflict(path, reason),
          texts: sidesOf((version) => (version === "base" ? file.diffs.ours.base : file.diffs[version].side).text),
        },
      ]
    : conflictsIn(path, marked);
}

export class Reporter {
  private readonly migrations: readonly Migration[];
  private readonly toResult: Pair<(file: number) => TextDiff>;

  constructor(
    private readonly files: readonly OpenFile[],
    private readonly propagation: Propagation,
    private readonly finished: (file: number) => Finished,
  ) {
    this.migrations = propagation.migrations.toSorted(
      ({ section: { source: a } }, { section: { source: b } }) => a.file - b.file || a.start - b.start,
    );
    this.toResult = pairOf((side) =>
      memoized((file) => new TextDiff(files[file].diffs[side].side, new Lines(finished(file).marked.text))),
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

  withPlaces(reason: string): string {
    return withPlaces(reason, (side, file, lines) =>
      this.files[file].input.frozen
        ? this.files[file].input.path
        : describePlace(this.placeInResult(file, side, lines)),
    );
  }

  jumpWarnings(): string[] {
    return this.migrations.flatMap((migration) => {
      const names = jumpCarriedBetween(migration);
      if (!names) return [];
      const place = describePlace(this.destinationOf(migration));
      return `a new return, break or continue was written for ${names[0]} and is now in ${names[1]}; check ${place}`;
    });
  }

  /** A file in conflict gets a person's attention anyway. */
  duplicateWarnings(conflictedPaths: ReadonlySet<string>): string[] {
    const isSettled = (file: number): boolean =>
      !conflictedPaths.has(this.files[file].input.path) && this.finished(file).bytes !== undefined;
    return duplicatedBlocks(this.files).flatMap((blocks) => {
      if (!SIDES.every((side) => isSettled(blocks[side].file))) return [];
      const { ours, theirs } = pairOf((side) =>
        describePlace(this.placeInResult(blocks[side].file, side, blocks[side].lines)),
      );
      return ours === theirs ? [] : `both sides added the same lines, now at ${ours} and ${theirs}`;
    });
  }

  private destinationOf({ mover, section: { target } }: Migration): Place {
    return this.placeInResult(target.file, mover, linesOf(target));
  }

  private placeInResult(file: number, side: Side, lines: Span): Place {
    return placeOf(this.files[file].input.path, this.toResult[side](file).linesFor(lines));
  }
}
