/**
 * Finds declarations and lines that a side took away, writing unrelated code in their place.
 *
 * A diff pairs up whatever the two have in common: a keyword, a brace, a blank line. Merging around those would put
 * the other side's edits into the wrong function, or settle half of the exchange and leave half in conflict.
 */

import { applyEdits, type Edit } from "../diff/edits.js";
import type { TextDiff } from "../diff/text-diff.js";
import type { Entry } from "../syntax/lists.js";
import { isStockWord } from "../syntax/stock-words.js";
import type { Lines } from "../text/lines.js";
import { byPosition, contains, hull, overlap, positionsIn, type Span, sizeOf, touching } from "../text/span.js";
import { forEachToken, isValueToken } from "../text/tokens.js";

/** With this share of its telling words still in place, a declaration was renamed and edited. */
const MIN_SHARE_KEPT = 0.25;
/** A declaration with fewer telling words than this cannot show whether it was renamed or replaced. */
const MIN_WORDS_JUDGED = 6;
/** A longer one is not read word by word. */
const MAX_CHARACTERS_JUDGED = 200_000;

/** How many telling words a span of the base has, and the side's offset of each that it still has in place. */
export function wordsKeptOf(diff: TextDiff, { start, end }: Span): { words: number; kept: number[] } {
  const { text } = diff.base;
  let words = 0;
  const kept: number[] = [];
  if (end - start > MAX_CHARACTERS_JUDGED) return { words, kept };
  forEachToken(text, start, end, (from, to) => {
    const word = text.slice(from, to);
    if (!isValueToken(text, from, to) || isStockWord(word)) return;
    const offset = diff.offsetOf(from);
    words++;
    if (offset !== undefined && diff.side.text.startsWith(word, offset)) kept.push(offset);
  });
  return { words, kept };
}

function keepsLittleOf(diff: TextDiff, lines: Span): boolean {
  const { words, kept } = wordsKeptOf(diff, diff.base.offsetsOf(lines));
  return words >= MIN_WORDS_JUDGED && kept.length < MIN_SHARE_KEPT * words;
}

/** The lines of a declaration and of the changes to it, if it was replaced. */
function replacedAt(diff: TextDiff, { head, code, traits }: Entry): Span | undefined {
  const { base, side } = diff;
  const block = base.linesOf({ start: head, end: code.end });
  if (!diff.isChanged(block.start) || traits.name === undefined) return undefined;
  const changes = diff.changesTouching(block).filter((change) => !change.layoutOnly && overlap(change.base, block));
  if ((changes.length === 1 && sizeOf(changes[0].side) === 0) || !keepsLittleOf(diff, block)) return undefined;
  const declaresIt = (line: number): boolean =>
    side.content(line).includes(traits.name as string) &&
    side.entriesAtLine(line).some((own) => own.traits.name === traits.name);
  return positionsIn(diff.linesFor(block)).some(declaresIt)
    ? undefined
    : changes.map((change) => change.base).reduce(hull, block);
}

/** The entries that hold the first or the last of some lines. */
function entriesAround(diff: TextDiff, changed: readonly Span[]): Set<Entry> {
  const { base } = diff;
  const lines = changed.flatMap(({ start, end }) => [base.filledFrom(start), base.filledBefore(end)]);
  return new Set(lines.flatMap((line) => base.entriesAtLine(line)));
}

/** Those of the lines that now stand elsewhere word for word, or whose place is taken by a line from elsewhere. */
function exchangedLines(diff: TextDiff, changed: readonly Span[]): Span[] {
  const { base, side } = diff;
  return changed.flatMap(positionsIn).flatMap((line) => {
    const counterpart = diff.isChanged(line) && !base.isBlank(line) ? diff.lineOf(line) : -1;
    if (counterpart < 0 || base.keys[line] === side.keys[counterpart]) return [];
    const isExchanged =
      diff.changedKeys("base").has(side.keys[counterpart]) || diff.changedKeys("side").has(base.keys[line]);
    return isExchanged ? { start: line, end: line + 1 } : [];
  });
}

/** The spans of lines, in order and apart, that were replaced around the lines which the other side `changed`. */
export function replacedAround(diff: TextDiff, changed: readonly Span[]): Span[] {
  const declarations = [...entriesAround(diff, changed)].flatMap((entry) => replacedAt(diff, entry) ?? []);
  const found = [...declarations, ...exchangedLines(diff, changed)];
  const spans: Span[] = [];
  for (const span of found.sort(byPosition)) {
    const last = spans.at(-1);
    if (last && overlap(last, span)) spans[spans.length - 1] = hull(last, span);
    else spans.push(span);
  }
  return spans;
}

/** Makes one edit of whole lines out of all the edits in each replaced span. */
export function fuseEdits(base: Lines, edits: readonly Edit[], replaced: readonly Span[]): readonly Edit[] {
  if (replaced.length === 0) return edits;
  const fused = new Map<Edit, Edit[]>();
  for (const span of replaced.map((lines) => base.offsetsOf(lines))) {
    const near = touching(edits, span, (edit) => edit);
    const inside = near.filter(
      (edit) => contains(span, edit) && !fused.has(edit) && (edit.start < span.end || edit.kind === "lines"),
    );
    // Where the side joined lines across an edge, the span is not whole lines of its version.
    const crosses = (edit: Edit, edge: number): boolean =>
      edit.start < edge && edge < edit.end + Number(edit.kind !== "lines");
    if (inside.length === 0 || near.some((edit) => crosses(edit, span.start) || crosses(edit, span.end))) continue;
    const sideStart = inside[0].sideStart - (inside[0].start - span.start);
    const whole: Edit = { kind: "lines", ...span, text: applyEdits(base.text, span, inside), sideStart };
    for (const edit of inside) fused.set(edit, edit === inside[0] ? [whole] : []);
  }
  return edits.flatMap((edit) => fused.get(edit) ?? edit);
}
