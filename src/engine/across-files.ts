/** The checks that look at several files together. Each is a function from results to faults. */

import type { ClaimScope } from "../check/rival-files.js";
import { rivalFiles, scopesOf } from "../check/rival-files.js";
import type { Amendment } from "../merge/chunk-edits.js";
import type { Fault } from "../merge/fault.js";
import type { MergedFile } from "../merge/merged-file.js";
import { placed } from "../names/check/faults.js";
import type { CodeFile } from "../names/delta/changes.js";
import type { Question } from "../names/delta/questions.js";
import { nameFaults, rivalNames } from "../names/judge.js";
import type { Reading } from "../names/project/project.js";
import { flatMapReading, mapAll } from "../names/project/project.js";
import type { Results } from "../names/results.js";
import { withEach } from "../names/results.js";
import type { Merge } from "../names/side-view.js";
import type { ClaimingFile } from "../syntax/claims/claim.js";
import { groupBy } from "../text/collections.js";
import type { Side } from "../text/sides.js";
import { SIDES } from "../text/sides.js";

/** Faults in the results as `side` reads them. */
export interface SideFaults {
  readonly side: Side;
  readonly faults: readonly (Fault & { readonly file: CodeFile })[];
}

export type FilesCheck = (results: Results) => Reading<SideFaults>;

/** The files of a scope that neither side changed, as far as its rule looks at them. */
function unchangedIn({ rule, folder }: ClaimScope<CodeFile>, { index, documents }: Merge): ClaimingFile[] {
  const isInScope = (path: string): boolean => path.startsWith(folder) && rule.scopeOf(path, undefined) === folder;
  const paths = rule.reads ? [...index.unchanged.paths()].filter(isInScope) : [];
  const textOf = (path: string): string => index.unchanged.textOf(path) ?? "";
  if (rule.reads === "texts") mapAll(paths, textOf);
  return paths.map((path) => ({ path, document: () => documents.of(path, textOf(path)) }));
}

/** With `onlyWarns` every fault is a doubt, since taking one side of it would mend nothing. */
export const newUsesCheck = (
  merge: Merge,
  side: Side,
  questions: readonly Question[],
  onlyWarns: boolean,
): FilesCheck =>
  function* (results) {
    const found = yield* nameFaults(merge.viewOf(results, side), questions);
    const weighed = onlyWarns ? found.map((fault) => ({ ...fault, isDoubt: !fault.isNotice })) : found;
    const faults = [...groupBy(weighed, ({ file }) => file)].flatMap(([file, own]) =>
      placed(results[file.index] as MergedFile, side, own).map((fault) => ({ ...fault, file })),
    );
    return { side, faults };
  };

/** Each side's half of such a conflict is its own lines. */
export const rivalNamesCheck = (merge: Merge, onlyWarns: boolean): FilesCheck =>
  function* (results) {
    const found = yield* rivalNames(merge.viewOf(results, "ours"));
    const faults = found.map(({ file, at: { start, end }, finding, isDoubt }) => ({
      file,
      start,
      end,
      finding,
      isDoubt: isDoubt || onlyWarns,
    }));
    return { side: "ours", faults };
  };

/** Both sides' faults come from one reading, since a conflict in one file would hide its rival. */
export function* rivalFileFaults(merge: Merge, results: Results, onlyWarns: boolean): Reading<SideFaults[]> {
  const scopes = scopesOf(merge.files.map((file) => ({ ...file, merged: results[file.index] })));
  const all = yield* flatMapReading(scopes, (scope) => rivalFiles(scope, unchangedIn(scope, merge)));
  return SIDES.map((side) => ({
    side,
    faults: all
      .filter((one) => one.side === side && !one.file.isFixed && !one.file.isDissolved)
      .map(({ file: { index }, fault }) => ({
        ...fault,
        file: merge.files[index],
        ...((fault.isDoubt || onlyWarns) && { isDoubt: true, end: fault.start + 1 }),
      })),
  }));
}

/** A doubt becomes a warning, and any other fault a conflict. */
export const withMarks = (results: Results, { side, faults }: SideFaults): Results =>
  withEach(results, faults, (merged, own) => {
    const isWarning = ({ isDoubt, isNotice }: Fault): boolean => !!isDoubt || !!isNotice;
    const warnings = own.filter(isWarning).map(
      ({ start, end, finding, isDoubt, suggestion }): Amendment => ({
        start,
        end,
        note: { kind: isDoubt ? "doubt" : "warning", finding, suggestion },
      }),
    );
    return merged.amended(side, warnings).disputed(
      side,
      own.filter((fault) => !isWarning(fault)),
    );
  });
