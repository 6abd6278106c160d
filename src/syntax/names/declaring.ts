/** Rules out, with no parse, the places at which no language's grammar could declare a word. */
import { offsetsOfWord } from "../../text/words.js";

/** Words that are reserved in every language that has them. */
const RESERVED = new Set(
  `async await break case catch class const continue def elif else enum export extends false False final finally fn for
  func function if impl implements import in int interface let mut nil None null package private protected pub public
  return self static struct super switch this throw throws true True try typedef unsigned var void while`.split(/\s+/),
);

export const isReserved = (word: string): boolean => RESERVED.has(word) || /^\d/.test(word);

/** Enough of a line to hold a receiver and the keyword before it. */
const REACH = 120;

/** After a dot, a word is declared only by an assignment, or by a definition with a receiver, as `def self.name` is. */
export function mayDeclareAt(text: string, start: number, word: string): boolean {
  if (text[start - 1] !== "." || text[start - 2] === ".") return true;
  const before = text.slice(Math.max(0, start - REACH), start);
  return (
    /^\s*(?:(?:\|\|)?=(?![=>])|:[^\n]*=|,[\w\s.,]*=(?!=))/.test(
      text.slice(start + word.length, start + word.length + REACH),
    ) || /\b(?:def|fun|val|var|import|class|module)\s[^\n()=]*$/.test(before)
  );
}

export const declaringOffsetsOf = (text: string, word: string): number[] =>
  isReserved(word) ? [] : offsetsOfWord(text, word).filter((start) => mayDeclareAt(text, start, word));
