/** The engine: the changed files of a merge in, merged files and a report out. Pure and deterministic. */

import type { MarkerStyle } from "../merge/marker-style.js";
import { describePlace } from "../report/phrases.js";
import { type DetailedReport, EMPTY_REPORT, wholeFileConflict } from "../report/report.js";
import { Outlines, type Parsers } from "../syntax/outline.js";
import { memoized } from "../text/collections.js";
import { type FileResult, finishFile } from "./file-result.js";
import type { Observer } from "./find-moves.js";
import { followMoves } from "./follow-moves.js";
import { mergeFile } from "./merge-file.js";
import type { FileInput, OpenFile } from "./open-files.js";
import { conflictsIn, placeOf, Reporter } from "./reporting.js";
import type { EngineSettings } from "./settings.js";

export interface EngineOptions {
  readonly settings: EngineSettings;
  readonly markers: MarkerStyle;
  readonly parsers: Parsers;
  readonly observer?: Observer;
}

export interface EngineResult {
  /** Only the files that the engine decided. Binary files are never among them. */
  readonly results: ReadonlyMap<FileInput, FileResult>;
  readonly report: DetailedReport;
}

export function mergeFiles(
  files: readonly OpenFile[],
  { settings, markers, observer, parsers }: EngineOptions,
): EngineResult {
  const warnings: string[] = [];
  const warn = (warning: string): void => void warnings.push(warning);
  const following = { settings, observer, warn, outlines: new Outlines(parsers, warn) };
  const migration = followMoves(files, following);

  observer?.phase?.("Merging files");
  const merged = files.map((file, index) => mergeFile(file, index, migration, following));
  const finished = memoized((index: number) => {
    const file = files[index];
    const form = { ...file.form, charset: migration.checks.adoptedCharsets.get(index) ?? file.form.charset };
    return finishFile(file, merged[index], form, { ...markers, size: file.input.markerSize ?? markers.size });
  });
  const decided = files.flatMap(({ input }, index) =>
    input.frozen || (input.isMerged && merged[index].isGits) ? [] : { input, ...finished(index) },
  );
  const reporter = new Reporter(files, migration, finished);
  const conflicts = decided
    .flatMap(({ input: { path }, reason, marked }) =>
      reason ? wholeFileConflict(path, reason) : conflictsIn(path, marked),
    )
    .map((conflict) => ({ ...conflict, reason: reporter.withPlaces(conflict.reason) }));
  const settled = decided.flatMap(({ input, marked }) => marked.fine.map((lines) => placeOf(input.path, lines)));

  const moves = reporter.moves(markers.labels);
  for (const { side, from, to, carried } of observer?.debug ? moves : [])
    observer?.debug?.("migration", { side, from: describePlace(from), to: describePlace(to), carried });
  const duplicates = reporter.duplicateWarnings(new Set(conflicts.map(({ path }) => path)));
  return {
    results: new Map(decided.map(({ input, bytes, stages }) => [input, { bytes, stages }])),
    report: {
      moves,
      repairs: [],
      conflicts,
      settled,
      warnings: [...warnings, ...reporter.jumpWarnings(), ...duplicates],
    },
  };
}

export const NOTHING_DECIDED: EngineResult = { results: new Map(), report: EMPTY_REPORT };

/** What stands in for the result when the engine throws: it decides no file, and says so. */
export function resultOfFailure(error: unknown, observer: Observer | undefined): EngineResult {
  observer?.debug?.("engine failure", { err: error });
  const cause = error instanceof Error ? error.message : error;
  const warning = `internal error (${cause}); merged by lines as Git does, with no moves followed`;
  return { results: new Map(), report: { ...EMPTY_REPORT, warnings: [warning] } };
}
