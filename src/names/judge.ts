/**
 * Judges names: one in code that a side wrote means in the result what it meant on that side.
 *
 * Each such use is looked up twice, in its own version and in the result. That may be ours or a person's, and nothing
 * here changes it.
 */

import { folderOf } from "../syntax/modules/rules.js";
import { memoizedWeakly } from "../text/collections.js";
import { pairOf } from "../text/sides.js";
import type { Answer } from "./check/answers.js";
import { answersTo } from "./check/answers.js";
import type { NameFault } from "./check/faults.js";
import { judgePackageLine } from "./check/imports.js";
import { lostMentions, mentionsWithoutImport } from "./check/mentions.js";
import { rivalWildcards } from "./check/wildcards.js";
import { rulesOf } from "./delta/changes.js";
import type { Question } from "./delta/questions.js";
import { questionsFor } from "./delta/questions.js";
import type { Reading } from "./project/project.js";
import { flatMapReading } from "./project/project.js";
import type { Merge, SideView } from "./side-view.js";

export const questionsIn = memoizedWeakly((merge: Merge) => pairOf((writer) => questionsFor(merge, writer)));

export const answersOf = (view: SideView, questions: readonly Question[]): Reading<Answer[]> =>
  flatMapReading(questions, (question) => answersTo(view, question));

/** Of the new files that Git put in a folder which the other side moved. */
export function packageLineFaults(view: SideView): Reading<NameFault[]> {
  const { merge, writer } = view;
  const relocated = merge.files.filter(
    ({ exists, paths, path, isFixed }) =>
      exists[writer] && !exists.base && !isFixed && folderOf(paths[writer]) !== folderOf(path),
  );
  return flatMapReading(relocated, (file) =>
    [judgePackageLine(view, file) ?? []].flat().map((verdict) => ({ ...verdict, file })),
  );
}

/** All that is wrong with one side's new code, as far as `questions` ask. */
export function* nameFaults(view: SideView, questions: readonly Question[]): Reading<NameFault[]> {
  const unresolvable = view.merge.files.filter((file) => file.isContested && !rulesOf(file)?.modules);
  return [
    ...(yield* packageLineFaults(view)),
    ...(yield* answersOf(view, questions)).flatMap(({ fault }) => fault ?? []),
    ...unresolvable.flatMap((file) => [...lostMentions(view, file), ...mentionsWithoutImport(view, file)]),
  ];
}

/** Faults that both sides have a part in. */
export const rivalNames = (view: SideView): Reading<NameFault[]> =>
  flatMapReading(view.merge.files, (file) => rivalWildcards(view, file));
