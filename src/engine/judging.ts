/** The last stages, for all files together: names are repaired, and the checks see the result. */

import { textsOf } from "../diff/text-diff.js";
import type { MergedFile } from "../merge/merged-file.js";
import type { CodeFile } from "../names/delta/changes.js";
import type { Question } from "../names/delta/questions.js";
import { questionsIn } from "../names/judge.js";
import type { Mended } from "../names/mend.js";
import { withGuesses, withNamesRepaired, withoutUnusedImports } from "../names/mend.js";
import type { Reading, UnchangedFiles } from "../names/project/project.js";
import type { Results } from "../names/results.js";
import { Merge } from "../names/side-view.js";
import type { Propagation } from "../propagate/propagation.js";
import { Provenance } from "../propagate/provenance.js";
import { suggestionsIn, withAccepted } from "../suggest/suggest.js";
import { changedSide, pairOf, SIDES } from "../text/sides.js";
import { newUsesCheck, rivalFileFaults, rivalNamesCheck, withMarks } from "./across-files.js";
import type { FileMerge } from "./file-result.js";
import { deleterOf } from "./file-result.js";
import { lineMergeOf } from "./line-merge.js";
import { refereeFile, withSoundBlocks } from "./merge-file.js";
import type { OpenFile } from "./open-files.js";
import type { EngineOptions } from "./settings.js";
import { withStringsRestored } from "./string-values.js";
import { suggestionsThatPass, withPassed } from "./trial.js";

/** The files as the names stage sees them. */
export function namesViewOf(
  files: readonly OpenFile[],
  merges: readonly FileMerge[],
  propagation: Propagation,
  unchanged: UnchangedFiles,
  options: EngineOptions,
): Merge {
  const code = files.map((file, index): CodeFile => {
    const { finding, matchesGit } = merges[index];
    const isFixed = file.frozen !== undefined || finding !== undefined;
    return {
      ...file,
      index,
      path: file.input.path,
      isFixed,
      isContested: !matchesGit && !file.isGenerated,
      isDissolved: !isFixed && deleterOf(file) !== undefined,
    };
  });
  const conflictsByLines = (file: OpenFile, index: number): boolean =>
    !merges[index].matchesGit && !changedSide(textsOf(file.diffs)) && lineMergeOf(file).linesInConflict > 0;
  const stopsGit = options.stopsGit ?? files.some(conflictsByLines);
  return new Merge(code, new Provenance(propagation), options.documents, unchanged, stopsGit);
}

export class Judge {
  private readonly merge: Merge;

  constructor(
    private readonly files: readonly OpenFile[],
    private readonly merges: readonly FileMerge[],
    private readonly propagation: Propagation,
    unchanged: UnchangedFiles,
    private readonly options: EngineOptions,
  ) {
    this.merge = namesViewOf(files, merges, propagation, unchanged, options);
  }

  /** The checks run twice at most: on the merge as it is, and on a trial with every suggestion accepted. */
  *judge(): Reading<readonly FileMerge[]> {
    const { merges } = this;
    const accepts = !!this.options.settings.accepts;
    const plain = yield* this.run(merges);
    const proposed = merges.map(({ merged }) => suggestionsIn(merged));
    const suggesting = new Set(this.merge.files.filter(({ index }) => proposed[index].length > 0));
    if (suggesting.size === 0) return plain;

    const tried = merges.map((own, at) =>
      own.merged && proposed[at].length > 0 ? { ...own, merged: withAccepted(own.merged) } : own,
    );
    const judged = yield* this.run(tried, accepts ? undefined : suggesting);
    return plain.map((own, at) => {
      if (!own.merged || proposed[at].length === 0) return accepts ? judged[at] : own;
      const trial = {
        tried: tried[at].merged as MergedFile,
        plain: own.merged,
        judged: judged[at].merged as MergedFile,
      };
      const passed = suggestionsThatPass(proposed[at], trial);
      return accepts && passed.size === proposed[at].length
        ? judged[at]
        : { ...own, merged: withPassed(own.merged, proposed[at], passed, accepts) };
    });
  }

  /** With `only`, nothing is asked about the other files. */
  private *run(merges: readonly FileMerge[], only?: ReadonlySet<CodeFile>): Reading<readonly FileMerge[]> {
    const { merge, files, propagation } = this;
    const { settings } = this.options;
    const isJudged = (file: CodeFile): boolean => !only || only.has(file);
    const restored = SIDES.reduce<Results>(
      (own, side) => withStringsRestored(merge, own, side),
      merges.map((own, at) => (isJudged(merge.files[at]) ? withSoundBlocks(own, files[at], propagation) : own.merged)),
    );
    const results = settings.names === "off" ? restored : yield* this.withNamesChecked(restored, only);
    return merge.files.map((file, at) =>
      isJudged(file) ? refereeFile(merges[at], results[at], files[at], at, propagation, settings) : merges[at],
    );
  }

  private *withNamesChecked(start: Results, only: ReadonlySet<CodeFile> | undefined): Reading<Results> {
    const { merge } = this;
    const { settings, observer } = this.options;
    const [repairs, onlyWarns] = [settings.names === "repair", settings.favoured !== undefined];
    observer?.phase?.("Checking names");
    const matters = ({ file }: Question): boolean =>
      !only || only.has(file) || merge.provenance.destinationsOf(file.index).some((at) => only.has(merge.files[at]));
    const open = pairOf((writer) => questionsIn(merge)[writer].filter(matters));

    let mended: Mended = { results: start, open, repaired: new Set() };
    if (repairs) mended = yield* withNamesRepaired(merge, mended);
    for (const writer of settings.accepts ? SIDES : []) mended = yield* withGuesses(merge, mended, writer);

    let { results } = mended;
    const checks = SIDES.map((writer) => newUsesCheck(merge, writer, mended.open[writer], onlyWarns));
    for (const check of only ? checks : [...checks, rivalNamesCheck(merge, onlyWarns)])
      results = withMarks(results, yield* check(results));
    if (only) return results;

    for (const writer of repairs ? SIDES : [])
      results = yield* withoutUnusedImports(merge, { ...mended, results }, writer);
    return (yield* rivalFileFaults(merge, results, onlyWarns)).reduce(withMarks, results);
  }
}
