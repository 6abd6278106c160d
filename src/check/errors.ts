/** The result has no syntax error that neither side has. */

import { textAs } from "../merge/chunks.js";
import type { Fault } from "../merge/fault.js";
import type { Placed } from "../merge/merged-file.js";
import type { Document } from "../syntax/document.js";
import type { Lines } from "../text/lines.js";
import { SIDES } from "../text/sides.js";
import type { Span } from "../text/span.js";
import { contains } from "../text/span.js";
import type { Review } from "./review.js";

/** An error is known by the lines that it begins and ends on. */
const linesOf = (document: Document, { start, end }: Span): string[] =>
  [start, end].map((offset) => document.content(document.lineAt(offset)));

/** The characters around some lines, out to the nearest lines at the margin that follow a blank one. */
function paragraphAround(lines: Lines, own: Span): Span {
  const beginsOne = (line: number): boolean =>
    lines.depth(line) === 0 && !lines.isBlank(line) && lines.isBlank(line - 1);
  let { start, end } = own;
  while (start > 0 && !beginsOne(start)) start--;
  while (end < lines.count && (end === start || !beginsOne(end))) end++;
  return lines.offsetsOf({ start, end });
}

/** A grammar faults much sound code, such as C with macros. What Git merged can be at fault only where both sides were. */
function isWhereBothWere({ merged, reader, result }: Review, span: Span): boolean {
  const chunks = merged.chunksIn(paragraphAround(result, result.linesOf(span)), reader);
  return SIDES.every((side) => chunks.some((chunk) => textAs(chunk, reader) !== chunk.source[side]));
}

export function newErrors(review: Review): Fault[] {
  const { result, merged, reader, diffs } = review;
  const { matchesGit, written } = review.circumstances;
  const maybeAtFault = (span: Span): boolean => !matchesGit || isWhereBothWere(review, span);
  const isChanged = ({ chunk }: Placed): boolean => textAs(chunk, reader) !== chunk.source.base;
  if (!result.isWorthReading(() => merged.inResult(reader).filter(isChanged).some(maybeAtFault))) return [];
  const suspects = result.errors().filter(maybeAtFault);
  if (suspects.length === 0) return [];
  // An edit that followed its code may have brought the error, which is then in a side too, but not as it was written.
  const isSound = SIDES.every((side) => written[side].side.errors().length === 0);
  const sides = SIDES.map((side) => (isSound ? written : diffs)[side].side);
  if (sides.some((side) => side.errors().length >= result.errors().length)) return [];
  const known = new Set(sides.flatMap((side) => side.errors().flatMap((error) => linesOf(side, error))));
  // Within an error that a side has too, what a grammar faults is chance.
  const old = result.errors().filter((error) => linesOf(result, error).some((line) => known.has(line)));
  return suspects.flatMap((error) =>
    old.some((own) => contains(own, error))
      ? []
      : { start: error.start, end: error.end, finding: { kind: "syntax-error" } },
  );
}
