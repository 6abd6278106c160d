/** Tells by words alone that a side's changes to a file can raise no question about names, which spares its parse. */

import type { TextDiff } from "../diff/text-diff.js";
import {
  declaringOffsetsOf,
  isJumpWord,
  isReserved,
  isSelfWord,
  mayDeclareIn,
  opensBody,
} from "../syntax/names/declaring.js";
import { memoized, memoizedWeakly } from "../text/collections.js";
import { SIDES, type Side } from "../text/sides.js";
import { offsetsOfWord } from "../text/words.js";
import { type CodeFile, changedSpans, headersOf, rulesOf, stemsIn } from "./changes.js";
import type { Merge } from "./side-view.js";

const declaresOnChangedLines = (diff: TextDiff, version: "base" | "side"): boolean =>
  changedSpans(diff, version).some((span) => mayDeclareIn(diff[version].text, span));

/** False if a side changed only statements, in bodies, that declare nothing. */
export const mayChangeDeclarations = memoizedWeakly((diff: TextDiff): boolean =>
  diff.base.isWorthReading(
    () =>
      declaresOnChangedLines(diff, "base") ||
      declaresOnChangedLines(diff, "side") ||
      diff
        .changes()
        .some(
          (change) => !change.layoutOnly && !headersOf(diff, change).some((line) => opensBody(diff.base.content(line))),
        ),
  ),
);

const declaredInChangedFiles = memoizedWeakly((merge: Merge) =>
  memoized((word: string): boolean =>
    SIDES.some((side) =>
      merge.changes[side]
        .filesMentioning(word)
        .some(({ diffs }) =>
          [diffs[side].base, diffs[side].side].some(({ text }) => declaringOffsetsOf(text, word).length > 0),
        ),
    ),
  ),
);

/**
 * Where a file sees only the names that it declares or imports, a word that no changed file declares means the same
 * wherever its code goes, and whatever the other side did.
 */
export function mayNeedNames(merge: Merge, file: CodeFile, writer: Side): boolean {
  const diff = file.diffs[writer];
  const { modules, implicitMembers } = rulesOf(file) ?? {};
  const seesMore =
    implicitMembers || !modules || modules.packages || modules.loadsFiles || modules.wildcards?.test(diff.side.text);
  const isTied = (word: string): boolean =>
    isSelfWord(word) ||
    (isJumpWord(word)
      ? offsetsOfWord(diff.side.text, word).some((start) => diff.wroteText({ start, end: start + word.length }))
      : !isReserved(word) && declaredInChangedFiles(merge)(word));
  return diff.side.isWorthReading(
    () => !!seesMore || mayChangeDeclarations(diff) || [...stemsIn(diff.side, changedSpans(diff, "side"))].some(isTied),
  );
}
