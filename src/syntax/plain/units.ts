/** Reads text as a list of whole imports or whole declarations, if that is all it holds. */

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

export interface Unit {
  /** The blank lines above it. */
  readonly gap: string;
  /** With its comments and decorators. */
  readonly text: string;
  /** A declaration's name, or an import's whole statement. */
  readonly name: string;
}

export interface Units {
  readonly kind: "imports" | "declarations";
  readonly depth: number;
  readonly units: readonly Unit[];
  /** The blank lines after the last one. */
  readonly trail: string;
}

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

/** The first line from `start` on that is neither a comment nor a decorator. */
export function endOfLeadIn(lines: Lines, start: number): number {
  let line = lines.filledFrom(start);
  while (line < lines.count) {
    const content = lines.content(line);
    if (content.startsWith("/*")) while (line < lines.count - 1 && !lines.content(line).includes("*/")) line++;
    else if (isDecorator(content))
      for (let open = bracketsOpenedBy(content); open > 0 && line < lines.count - 1; )
        open += bracketsOpenedBy(lines.content(++line));
    else if (!opensComment(content)) break;
    line = lines.filledFrom(line + 1);
  }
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

function declarationAt(lines: Lines, start: number): { name: string; end: number } | undefined {
  const prefixed =
    start + 1 < lines.count && isHeaderPrefix(lines.content(start)) && lines.depth(start + 1) === lines.depth(start);
  const header = prefixed ? start + 1 : start;
  const name = declaredName(lines.contents({ start, end: header + 1 }).join(" "));
  let end = endOfBlock(lines, header);
  // A type signature is followed by equations that each begin with the name.
  while (lines.content(header).startsWith(`${name} :: `) && lines.content(end).startsWith(`${name} `))
    end = endOfBlock(lines, end);
  const isWhole = end > header + 1 || WHOLE_ON_ONE_LINE.test(lines.content(header));
  return name !== undefined && isWhole ? { name, end } : undefined;
}

export function unitsOf(text: string, isImportList = false): Units | undefined {
  const lines = new Lines(text);
  const depth = lines.depth(lines.filledFrom(0));
  const units: Unit[] = [];
  let kind: Units["kind"] | undefined;
  let end = 0;
  for (let start = lines.filledFrom(0); start < lines.count; start = lines.filledFrom(end)) {
    const header = endOfLeadIn(lines, start);
    if (header === lines.count || lines.depth(header) !== depth) return undefined;
    const imported = isImport(lines.content(header)) || (isImportList && !isContinuation(lines.content(header)));
    const until = imported ? endOfBlock(lines, header) : 0;
    const unit = imported
      ? { name: lines.contents({ start: header, end: until }).join(" "), end: until }
      : declarationAt(lines, header);
    const own = imported ? "imports" : "declarations";
    if (!unit || (kind ?? own) !== own) return undefined;
    const body = lines.slice({ start: header, end: unit.end });
    if (bracketsOpenedBy(body) !== 0) return undefined;
    units.push({
      gap: lines.slice({ start: end, end: start }),
      text: lines.slice({ start, end: unit.end }),
      name: unit.name,
    });
    kind = own;
    end = unit.end;
  }
  return kind && { kind, depth, units, trail: lines.slice({ start: end, end: lines.count }) };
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

/** The units of `text`, read as it would stand above `line` of `lines`. */
export function unitsAt(lines: Lines, line: number, text: string): Units | undefined {
  const depth = new Lines(text).leastDepth();
  const units = unitsOf(text, inImportList(lines, line, depth));
  const mayBeStatement = (unit: Unit): boolean => {
    const own = new Lines(unit.text);
    const header = own.content(endOfLeadIn(own, 0));
    // A shell's functions have no keyword either, and no parameters.
    if (isBareHeader(header)) return depth > 0 || !header.includes("()");
    // A prototype reads the same as a local variable with its constructor's arguments.
    return depth > 0 && units?.kind === "declarations" && header.endsWith(");");
  };
  return units?.units.some(mayBeStatement) && !isAmongMembers(lines, line, depth) ? undefined : units;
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
