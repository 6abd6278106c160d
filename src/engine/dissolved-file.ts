/** What is left of a file that one side deleted, once the other side's edits have followed their code out of it. */

import type { LineChange } from "../diff/line-changes.js";
import type { TextDiff } from "../diff/text-diff.js";
import type { Finding } from "../findings/finding.js";
import { type Chunk, conflict } from "../merge/chunks.js";
import { isBlankText } from "../text/lines.js";
import { type Side, seenFrom } from "../text/sides.js";
import { byPosition, hull, type Span, sizeOf, touch } from "../text/span.js";

/** Whether the deleter wrote most of a text somewhere else. */
type Reappears = (text: string) => boolean;

/** A change with the declaration around it, as far as that stands nowhere else. */
function withContext(diff: TextDiff, change: LineChange, reappears: Reappears): Span {
  const { base, side } = diff;
  let lines = change.base;
  const line =
    sizeOf(lines) > 0 ? base.filledFrom(lines.start) : base.parent(lines.start, side.leastDepth(change.side));
  for (const entry of base.entriesAtLine(line).reverse()) {
    const block = base.linesOf(entry);
    // A deletion by itself would be a conflict of nothing against nothing.
    const showsSomething = !isBlankText(side.slice(diff.linesFor(lines)));
    if (showsSomething && reappears(base.slice(block))) break;
    lines = hull(lines, block);
    if (entry.traits.name !== undefined) break;
  }
  const neighbours = {
    start: Math.max(0, base.filledBefore(lines.start)),
    end: Math.min(base.count, base.filledFrom(lines.end) + 1),
  };
  return isBlankText(side.slice(diff.linesFor(lines))) ? neighbours : lines;
}

/** One conflict for each of the keeper's changes that had nowhere to go. What both sides deleted is simply gone. */
export function strandedChanges(diff: TextDiff, keeper: Side, reappears: Reappears, finding: Finding): Chunk[] {
  const { base, side } = diff;
  const isStranded = (change: LineChange): boolean =>
    !change.layoutOnly && (!isBlankText(side.slice(change.side)) || reappears(base.slice(change.base)));
  const spans: Span[] = [];
  const stranded = diff.changes().filter(isStranded);
  for (const span of stranded.map((change) => withContext(diff, change, reappears)).sort(byPosition)) {
    const last = spans.at(-1);
    if (last && touch(last, span)) spans[spans.length - 1] = hull(last, span);
    else spans.push(span);
  }
  return spans.map((lines) =>
    conflict(seenFrom(keeper, base.slice(lines), side.slice(diff.linesFor(lines)), ""), finding),
  );
}
