/** Values that span several tokens, and are still one thing. */
import type { Span } from "./span.js";

const MONTH = String.raw`(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}\.?`;
const DAY = String.raw`\d{1,2}(?:st|nd|rd|th|\.)?`;
const TIME = String.raw`\d{1,2}:\d\d(?::\d\d)?(?: ?[ap]m)?(?: (?:[+-]\d{4}|UTC|GMT))?`;

const COMPOUND_VALUE = new RegExp(
  [
    String.raw`\b(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6},? )?(?:${DAY} (?:of )?${MONTH}|${MONTH} ${DAY})(?:,? \d{4})?(?:,? ${TIME})?`,
    String.raw`\b\d{4}-\d\d-\d\d ${TIME}`,
    // UUIDs, and network addresses.
    String.raw`\b[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}\b`,
    String.raw`\b[\da-f]{1,4}(?:::?[\da-f]{1,4}){2,}(?:/\d+)?\b`,
    // Digits in groups, as in large amounts and telephone numbers.
    String.raw`(?:\+|\b)\d{1,4}(?:[ ']\d{3,4}){2,}\b`,
    // Raw strings, which may hold quotes.
    String.raw`\br(#+)".*?"\1`,
    String.raw`\bR"(\w*)\(.*?\)\2"`,
  ].join("|"),
  "gi",
);

/** No such value reaches farther than this from a change to it. */
const REACH = 200;

/** Whether `span` of the text lies within one date, address or the like. */
export function isWithinOneValue(text: string, { start, end }: Span): boolean {
  if (end - start > REACH) return false;
  const from = Math.max(0, start - REACH);
  return [...text.slice(from, end + REACH).matchAll(COMPOUND_VALUE)].some(
    (match) => from + match.index <= start && end <= from + match.index + match[0].length,
  );
}
