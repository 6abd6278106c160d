/** Writes chunks as a file with Git's conflict markers. */

import { isBlankText, splitLines } from "../text/lines.js";
import type { Sides } from "../text/sides.js";
import { sidesOf } from "../text/sides.js";
import { hull, type Span, sizeOf, touch } from "../text/span.js";
import type { Suggestion } from "./chunks.js";
import { type Chunk, type Conflict, isConflict, type Note } from "./chunks.js";
import type { MarkerStyle } from "./marker-style.js";
import type { LoneBrackets } from "./narrowing.js";
import { narrowed } from "./narrowing.js";

/** Lines that both sides changed, with what each version had there. */
interface Combined {
  readonly lines: Span;
  readonly texts: Sides<string> & { readonly result: string };
}

const joined = (a: Combined, b: Combined): Combined => ({
  lines: hull(a.lines, b.lines),
  texts: { ...sidesOf((version) => a.texts[version] + b.texts[version]), result: a.texts.result + b.texts.result },
});

export interface Marked {
  readonly text: string;
  /** Line spans in `text`, markers included. */
  readonly conflicts: readonly { readonly lines: Span; readonly conflict: Conflict }[];
  /** The lines of each chunk. */
  readonly chunkLines: readonly Span[];
  readonly combined: readonly Combined[];
  /** Those on conflicts. */
  readonly suggestions: readonly { readonly lines: Span; readonly suggestion: Suggestion }[];
  readonly notes: readonly { readonly lines: Span; readonly note: Note; readonly text: string }[];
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
  const combined: Combined[] = [];
  const notes: Marked["notes"][number][] = [];
  let line = 0;
  const write = (chunk: Chunk): string => {
    const text = isConflict(chunk) ? withMarkers(chunk, markers) : chunk.text;
    const lines = { start: line, end: line + countLines(text) };
    if (isConflict(chunk)) conflicts.push({ lines, conflict: chunk });
    else for (const note of chunk.notes ?? []) notes.push({ lines, note, text });
    // What both sides deleted leaves nothing to look at.
    if (!isConflict(chunk) && chunk.isCombined && !chunk.isSuggested && !isBlankText(text)) {
      const own = {
        lines: sizeOf(lines) > 0 ? lines : { start: line, end: line + 1 },
        texts: { ...chunk.source, result: text },
      };
      const adjoins = combined.length > 0 && touch(combined[combined.length - 1].lines, own.lines);
      combined.push(adjoins ? joined(combined.pop() as Combined, own) : own);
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
  const suggestions = conflicts.flatMap(({ lines, conflict: { suggestion } }) =>
    suggestion ? { lines, suggestion } : [],
  );
  return { text: pieces.join(""), suggestions, chunkLines, conflicts, combined, notes };
}
