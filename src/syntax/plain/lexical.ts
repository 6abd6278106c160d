/** Which tokens are code and which lie in a comment or a long string, by the marks that most languages share. */
import { combineHashes, hashOf } from "../../text/hashing.js";
import { forEachToken, isSpace } from "../../text/tokens.js";
import { opensComment } from "./shapes.js";

const PARTNERS: Readonly<Record<string, string>> = { ")": "(", "]": "[", "}": "{" };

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

/** Differs between two texts if one may begin or end a comment or string that spans lines where the other does not. */
export function blockBalanceOf(text: string): string {
  const count = (mark: string): number => text.split(mark).length;
  if (!BLOCK_MARKS.test(text)) return "0,0,0,0,0,0";
  const pairs = [
    ["/*", "*/"],
    ["<!--", "-->"],
    ["=begin", "=end"],
  ].map(([opener, closer]) => count(opener) - count(closer));
  return [...pairs, ...['"""', "'''", "`"].map((quote) => (count(quote) - 1) % 2)].join();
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

/** `open` is the mark that will end a comment or string in which the text begins. Returns the same for its end. */
function forEachInContext(
  text: string,
  visit: (token: string, isCode: boolean) => void,
  open?: string,
): string | undefined {
  let lineEnd = -1;
  let inLineComment = false;
  let closer = open;
  forEachToken(text, 0, text.length, (start, end) => {
    const token = text.slice(start, end);
    const first = start > lineEnd;
    if (first) {
      lineEnd = text.indexOf("\n", start) >>> 0;
      inLineComment = false;
    }
    if (closer !== undefined) {
      if (text.endsWith(closer, end)) closer = undefined;
      return visit(token, false);
    }
    if (!inLineComment && BEGINS_MARK[text.charCodeAt(start)]) {
      closer = closerOf(text, start, token);
      inLineComment = closer === undefined && startsLineComment(text, start, token, first);
    }
    visit(token, !inLineComment && closer === undefined);
  });
  return closer;
}

export interface Reading {
  /** A sum over the tokens, in which the same token counts differently as code and as comment. */
  readonly checksum: number;
  /** The brackets in the code that have no partner in the text. */
  readonly loneBrackets: string;
}

export function readLexically(text: string, open?: string): Reading {
  let checksum = 0;
  const lone: string[] = [];
  forEachInContext(
    text,
    (token, isCode) => {
      checksum = (checksum + (isCode ? hashOf(token) : combineHashes(hashOf(token), 1))) | 0;
      if (!isCode || token.length > 1 || !"()[]{}".includes(token)) return;
      if (lone.length > 0 && lone.at(-1) === PARTNERS[token]) lone.pop();
      else lone.push(token);
    },
    open,
  );
  return { checksum, loneBrackets: lone.join("") };
}

export function forEachCodeToken(text: string, visit: (token: string) => void): void {
  forEachInContext(text, (token, isCode) => {
    if (isCode) visit(token);
  });
}

/** Tells, for ever later line starts of a text, the mark that will end the comment or string that is open there. */
export function openMarksIn(text: string): (offset: number) => string | undefined {
  let reached = 0;
  let open: string | undefined;
  return (offset) => {
    const stretch = text.slice(reached, offset);
    if (BLOCK_MARKS.test(stretch)) open = forEachInContext(stretch, () => {}, open);
    reached = offset;
    return open;
  };
}

/** How far above a spot the start of a comment around it is sought. */
const MAX_COMMENT_CHARACTERS = 20_000;

/** Whether `offset` lies in a block comment. It reads only from the last line that begins one. */
export function isInBlockComment(text: string, offset: number): boolean {
  const above = text.slice(Math.max(0, offset - MAX_COMMENT_CHARACTERS), offset);
  const start = [...above.matchAll(/^[ \t]*(?:\/\*|<!--|\{-|<#|=begin|--\[\[|#if 0)/gm)].at(-1)?.index;
  if (start === undefined) return false;
  let hasClosed = false;
  const open = forEachInContext(above.slice(start), (_, isCode) => {
    hasClosed ||= isCode;
  });
  return open !== undefined && !hasClosed;
}

/** False only for a line on which no language could begin a string that runs on. */
export const mayOpenLongString = (line: string): boolean =>
  /<<|%[qQw]?[([{]|\\\s*$/.test(line) ||
  /["'`]/.test(line.replace(/(?<!")"(?:[^"\\]|\\.)+"|(?<!')'(?:[^'\\]|\\.)+'/g, ""));
