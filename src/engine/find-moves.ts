/** Decides whether any move could matter, and if so has the matcher find them. */

import type { Hunk } from "../diff/sequence.js";
import type { TextDiff } from "../diff/text-diff.js";
import type { Shortfall } from "../findings/shortfalls.js";
import { changedRegionsOf, isOnlyRetouched } from "../match/changed-regions.js";
import { findSections } from "../match/find-sections.js";
import { entriesCopiedFrom, withEntriesMovedIn } from "../match/keyed-entries.js";
import { relatedTo } from "../match/related-files.js";
import { type Extent, linesOf, type Section } from "../match/section.js";
import type { MatchSettings } from "../match/settings.js";
import { charactersIn, stretchesOf } from "../match/stretches.js";
import { describeExtent, type TextFile } from "../propagate/file.js";
import { distinctiveWordsOf } from "../syntax/stock-words.js";
import { groupBy } from "../text/collections.js";
import { otherSide, SIDES, type Side } from "../text/sides.js";
import { overlap, positionsIn, type Span, sizeOf } from "../text/span.js";
import { wordSimilarity } from "../text/words.js";
import { MAX_MATCHED_CHARACTERS } from "./limits.js";

/** Hears what the engine is doing. It cannot affect the result. */
export interface Observer {
  phase?(name: string): void;
  debug?(event: string, details: object): void;
}

export interface Following {
  readonly settings: MatchSettings;
  readonly observer?: Observer;
  readonly warn: (shortfall: Shortfall) => void;
}

const isChanged = ({ base, side }: TextDiff): boolean => base.text !== side.text;

function touchedByOther(file: TextFile, mover: Side, lines: Span): boolean {
  const editor = file.diffs[otherSide(mover)];
  return isChanged(editor) && editor.changesTouching(editor.base.withBlanks(lines)).length > 0;
}

/** Whether `mover` removed text from the file that the other side touched, or removed too. */
function isContested(file: TextFile, mover: Side): boolean {
  if (file.isGenerated || !SIDES.every((side) => isChanged(file.diffs[side]))) return false;
  const diff = file.diffs[mover];
  const isTouched = (hunk: Hunk): boolean =>
    sizeOf(hunk.base) > 0 && touchedByOther(file, mover, hunk.base) && !isOnlyRetouched(diff, hunk);
  return (
    changedRegionsOf(diff).some(isTouched) || withEntriesMovedIn(0, diff, file.diffs[otherSide(mover)], []).length > 0
  );
}

const isRenamedAndEdited = ({ paths, diffs, isGenerated }: TextFile, mover: Side): boolean =>
  !isGenerated &&
  paths[mover] !== paths.base &&
  paths[otherSide(mover)] === paths.base &&
  isChanged(diffs[otherSide(mover)]);

/** The copies, in new files, of edited code that also lives on in a file that `mover` renamed. */
function copiesOfRenamedFiles(files: readonly TextFile[], mover: Side, known: readonly Section[]): Section[] {
  const editor = otherSide(mover);
  const added = files.flatMap(({ exists }, index) => (exists[mover] && !exists.base && !exists[editor] ? index : []));
  const moved = files.map(({ diffs }) => diffs[mover]);
  const byFile = groupBy(known, ({ source }) => source.file);
  return files
    .flatMap((file, index) =>
      added.length > 0 && isRenamedAndEdited(file, mover)
        ? entriesCopiedFrom(index, file.diffs[editor], moved, added)
        : [],
    )
    .filter(({ source }) => !byFile.get(source.file)?.some((section) => overlap(section.source, source)));
}

/** Both sides deleted the text, and what passes for its destination is a counterpart that stood there all along. */
function isDeletedDuplicate(files: readonly TextFile[], mover: Side, { source, target }: Section): boolean {
  const editor = files[source.file].diffs[otherSide(mover)];
  const lines = linesOf(source);
  if (!editor.isChanged(lines.start) || editor.survivors(lines).length > 0) return false;
  const { base } = files[target.file].diffs[mover];
  const telling = positionsIn(lines).filter((line) => distinctiveWordsOf(source.text.content(line)).length > 0);
  const near = files[target.file].diffs[mover]
    .changesBringing(linesOf(target))
    .flatMap((change) => positionsIn(change.base));
  const counterparts = new Set(
    near.flatMap((line) =>
      source.file === target.file && line >= lines.start && line < lines.end ? [] : base.keys[line],
    ),
  );
  // In a file that both deleted, a counterpart anywhere in the destination will do: it is there already.
  const hasCounterpart = (key: number): boolean =>
    editor.side.count === 0 ? base.keys.includes(key) : counterparts.has(key);
  return 2 * telling.filter((line) => hasCounterpart(source.text.keys[line])).length > telling.length;
}

