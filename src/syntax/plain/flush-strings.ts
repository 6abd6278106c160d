/** Long strings and here-documents that are written against the margin. Their indentation is part of their value. */
import type { Lines } from "../../text/lines.js";

const QUOTES = /"""|'''|(?<!`)`(?!`)/g;
const HERE_DOCUMENT = /<<<?[-~]?\s*["']?([A-Z][A-Z_\d]*)\b/;

/** A string that is not closed within this many lines is taken for a stray quote. */
const MAX_STRING_LINES = 500;

function closerTestFor(line: string): ((line: string) => boolean) | undefined {
  const quotes = line.match(QUOTES) ?? [];
  if (quotes.length % 2 === 1) return (later) => later.includes(quotes[quotes.length - 1]);
  const name = HERE_DOCUMENT.exec(line)?.[1];
  return name === undefined ? undefined : (later) => later.replace(/;$/, "") === name;
}

/** The lines after the first of each such string. */
export function flushStringLines(lines: Lines): Set<number> {
  const flush = new Set<number>();
  if (!/"""|'''|`|<</.test(lines.text)) return flush;
  for (let line = 0; line < lines.count; line++) {
    const closes = closerTestFor(lines.content(line));
    const limit = Math.min(lines.count, line + MAX_STRING_LINES);
    const inner: number[] = [];
    for (let at = line + 1; closes && at < limit; at++) {
      inner.push(at);
      if (!closes(lines.content(at))) continue;
      if (inner.some((own) => lines.depth(own) === 0 && !lines.isBlank(own))) for (const own of inner) flush.add(own);
      line = at;
      break;
    }
  }
  return flush;
}
