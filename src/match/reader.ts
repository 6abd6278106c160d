/** Reads lines into the typed arrays that the matcher works on, with no object per token. */

import { isStockWord } from "../syntax/stock-words.js";
import { IntList } from "../text/collections.js";
import { hashOf, Interner } from "../text/hashing.js";
import type { Lines } from "../text/lines.js";
import type { Span } from "../text/span.js";
import { endOfToken, isSpace, isValueToken } from "../text/tokens.js";

/** The weight of a word that says something. Punctuation weighs nothing, and a stock word weighs 1. */
export const DISTINCTIVE = 4;
/** A string literal weighs one more distinctive word for each this many characters. */
const CHARACTERS_PER_WORD = 16;
const MAX_WEIGHT = 6 * DISTINCTIVE;

/** A token is set off from the one before it by no line break, one, or more. */
export const [SAME_LINE, NEW_PARAGRAPH] = [0, 2];

/** Stands after each run of tokens, until it is given a symbol of its own. */
const SEPARATOR = -1;

function weightOfToken(text: string, start: number, end: number): number {
  if (!isValueToken(text, start, end)) return 0;
  if (isStockWord(text.slice(start, end))) return 1;
  const extraWords = "\"'`".includes(text[start]) ? Math.floor((end - start) / CHARACTERS_PER_WORD) : 0;
  return Math.min(MAX_WEIGHT, DISTINCTIVE * (1 + extraWords));
}

export class Reader {
  readonly symbols: IntList;
  /** Each token's offset in its file, times four, plus how it is set off. */
  readonly places: IntList;
  /** By symbol. */
  readonly weights = new IntList();
  private readonly interner = new Interner();

  constructor(capacity: number) {
    this.symbols = new IntList(capacity);
    this.places = new IntList(capacity);
  }

  /** Appends the tokens of some lines and a separator, and gives the tokens' positions. */
  read({ text, starts }: Lines, lines: Span): Span {
    const { symbols, places, weights, interner } = this;
    const start = symbols.length;
    let breaks = NEW_PARAGRAPH;
    for (let at = starts[lines.start], end = starts[lines.end]; at < end; ) {
      const code = text.charCodeAt(at);
      if (isSpace(code)) {
        if (code === 10 && breaks < NEW_PARAGRAPH) breaks++;
        at++;
        continue;
      }
      const next = endOfToken(text, at, end);
      const symbol = interner.intern(hashOf(text, at, next));
      if (symbol === weights.length) weights.push(weightOfToken(text, at, next));
      symbols.push(symbol);
      places.push(at * 4 + breaks);
      breaks = SAME_LINE;
      at = next;
    }
    symbols.push(SEPARATOR);
    places.push(starts[lines.end] * 4 + NEW_PARAGRAPH);
    return { start, end: symbols.length - 1 };
  }

  /** Forgets the tokens that were read last. */
  takeBack({ start }: Span): void {
    this.symbols.length = start;
    this.places.length = start;
  }
}
