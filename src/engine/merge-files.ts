/** The engine: the changed files of a merge in, merged files and a report out. Pure and deterministic. */

import { linesOf } from "../match/section.js";
import type { MarkerStyle } from "../merge/marker-style.js";
import type { CodeFile } from "../names/merged-code.js";
import { type NamesResult, namesStage } from "../names/repair-names.js";
import type { UnchangedFiles } from "../names/view.js";
import { textOf } from "../propagate/file.js";
import type { Migration } from "../propagate/migration.js";
import { describePlace, withoutSubject } from "../report/phrases.js";
import { type DetailedReport, EMPTY_REPORT } from "../report/report.js";
import { Outlines, type Parsers } from "../syntax/outline.js";
import { memoized } from "../text/collections.js";
import { pairOf } from "../text/sides.js";
import { deleterOf, type FileResult, finishFile, type MergedFile } from "./file-result.js";
import type { Observer } from "./find-moves.js";
import { followMoves } from "./follow-moves.js";
import { mergeFile } from "./merge-file.js";
import type { FileInput, OpenFile } from "./open-files.js";
import { conflictsOf, placeOf, Reporter, repairIn } from "./reporting.js";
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

const NO_REPAIRS: NamesResult = { chunks: new Map(), repairs: [] };

/** A merge of the changed files, whose names are yet to be checked. */
export class FileMerge {
  private readonly warnings: string[] = [];
  private readonly migration: Migration;
  private readonly merged: readonly MergedFile[];
  private readonly code: readonly CodeFile[];
  private readonly stage: ((unchanged: UnchangedFiles) => NamesResult) | undefined;
  private names = NO_REPAIRS;

  constructor(
    private readonly files: readonly OpenFile[],
    private readonly options: EngineOptions,
  ) {
    const { settings, observer, parsers, markers } = options;
    const warn = (warning: string): void => void this.warnings.push(warning);
    const following = { settings, observer, warn, outlines: new Outlines(parsers, warn) };
    this.migration = followMoves(files, following);
    observer?.phase?.("Merging files");
    this.merged = files.map((file, index) => mergeFile(file, index, this.migration, following));
    this.code = files.map((file, index): CodeFile => {
      const { chunks, reason } = this.merged[index];
      const isFixed = file.frozen !== undefined || reason !== undefined;
      return {
        ...file,
        path: file.input.path,
        chunks,
        isFixed,
        isDissolved: !isFixed && deleterOf(file) !== undefined,
      };
    });
    if (settings.names === "off") return;
    observer?.phase?.("Checking names");
    const carried = this.migration.deliveries.map(({ mover, section: { source, target }, edited }) => ({
      mover,
      from: this.code[source.file],
      to: this.code[target.file],
      texts: { base: textOf(source), moved: target.text.slice(linesOf(target)), edited },
    }));
    const labels = pairOf((side) => withoutSubject(markers.labels[side]));
    this.stage = namesStage(this.code, carried, {
      repairs: settings.names === "repair",
      labels,
      outlines: following.outlines,
    });
  }

  /** Called again whenever more of the unchanged files have been read. The last call counts. */
  checkNames(unchanged: UnchangedFiles): void {
    this.names = this.stage?.(unchanged) ?? NO_REPAIRS;
  }

  finish(): EngineResult {
    const { files, migration, names, code } = this;
    const { markers, observer } = this.options;
    const merged = this.merged.map((file, index) =>
      names.chunks.has(code[index]) ? { chunks: names.chunks.get(code[index]) } : file,
    );
    const finished = memoized((index: number) => {
      const file = files[index];
      const form = { ...file.form, charset: migration.checks.adoptedCharsets.get(index) ?? file.form.charset };
      return finishFile(file, merged[index], form, { ...markers, size: file.input.markerSize ?? markers.size });
    });
    const decided = files.flatMap((file, index) =>
      file.frozen || (file.input.isMerged && merged[index].isGits)
        ? []
        : { file, input: file.input, ...finished(index) },
    );
    const reporter = new Reporter(files, migration, finished);
    const conflicts = decided
      .flatMap((own) => conflictsOf(own.file, own))
      .map((conflict) => ({ ...conflict, reason: reporter.withPlaces(conflict.reason) }));
    const settled = decided.flatMap(({ input, marked }) => marked.fine.map((lines) => placeOf(input.path, lines)));
    const repairs = code.flatMap((file, index) =>
      names.repairs
        .flatMap((made) => (made.file === file ? repairIn(finished(index).marked, made) : []))
        .sort((a, b) => a.startLine - b.startLine),
    );

    const moves = reporter.moves(markers.labels);
    for (const { side, from, to, carried } of observer?.debug ? moves : [])
      observer?.debug?.("migration", { side, from: describePlace(from), to: describePlace(to), carried });
    const duplicates = reporter.duplicateWarnings(new Set(conflicts.map(({ path }) => path)));
    return {
      results: new Map(decided.map(({ input, bytes, stages }) => [input, { bytes, stages }])),
      report: {
        moves,
        repairs,
        conflicts,
        settled,
        warnings: [...this.warnings, ...reporter.jumpWarnings(), ...duplicates],
      },
    };
  }
}

export const NOTHING_DECIDED: EngineResult = { results: new Map(), report: EMPTY_REPORT };

/** What stands in for the result when the engine throws: it decides no file, and says so. */
export function resultOfFailure(error: unknown, observer: Observer | undefined): EngineResult {
  observer?.debug?.("engine failure", { err: error });
  const cause = error instanceof Error ? error.message : error;
  const warning = `internal error (${cause}); merged by lines as Git does, with no moves followed`;
  return { results: new Map(), report: { ...EMPTY_REPORT, warnings: [warning] } };
}
