/**
 * The parts of a file that a side may have moved text out of or into.
 *
 * A line diff keeps whatever happens to be equal, such as the braces and stock lines of two unrelated functions.
 * Those lines are given up here, so that the matcher sees each function whole and decides for itself where it went.
 */
import type { Edit } from "../diff/edits.js";
import type { Revision } from "../diff/revision.js";
import { type Hunk, hunkOf } from "../diff/sequence.js";
import { lazy } from "../text/collections.js";
import type { Lines } from "../text/lines.js";
import { declaredName, isCloser } from "../text/shapes.js";
import { type Span, sizeOf } from "../text/span.js";
import { tokenize } from "../text/tokens.js";
import { endOfBlock } from "../text/units.js";
import { distinctiveWordsOf } from "../text/words.js";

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

/** Where a change really ends: after the body of a declaration whose name it took away, and after its closing lines. */
function endOfUpheaval({ base, side }: Revision, change: Hunk, limit: number): number {
  let end = change.base.end;
  if (sizeOf(change.base) === 0 || sizeOf(change.side) === 0 || end === limit) return end;
  const next = base.filledFrom(end);
  const header = next < limit ? base.parent(next) : -1;
  const name = header >= change.base.start ? declaredName(base.content(header)) : undefined;
  if (name !== undefined && !side.contents(change.side).some((line) => declaredName(line) === name))
    end = Math.max(end, endOfBlock(base, header, limit));
  const depth = base.leastDepth(change.base);
  while (end < limit && base.depth(end) >= depth && isCloser(base.content(end))) end++;
  return end;
}

export function upheavalsOf(revision: Revision): Hunk[] {
  const changes = revision.changes().filter((change) => !change.layoutOnly);
  const repeated = lazy(() => repeatedKeys(revision.base));
  const upheavals: Hunk[] = [];
  changes.forEach((change, at) => {
    const last = upheavals.at(-1);
    const joins =
      last !== undefined && !standsFirm(revision.base, { start: last.base.end, end: change.base.start }, repeated);
    const first = joins ? (upheavals.pop() as Hunk) : change;
    const extra = endOfUpheaval(revision, change, changes[at + 1]?.base.start ?? revision.base.count) - change.base.end;
    upheavals.push(hunkOf(first.base.start, change.base.end + extra, first.side.start, change.side.end + extra));
  });
  return upheavals;
}

/** Below this size it is cheaper to match than to find out whether matching is needed. */
const MIN_CHARACTERS_WORTH_SPARING = 50_000;
/** An edit that removes no more than this replaces a value, and moves nothing. */
const MAX_TOKENS_RETOUCHED = 2;

/** Whether a large upheaval, such as one minified line, is all small edits in place. */
export function isOnlyRetouched(revision: Revision, { base: lines }: Hunk): boolean {
  const { base } = revision;
  if (sizeOf(base.offsetsOf(lines)) < MIN_CHARACTERS_WORTH_SPARING) return false;
  const isSmall = (edit: Edit): boolean =>
    sizeOf(edit) < MIN_CHARACTERS_WORTH_SPARING &&
    tokenize(base.text, edit.start, edit.end).count <= MAX_TOKENS_RETOUCHED;
  return revision.changesTouching(lines).every((change) => revision.editsOf(change).every(isSmall));
}
