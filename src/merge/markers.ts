/** Writes chunks as a file with Git's conflict markers. */

import { lineChanges } from "../diff/line-changes.js";
import { TextDiff } from "../diff/text-diff.js";
import { isBlankText, Lines, splitLines } from "../text/lines.js";
import { hull, type Span, sizeOf, touch } from "../text/span.js";
import type { Suggestion } from "./chunks.js";
import { type Chunk, type Conflict, isConflict, type Note, settled } from "./chunks.js";

import type { MarkerStyle } from "./marker-style.js";

export interface Marked {
  readonly text: string;
  /** Line spans in `text`, markers included. */
  readonly conflicts: readonly { readonly lines: Span; readonly conflict: Conflict }[];
  /** The lines of each chunk. */
  readonly chunkLines: readonly Span[];
  readonly combined: readonly Span[];
  /** Those on conflicts, each with all the lines that it would replace. */
  readonly suggestions: readonly { readonly lines: Span; readonly suggestion: Suggestion }[];
  readonly notes: readonly { readonly lines: Span; readonly note: Note; readonly text: string }[];
}

/** The brackets of some lines that have no partner in them. */
type LoneBrackets = (text: string) => string;

/** As in Git, this many equal lines between two differences stay inside one conflict. */
const MAX_LINES_BRIDGED = 3;

/** Moves the lines that our and their text share out of a conflict: at its ends, and if `split`, inside it too. */
function narrowed(chunk: Conflict, split: boolean, loneBrackets: LoneBrackets): Chunk[] {
  const ours = new Lines(chunk.sides.ours);
  const theirs = new Lines(chunk.sides.theirs);
  const parts: { ours: Span; theirs: Span }[] = [];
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
  const isWhole = (text: string): boolean => loneBrackets(text) === "";
  // Two new entries may begin and end alike, and each is still needed whole.
  const cutsEntries =
    isBlankText(chunk.sides.base) &&
    isWhole(ours.text) &&
    parts.some((part) => !isWhole(ours.slice(part.ours)) || ours.depth(part.ours.start) > ours.leastDepth());
  if (parts.length === 0 || cutsEntries) return [chunk];
  // Only a report shows the base of a split conflict. Under zdiff3 it stays whole, as in Git.
  const toBase = new TextDiff(ours, new Lines(chunk.sides.base));
  const baseOf = (lines: Span): string => (split ? toBase.side.slice(toBase.linesFor(lines)) : chunk.sides.base);
  const chunks = parts.flatMap((part, at): Chunk[] => [
    settled(ours.slice({ start: parts[at - 1]?.ours.end ?? 0, end: part.ours.start })),
    { ...chunk, sides: { base: baseOf(part.ours), ours: ours.slice(part.ours), theirs: theirs.slice(part.theirs) } },
  ]);
  return [...chunks, settled(ours.slice({ start: parts[parts.length - 1].ours.end, end: ours.count }))];
}

function withMarkers({ sides }: Conflict, { style, size, labels }: MarkerStyle): string {
  const ending = splitLines(sides.ours || sides.theirs)[0]?.endsWith("\r\n") ? "\r\n" : "\n";
  const marker = (char: string, label?: string): string =>
    `${char.repeat(size)}${label === undefined ? "" : ` ${label}`}${ending}`;
  const base = style === "merge" ? "" : marker("|", labels.base) + sides.base;
  return marker("<", labels.ours) + sides.ours + base + marker("=") + sides.theirs + marker(">", labels.theirs);
}

function countLines(text: string): number {
  let count = 0;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) count++;
  return count;
}

export function renderMarkers(
  chunks: readonly Chunk[],
  markers: MarkerStyle,
  loneBrackets: LoneBrackets = () => "",
): Marked {
  const narrow = (chunk: Chunk): Chunk[] =>
    isConflict(chunk) && markers.style !== "diff3" ? narrowed(chunk, markers.style === "merge", loneBrackets) : [chunk];
  const conflicts: { lines: Span; conflict: Conflict }[] = [];
  const combined: Span[] = [];
  const notes: Marked["notes"][number][] = [];
  let line = 0;
  const write = (chunk: Chunk): string => {
    const text = isConflict(chunk) ? withMarkers(chunk, markers) : chunk.text;
    const lines = { start: line, end: line + countLines(text) };
    if (isConflict(chunk)) conflicts.push({ lines, conflict: chunk });
    else for (const note of chunk.notes ?? []) notes.push({ lines, note, text });
    // What both sides deleted leaves nothing to look at.
    if (!isConflict(chunk) && chunk.isCombined && !chunk.isSuggested && !isBlankText(text)) {
      const own = sizeOf(lines) > 0 ? lines : { start: line, end: line + 1 };
      const adjoins = combined.length > 0 && touch(combined[combined.length - 1], own);
      combined.push(adjoins ? hull(combined.pop() as Span, own) : own);
    }
    line = lines.end;
    return text;
  };
  const chunkLines: Span[] = [];
  const pieces = chunks.flatMap((chunk) => {
    const start = line;
    const texts = narrow(chunk).map(write);
    chunkLines.push({ start, end: line });
    return texts;
  });
  const suggestions = chunks.flatMap((chunk, at) =>
    isConflict(chunk) && chunk.suggestion ? { lines: chunkLines[at], suggestion: chunk.suggestion } : [],
  );
  return { text: pieces.join(""), suggestions, chunkLines, conflicts, combined, notes };
}
