/** All the text that one side removed, then all that it added, as one sequence of integers. */
import type { Revision } from "../diff/revision.js";
import type { Hunk } from "../diff/sequence.js";
import { IntList } from "../text/collections.js";
import { hashOf, Interner } from "../text/hashing.js";
import type { Lines } from "../text/lines.js";
import { firstIndex, type Span } from "../text/span.js";
import { endOfToken, isSpace, isValueToken } from "../text/tokens.js";
import { isStockWord } from "../text/words.js";

/** Text moves from a source in the base to a target in the side's version. */
export type Role = "source" | "target";
export const ROLES: readonly Role[] = ["source", "target"];
export const otherRole = (role: Role): Role => (role === "source" ? "target" : "source");

/** Consecutive lines of one file. A separator that matches nothing follows its tokens. */
export interface Run {
  readonly file: number;
  readonly text: Lines;
  readonly lines: Span;
  readonly tokens: Span;
}

/** Punctuation weighs nothing and a stock word weighs 1. */
export const DISTINCTIVE = 4;
/** A string literal weighs one more distinctive word for each this many characters. */
const CHARACTERS_PER_WORD = 16;
const MAX_WEIGHT = 6 * DISTINCTIVE;

function weightOfToken(text: string, start: number, end: number): number {
  if (!isValueToken(text, start, end)) return 0;
  if (isStockWord(text.slice(start, end))) return 1;
  const isLiteral = "\"'`".includes(text[start]);
  return isLiteral
    ? Math.min(MAX_WEIGHT, DISTINCTIVE * (1 + Math.floor((end - start) / CHARACTERS_PER_WORD)))
    : DISTINCTIVE;
}

/** A token is set off from the one before it by no line break, one, or more. */
const [SAME_LINE, NEW_PARAGRAPH] = [0, 2];

export class Corpus {
  readonly runs: Run[] = [];
  readonly symbols: Int32Array;
  readonly alphabetSize: number;
  /** The position of the first token that the side added. */
  readonly firstTarget: number;
  /** Each token's offset in its file, times four, plus how it is set off. */
  private readonly places: Int32Array;
  private readonly weights: Int32Array;

  constructor(revisions: readonly Revision[], upheavals: readonly (readonly Hunk[])[]) {
    const [symbols, places, weights] = [new IntList(), new IntList(), new IntList()];
    const interner = new Interner();
    const read = (file: number, text: Lines, lines: Span): void => {
      if (lines.start === lines.end) return;
      const start = symbols.length;
      const source = text.text;
      let breaks = NEW_PARAGRAPH;
      for (let at = text.starts[lines.start], end = text.starts[lines.end]; at < end; ) {
        const code = source.charCodeAt(at);
        if (isSpace(code)) {
          if (code === 10 && breaks < NEW_PARAGRAPH) breaks++;
          at++;
          continue;
        }
        const next = endOfToken(source, at, end);
        const symbol = interner.intern(hashOf(source, at, next));
        if (symbol === weights.length) weights.push(weightOfToken(source, at, next));
        symbols.push(symbol);
        places.push(at * 4 + breaks);
        breaks = SAME_LINE;
        at = next;
      }
      this.runs.push({ file, text, lines, tokens: { start, end: symbols.length } });
      symbols.push(-1);
      places.push(text.starts[lines.end] * 4 + NEW_PARAGRAPH);
    };
    for (const [file, hunks] of upheavals.entries())
      for (const hunk of hunks) read(file, revisions[file].base, hunk.base);
    this.firstTarget = symbols.length;
    for (const [file, hunks] of upheavals.entries())
      for (const hunk of hunks) read(file, revisions[file].side, hunk.side);

    this.symbols = symbols.view();
    for (const run of this.runs) {
      this.symbols[run.tokens.end] = weights.length;
      weights.push(0);
    }
    this.alphabetSize = weights.length;
    this.places = places.view();
    this.weights = weights.view();
  }

  runAt(token: number): Run {
    return this.runs[firstIndex(this.runs.length, (at) => this.runs[at].tokens.end >= token)];
  }

  offset(token: number): number {
    return this.places[token] >>> 2;
  }

  line(token: number): number {
    return this.runAt(token).text.lineAt(this.offset(token));
  }

  /** Also true of the position just past a run. */
  startsLine(token: number): boolean {
    return (this.places[token] & 3) !== SAME_LINE;
  }

  startsParagraph(token: number): boolean {
    return (this.places[token] & 3) === NEW_PARAGRAPH;
  }

  weight(token: number): number {
    return this.weights[this.symbols[token]];
  }

  weightOf(tokens: Span): number {
    let weight = 0;
    for (let token = tokens.start; token < tokens.end; token++) weight += this.weights[this.symbols[token]];
    return weight;
  }

  /** The first token of `run` at or after a character offset. */
  tokenFrom(run: Run, offset: number): number {
    const { start, end } = run.tokens;
    return start + firstIndex(end - start, (at) => this.offset(start + at) >= offset);
  }

  tokensOfLines(run: Run, lines: Span): Span {
    return {
      start: this.tokenFrom(run, run.text.starts[lines.start]),
      end: this.tokenFrom(run, run.text.starts[lines.end]),
    };
  }

  linesOf(tokens: Span): Span {
    return { start: this.line(tokens.start), end: this.line(tokens.end - 1) + 1 };
  }

  offsetsOf(tokens: Span): Span {
    const { text } = this.runAt(tokens.start).text;
    return { start: this.offset(tokens.start), end: endOfToken(text, this.offset(tokens.end - 1), text.length) };
  }

  /** The added token at an offset of a file's new version, or -1 if that text was not added. */
  targetAt(file: number, offset: number): number {
    const isAtOrAfter = ({ file: own, tokens }: Run): boolean =>
      tokens.start >= this.firstTarget && (own > file || (own === file && this.offset(tokens.end) > offset));
    const run = this.runs[firstIndex(this.runs.length, (at) => isAtOrAfter(this.runs[at]))];
    const token = run?.file === file ? this.tokenFrom(run, offset) : -1;
    return token >= 0 && this.offset(token) === offset ? token : -1;
  }
}
