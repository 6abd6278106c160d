/** Decides whether any move could matter, and if so has the matcher find them. */
import type { Revision } from "../diff/revision.js";
import type { Hunk } from "../diff/sequence.js";
import { findSections } from "../match/find-sections.js";
import { copiesOfRenamed } from "../match/namesakes.js";
import type { Extent, Section } from "../match/section.js";
import type { MatchSettings } from "../match/settings.js";
import { reorderedSiblings } from "../match/siblings.js";
import { charactersIn, stretchesOf } from "../match/stretches.js";
import { isOnlyRetouched, upheavalsOf } from "../match/upheavals.js";
import { describeExtent, type TextFile } from "../propagate/file.js";
import { groupBy } from "../text/collections.js";
import { otherSide, SIDES, type Side } from "../text/sides.js";
import { overlap, type Span, sizeOf } from "../text/span.js";

import { inMebibytes, MAX_MATCHED_CHARACTERS } from "./limits.js";

/** Hears what the engine is doing. It cannot affect the result. */
export interface Observer {
  phase?(name: string): void;
  debug?(event: string, details: object): void;
}

export interface Following {
  readonly settings: MatchSettings;
  readonly observer?: Observer;
  readonly warn: (warning: string) => void;
}

const isChanged = ({ base, side }: Revision): boolean => base.text !== side.text;

function touchedByOther(file: TextFile, mover: Side, lines: Span): boolean {
  const editor = file.revisions[otherSide(mover)];
  return isChanged(editor) && editor.changesTouching(editor.base.withBlanks(lines)).length > 0;
}

/** Whether `mover` removed text from the file that the other side touched, or removed too. */
function isContested(file: TextFile, mover: Side): boolean {
  if (file.isGenerated || !SIDES.every((side) => isChanged(file.revisions[side]))) return false;
  const revision = file.revisions[mover];
  const isTouched = (hunk: Hunk): boolean =>
    sizeOf(hunk.base) > 0 && touchedByOther(file, mover, hunk.base) && !isOnlyRetouched(revision, hunk);
  return (
    upheavalsOf(revision).some(isTouched) ||
    reorderedSiblings(0, revision, file.revisions[otherSide(mover)], []).length > 0
  );
}

const isRenamedAndEdited = ({ paths, revisions, isGenerated }: TextFile, mover: Side): boolean =>
  !isGenerated &&
  paths[mover] !== paths.base &&
  paths[otherSide(mover)] === paths.base &&
  isChanged(revisions[otherSide(mover)]);

/** The copies, in new files, of edited code that also lives on in a file that `mover` renamed. */
function furtherCopies(files: readonly TextFile[], mover: Side, known: readonly Section[]): Section[] {
  const editor = otherSide(mover);
  const renamed = [...files.entries()].filter(([, file]) => isRenamedAndEdited(file, mover));
  if (renamed.length === 0) return [];
  const added = [...files.entries()].filter(([, { exists }]) => exists[mover] && !exists.base && !exists[editor]);
  const byFile = groupBy(known, ({ source }) => source.file);
  return copiesOfRenamed(
    new Map(renamed.map(([index, { revisions }]) => [index, revisions[editor]])),
    new Map(added.map(([index, { revisions }]) => [index, revisions[mover].side])),
  ).filter(({ source }) => !byFile.get(source.file)?.some((section) => overlap(section.source, source)));
}

/** False when no move could matter, so that files which only one side changed need not be read. */
export const hasContestedText = (files: readonly TextFile[]): boolean =>
  files.some((file) => SIDES.some((side) => isRenamedAndEdited(file, side) || isContested(file, side)));

function sectionsMovedBy(files: readonly TextFile[], mover: Side, { settings, observer, warn }: Following): Section[] {
  const contestedFiles = new Set(files.flatMap((file, index) => (isContested(file, mover) ? index : [])));
  if (contestedFiles.size === 0) return [];
  observer?.phase?.("Finding moved code");
  const revisions = files.map((file) => file.revisions[mover]);
  const upheavals = files.map((file) => (file.isGenerated ? [] : upheavalsOf(file.revisions[mover])));
  const removed = stretchesOf(revisions, upheavals, "base");
  const added = stretchesOf(revisions, upheavals, "side");
  if (charactersIn(removed) + charactersIn(added) > MAX_MATCHED_CHARACTERS) {
    warn(`${mover} changed more than ${inMebibytes(MAX_MATCHED_CHARACTERS)} of text, so its moves were not followed`);
    return [];
  }
  const log = (event: string, source: Extent, target: Extent, why?: string): void => {
    const from = describeExtent(files[source.file].paths.base, source);
    const to = describeExtent(files[target.file].paths[mover], target);
    observer?.debug?.(event, { side: mover, from, to, why });
  };
  const sections = findSections({
    revisions,
    removed,
    added,
    contestedFiles,
    settings,
    isContested: (file, lines) => touchedByOther(files[file], mover, lines),
    edited: files.map((file) => file.revisions[otherSide(mover)]),
    onRejected: observer?.debug && ((source, target, why) => log("not a move", source, target, why)),
  });
  for (const { source, target } of observer?.debug ? sections : []) log("match", source, target);
  return sections;
}

export function findMoves(files: readonly TextFile[], mover: Side, following: Following): Section[] {
  const moved = sectionsMovedBy(files, mover, following);
  return [...moved, ...furtherCopies(files, mover, moved)];
}
