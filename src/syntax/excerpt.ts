/** Cuts a text down to what a question about some of its lines needs, so that less is parsed. */
import type { Lines } from "../text/lines.js";
import { firstIndex } from "../text/span.js";
import { IN_CODE } from "./plain/long-literals.js";
import { isContinuation } from "./plain/shapes.js";

/**
 * The text without the paragraphs, and the blocks inside them, that hold none of the `wanted` lines, which are in order.
 * What encloses a wanted line stays. Layout alone tells the paragraphs, so trust an excerpt only if it parses.
 */
export function excerptOf(lines: Lines, states: Uint8Array, wanted: readonly number[]): string {
  const isCode = (line: number): boolean => states[line] === IN_CODE && !lines.isBlank(line);
  const beginsParagraph = (line: number): boolean =>
    line > 0 && lines.isBlank(line - 1) && isCode(line) && !isContinuation(lines.content(line));
  const endOfParagraph = (start: number, limit: number): number => {
    const depth = lines.depth(start);
    const ends = (line: number): boolean =>
      isCode(line) && (lines.depth(line) < depth || (lines.depth(line) === depth && beginsParagraph(line)));
    let end = start + 1;
    while (end < limit && !ends(end)) end++;
    return end;
  };
  let excerpt = "";
  let kept = 0;
  for (let line = 0; line < lines.count; line++) {
    // A block keeps its first paragraph, since it may not be empty.
    if (!beginsParagraph(line) || lines.depth(Math.max(0, lines.filledBefore(line))) < lines.depth(line)) continue;
    const next = wanted[firstIndex(wanted.length, (at) => wanted[at] >= line)] ?? lines.count;
    const end = endOfParagraph(line, Math.min(lines.count, next + 1));
    if (end > next) continue;
    excerpt += lines.slice({ start: kept, end: line });
    kept = end;
    line = end - 1;
  }
  return excerpt + lines.slice({ start: kept, end: lines.count });
}
