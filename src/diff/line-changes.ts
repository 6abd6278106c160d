/** Diffs two texts by lines, seeing through re-indentation. */

import { isCloser } from "../syntax/plain/shapes.js";
import { combineHashes } from "../text/hashing.js";
import type { Lines } from "../text/lines.js";
import { hull, type Span, sizeOf } from "../text/span.js";
import { diffSequences, type Hunk, hunkOf, offsetHunk, pushHunk } from "./sequence.js";
import { type PlacedHunk, slideHunks } from "./sliding.js";

export interface LineChange extends PlacedHunk {
  /** The lines pair up one to one, and differ only in the white space around them. */
  readonly layoutOnly: boolean;
}

/** `});` or `end`: longer lines say enough to be told apart by themselves. */
const LONGEST_BARE_CLOSER = 8;

/** Line keys in which a closing line also stands for the line that opened its block, so `}` matches only its own kind. */
function keysInContext(lines: Lines): Int32Array {
  const keys = lines.keys.slice();
  const openers: number[] = [];
  const depths: number[] = [];
  for (let line = 0; line < lines.count; line++) {
    const length = lines.contentEnd(line) - lines.contentStart(line);
    if (length === 0) continue;
    const depth = lines.depth(line);
    let opener = -1;
    while (depths.length > 0 && depths[depths.length - 1] >= depth) {
      const candidate = openers.pop() as number;
      if (depths.pop() === depth) opener = candidate;
    }
    if (opener >= 0 && length <= LONGEST_BARE_CLOSER) {
      const content = lines.content(line);
      if (content === "{" || isCloser(content)) keys[line] = combineHashes(keys[opener], keys[line]);
    }
    openers.push(line);
    depths.push(depth);
  }
  return keys;
}

/** Hunks read best when they begin and end between blocks: at little depth, and after a blank line. */
function costOfCut(lines: Lines, line: number): number {
  const next = lines.filledFrom(line);
  const depth = next === lines.count ? 0 : lines.depth(next) + (isCloser(lines.content(next)) ? 1 : 0);
  const blankAbove = line === 0 || lines.isBlank(line - 1);
  const blankBelow = next > line;
  if (line === lines.count || (blankAbove && !blankBelow)) return depth - 6;
  return depth - (blankAbove ? 3 : blankBelow ? 5 : 0);
}

/** Pairing two lines of unequal indentation is worse than any cut. */
const COST_OF_REINDENTING = 100;

function costOfPlacing(base: Lines, side: Lines, placing: Hunk, stretch: Hunk): number {
  const [lines, run] = sizeOf(placing.base) === 0 ? [side, placing.side] : [base, placing.base];
  let cost = costOfCut(lines, run.start) + costOfCut(lines, run.end);
  for (let by = 1; by <= placing.base.start - stretch.base.start; by++) {
    if (base.depth(placing.base.start - by) !== side.depth(placing.side.start - by)) cost += COST_OF_REINDENTING;
  }
  for (let by = 0; by < stretch.base.end - placing.base.end; by++) {
    if (base.depth(placing.base.end + by) !== side.depth(placing.side.end + by)) cost += COST_OF_REINDENTING;
  }
  return cost;
}

/** Lines between changes that all changed depth may be look-alikes, such as `if (`, of lines that did not. */
function preferringDepth(base: Lines, side: Lines, hunks: readonly Hunk[]): Hunk[] {
  const chains: Hunk[][] = [];
  hunks.forEach((hunk, at) => {
    let line = hunks[at - 1]?.base.end ?? 0;
    const offset = hunk.side.start - hunk.base.start;
    while (line < hunk.base.start && base.depth(line) !== side.depth(line + offset)) line++;
    if (at > 0 && line === hunk.base.start) chains[chains.length - 1].push(hunk);
    else chains.push([hunk]);
  });
  const keysAtDepth = (lines: Lines, { start, end }: Span): Int32Array =>
    lines.keys.slice(start, end).map((key, at) => combineHashes(key, lines.depth(start + at)));
  return chains.flatMap((chain) => {
    if (chain.length === 1) return chain;
    const [first, last] = [chain[0], chain[chain.length - 1]];
    const whole = hull(first.base, last.base);
    const again = diffSequences(keysAtDepth(base, whole), keysAtDepth(side, hull(first.side, last.side))).map((hunk) =>
      offsetHunk(hunk, first.base.start, first.side.start),
    );
    const keptBy = (own: readonly Hunk[]): string =>
      [...own.map((hunk) => hunk.base.start), whole.end]
        .flatMap((end, at) => [...base.keys.subarray(own[at - 1]?.base.end ?? whole.start, end)])
        .join();
    return keptBy(again) === keptBy(chain) ? again : chain;
  });
}

function contentHunks(base: Lines, side: Lines): PlacedHunk[] {
  if (base.count === 0 || side.count === 0) {
    const whole = hunkOf(0, base.count, 0, side.count);
    return [{ ...whole, reach: whole.base }];
  }
  const a = keysInContext(base);
  const b = keysInContext(side);
  const hunks: Hunk[] = [];
  for (const coarse of diffSequences(a, b)) {
    // A closing line whose opener was edited finds its partner now.
    for (const hunk of diffSequences(base.keys, side.keys, coarse)) pushHunk(hunks, hunk);
  }
  return slideHunks(preferringDepth(base, side, hunks), a, b, (placing, stretch) =>
    costOfPlacing(base, side, placing, stretch),
  );
}

function pushLayoutChanges(base: Lines, side: Lines, paired: Hunk, changes: LineChange[]): void {
  if (base.slice(paired.base) === side.slice(paired.side)) return;
  const hunks: Hunk[] = [];
  for (let line = paired.base.start, counterpart = paired.side.start; line < paired.base.end; line++, counterpart++) {
    if (base.line(line) !== side.line(counterpart))
      pushHunk(hunks, hunkOf(line, line + 1, counterpart, counterpart + 1));
  }
  for (const hunk of hunks) changes.push({ ...hunk, reach: hunk.base, layoutOnly: true });
}

/** Every difference between the texts, in order. */
export function lineChanges(base: Lines, side: Lines): LineChange[] {
  if (base.text === side.text) return [];
  const changes: LineChange[] = [];
  let line = 0;
  let counterpart = 0;
  for (const hunk of contentHunks(base, side)) {
    pushLayoutChanges(base, side, hunkOf(line, hunk.base.start, counterpart, hunk.side.start), changes);
    changes.push({ ...hunk, layoutOnly: false });
    line = hunk.base.end;
    counterpart = hunk.side.end;
  }
  pushLayoutChanges(base, side, hunkOf(line, base.count, counterpart, side.count), changes);
  return changes;
}
