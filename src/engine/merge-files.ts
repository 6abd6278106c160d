/** The engine: the changed files of a merge in, merged files and a report out. Pure and deterministic. */
import type { MatchSettings } from "../match/settings.js";
import type { MarkerStyle } from "../merge/markers.js";
import { describePlace } from "../report/phrases.js";
import { type DetailedReport, EMPTY_REPORT, wholeFileConflict } from "../report/report.js";
import { memoized } from "../text/collections.js";
import { type FileResult, finishFile } from "./file-result.js";
import type { Observer } from "./find-moves.js";
import { followMoves } from "./follow-moves.js";
import type { FileInput, OpenFile } from "./open-files.js";
import { conflictsIn, placeOf, Reporter } from "./reporting.js";

export interface EngineOptions {
  readonly settings: MatchSettings;
  readonly markers: MarkerStyle;
  readonly observer?: Observer;
}

export interface EngineResult {
  /** Only the files that the engine decided. Binary files are never among them. */
  readonly results: ReadonlyMap<FileInput, FileResult>;
  readonly report: DetailedReport;
}

export function mergeFiles(files: readonly OpenFile[], { settings, markers, observer }: EngineOptions): EngineResult {
  const warnings: string[] = [];
  const migration = followMoves(files, { settings, observer, warn: (warning) => warnings.push(warning) });

  observer?.phase?.("Merging files");
  const finished = memoized((index: number) => {
    const { form, input } = files[index];
    return finishFile(files, index, migration, form, { ...markers, size: input.markerSize ?? markers.size });
  });
  const decided = files.flatMap(({ input }, index) =>
    input.frozen || (input.isMerged && !migration.workbench.isRewritten(index)) ? [] : { input, ...finished(index) },
  );
  const conflicts = decided.flatMap(({ input: { path }, reason, marked }) =>
    reason ? wholeFileConflict(path, reason) : conflictsIn(path, marked),
  );
  const settled = decided.flatMap(({ input, marked }) => marked.fine.map((lines) => placeOf(input.path, lines)));

  const reporter = new Reporter(files, migration, finished);
  const moves = reporter.moves(markers.labels);
  for (const { side, from, to, carried } of observer?.debug ? moves : [])
    observer?.debug?.("migration", { side, from: describePlace(from), to: describePlace(to), carried });
  const duplicates = reporter.duplicateWarnings(new Set(conflicts.map(({ path }) => path)));
  return {
    results: new Map(decided.map(({ input, bytes, stages }) => [input, { bytes, stages }])),
    report: { moves, conflicts, settled, warnings: [...warnings, ...reporter.jumpWarnings(), ...duplicates] },
  };
}

/** What stands in for the result when the engine throws: it decides no file, and says so. */
export function resultOfFailure(error: unknown, observer: Observer | undefined): EngineResult {
  observer?.debug?.("engine failure", { err: error });
  const cause = error instanceof Error ? error.message : error;
  const warning = `internal error (${cause}); merged by lines as Git does, with no moves followed`;
  return { results: new Map(), report: { ...EMPTY_REPORT, warnings: [warning] } };
}
