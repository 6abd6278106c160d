/** The last stages, for all files together: names are repaired, and the referee sees the result. */

import type { ClaimScope } from "../check/rival-files.js";
import { rivalFiles, scopesOf } from "../check/rival-files.js";
import { textsOf } from "../diff/text-diff.js";
import type { Suggestion } from "../merge/chunks.js";
import { isConflict, renderVersion } from "../merge/chunks.js";
import type { MergedFile, Placed } from "../merge/merged-file.js";
import type { CodeFile } from "../names/delta/changes.js";
import type { Reading, UnchangedFiles } from "../names/project/project.js";
import { flatMapReading, mapAll } from "../names/project/project.js";
import { Merge } from "../names/side-view.js";
import { repairNames } from "../names/stage.js";
import type { Propagation } from "../propagate/propagation.js";
import { Provenance } from "../propagate/provenance.js";
import { suggestionsIn, withAccepted } from "../suggest/suggest.js";
import type { ClaimingFile } from "../syntax/claims/claim.js";
import { groupBy, lazy } from "../text/collections.js";
import type { Pair } from "../text/sides.js";
import { changedSide, pairOf, SIDES } from "../text/sides.js";
import type { Span } from "../text/span.js";
import { contains, overlap, sameSpan } from "../text/span.js";
import type { FileMerge } from "./file-result.js";
import { deleterOf } from "./file-result.js";
import { lineMergeOf } from "./line-merge.js";
import { refereeFile } from "./merge-file.js";
import type { OpenFile } from "./open-files.js";
import type { EngineOptions } from "./settings.js";
import { restoreStrings } from "./string-values.js";

/** Each round withdraws the suggestions that were faulted, and tries the rest again. */
const MAX_TRIALS = 3;

export class Judge {
  private readonly merge: Merge;

  constructor(
    private readonly files: readonly OpenFile[],
    private readonly merges: readonly FileMerge[],
    private readonly propagation: Propagation,
    unchanged: UnchangedFiles,
    private readonly options: EngineOptions,
  ) {
    const code = files.map((file, index): CodeFile => {
      const { merged, finding, matchesGit } = merges[index];
      const isFixed = file.frozen !== undefined || finding !== undefined;
      const isContested = !matchesGit && !file.isGenerated;
      return {
        ...file,
        index,
        path: file.input.path,
        merged,
        isFixed,
        isContested,
        isDissolved: !isFixed && deleterOf(file) !== undefined,
      };
    });
    const conflictsByLines = (file: OpenFile, index: number): boolean =>
      !merges[index].matchesGit && !changedSide(textsOf(file.diffs)) && lineMergeOf(file).linesInConflict > 0;
    const stopsGit = options.stopsGit ?? files.some(conflictsByLines);

    this.merge = new Merge(code, new Provenance(propagation), options.documents, unchanged, stopsGit);
  }

  /** Suggestions that pass are accepted if the settings say so, and else stay on their conflicts. The rest are withdrawn. */
  *judge(): Reading<readonly FileMerge[]> {
    const plain = yield* this.run(this.merges);
    const passed = yield* this.suggestionsThatPass(plain);
    if (this.options.settings.accepts && passed.size > 0)
      return (yield* this.run(this.withAccepted(passed))).map((merge) => withOnly(merge, this.proposed(), new Map()));
    return plain.map((merge) => withOnly(merge, this.proposed(), passed));
  }

  private readonly proposed = lazy(() => new Set(this.merges.flatMap(({ merged }) => suggestionsIn(merged))));

  private withAccepted(chosen: Pick<ReadonlySet<Suggestion>, "has">): FileMerge[] {
    return this.merges.map((merge) =>
      merge.merged && suggestionsIn(merge.merged).some((own) => chosen.has(own))
        ? { ...merge, merged: withAccepted(merge.merged, chosen) }
        : merge,
    );
  }

  /** Maps each to its text once names are repaired. */
  private *suggestionsThatPass(plain: readonly FileMerge[]): Reading<Map<Suggestion, string>> {
    const passed = new Map<Suggestion, string>();
    const open = new Set(this.proposed());
    for (let round = 0; round < MAX_TRIALS && open.size > 0; round++) {
      const tried = this.withAccepted(open);
      const only = new Set(this.merge.files.filter(({ index }) => tried[index] !== this.merges[index]));
      const judged = yield* this.run(tried, only);
      for (const { index } of only) {
        const [before, known, after] = [tried, plain, judged].map((merges) => merges[index].merged as MergedFile);
        const own = suggestionsIn(this.merges[index].merged).filter((suggestion) => open.has(suggestion));
        const faulted = faultedAmong(own, before, known, after);
        for (const suggestion of faulted.length > 0 ? faulted : own) open.delete(suggestion);
        for (const suggestion of faulted.length > 0 ? [] : own)
          passed.set(suggestion, textOf(suggestion, before, after));
      }
    }
    return passed;
  }

