/**
 * Matches the entries that the editor changed with the mover's by key, where tokens do not show the move.
 *
 * An entry is a line with the block that it opens. A declaration's key is its first line, and any other entry's is its
 * whole text. Tokens miss a sorted line because it is too short, a sorted record or a declaration with a copy beside it
 * because a near counterpart matches where it stands, and a copy of code whose file was renamed because that code never left.
 */
import type { TextDiff } from "../diff/text-diff.js";
import type { Document } from "../syntax/document.js";
import { declaredName } from "../syntax/plain/shapes.js";
import { endOfBlock, isLeadIn } from "../syntax/plain/units.js";
import { distinctiveWordsOf } from "../syntax/stock-words.js";
import { groupBy, lazy, sum } from "../text/collections.js";
import { combineHashes, hashOf } from "../text/hashing.js";
import { contains, intersection, overlap, positionsIn, type Span, sizeOf } from "../text/span.js";
import { wordSimilarity } from "../text/words.js";
import { ROLES } from "./corpus.js";
import { type Extent, linesOf, type Section } from "./section.js";

/** A shorter declaration is an accessor or the like, which unrelated files have in common. */
const MIN_COPIED_LINES = 3;
/** A declaration this alike under one name is the original, edited. One less alike is new code under the old name. */
const MIN_SIMILARITY = 0.75;

interface Block extends Extent {
  readonly lines: Span;
  readonly name: string | undefined;
  readonly key: number;
}

/** A longer block has enough in it for the matcher. */
const MAX_BLOCK_LINES = 30;

/** This search keeps an object for each changed line, so a file that was rewritten at length is left to the matcher. */
const MAX_CHANGED_LINES = 20_000;

const countChanged = (diff: TextDiff): number =>
  sum(diff.changes(), ({ base, side, layoutOnly }) => (layoutOnly ? 0 : sizeOf(base) + sizeOf(side)));

/** The last item of a list may lack its comma. */
function keyOfLine(text: Document, line: number): number {
  const end = text.contentEnd(line);
  return text.text[end - 1] === "," ? hashOf(text.text, text.contentStart(line), end - 1) : text.keys[line];
}

function entryAt(file: number, text: Document, start: number): Block | undefined {
  const name = declaredName(text.content(start));
  const limit = name === undefined ? Math.min(text.count, start + MAX_BLOCK_LINES + 1) : text.count;
  const lines = { start, end: endOfBlock(text.outline(), start, limit) };
  if (name === undefined && sizeOf(lines) > MAX_BLOCK_LINES) return undefined;
  const keyed = name === undefined ? positionsIn(lines) : [start];
  const key = keyed.reduce((hash, line) => combineHashes(hash, keyOfLine(text, line)), keyed.length);
  return { file, text, ...text.offsetsOf(lines), lines, name, key };
}

/** The entries that hold some of `lines`, inner ones first. */
function entriesAround(file: number, text: Document, lines: readonly number[]): Block[] {
  const starts = new Set<number>();
  for (const line of lines.filter((own) => !text.isBlank(own)))
    for (let start = line; start >= 0 && !starts.has(start); start = text.outline().parent(start)) starts.add(start);
  return [...starts].flatMap((start) => entryAt(file, text, start) ?? []);
}

const filledLinesOf = ({ text, lines }: Block): number[] => positionsIn(lines).filter((line) => !text.isBlank(line));
const contentsOf = ({ text, lines }: Block): string => text.contents(lines).join("\n").replace(/,$/gm, "");
const parentKeyOf = ({ text, lines }: Block): number => text.keys[text.outline().parent(lines.start)] ?? 0;

function sectionOf(source: Block, target: Block): Section {
  const [from, to] = [source, target].map(filledLinesOf);
  const paired = contentsOf(source) === contentsOf(target) ? from : from.slice(0, 1);
  return { source, target, pairs: paired.map((line, at) => ({ source: line, target: to[at] })) };
}

/** Whether the mover took a telling line out of the block and wrote it again somewhere. Most blocks fail this, and quickly. */
function lostLineThatCameBack(mover: TextDiff, block: Span): boolean {
  const { base } = mover;
  const cameBack = (line: number): boolean => {
    const keys = [keyOfLine(base, line), hashOf(`${base.content(line)},`), base.keys[line]];
    return keys.some((key) => mover.changedKeys("side").has(key)) && distinctiveWordsOf(base.content(line)).length > 0;
  };
  return mover
    .changesTouching(block)
    .some(
      (change) =>
        !change.layoutOnly &&
        overlap(change.base, block) &&
        positionsIn(intersection(change.base, block)).some(cameBack),
    );
}

