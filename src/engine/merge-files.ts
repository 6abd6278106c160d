/** The engine: the changed files of a merge in, merged files and a report out. Pure and deterministic. */

import type { Shortfall } from "../findings/shortfalls.js";
import type { Reading, UnchangedFiles } from "../names/project/project.js";
import type { Propagation } from "../propagate/propagation.js";
import type { Account } from "../report/account.js";
import { EMPTY_ACCOUNT } from "../report/account.js";
import { describePlace } from "../report/phrases.js";
import { placeOf, wholeFile } from "../report/report.js";
import { memoized } from "../text/collections.js";
import { doubtsAmong, notesIn, repairsAmong, suggestionsAmong, suggestionsOnConflicts } from "./account.js";
import { type FileMerge, type FileResult, finishFile } from "./file-result.js";
import type { Observer } from "./find-moves.js";
import { moveFollower } from "./follow-moves.js";
import { Judge } from "./judging.js";
import { mergeFile } from "./merge-file.js";
import type { FileInput, OpenFile } from "./open-files.js";
import { conflictsOf, Reporter } from "./reporting.js";
import { Setbacks } from "./setbacks.js";
import type { EngineOptions } from "./settings.js";

export interface EngineResult {
  /** Only the files that the engine decided. Binary files are never among them. */
  readonly results: ReadonlyMap<FileInput, FileResult>;
  readonly account: Account;
}

/** It pauses whenever its caller is to read what it has asked of `unchanged`. */
export function* mergeFiles(
  files: readonly OpenFile[],
  unchanged: UnchangedFiles,
  options: EngineOptions,
): Reading<EngineResult> {
  const { settings, observer, documents } = options;
  const shortfalls: Shortfall[] = [];
  const warn = (shortfall: Shortfall): void => void shortfalls.push(shortfall);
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
      return resultOf(
        setbacks.files,
        judged,
        noted,
        propagation,
        [...documents.shortfalls.values(), ...shortfalls],
        options,
      );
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
  shortfalls: readonly Shortfall[],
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
      : { file, input: file.input, path: file.input.path, ...finished(index) },
  );
  const reporter = new Reporter(files, propagation, merges, finished);
  const notes = [...noted]
    .filter((index) => !files[index].frozen)
    .flatMap((index) => notesIn({ path: files[index].input.path, marked: finished(index).marked }));
  const ofWholeFiles = merges.flatMap(({ suggestion }, index) =>
    suggestion && !settings.accepts ? { ...wholeFile(files[index].input.path), ...suggestion, isAccepted: false } : [],
  );
  const moves = reporter.moves(markers.labels);
  for (const { side, from, to, carried } of observer?.debug ? moves : [])
    observer?.debug?.("migration", { side, from: describePlace(from), to: describePlace(to), carried });
  return {
    results: new Map(decided.map(({ input, bytes, stages }) => [input, { bytes, stages }])),
    account: {
      moves,
      repairs: repairsAmong(notes),
      conflicts: decided.flatMap((own) => conflictsOf(own.file, own)),
      suggestions: [...decided.flatMap(suggestionsOnConflicts), ...suggestionsAmong(notes), ...ofWholeFiles],
      settled: decided.flatMap(({ path, marked }) =>
        marked.combined.map(({ lines, texts }) => ({ ...placeOf(path, lines), texts })),
      ),
      doubts: doubtsAmong(notes),
      shortfalls,
      hasDoubtedNames: notes.some(({ kind }) => kind === "doubt"),
      placeOf: (destination) => reporter.placeOf(destination),
    },
  };
}

export const NOTHING_DECIDED: EngineResult = { results: new Map(), account: EMPTY_ACCOUNT };

/** What stands in for the result when the engine throws: it decides no file, and says so. */
export function resultOfFailure(error: unknown, observer: Observer | undefined): EngineResult {
  observer?.debug?.("engine failure", { err: error });
  const cause = error instanceof Error ? error.message : String(error);
  return { results: new Map(), account: { ...EMPTY_ACCOUNT, shortfalls: [{ kind: "internal-error", cause }] } };
}
