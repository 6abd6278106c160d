/** Rules out, with no parse, the places at which a language's grammar could not declare a word. */
import type { Span } from "../../text/span.js";
import { offsetsOfWord } from "../../text/words.js";
import type { NameRules } from "../languages.js";

type Rules = NameRules | undefined;

/** One language's keyword is a name in the next. */
export const isReserved = (word: string, rules: Rules): boolean =>
  !!rules?.builtIns && (rules.builtIns.keywords.test(word) || /^\d/.test(word));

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
export const mayDeclareIn = (text: string, { start, end }: Span, rules: Rules): boolean =>
  [...text.slice(start, end).matchAll(/[\w\u0080-\uffff]+/g)].some(
    ({ 0: word, index }) => !isReserved(word, rules) && mayDeclareAt(text, start + index, word),
  );

export const declaringOffsetsOf = (text: string, word: string, rules: Rules): number[] =>
  isReserved(word, rules) ? [] : offsetsOfWord(text, word).filter((start) => mayDeclareAt(text, start, word));