/** The lines of the base that were changed, or that new lines belong to: as a nested last part, or as a comment above. */
function linesEditedBy({ base, side, changes }: TextDiff): number[] {
  return changes().flatMap((change) => {
    if (change.layoutOnly || sizeOf(change.base) > 0) return change.layoutOnly ? [] : positionsIn(change.base);
    const line = change.base.start;
    if (isLeadIn(side.slice(change.side))) return line < base.count ? line : [];
    const parent = base.outline().parent(line, side.outline().leastDepth(change.side));
    return parent < 0 ? [] : parent;
  });
}

/** Gives the siblings of an entry that have its key, among those that the side changed in one version. */
function changedSiblings(file: number, diff: TextDiff, version: "base" | "side"): (entry: Block) => Block[] {
  const byKey = lazy(() => {
    const lines = diff.changes().flatMap((change) => (change.layoutOnly ? [] : positionsIn(change[version])));
    return groupBy(entriesAround(file, diff[version], lines), ({ key }) => key);
  });
  return (entry) =>
    (byKey().get(entry.key) ?? []).filter((counterpart) => parentKeyOf(counterpart) === parentKeyOf(entry));
}

/**
 * `known`, with the entries that the mover put elsewhere among their siblings. `editor` is the other side's version of
 * the file. A declaration that seems renamed, only because a copy was put beside it, overrules what tokens found.
 */
export function withEntriesMovedIn(
  file: number,
  mover: TextDiff,
  editor: TextDiff,
  known: readonly Section[],
): readonly Section[] {
  const { base, side } = mover;
  if (side.count === 0 || countChanged(mover) + countChanged(editor) > MAX_CHANGED_LINES) return known;
  if (!lostLineThatCameBack(mover, { start: 0, end: base.count })) return known;
  const [left, came] = [changedSiblings(file, mover, "base"), changedSiblings(file, mover, "side")];
  let sections = known.filter((section) => ROLES.some((role) => section[role].file === file));
  const elsewhere = known.filter((section) => ROLES.every((role) => section[role].file !== file));
  for (const source of entriesAround(file, base, linesEditedBy(editor))) {
    if (!lostLineThatCameBack(mover, source.lines) || left(source).length !== 1) continue;
    const [target, ...rivals] = came(source);
    const inItsPlace = mover.lineOf(source.lines.start);
    if (!target || rivals.length > 0 || inItsPlace === target.lines.start) continue;
    if (sections.some((section) => section.source.file === file && contains(section.source, source))) continue;
    const found = sectionOf(source, target);
    const clear = sections.filter((section) =>
      ROLES.every((role) => section[role].file !== file || !overlap(linesOf(section[role]), linesOf(found[role]))),
    );
    const isDisplaced =
      source.name !== undefined &&
      inItsPlace >= 0 &&
      (declaredName(side.content(inItsPlace)) ?? source.name) !== source.name;
    // Where the entry took a twin's place, tokens show the move of only those lines in which the two differ.
    const isPartOfIt = (section: Section): boolean =>
      ROLES.every((role) => section[role].file === file && contains(linesOf(found[role]), linesOf(section[role])));
    const isMove = isDisplaced
      ? wordSimilarity(contentsOf(source), contentsOf(target)) >= MIN_SIMILARITY
      : clear.length + sections.filter(isPartOfIt).length === sections.length &&
        contentsOf(source) === contentsOf(target);
    if (isMove) sections = [...clear, found];
  }
  return [...elsewhere, ...sections];
}

/**
 * Edited declarations of a renamed file that also stand, word for word, in files that the mover added. The old file is
 * gone, so its new name has no better claim to the edits than these copies, unless a counterpart from elsewhere explains them.
 */
export function entriesCopiedFrom(
  file: number,
  editor: TextDiff,
  moved: readonly TextDiff[],
  added: readonly number[],
): Section[] {
  const edited = entriesAround(file, editor.base, linesEditedBy(editor)).filter(({ name }) => name !== undefined);
  const innermost = edited.filter((entry) => !edited.some((other) => other !== entry && contains(entry, other)));
  const equalsIn = (source: Block, other: number, text: Document): Block[] => {
    const start = source.text.keys[source.lines.start];
    const equals: Block[] = [];
    for (let line = text.keys.indexOf(start); line >= 0; line = text.keys.indexOf(start, line + 1)) {
      const entry = entryAt(other, text, line);
      if (entry && contentsOf(entry) === contentsOf(source)) equals.push(entry);
    }
    return equals;
  };
  const hasCounterpartThatLeft = (source: Block): boolean =>
    moved.some(
      (diff, other) =>
        other !== file && equalsIn(source, other, diff.base).some(({ lines }) => diff.isChanged(lines.start)),
    );
  return innermost
    .filter(({ lines }) => sizeOf(lines) >= MIN_COPIED_LINES)
    .flatMap((source) => {
      const copies = added.flatMap((other) => equalsIn(source, other, moved[other].side));
      return copies.length === 0 || hasCounterpartThatLeft(source)
        ? []
        : copies.map((copy) => ({ ...sectionOf(source, copy), isFurtherCopy: true }));
    });
}
