/**
 * The parts of a file that a side may have moved text out of or into.
 *
 * A line diff keeps whatever happens to be equal, such as the braces and stock lines of two unrelated functions.
 * Those lines are given up here, so that the matcher sees each function whole and decides for itself where it went.
 */
import type { Edit } from "../diff/edits.js";
import { type Hunk, hunkOf } from "../diff/sequence.js";
import type { TextDiff } from "../diff/text-diff.js";
import { boundName, declaredName, isCloser } from "../syntax/plain/shapes.js";
import { endOfBlock } from "../syntax/plain/units.js";
import { distinctiveWordsOf } from "../syntax/stock-words.js";
import { lazy, memoizedWeakly } from "../text/collections.js";
import type { Lines } from "../text/lines.js";
import { positionsIn, type Span, sizeOf } from "../text/span.js";
import { tokenize } from "../text/tokens.js";

/** Kept lines between two changes stand firm when this many of them are unique in the file and say something. */
const MIN_FIRM_LINES = 3;
/** A longer run of kept lines is no coincidence, however repetitive. */
const MAX_COINCIDENTAL_LINES = 60;

function repeatedKeys(lines: Lines): Set<number> {
  const sorted = lines.keys.toSorted();
  return new Set(sorted.filter((key, at) => at > 0 && key === sorted[at - 1]));
}

function standsFirm(base: Lines, kept: Span, repeated: () => Set<number>): boolean {
  if (sizeOf(kept) > MAX_COINCIDENTAL_LINES) return true;
  let firm = 0;
  for (let line = kept.start; line < kept.end && firm < MIN_FIRM_LINES; line++) {
    if (distinctiveWordsOf(base.content(line)).length > 0 && !repeated().has(base.keys[line])) firm++;
  }
  return firm === MIN_FIRM_LINES;
}

const nameOn = (line: string): string | undefined => declaredName(line) ?? boundName(line);

/** The end of a declaration or assignment whose name a change took away, if that reaches beyond the change. */
function endOfUnnamed({ base, side }: TextDiff, change: Hunk): number {
  const next = base.filledFrom(change.base.end);
  const kept = lazy(() => new Set(side.contents(change.side).map(nameOn)));
  const losesName = (line: number): boolean => {
    const name = nameOn(base.content(line));
    return name !== undefined && !kept().has(name);
  };
  // The outline may cost a parse, so it is asked last.
  if (next >= base.count || sizeOf(change.side) === 0 || !positionsIn(change.base).some(losesName)) return 0;
  const header = base.outline().parent(next);
  return header >= change.base.start && losesName(header) ? endOfBlock(base.outline(), header) : 0;
}

/** The end of the closing lines at `from` that may belong to what a change replaced. */
function endOfClosers(base: Lines, change: Hunk, from: number, limit: number): number {
  let end = from;
  const depth = sizeOf(change.side) > 0 ? base.leastDepth(change.base) : Number.POSITIVE_INFINITY;
  while (end < limit && base.depth(end) >= depth && isCloser(base.content(end))) end++;
  return end;
}

function findChangedRegions(diff: TextDiff): Hunk[] {
  const changes = diff.changes().filter((change) => !change.layoutOnly);
  const repeated = lazy(() => repeatedKeys(diff.base));
  const regions: Hunk[] = [];
  let unnamedUntil = 0;
  changes.forEach((change, at) => {
    const last = regions.at(-1);
    const joins =
      last !== undefined && !standsFirm(diff.base, { start: last.base.end, end: change.base.start }, repeated);
    const first = joins ? (regions.pop() as Hunk) : change;
    const limit = changes[at + 1]?.base.start ?? diff.base.count;
    unnamedUntil = Math.max(unnamedUntil, change.base.end, endOfUnnamed(diff, change));
    const extra = endOfClosers(diff.base, change, Math.min(limit, unnamedUntil), limit) - change.base.end;
    regions.push(hunkOf(first.base.start, change.base.end + extra, first.side.start, change.side.end + extra));
  });
  return regions;
}

export const changedRegionsOf: (diff: TextDiff) => readonly Hunk[] = memoizedWeakly(findChangedRegions);

/** Below this size it is cheaper to match than to find out whether matching is needed. */
const MIN_CHARACTERS_WORTH_SPARING = 50_000;
/** An edit that removes no more than this replaces a value, and moves nothing. */
const MAX_TOKENS_RETOUCHED = 2;

/** Whether a large region, such as one minified line, is all small edits in place. */
export function isOnlyRetouched(diff: TextDiff, { base: lines }: Hunk): boolean {
  const { base } = diff;
  if (sizeOf(base.offsetsOf(lines)) < MIN_CHARACTERS_WORTH_SPARING) return false;
  const isSmall = (edit: Edit): boolean =>
    sizeOf(edit) < MIN_CHARACTERS_WORTH_SPARING &&
    tokenize(base.text, edit.start, edit.end).count <= MAX_TOKENS_RETOUCHED;
  return diff.changesTouching(lines).every((change) => diff.editsOf(change).every(isSmall));
}
