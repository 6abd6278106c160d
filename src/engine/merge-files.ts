/** The engine: the changed files of a merge in, merged files and a report out. Pure and deterministic. */

import type { Reading, UnchangedFiles } from "../names/project/project.js";
import type { Propagation } from "../propagate/propagation.js";
import { describePlace } from "../report/phrases.js";
import { type DetailedReport, EMPTY_REPORT } from "../report/report.js";
import { groupBy, memoized } from "../text/collections.js";
import { type FileMerge, type FileResult, finishFile } from "./file-result.js";
import type { Observer } from "./find-moves.js";
import { moveFollower } from "./follow-moves.js";
import { Judge } from "./judging.js";
import { mergeFile } from "./merge-file.js";
import type { FileInput, OpenFile } from "./open-files.js";
import { conflictsOf, placeOf, Reporter } from "./reporting.js";
import { Setbacks } from "./setbacks.js";
import type { EngineOptions } from "./settings.js";

export interface EngineResult {
  /** Only the files that the engine decided. Binary files are never among them. */
  readonly results: ReadonlyMap<FileInput, FileResult>;
  readonly report: DetailedReport;
}

/** It pauses whenever its caller is to read what it has asked of `unchanged`. */
export function* mergeFiles(
  files: readonly OpenFile[],
  unchanged: UnchangedFiles,
  options: EngineOptions,
): Reading<EngineResult> {
  const { settings, observer, documents } = options;
  const warnings: string[] = [];
  const warn = (warning: string): void => void warnings.push(warning);
  try {
    const followMoves = moveFollower(files, { settings, observer, warn });
    const setbacks = new Setbacks(files, options);
    // Each setback gives up a section or a file for good, so this ends.
    for (;;) {
      const propagation = followMoves(setbacks.files, setbacks.withheld);
      observer?.phase?.("Merging files");
      const merges = setbacks.files.map((file, index) => mergeFile(file, index, propagation, settings));
      if (setbacks.review(merges, propagation)) continue;

      const judged = yield* new Judge(setbacks.files, merges, propagation, unchanged, options).judge();
      if (setbacks.review(judged, propagation)) continue;

      const noted = new Set(
        judged.flatMap(({ merged, suggestion }, index) =>
          merged === merges[index].merged && !suggestion ? [] : index,
        ),
      );
      return resultOf(setbacks.files, judged, noted, propagation, [...documents.warnings, ...warnings], options);
    }
  } finally {
    documents.close();
  }
}

/** `noted` are the files that the names stage or the referee has had something to say about. */
function resultOf(
  files: readonly OpenFile[],
  merges: readonly FileMerge[],
  noted: ReadonlySet<number>,
  propagation: Propagation,
  warnings: readonly string[],
  { markers, observer, settings }: EngineOptions,
): EngineResult {
  const finished = memoized((index: number) => {
    const file = files[index];
    const form = { ...file.form, charset: propagation.checks.adoptedCharsets.get(index) ?? file.form.charset };
    return finishFile(file, merges[index], form, { ...markers, size: file.input.markerSize ?? markers.size });
  });
  const decided = files.flatMap((file, index) =>
    file.frozen ||
    (file.input.isMerged && merges[index].matchesGit) ||
    (file.input.keepsGitConflict && !(merges[index].suggestion && settings.accepts))
      ? []
      : { file, input: file.input, ...finished(index) },
  );
  const reporter = new Reporter(files, propagation, merges, finished);
  const conflicts = decided
    .flatMap((own) => conflictsOf(own.file, own))
    .map((conflict) => ({ ...conflict, reason: reporter.withPlaces(conflict.reason) }));
  const settled = decided.flatMap(({ input, marked }) => marked.combined.map((lines) => placeOf(input.path, lines)));
  const notes = [...noted]
    .filter((index) => !files[index].frozen)
    .flatMap((index) =>
      finished(index).marked.notes.map(({ lines, note, text }) => ({
        ...note,
        text,
        place: placeOf(files[index].input.path, lines),
      })),
    );
  // A repair that adds an import in one place, and drops or rewrites something in another, is told once.
  const made = groupBy(notes, (note) => (note.kind === "import" ? `${note.place.path} ${note.description}` : note));
  const repairs = [...made.values()].flatMap((parts) => {
    const { kind, description, place, text } = parts.find((part) => part.text !== "") ?? parts[0];
    const texts = { before: parts.map(({ before }) => before).join(""), after: text };
    return kind === "doubt" || kind === "warning" || kind === "accepted" ? [] : { kind, description, ...place, texts };
  });
  const doubts = notes.filter(({ kind }) => kind === "doubt" || kind === "warning");

  const suggestions = [
    ...decided.flatMap(({ input, marked }) =>
      marked.suggestions.map(({ lines, suggestion }) => ({
        ...placeOf(input.path, lines),
        ...suggestion,
        isAccepted: false,
      })),
    ),
    ...notes.flatMap(({ kind, description, suggestion, place, text, before }) => {
      if (kind === "accepted") return { ...place, description, text, isAccepted: true, before };
      return suggestion ? { ...place, ...suggestion, isAccepted: false, before } : [];
    }),
    ...merges.flatMap(({ suggestion }, index) =>
      suggestion && !settings.accepts
        ? { path: files[index].input.path, startLine: 0, endLine: 0, ...suggestion, isAccepted: false }
        : [],
    ),
  ];
  const moves = reporter.moves(markers.labels);
  for (const { side, from, to, carried } of observer?.debug ? moves : [])
    observer?.debug?.("migration", { side, from: describePlace(from), to: describePlace(to), carried });
  return {
    results: new Map(decided.map(({ input, bytes, stages }) => [input, { bytes, stages }])),
    report: {
      moves,
      repairs,
      conflicts,
      suggestions,
      settled,
      warnings: [...warnings, ...doubts.map(({ place, description }) => `${describePlace(place)}: ${description}`)],
      hasDoubts: doubts.some(({ kind }) => kind === "doubt"),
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