  /** With `only`, nothing is asked about the other files. */
  private *run(merges: readonly FileMerge[], only?: ReadonlySet<CodeFile>): Reading<readonly FileMerge[]> {
    const { merge, propagation } = this;
    const { settings, observer } = this.options;
    for (const file of merge.files) file.merged = merges[file.index].merged;
    const onlyWarns = settings.favoured !== undefined;
    const shifted = merge.files.filter(({ isContested }) => isContested);
    for (const side of SIDES) restoreStrings(merge.files, shifted, side, merge.provenance);
    if (settings.names !== "off") {
      observer?.phase?.("Checking names");
      yield* repairNames(merge, { repairs: settings.names === "repair", accepts: !!settings.accepts, onlyWarns, only });
    }
    if (!only && settings.names !== "off") yield* faultAcrossFiles(merge, onlyWarns);
    return merge.files.map((file) =>
      only && !only.has(file)
        ? merges[file.index]
        : refereeFile(merges[file.index], file.merged, this.files[file.index], file.index, propagation, settings),
    );
  }
}

/** The files of a scope that neither side changed, as far as its rule looks at them. */
function unchangedIn({ rule, folder }: ClaimScope<CodeFile>, { index, documents }: Merge): ClaimingFile[] {
  const isInScope = (path: string): boolean => path.startsWith(folder) && rule.scopeOf(path, undefined) === folder;
  const paths = rule.reads ? [...index.unchanged.paths()].filter(isInScope) : [];
  const textOf = (path: string): string => index.unchanged.textOf(path) ?? "";
  if (rule.reads === "texts") mapAll(paths, textOf);
  return paths.map((path) => ({ path, document: () => documents.of(path, textOf(path)) }));
}

function* faultAcrossFiles(merge: Merge, onlyWarns: boolean): Reading<void> {
  const scopes = scopesOf(merge.files);
  const all = yield* flatMapReading(scopes, (scope) => rivalFiles(scope, unchangedIn(scope, merge)));
  const found = all.filter(({ file }) => !file.isFixed && !file.isDissolved);
  for (const side of SIDES)
    for (const [file, own] of groupBy(
      found.filter((one) => one.side === side),
      ({ file }) => file,
    )) {
      const faults = own.map(({ fault }) => fault);
      const doubts = faults.filter(({ isDoubt }) => isDoubt || onlyWarns);
      file.merged = file.merged
        ?.amended(
          side,
          doubts.map(({ start, finding }) => ({ start, end: start + 1, note: { kind: "doubt", finding } })),
        )
        .disputed(
          side,
          faults.filter((fault) => !doubts.includes(fault)),
        );
    }
}

/** Where a suggestion's lines came from, in each side's version. */
const sourcesOf = (suggestion: Suggestion, tried: MergedFile): Pair<Span> =>
  pairOf(
    (side) =>
      tried
        .inVersion(side)
        .find(({ chunk }) => !isConflict(chunk) && chunk.notes?.[0].suggestion === suggestion) as Span,
  );

/** Those that a new conflict touches. One that touches none counts against all. */
function faultedAmong(
  suggestions: Suggestion[],
  tried: MergedFile,
  plain: MergedFile,
  judged: MergedFile,
): Suggestion[] {
  const conflictsIn = (merged: MergedFile): Pair<Span>[] =>
    merged.chunks.flatMap((chunk, at) => (isConflict(chunk) ? pairOf((side) => merged.inVersion(side)[at]) : []));
  const meet = (a: Pair<Span>, b: Pair<Span>): boolean =>
    SIDES.some((side) => overlap(a[side], b[side]) || sameSpan(a[side], b[side]));
  const known = conflictsIn(plain);
  return conflictsIn(judged).flatMap((conflict) => {
    const touched = suggestions.filter((suggestion) => meet(sourcesOf(suggestion, tried), conflict));
    return touched.length > 0 || known.some((other) => meet(other, conflict)) ? touched : suggestions;
  });
}

function textOf(suggestion: Suggestion, tried: MergedFile, judged: MergedFile): string {
  const { ours } = sourcesOf(suggestion, tried);
  const isPiece = ({ chunk, ...span }: Placed): boolean =>
    !isConflict(chunk) && !!chunk.isSuggested && contains(ours, span);
  return renderVersion(
    judged
      .inVersion("ours")
      .filter(isPiece)
      .map(({ chunk }) => chunk),
    "ours",
  );
}

/** Of the `proposed` suggestions on a file's conflicts, only those that `passed` stay. */
function withOnly(
  merge: FileMerge,
  proposed: ReadonlySet<Suggestion>,
  passed: ReadonlyMap<Suggestion, string>,
): FileMerge {
  if (!suggestionsIn(merge.merged).some((own) => proposed.has(own))) return merge;
  const chunks = merge.merged?.chunks.map((chunk) => {
    if (!isConflict(chunk) || !chunk.suggestion || !proposed.has(chunk.suggestion)) return chunk;
    const text = passed.get(chunk.suggestion);
    return { ...chunk, suggestion: text === undefined ? undefined : { ...chunk.suggestion, text } };
  });
  return { ...merge, merged: chunks && merge.merged?.withChunks(chunks) };
}
