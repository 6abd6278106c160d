/**
 * A text's lines at the depths of their blocks. A label, a directive, a comment or the inside of a string may stand at
 * the margin, and does not end the block that it is in.
 */

import { Lines } from "../text/lines.js";
import type { Span } from "../text/span.js";
import type { List } from "./lists.js";
import type { Literal } from "./literals.js";
import { flushStringLines } from "./plain/flush-strings.js";
import { declaredName, isCloser, isComment, isContinuation, opensBlock } from "./plain/shapes.js";

/** As much of a document as this needs. */
interface ReadText extends Lines {
  readonly isCertain: boolean;
  top(): List;
  errors(): readonly Span[];
  literalAt(offset: number): Literal | undefined;
  isCommented(line: number): boolean;
}

const LABEL = /^(?:#\s*[a-z]+\b.*|[\w ]+:|::\w+::)$/;

/** It is followed by more of a block, and does not look as if it began that block. */
function mayInterruptBlock(lines: Lines, line: number): boolean {
  const [content, next] = [lines.content(line), lines.filledFrom(line + 1)];
  const isFollowed = lines.depth(next) > lines.depth(line) || isCloser(lines.content(next));
  if (content === "" || !isFollowed || isContinuation(content)) return false;
  return (
    isComment(content) ||
    LABEL.test(content) ||
    (lines.depth(line) === 0 && !opensBlock(content) && declaredName(content) === undefined)
  );
}

/** Whether a line lies within a declaration, although it is no deeper than that. */
function isInsideDeclaration(document: ReadText, line: number): boolean {
  const start = document.contentStart(line);
  const around = document.top().entriesAround({ start, end: start + 1 });
  const holder = around.findLast(({ traits, head }) => traits.name !== undefined && document.lineAt(head) < line);
  const head = holder && document.lineAt(holder.head);
  const isOwnLine = isContinuation(document.content(line)) && !document.literalAt(start);
  return head !== undefined && !isOwnLine && document.depth(line) <= document.depth(head);
}

/** With no grammar, such a line is known by its shape, and by the deeper line above it. */
function looksAside(lines: ReadText, line: number, inStrings: ReadonlySet<number>): boolean {
  const isAside = (own: number): boolean =>
    inStrings.has(own) || lines.isCommented(own) || LABEL.test(lines.content(own));
  let above = lines.filledBefore(line);
  while (above >= 0 && isAside(above) && lines.depth(above) <= lines.depth(line)) above = lines.filledBefore(above);
  // A key that opens a block has the shape of a label, which stands only among statements.
  const isAmongStatements = above >= 0 && (!lines.content(line).endsWith(":") || /[;{}]$/.test(lines.content(above)));
  const isInBlock =
    above >= 0 && (lines.depth(above) > lines.depth(line) || inStrings.has(line) || lines.content(above).endsWith("{"));
  return isAside(line) && isAmongStatements && isInBlock;
}

/** A brace by itself, or the bracket that ends a long header, leaves the body to the line that has the name. */
function endsHeader(lines: Lines, line: number): boolean {
  const content = lines.content(line);
  const isLoneBrace = content === "{" && line > 0 && /[^\s,;[({}:=]$/.test(lines.content(line - 1));
  return isLoneBrace || (content[0] === ")" && /[{:]$/.test(content));
}

export function outlineOf(document: ReadText): Lines {
  const inStrings = flushStringLines(document);
  const isAtMargin = (line: number): boolean =>
    (document.isCertain && isInsideDeclaration(document, line)) ||
    ((!document.isCertain || document.errors().length > 0) && looksAside(document, line, inStrings));
  const margin = new Set<number>();
  for (let line = document.count - 1; line >= 0; line--) {
    const isSuspect =
      inStrings.has(line) || margin.has(document.filledFrom(line + 1)) || mayInterruptBlock(document, line);
    if (endsHeader(document, line) || (isSuspect && !document.isBlank(line) && isAtMargin(line))) margin.add(line);
  }

  // Each takes the depth of the deeper of the ordinary lines around it.
  const depths = new Map<number, number>();
  for (const line of margin) {
    const [above, below] = [document.filledBefore(line), document.filledFrom(line + 1)];
    depths.set(
      line,
      Math.max(
        document.depth(line) + 1,
        endsHeader(document, line) ? 0 : document.depth(Math.max(0, above)),
        depths.get(below) ?? document.depth(below),
      ),
    );
  }
  return depths.size === 0 ? document : new Lines(document.text, depths);
}
