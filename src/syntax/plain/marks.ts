/** The marks by which most languages begin a comment, carry a line on, or wrap other text. */
import { readLexically } from "./lexical.js";

/** A line break with the mark that carries the line on: a backslash before it, or a comment's mark after it. */
export const isMarkedBreak = (text: string): boolean =>
  /^[ \t]*(?:\\\r?\n|\r?\n[ \t]*(?:#|\/\/+|\*|>|--))[ \t]*$/.test(text);

export const continuesComment = (token: string): boolean => /^(?:#|\/\/+|\*|>|--)$/.test(token);

/** Each gives the mark that a line has at one of its ends, or "". */
export const MARGINS: readonly ((line: string) => string)[] = [
  (line) => /^[#/*>;%!|+-]+(?=\s|$)|^\/\//.exec(line)?.[0] ?? "",
  (line) => (line.endsWith("\\") ? "\\" : ""),
];

/** What begins a comment in one language or another. Reading a text cannot tell, but a side that adds one there can. */
const COMMENT_MARK = String.raw`(?:[#%;!'"]+|!?--|//|\(\*|\{#|rem\b|dnl\b)`;
const ONLY_A_MARK = new RegExp(String.raw`^\s*${COMMENT_MARK}\s*$`, "i");
const TRAILING_COMMENT = new RegExp(String.raw`^\s+${COMMENT_MARK}\s*\w`, "i");

export const isCommentMark = (text: string): boolean => ONLY_A_MARK.test(text);
export const isTrailingComment = (text: string): boolean => TRAILING_COMMENT.test(text);

/** No language reads this as more of the code before it, as one might `// 2` or `% size`. */
export const isSurelyComment = (text: string): boolean => /^[ \t]+(?:# |\/\* |(?:\/\/|--|;) [a-z]+ [a-z]+)/i.test(text);

/** Whether some line runs on into the next, as those of a macro must. */
export const hasContinuedLine = (text: string): boolean => /\\\r?\n/.test(text);

const count = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;

/** Lines that open a block or a conditional section and do not close it, or the reverse. */
export const isHalfOfWrapping = (text: string): boolean =>
  count(text, /^\s*#if/gm) !== count(text, /^\s*#endif/gm) || readLexically(text).loneBrackets.length === 1;

/** How many brackets and tags the text leaves open, and how many it closes that it did not open. */
export function loneIn(text: string): Record<"opening" | "closing", number> {
  const lone = /[()[\]{}]/.test(text) ? readLexically(text).loneBrackets : "";
  const tags = count(text, /(?<!\w)<[a-z][^<>]*(?<!\/)>/g) - count(text, /<\/[a-z][^<>]*>/g);
  return { opening: count(lone, /[([{]/g) + Math.max(0, tags), closing: count(lone, /[)\]}]/g) + Math.max(0, -tags) };
}
