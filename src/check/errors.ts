/** The result has no syntax error that neither side has. */
import type { TextDiff } from "../diff/text-diff.js";
import { textAs } from "../merge/chunks.js";
import type { Outline } from "../syntax/outline.js";
import { endOfBlock } from "../syntax/plain/units.js";
import { Lines } from "../text/lines.js";
import { type Pair, SIDES, type Side } from "../text/sides.js";
import type { Span } from "../text/span.js";
import type { Fault, Review } from "./review.js";

const REASON = "together the changes would make a syntax error";

/** An error is known by the lines that it begins and ends on. */
function linesOfErrors({ text, errors }: Outline): string[][] {
  const lines = new Lines(text);
  return errors.map(({ start, end }) => [start, end].map((offset) => lines.content(lines.lineAt(offset))));
}

/** The top-level blocks that an error lies in. */
function blocksAround(lines: Lines, error: Span): Span {
  let { start, end } = lines.linesOf(error);
  while (start > 0 && (lines.depth(start) > 0 || !lines.isBlank(start - 1))) start--;
  for (let line = start; line <= end && line < lines.count; line = lines.filledFrom(endOfBlock(lines, line)))
    end = Math.max(end, endOfBlock(lines, line));
  return { start, end };
}

/** If not, each top-level block of a merge by lines is one side's own. */
function changeOneBlock({ ours, theirs }: Pair<TextDiff>): boolean {
  const { base } = ours;
  let reached = -1;
  return ours.changes().some((change) => {
    if (change.base.end < reached) return false;
    const blocks = blocksAround(base, base.offsetsOf(change.base));
    reached = blocks.end;
    return theirs.changesTouching(base.withBlanks(blocks)).length > 0;
  });
}

export function newErrors(review: Review): Fault[] {
  const { lines, matchesGit, merged, reader } = review;
  const result = matchesGit && !changeOneBlock(review.diffs) ? undefined : review.result;
  if (!result) return [];
  const differsFrom = (side: Side, error: Span): boolean =>
    merged
      .chunksIn(lines.offsetsOf(lines.withBlanks(blocksAround(lines, error))), reader)
      .some((chunk) => textAs(chunk, reader) !== chunk.source[side]);
  // A grammar faults much sound code, such as C with macros. What Git merged can be at fault only where both sides were.
  const suspects = result.errors.filter((error) => !matchesGit || SIDES.every((side) => differsFrom(side, error)));
  if (suspects.length === 0) return [];
  // An edit that followed its code may have brought the error, which is then in a side too, but not as it was written.
  const isSound = SIDES.every((side) => review.outlineOf(review.written[side].side.text)?.errors.length === 0);
  const sides = SIDES.map((side) =>
    isSound ? review.outlineOf(review.written[side].side.text) : review.outline(side),
  );
  if (sides.some((outline) => !outline || outline.errors.length >= result.errors.length)) return [];
  const known = new Set(sides.flatMap((outline) => (outline ? linesOfErrors(outline).flat() : [])));
  const places = linesOfErrors(result);
  return result.errors.flatMap((error, at) =>
    suspects.includes(error) && !places[at].some((line) => known.has(line))
      ? { start: error.start, end: error.end, reason: REASON }
      : [],
  );
}
