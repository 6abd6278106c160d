/** Tells by words that a file's changes, or a use, can raise no question about names, which spares a parse. */

import type { TextDiff } from "../../diff/text-diff.js";
import type { Use } from "../../syntax/bindings.js";
import {
  declaringOffsetsOf,
  isJumpWord,
  isReserved,
  isSelfWord,
  mayDeclareIn,
  opensBody,
} from "../../syntax/names/declaring.js";
import { memoized, memoizedWeakly } from "../../text/collections.js";
import { pairOf, SIDES, type Side } from "../../text/sides.js";
import { offsetsOfWord, stemOf, stemsOf } from "../../text/words.js";
import type { Code } from "../project/project.js";
import type { Merge, SideView } from "../side-view.js";
import { type CodeFile, changedSpans, headersOf, isChangedBy, rulesOf, stemsIn, touchedStems } from "./changes.js";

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

const mayDeclare = ({ diffs }: CodeFile, word: string): boolean =>
  [diffs.ours.base, diffs.ours.side, diffs.theirs.side].some(({ text }) => declaringOffsetsOf(text, word).length > 0);

const declaredInChangedFiles = memoizedWeakly((merge: Merge) =>
  memoized((word: string): boolean =>
    SIDES.some((side) => merge.changes[side].filesMentioning(word).some((file) => mayDeclare(file, word))),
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

/** The words in the paths and packages that a side gave up. */
export const vacatedBy = memoizedWeakly((merge: Merge) =>
  memoized(
    (side: Side) =>
      new Set(
        merge.files.flatMap((file) => {
          const { exists, paths } = file;
          const isGivenUp = exists.base && (!exists[side] || paths[side] !== paths.base);
          const packages = isChangedBy(file, side) ? merge.changes[side].packagesLeftBy(file) : [];
          return [...(isGivenUp ? [paths.base.replace(/\.\w+$/, "")] : []), ...packages].flatMap(stemsOf);
        }),
      ),
  ),
);

/** Whether a side moved a file, or changed a line of it that has a word or is under one that has. */
const touches = (merge: Merge, file: CodeFile, side: Side, stem: string): boolean =>
  isChangedBy(file, side) &&
  (file.paths[side] !== file.paths.base ||
    touchedStems(file.diffs[side]).has(stem) ||
    merge.changes[side].packagesLeftBy(file).length > 0);

const touchedAnywhereBy = memoizedWeakly((merge: Merge) =>
  pairOf((side) =>
    memoized(
      (stem: string): boolean =>
        vacatedBy(merge)(side).has(stem) ||
        merge.changes[side]
          .filesMentioning(stem)
          .some((file) => mayDeclare(file, stem) && touches(merge, file, side, stem)),
    ),
  ),
);

/** An import can bring more than its own names, as a trait's does. */
const losesImport = memoizedWeakly((code: Code) =>
  memoizedWeakly((diff: TextDiff): boolean =>
    code.bindings.imports.some(({ statement: { start, end } }) => {
      const line = code.text.slice(start, end);
      return diff.base.text.includes(line) && !diff.side.text.includes(line);
    }),
  ),
);

/** Whether a use followed a move, or the other side touched its word here or where it is declared. */
export function mayBeAffected({ merge, other, own, writer }: SideView, file: CodeFile, code: Code, use: Use): boolean {
  const stem = stemOf(use.name);
  const isTouchedIn = (path: string): boolean => {
    const home = merge.byPath[writer].get(path);
    return !!home && touches(merge, home, other, stem);
  };
  const dependsOnPlace = use.role === "self" || use.role === "jump" || use.keysOfLiteral;
  if (dependsOnPlace || isTouchedIn(code.path) || merge.provenance.migrationsFrom(file.index, writer).length > 0)
    return true;
  const stems = [stem, ...(code.rules.modules?.accessorNamesOf?.(use.name) ?? [])];
  if (!losesImport(code)(file.diffs[other]) && !stems.some(touchedAnywhereBy(merge)[other])) return false;
  const before = own.meaningOf(code, use);
  if (before.kind !== "declared") return true;
  const holder = use.receiver?.kind === "use" ? own.meaningOf(code, use.receiver.use) : undefined;
  return (
    before.all.some((one) => isTouchedIn(one.code.path)) || (holder?.kind === "module" && isTouchedIn(holder.module))
  );
}
