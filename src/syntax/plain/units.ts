/** Tells where statements, blocks and declarations begin and end, by indentation and the shape of lines. */
import { Lines } from "../../text/lines.js";
import { forEachCodeToken } from "./lexical.js";
import {
  declaredName,
  declaresType,
  isBareHeader,
  isComment,
  isContinuation,
  isDecorator,
  isImport,
  opensComment,
} from "./shapes.js";

function bracketsOpenedBy(text: string): number {
  let open = 0;
  forEachCodeToken(text, (token) => {
    open += Number("([{".includes(token)) - Number(")]}".includes(token));
  });
  return open;
}

/** The line after the statement or block that starts at `start`, blank lines aside. */
export function endOfBlock(lines: Lines, start: number, limit = lines.count): number {
  const depth = lines.depth(start);
  const carriesOn = (line: number, above: number): boolean => {
    const content = lines.content(line);
    // After a whole item, an opening brace begins the next one.
    if (lines.depth(line) === depth && isContinuation(content))
      return content !== "{" || !/[,}]$/.test(lines.content(above));
    // Labels and preprocessor lines stand at the margin, whatever block they are in.
    return (
      lines.depth(line) === 0 &&
      /^(?:#\s*(?:if|el|endif)|\w+:$)/.test(content) &&
      lines.depth(lines.filledFrom(line + 1)) > depth &&
      /[;{}/]$/.test(lines.content(above))
    );
  };
  let end = start + 1;
  for (let line = lines.filledFrom(end); line < limit; line = lines.filledFrom(end)) {
    if (lines.depth(line) <= depth && !carriesOn(line, end - 1)) break;
    end = line + 1;
  }
  return end;
}

/** The line after the comment or decorator that begins on a line, if one does. */
export function endOfPrefix(lines: Lines, start: number): number | undefined {
  const content = lines.content(start);
  let line = start;
  if (content.startsWith("/*")) while (line < lines.count - 1 && !lines.content(line).includes("*/")) line++;
  else if (isDecorator(content))
    for (let open = bracketsOpenedBy(content); open > 0 && line < lines.count - 1; )
      open += bracketsOpenedBy(lines.content(++line));
  else if (!opensComment(content)) return undefined;
  return line + 1;
}

/** The first line from `start` on that is neither a comment nor a decorator. */
export function endOfLeadIn(lines: Lines, start: number): number {
  let line = lines.filledFrom(start);
  for (let end = endOfPrefix(lines, line); end !== undefined; end = endOfPrefix(lines, line))
    line = lines.filledFrom(end);
  return line;
}

/** Whether `line` lies in the brackets of a list such as Go's `import (`, where each line is an import. */
export function inImportList(lines: Lines, line: number, depth: number): boolean {
  const parent = lines.parent(line, depth);
  return parent >= 0 && /[({]$/.test(lines.content(parent)) && isImport(lines.content(parent));
}

/** C puts a return type, and C++ a template, on the line above the name. */
const isHeaderPrefix = (line: string): boolean =>
  /^(?:[\w\s*]+|template\s*<.*>)$/.test(line) && declaredName(line) === undefined;

const WHOLE_ON_ONE_LINE = /[;}]$|\bend$|\):\s*\S|\s=\s|^\(.*\)$|^type \S+ \S/;

/** The function, type or test that begins on a line, and the line after it. */
export function declarationAt(lines: Lines, start: number): { name: string; end: number } | undefined {
  const depth = lines.depth(start);
  const prefixed = start + 1 < lines.count && lines.depth(start + 1) === depth && isHeaderPrefix(lines.content(start));
  const header = prefixed ? start + 1 : start;
  const name = declaredName(lines.contents({ start, end: header + 1 }).join(" "));
  if (name === undefined) return undefined;
  const content = lines.content(header);
  let end = endOfBlock(lines, header);
  // A type signature is followed by equations that each begin with the name.
  while (content.startsWith(`${name} :: `) && lines.content(end).startsWith(`${name} `)) end = endOfBlock(lines, end);
  // A shell's functions have no keyword and no parameters. A prototype reads as a variable with its constructor's arguments does.
  const mayBeStatement = isBareHeader(content)
    ? depth > 0 || !content.includes("()")
    : depth > 0 && content.endsWith(");");
  const isWhole = end > header + 1 || WHOLE_ON_ONE_LINE.test(content);
  return isWhole && (!mayBeStatement || isAmongMembers(lines, start, depth)) ? { name, end } : undefined;
}

/** Whether lines of this depth above `line` would be members of a class or an object, rather than statements. */
function isAmongMembers(lines: Lines, line: number, depth: number): boolean {
  const parent = lines.parent(line, depth);
  if (parent < 0) return false;
  let header = parent;
  while (header > 0 && isContinuation(lines.content(header))) header = lines.parent(header, lines.depth(header) + 1);
  const opensMembers =
    declaresType(lines.content(header)) ||
    /^(?:namespace|extern|impl|public:|protected:|private:)/.test(lines.content(header));
  return opensMembers || /(?:[:=(,[]|\b(?:return|default))\s*\{$/.test(lines.content(parent));
}

/** Only comments and decorators, with no blank line after them: they belong to the line below. */
export function isLeadIn(text: string): boolean {
  const lines = new Lines(text);
  return lines.count > 0 && !lines.isBlank(lines.count - 1) && endOfLeadIn(lines, 0) === lines.count;
}

/** The first of the comments and decorators directly above `line`, or `line` itself. */
export function startOfLeadIn(lines: Lines, line: number, limit = 0): number {
  let start = line;
  const leadsIn = (at: number): boolean => isComment(lines.content(at)) || isDecorator(lines.content(at));
  while (start > limit && leadsIn(start - 1) && Math.abs(lines.depth(start - 1) - lines.depth(line)) <= 1) start--;
  return start;
}