/** Less alike than this, the new lines are what both sides left in the place of code that they took away, such as a call. */
const MIN_SIMILARITY_IN_PLACE = 0.25;

/** The mover has the edited text in its old place, as the editor wrote it. What passes for its destination is a twin. */
function isEditedAlike(files: readonly TextFile[], mover: Side, { source, target }: Section): boolean {
  const [own, editor] = [mover, otherSide(mover)].map((side) => files[source.file].diffs[side]);
  const lines = linesOf(source);
  const inPlace = own.changesTouching(lines).map((change) => change.side);
  if (source.file === target.file && inPlace.some((span) => overlap(span, linesOf(target)))) return false;
  const kept = new Set(inPlace.flatMap((span) => own.side.contents(span)));
  const old = new Set(source.text.contents(lines));
  const edited = editor.side.contents(editor.linesFor(lines));
  const isStillThere = wordSimilarity([...old].join("\n"), edited.join("\n")) >= MIN_SIMILARITY_IN_PLACE;
  return isStillThere && edited.some((line) => !old.has(line)) && edited.every((line) => kept.has(line));
}

/** False when no move could matter, so that files which only one side changed need not be read. */
export const hasContestedText = (files: readonly TextFile[]): boolean =>
  files.some((file) => SIDES.some((side) => isRenamedAndEdited(file, side) || isContested(file, side)));

function sectionsMovedBy(
  files: readonly TextFile[],
  mover: Side,
  { settings, observer, warn }: Following,
): readonly Section[] {
  const contestedFiles = new Set(files.flatMap((file, index) => (isContested(file, mover) ? index : [])));
  if (contestedFiles.size === 0) return [];
  observer?.phase?.("Finding moved code");
  const diffs = files.map((file) => file.diffs[mover]);
  const inContested = diffs.map((diff, file) => (contestedFiles.has(file) ? changedRegionsOf(diff) : []));
  const isRelated = relatedTo(
    stretchesOf(diffs, inContested, "base").filter(({ file, lines }) => touchedByOther(files[file], mover, lines)),
    settings.ambiguousMatchesThreshold,
  );
  const regions = diffs.map((diff, file) =>
    contestedFiles.has(file) || (!files[file].isGenerated && isRelated(diff)) ? changedRegionsOf(diff) : [],
  );
  const removed = stretchesOf(diffs, regions, "base");
  const added = stretchesOf(diffs, regions, "side");
  if (charactersIn(removed) + charactersIn(added) > MAX_MATCHED_CHARACTERS) {
    warn({ kind: "too-much-changed", by: mover, bytes: MAX_MATCHED_CHARACTERS });
    return [];
  }
  const log = (event: string, source: Extent, target: Extent, why?: string): void => {
    const from = describeExtent(files[source.file].paths.base, source);
    const to = describeExtent(files[target.file].paths[mover], target);
    observer?.debug?.(event, { side: mover, from, to, why });
  };
  const sections = findSections({
    diffs,
    removed,
    added,
    contestedFiles,
    settings,
    isContested: (file, lines) => touchedByOther(files[file], mover, lines),
    edited: files.map((file) => file.diffs[otherSide(mover)]),
    onRejected: observer?.debug && ((source, target, why) => log("not a move", source, target, why)),
  });
  for (const { source, target } of observer?.debug ? sections : []) log("match", source, target);
  return sections;
}

export function findMoves(files: readonly TextFile[], mover: Side, following: Following): Section[] {
  const moved = sectionsMovedBy(files, mover, following).filter(
    (section) => !isDeletedDuplicate(files, mover, section) && !isEditedAlike(files, mover, section),
  );
  return [...moved, ...copiesOfRenamedFiles(files, mover, moved)];
}
