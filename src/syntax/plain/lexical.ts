/** Which tokens are code and which lie in a comment or a long string, by the marks that most languages share. */
import { forEachToken, isSpace } from "../../text/tokens.js";
import type { Literal } from "../literals.js";
import { opensComment } from "./shapes.js";

/** Enough of a line to tell a comment from a directive. */
const LOOKAHEAD = 24;

function startsLineComment(text: string, start: number, token: string, first: boolean): boolean {
  if (token.startsWith("//")) return true;
  if (token === "*") return first && isSpace(text.charCodeAt(start + 1));
  if (token !== "#" && token !== "--" && !(token === ";" && first)) return false;
  const standsApart = first || (isSpace(text.charCodeAt(start - 1)) && isSpace(text.charCodeAt(start + token.length)));
  return standsApart && opensComment(text.slice(start, start + LOOKAHEAD));
}

/** How other block comments begin, and the mark that ends each. */
const RARER_COMMENTS: readonly (readonly [RegExp, string])[] = [
  [/\{-\s/y, "-}"],
  [/\{#\s/y, "#}"],
  [/<#\s/y, "#>"],
  [/<%#/y, "%>"],
  [/^=begin\b/my, "=end"],
  [/--\[\[/y, "]]"],
  [/^#if 0\b/my, "#endif"],
];

const BLOCK_MARKS = /"""|'''|`|\/\*|\*\/|<!--|-->|\{[-#]|[-#]\}|<%?#|[#%]>|=begin|=end|--\[\[|\]\]|#if 0|#endif/;

export const hasBlockMarks = (text: string): boolean => BLOCK_MARKS.test(text);

const countIn = (text: string, mark: string): number => text.split(mark).length - 1;

/** For each common kind of block comment, how many more a text opens than it closes. */
const commentsOpenedBy = (text: string): number[] =>
  [
    ["/*", "*/"],
    ["<!--", "-->"],
    ["=begin", "=end"],
  ].map(([opener, closer]) => countIn(text, opener) - countIn(text, closer));

/** Whether a text ends a block comment that it did not begin. */
export const closesComment = (text: string): boolean => commentsOpenedBy(text).some((open) => open < 0);

/** Differs between two texts if one may begin or end a comment or string that spans lines where the other does not. */
export function blockBalanceOf(text: string): string {
  if (!hasBlockMarks(text)) return "0,0,0,0,0,0";
  return [...commentsOpenedBy(text), ...['"""', "'''", "`"].map((quote) => countIn(text, quote) % 2)].join();
}

function closerOf(text: string, start: number, token: string): string | undefined {
  if (token.startsWith("/*")) return token.length > 3 && token.endsWith("*/") ? undefined : "*/";
  if (token.startsWith("<!--")) return "-->";
  if (token === '"""' || token === "'''" || token === "`") return token;
  if (!"{<=-#".includes(token[0]) || isSpace(text.charCodeAt(start + 1))) return undefined;
  return RARER_COMMENTS.find(([opener]) => {
    opener.lastIndex = start;
    return opener.test(text);
  })?.[1];
}

/** By character code, whether a comment or a long string can begin with it. */
const BEGINS_MARK = Array.from({ length: 128 }, (_, code) => "/*#-;<\"'`{=".includes(String.fromCharCode(code)));

/** Visits each token with the mark that ends the comment or long string it lies in: a line break for a line's comment. */
function forEachInContext(text: string, visit: (start: number, end: number, closer: string | undefined) => void): void {
  let lineEnd = -1;
  let closer: string | undefined;
  forEachToken(text, 0, text.length, (start, end) => {
    const first = start > lineEnd;
    if (first) lineEnd = text.indexOf("\n", start) >>> 0;
    if (first && closer === "\n") closer = undefined;
    const open = closer;
    if (open === undefined && BEGINS_MARK[text.charCodeAt(start)]) {
      const token = text.slice(start, end);
      closer = closerOf(text, start, token) ?? (startsLineComment(text, start, token, first) ? "\n" : undefined);
    } else if (open !== undefined && text.endsWith(open, end)) closer = undefined;
    visit(start, end, open ?? closer);
  });
}

export function forEachCodeToken(text: string, visit: (token: string, start: number) => void): void {
  forEachInContext(text, (start, end, closer) => {
    if (closer === undefined) visit(text.slice(start, end), start);
  });
}

/** Each begins a comment in one language or another, first on its line or after a space. */
const RARER_LINE_COMMENT = /(?<=^[ \t]*)(?:[#%;!]|['"] |--|\(\*|\{#|rem\b|dnl\b).*|(?<=[ \t])[%!;] [a-z].*/imy;

export function plainLiteralsIn(text: string): Literal[] {
  const literals: { -readonly [Key in keyof Literal]: Literal[Key] }[] = [];
  let previous: string | undefined;
  forEachInContext(text, (start, end, closer) => {
    const last = literals.at(-1);
    if (last && start < last.end) return;
    const isString = closer !== undefined && /^["'`]/.test(closer);
    RARER_LINE_COMMENT.lastIndex = start;
    if (last && closer !== undefined && closer === previous) last.end = end;
    else if (closer !== undefined)
      literals.push({ start, end, kind: isString ? "string" : "comment", keepsIndentation: isString });
    else if (RARER_LINE_COMMENT.test(text))
      literals.push({ start, end: RARER_LINE_COMMENT.lastIndex, kind: "comment", keepsIndentation: false });
    previous = closer;
  });
  return literals;
}

/** False only for a line on which no language could begin a string that runs on. */
export const mayOpenLongString = (line: string): boolean =>
  /<<|%[qQw]?[([{]|\\\s*$/.test(line) ||
  /["'`]/.test(line.replace(/(?<!")"(?:[^"\\]|\\.)+"|(?<!')'(?:[^'\\]|\\.)+'/g, ""));
