/**
 * Finds lines and small blocks that a side put elsewhere among their siblings, as in sorting settings or records.
 *
 * Matching by tokens misses these: a line is too short, and two records that are nearly alike match better where they
 * stand. Yet each is, word for word, the only one of its kind that left and the only one that came.
 */
import type { Revision } from "../diff/revision.js";
import { lazy, sum } from "../text/collections.js";
import { combineHashes, hashOf } from "../text/hashing.js";
import type { Lines } from "../text/lines.js";
import { intersection, overlap, positionsIn, type Span, sizeOf } from "../text/span.js";
import { endOfBlock, isLeadIn } from "../text/units.js";
import { distinctiveWordsOf } from "../text/words.js";
import { ROLES, type Role } from "./corpus.js";
import { type Extent, linesOf, type Section } from "./section.js";

/** A longer block has enough in it for the matcher. */
const MAX_BLOCK_LINES = 30;

/** This search keeps an object for each changed line, so a file that was rewritten at length is left to the matcher. */
const MAX_CHANGED_LINES = 20_000;

const countChanged = (revision: Revision): number =>
  sum(revision.changes(), ({ base, side, layoutOnly }) => (layoutOnly ? 0 : sizeOf(base) + sizeOf(side)));

/** The last item of a list may lack its comma. */
function keyOfLine(text: Lines, line: number): number {
  const end = text.contentEnd(line);
  return text.text[end - 1] === "," ? hashOf(text.text, text.contentStart(line), end - 1) : text.keys[line];
}

/** Stands for a block's text and its parent's line. */
function keyOfBlock(text: Lines, block: Span): number {
  let key = combineHashes(text.keys[text.parent(block.start)] ?? 0, sizeOf(block));
  for (let line = block.start; line < block.end; line++) key = combineHashes(key, keyOfLine(text, line));
  return key;
}

/** The small blocks that hold some of `lines`, inner ones first. A plain line is a block too. */
function blocksAround(text: Lines, lines: readonly number[]): Span[] {
  const seen = new Set<number>();
  const blocks: Span[] = [];
  for (const line of lines.filter((own) => !text.isBlank(own))) {
    for (let start = line; start >= 0 && !seen.has(start); start = text.parent(start)) {
      seen.add(start);
      const end = endOfBlock(text, start, Math.min(text.count, start + MAX_BLOCK_LINES + 1));
      if (end - start > MAX_BLOCK_LINES) break;
      blocks.push({ start, end });
    }
  }
  return blocks;
}

/** The blocks that the side changed, by key. A key that several share gives undefined. */
function changedBlocks(revision: Revision, version: "base" | "side"): Map<number, Span | undefined> {
  const lines = revision.changes().flatMap((change) => (change.layoutOnly ? [] : positionsIn(change[version])));
  const byKey = new Map<number, Span | undefined>();
  for (const block of blocksAround(revision[version], lines)) {
    const key = keyOfBlock(revision[version], block);
    byKey.set(key, byKey.has(key) ? undefined : block);
  }
  return byKey;
}

/** Whether the mover took a telling line out of the block and wrote it again somewhere. Most blocks fail this, and quickly. */
function lostLineThatCameBack(mover: Revision, block: Span): boolean {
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
function linesEditedBy({ base, side, changes }: Revision): number[] {
  return changes().flatMap((change) => {
    if (change.layoutOnly || sizeOf(change.base) > 0) return change.layoutOnly ? [] : positionsIn(change.base);
    const line = change.base.start;
    if (isLeadIn(side.slice(change.side))) return line < base.count ? line : [];
    const parent = base.parent(line, side.leastDepth(change.side));
    return parent < 0 ? [] : parent;
  });
}

/** `editor` is the other side's version of the file. `known` are the sections that have an end in it. */
export function reorderedSiblings(
  file: number,
  mover: Revision,
  editor: Revision,
  known: readonly Section[],
): Section[] {
  if (mover.side.count === 0 || countChanged(mover) + countChanged(editor) > MAX_CHANGED_LINES) return [];
  if (!lostLineThatCameBack(mover, { start: 0, end: mover.base.count })) return [];
  const { base, side } = mover;
  const texts = { source: base, target: side };
  const taken = { source: new Uint8Array(base.count), target: new Uint8Array(side.count) };
  const take = (section: Section): void => {
    for (const role of ROLES.filter((own) => section[own].file === file))
      taken[role].fill(1, linesOf(section[role]).start, linesOf(section[role]).end);
  };
  const isFree = (role: Role, { start, end }: Span): boolean => !taken[role].subarray(start, end).includes(1);
  known.forEach(take);

  const edited = linesEditedBy(editor).filter((line) => !taken.source[line]);
  const left = lazy(() => changedBlocks(mover, "base"));
  const came = lazy(() => changedBlocks(mover, "side"));
  const sections: Section[] = [];
  for (const source of blocksAround(base, edited)) {
    if (!isFree("source", source) || !lostLineThatCameBack(mover, source)) continue;
    const key = keyOfBlock(base, source);
    const target = came().get(key);
    if (!target || sizeOf(target) !== sizeOf(source) || !left().get(key)) continue;
    if (!isFree("target", target) || mover.lineOf(source.start) === target.start) continue;
    const extentOf = (role: Role, lines: Span): Extent => ({
      file,
      text: texts[role],
      ...texts[role].offsetsOf(lines),
    });
    const pairs = positionsIn(source).flatMap((line) =>
      base.isBlank(line) ? [] : { source: line, target: line - source.start + target.start },
    );
    const section = { source: extentOf("source", source), target: extentOf("target", target), pairs };
    take(section);
    sections.push(section);
  }
  return sections;
}
