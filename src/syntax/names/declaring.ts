/** Rules out, with no parse, the places at which no language's grammar could declare a word. */
import type { Span } from "../../text/span.js";
import { offsetsOfWord } from "../../text/words.js";

/** Words that are reserved in every language that has them. */
const RESERVED = new Set(
  `async await break case catch class const continue def elif else enum export extends false False final finally fn for
  func function if impl implements import in int interface let mut nil None null package private protected pub public
  return self static struct super switch this throw throws true True try typedef undefined unsigned var void while`.split(
    /\s+/,
  ),
);

export const isReserved = (word: string): boolean => RESERVED.has(word) || /^\d/.test(word);

/** Enough of a line to hold a receiver and the keyword before it. */
const REACH = 120;

const DOTTED_DECLARATION = /\b(?:def|fun|val|var|import|class|module|namespace|package)\s[^\n()=]*$/;

/**
 * Beside a dot, a word is declared only by an assignment, an import, or a definition with a receiver, as `def self.name`
 * is. A string that a call is given first declares nothing.
 */
export function mayDeclareAt(text: string, start: number, word: string): boolean {
  const end = start + word.length;
  const [before, after] = [text.slice(Math.max(0, start - REACH), start), text.slice(end, end + REACH)];
  if (text[start - 1] === "." && text[start - 2] !== ".")
    return /^\s*(?:(?:\|\|)?=(?![=>])|:[^\n]*=|,[\w\s.,]*=(?!=))/.test(after) || DOTTED_DECLARATION.test(before);
  if (/^\.[A-Za-z_]/.test(after)) return /[/"'<-]/.test(text[start - 1] ?? "") || DOTTED_DECLARATION.test(before);
  return !(/^["'][,)]/.test(after) && /\w\(["']$/.test(before.slice(-3)));
}

/** Whether some word in a span may be declared there. */
export const mayDeclareIn = (text: string, { start, end }: Span): boolean =>
  [...text.slice(start, end).matchAll(/[\w\u0080-\uffff]+/g)].some(
    ({ 0: word, index }) => !isReserved(word) && mayDeclareAt(text, start + index, word),
  );

export const declaringOffsetsOf = (text: string, word: string): number[] =>
  isReserved(word) ? [] : offsetsOfWord(text, word).filter((start) => mayDeclareAt(text, start, word));
