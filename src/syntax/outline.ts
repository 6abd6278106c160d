/**
 * A text's lines at the depths of their blocks. A label, a directive, a comment or the inside of a string may stand at
 * the margin, and does not end the block that it is in.
 */

import { lazy } from "../text/collections.js";
import { Lines } from "../text/lines.js";
import type { Span } from "../text/span.js";
import type { Language } from "./languages.js";
import type { List } from "./lists.js";
import type { Literal } from "./literals.js";
import { flushStringLines } from "./plain/flush-strings.js";
import { closesComment } from "./plain/lexical.js";
import { declaredName, isCloser, isComment, isContinuation, opensBlock } from "./plain/shapes.js";

/** As much of a document as this needs. */
interface ReadText extends Lines {
  readonly language: Language | undefined;
  readonly isCertain: boolean;
  top(): List;
  errors(): readonly Span[];
  literalAt(offset: number): Literal | undefined;
  isCommented(line: number): boolean;
}

const LABEL = /^(?:#\s*[a-z]+\b.*|[\w ]+:|::\w+::)$/;
/** A longer run of plain lines at the margin is taken for unindented code, so that no search through it is quadratic. */
const MAX_SHAPELESS_LINES = 50;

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

/** Whether a block comment that began above a line ends before the text goes deeper. */
function isInEndOfComment(lines: Lines, start: number): boolean {
  const limit = Math.min(lines.count, start + MAX_SHAPELESS_LINES);
  let end = start + 1;
  while (end < limit && !lines.isBlank(end) && lines.depth(end) === lines.depth(start)) end++;
  return closesComment(lines.slice({ start, end }));
}

/**
 * Spares most files a parse. A line within a declaration has that declaration's header or deeper body above it, and
 * where indentation is syntax, only a comment or a string can stand so.
 */
function mayBeInsideDeclaration(document: ReadText, line: number, inStrings: ReadonlySet<number>): boolean {
  const isText = (own: number): boolean => inStrings.has(own) || isComment(document.content(own));
  if (document.language?.nestsByIndentation && !isText(line)) return false;
  // The inner lines of a comment or a string may have any shape, so only the end of a block rules them out.
  const mayBeText = (own: number): boolean =>
    !document.language?.nestsByIndentation && line - own <= MAX_SHAPELESS_LINES && !isCloser(document.content(own));
  const isAside = (own: number): boolean => isText(own) || LABEL.test(document.content(own)) || mayBeText(own);
  const [depth, content] = [document.depth(line), (own: number): string => document.content(own)];
  const encloses = (own: number): boolean =>
    !isText(own) &&
    (document.depth(own) > depth ||
      (document.depth(own) === depth && (opensBlock(content(own)) || declaredName(content(own)) !== undefined)));
  let above = document.filledBefore(line);
  while (above >= 0 && isAside(above) && !encloses(above)) above = document.filledBefore(above);
  // Code that was commented out has ends of blocks too.
  return above >= 0 && (encloses(above) || (isCloser(content(above)) && isInEndOfComment(document, line)));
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

/** The lines that stand at the margin of a block. `isAtMargin` is asked about those that look as if they might. */
function marginOf(lines: Lines, inStrings: ReadonlySet<number>, isAtMargin: (line: number) => boolean): Set<number> {
  const margin = new Set<number>();
  for (let line = lines.count - 1; line >= 0; line--) {
    const isSuspect = inStrings.has(line) || margin.has(lines.filledFrom(line + 1)) || mayInterruptBlock(lines, line);
    if (endsHeader(lines, line) || (isSuspect && !lines.isBlank(line) && isAtMargin(line))) margin.add(line);
  }
  return margin;
}

/** Each takes the depth of the deeper of the ordinary lines around it. `margin` runs from the last line up. */
function depthsOf(lines: Lines, margin: Iterable<number>): Map<number, number> {
  const depths = new Map<number, number>();
  for (const line of margin) {
    const [above, below] = [lines.filledBefore(line), lines.filledFrom(line + 1)];
    const fromAbove = endsHeader(lines, line) ? 0 : lines.depth(Math.max(0, above));
    depths.set(line, Math.max(lines.depth(line) + 1, fromAbove, depths.get(below) ?? lines.depth(below)));
  }
  return depths;
}

/** The text is parsed only once an answer rests on one of the lines in doubt, which can only turn out deeper. */
class Outline extends Lines {
  constructor(
    text: string,
    knownDepths: ReadonlyMap<number, number>,
    private readonly inDoubt: ReadonlySet<number>,
    private readonly exact: () => Lines,
  ) {
    super(text, knownDepths);
  }

  override depth(line: number): number {
    return this.inDoubt.has(line) ? this.exact().depth(line) : super.depth(line);
  }

  override parent(line: number, depth = this.depth(line)): number {
    const parent = super.parent(line, depth);
    return this.inDoubt.has(parent) ? this.exact().parent(line, depth) : parent;
  }
}

export function outlineOf(document: ReadText): Lines {
  const inStrings = flushStringLines(document);
  const mayBeAtMargin = (line: number): boolean =>
    !document.language || mayBeInsideDeclaration(document, line, inStrings);
  const isAtMargin = (line: number): boolean =>
    mayBeAtMargin(line) &&
    ((document.isCertain && isInsideDeclaration(document, line)) ||
      ((!document.isCertain || document.errors().length > 0) && looksAside(document, line, inStrings)));
  const exact = lazy(() => new Lines(document.text, depthsOf(document, marginOf(document, inStrings, isAtMargin))));

  const [known, inDoubt] = [[] as number[], new Set<number>()];
  for (const line of marginOf(document, inStrings, mayBeAtMargin))
    if (endsHeader(document, line) && !inDoubt.has(document.filledFrom(line + 1))) known.push(line);
    else inDoubt.add(line);
  return known.length + inDoubt.size === 0
    ? document
    : new Outline(document.text, depthsOf(document, known), inDoubt, exact);
}
