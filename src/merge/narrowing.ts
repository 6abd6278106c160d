/** Moves the lines on which a conflict's halves agree out of its markers. */

import { lineChanges } from "../diff/line-changes.js";
import { TextDiff } from "../diff/text-diff.js";
import { sum } from "../text/collections.js";
import { isBlankText, Lines, splitLines } from "../text/lines.js";
import type { Pair } from "../text/sides.js";
import { pairOf } from "../text/sides.js";
import type { Span } from "../text/span.js";
import { sizeOf } from "../text/span.js";
import type { Chunk, Conflict, Suggestion } from "./chunks.js";
import { isConflict, settled } from "./chunks.js";

/** The brackets of some lines that have no partner in them. */
export type LoneBrackets = (text: string) => string;

/** As in Git, this many equal lines between two differences stay inside one conflict. */
const MAX_LINES_BRIDGED = 3;
/** Two new entries that share more lines than a head and a tail have are two versions of one. */
const MAX_LINES_SHARED_BY_ENTRIES = 6;

/** Where the halves differ. With `split`, differences that lie apart are parts of their own. */
function partsOf({ ours, theirs }: Pair<Lines>, split: boolean, loneBrackets: LoneBrackets): Pair<Span>[] {
  const parts: Pair<Span>[] = [];
  for (const { base, side } of lineChanges(ours, theirs)) {
    const last = parts.at(-1);
    const apart =
      last &&
      split &&
      base.start - last.ours.end > MAX_LINES_BRIDGED &&
      /\w/.test(ours.slice({ start: last.ours.end, end: base.start })) &&
      // One part must be good with either choice in the other.
      loneBrackets(ours.slice(last.ours)) === loneBrackets(theirs.slice(last.theirs));
    if (!last || apart) parts.push({ ours: base, theirs: side });
    else parts[parts.length - 1] = { ours: { ...last.ours, end: base.end }, theirs: { ...last.theirs, end: side.end } };
  }
  return parts;
}

/** Two new entries may begin and end alike, and each is still needed whole by whoever keeps both. */
function cutsNewEntries(
  chunk: Conflict,
  ours: Lines,
  parts: readonly Pair<Span>[],
  loneBrackets: LoneBrackets,
): boolean {
  const isWhole = (text: string): boolean => loneBrackets(text) === "";
  return (
    isBlankText(chunk.sides.base) &&
    ours.count - sum(parts, (part) => sizeOf(part.ours)) <= MAX_LINES_SHARED_BY_ENTRIES &&
    isWhole(ours.text) &&
    parts.some((part) => !isWhole(ours.slice(part.ours)) || ours.depth(part.ours.start) > ours.leastDepth())
  );
}

/** A suggestion replaces exactly its conflict, so the lines that leave the conflict must leave the suggestion too. */
function narrowedSuggestion({ text, ...rest }: Suggestion, above: string, below: string): Suggestion | undefined {
  const fits = text.startsWith(above) && text.slice(above.length).endsWith(below);
  return fits ? { ...rest, text: text.slice(above.length, text.length - below.length) } : undefined;
}

/** At its ends, and if `split`, inside it too. */
export function narrowed(chunk: Conflict, split: boolean, loneBrackets: LoneBrackets): Chunk[] {
  const halves = pairOf((side) => new Lines(chunk.sides[side]));
  const { ours, theirs } = halves;
  const parts = partsOf(halves, split && !chunk.suggestion, loneBrackets);
  if (parts.length === 0 || cutsNewEntries(chunk, ours, parts, loneBrackets)) return [chunk];

  const shared = (at: number): string =>
    ours.slice({ start: parts[at - 1]?.ours.end ?? 0, end: parts[at]?.ours.start ?? ours.count });
  const suggestion = chunk.suggestion && narrowedSuggestion(chunk.suggestion, shared(0), shared(1));
  if (chunk.suggestion && !suggestion) return [chunk];

  // Only a report shows the base of a split conflict. Under zdiff3 it stays whole, as in Git.
  const toBase = new TextDiff(ours, new Lines(chunk.sides.base));
  const baseOf = (lines: Span): string => (split ? toBase.side.slice(toBase.linesFor(lines)) : chunk.sides.base);
  const chunks = parts.flatMap((part, at): Chunk[] => [
    settled(shared(at)),
    {
      ...chunk,
      suggestion,
      sides: { base: baseOf(part.ours), ours: ours.slice(part.ours), theirs: theirs.slice(part.theirs) },
    },
  ]);
  return [...chunks, settled(shared(parts.length))];
}

/** How many lines a person has to read between the markers, in Git's default style. */
export function linesInConflict(chunks: readonly Chunk[], loneBrackets: LoneBrackets): number {
  const shown = chunks.filter(isConflict).flatMap((chunk) => narrowed(chunk, true, loneBrackets));
  return sum(shown.filter(isConflict), ({ sides }) => splitLines(sides.ours).length + splitLines(sides.theirs).length);
}
