/**
 * Cuts text into tokens, the atoms that a merge never splits.
 *
 * Invariants: tokens are in order, only white space lies between them, and none spans a line break, so a line has
 * the same tokens wherever it stands. Values (numbers, versions, dates, addresses, string literals, operators,
 * grapheme clusters) come out whole.
 */
import { IntList } from "./collections.js";
import { hashOf } from "./hashing.js";

export interface Tokens {
  readonly text: string;
  readonly count: number;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  readonly keys: Int32Array;
}

const [OTHER, SPACE, LETTER, DIGIT, OPERATOR, QUOTE] = [0, 1, 2, 3, 4, 5];
const [NEWLINE, APOSTROPHE, COMMA, DOT, COLON, AT, BACKSLASH] = Array.from("\n',.:@\\", (char) => char.charCodeAt(0));

const [SMALL_A, SMALL_Z] = [97, 122];

const ASCII_CLASSES = Uint8Array.from({ length: 128 }, (_, code) => {
  const char = String.fromCharCode(code);
  if (" \t\r\n".includes(char)) return SPACE;
  if (/[A-Za-z_$]/.test(char)) return LETTER;
  if (/\d/.test(char)) return DIGIT;
  if ("+-*/%=<>!&|^~?:.".includes(char)) return OPERATOR;
  return "\"'`".includes(char) ? QUOTE : OTHER;
});

const isWidePunctuation = (code: number): boolean =>
  (code >= 0x3000 && code <= 0x3002) ||
  (code >= 0x3008 && code <= 0x3011) ||
  code === 0x2014 ||
  code === 0x2026 ||
  code === 0xff01 ||
  code === 0xff08 ||
  code === 0xff09 ||
  code === 0xff0c ||
  code === 0xff1b ||
  code === 0xff1f;

/** All other characters beyond ASCII count as letters, which keeps clusters and unspaced words whole. */
function classOf(code: number): number {
  if (code < 128) return ASCII_CLASSES[code];
  return isWidePunctuation(code) ? OTHER : LETTER;
}

export const isSpace = (code: number): boolean => code === 32 || code === 10 || code === 9 || code === 13;

export function isWordCharacter(code: number): boolean {
  const kind = classOf(code);
  return kind === LETTER || kind === DIGIT;
}

/** Whether a token is a word, a number or a string literal rather than punctuation. */
export function isValueToken(text: string, start: number, end: number): boolean {
  const code = text.charCodeAt(start);
  return isWordCharacter(code) || (classOf(code) === QUOTE && end - start > 1);
}

const isDigit = (code: number): boolean => code >= 48 && code <= 57;
const wordAt = (text: string, at: number, end: number): boolean => at < end && isWordCharacter(text.charCodeAt(at));

function endOfLetters(text: string, start: number, end: number): number {
  let at = start;
  for (; at < end; at++) {
    const code = text.charCodeAt(at);
    // Most characters are small letters, and this often runs with no inlining.
    if ((code < SMALL_A || code > SMALL_Z) && !isWordCharacter(code)) break;
  }
  return at;
}

function hasDigit(text: string, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if (isDigit(text.charCodeAt(at))) return true;
  return false;
}

function endOfAddress(text: string, start: number, end: number): number {
  let at = start;
  while (at < end && !" \t\r\n\"'`<>()[]{},;".includes(text[at])) at++;
  return at;
}

/** A word, joined to its neighbours where they spell one value: `1.2.3`, `2031-03-14`, `1,000`, `a@b.org`, a URL. */
function endOfWord(text: string, start: number, end: number): number {
  let at = endOfLetters(text, start, end);
  while (at + 1 < end) {
    const joint = text.charCodeAt(at);
    if (joint === AT && wordAt(text, at + 1, end)) return endOfAddress(text, at, end);
    if (joint === COLON && text.startsWith("://", at)) return endOfAddress(text, at, end);
    if (!(joint === COMMA || (classOf(joint) === OPERATOR && "-.:/+".includes(text[at]))) || !wordAt(text, at + 1, end))
      break;
    const next = endOfLetters(text, at + 1, end);
    const numberBefore = isDigit(text.charCodeAt(start));
    const numberAfter = isDigit(text.charCodeAt(at + 1));
    let joins: boolean;
    if (joint === COMMA) joins = numberBefore && numberAfter && next - at === 4;
    else if (joint === DOT) joins = numberBefore || numberAfter;
    else joins = numberAfter || hasDigit(text, start, next);
    if (!joins) break;
    at = next;
  }
  return at;
}

const STRING_PREFIX = /(?:^|\W)(?:[bfrulBEFNRUL]|[bf]r|r[bf])$/;

/** A literal that closes on its line; else the quote alone. An apostrophe beside a letter is no quote. */
function endOfQuoted(text: string, start: number, end: number): number {
  const quote = text.charCodeAt(start);
  const before = start > 0 ? text.charCodeAt(start - 1) : NEWLINE;
  if (before === BACKSLASH) return start + 1;
  if (
    quote === APOSTROPHE &&
    isWordCharacter(before) &&
    !STRING_PREFIX.test(text.slice(Math.max(0, start - 3), start))
  ) {
    return start + 1;
  }
  const tripled = (at: number): boolean =>
    at + 2 < end && text.charCodeAt(at + 1) === quote && text.charCodeAt(at + 2) === quote;
  const width = tripled(start) ? 3 : 1;
  for (let at = start + width; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code === NEWLINE) break;
    if (code === BACKSLASH && text.charCodeAt(at + 1) !== NEWLINE) at++;
    else if (code === quote && (width === 1 || tripled(at))) {
      if (quote === APOSTROPHE && wordAt(text, at + width, end)) break;
      return at + width;
    }
  }
  return start + width;
}

/** The end of the token at `start`, which must not be white space. */
export function endOfToken(text: string, start: number, end: number): number {
  const kind = classOf(text.charCodeAt(start));
  if (kind === LETTER || kind === DIGIT) return endOfWord(text, start, end);
  if (kind === QUOTE) return endOfQuoted(text, start, end);
  let at = start + 1;
  if (kind === OPERATOR) while (at < end && classOf(text.charCodeAt(at)) === OPERATOR) at++;
  return at;
}

export function forEachToken(
  text: string,
  start: number,
  end: number,
  visit: (start: number, end: number) => void,
): void {
  for (let at = start; at < end; ) {
    if (isSpace(text.charCodeAt(at))) at++;
    else {
      const next = endOfToken(text, at, end);
      visit(at, next);
      at = next;
    }
  }
}

/** Code has a token for every three or four characters. Room that is never used costs no memory. */
export const likelyTokenCount = (characters: number): number => characters >> 1;

export function tokenize(text: string, start = 0, end = text.length): Tokens {
  const [starts, ends, keys] = [0, 0, 0].map(() => new IntList(likelyTokenCount(end - start)));
  forEachToken(text, start, end, (from, to) => {
    starts.push(from);
    ends.push(to);
    keys.push(hashOf(text, from, to));
  });
  return { text, count: keys.length, starts: starts.view(), ends: ends.view(), keys: keys.view() };
}

export function tokenTexts(text: string): string[] {
  const texts: string[] = [];
  forEachToken(text, 0, text.length, (start, end) => texts.push(text.slice(start, end)));
  return texts;
}
