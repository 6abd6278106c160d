import { declaredName } from "../syntax/plain/shapes.js";
import { memoized } from "../text/collections.js";
import type { Lines } from "../text/lines.js";
import { firstIndex, type Span, sizeOf } from "../text/span.js";
import { endOfToken, likelyTokenCount } from "../text/tokens.js";
import { NEW_PARAGRAPH, Reader, SAME_LINE } from "./reader.js";
import { SharedRuns } from "./shared-runs.js";
import { charactersIn, type Stretch } from "./stretches.js";

/** Text moves from a source in the base to a target in the side's version. */
export type Role = "source" | "target";
export const ROLES: readonly Role[] = ["source", "target"];
export const otherRole = (role: Role): Role => (role === "source" ? "target" : "source");

/** A separator that matches nothing follows its tokens. */
export interface Run extends Stretch {
  readonly tokens: Span;
}

/** What the other side, the editor, changed too. */
export interface Contest {
  readonly files: ReadonlySet<number>;
  /** Whether it changed anything in or near a removed stretch. */
  readonly touches: (stretch: Stretch) => boolean;
  /** Text that stands in more places is not followed. */
  readonly maxPlaces: number;
}

export class Corpus {
  readonly runs: Run[] = [];
  readonly symbols: Int32Array;
  readonly alphabetSize: number;
  /** The position of the first token that the side added. */
  readonly firstTarget: number;

  /** The name that a line of a text declares. */
  readonly declaredOn = memoized((text: Lines) => memoized((line: number) => declaredName(text.content(line))));
  private readonly places: Int32Array;
  private readonly weights: Int32Array;
  private lastAsked = 0;

  constructor(removed: readonly Stretch[], added: readonly Stretch[], { files, touches, maxPlaces }: Contest) {
    const reader = new Reader(
      likelyTokenCount(charactersIn([...removed, ...added].filter(({ file }) => files.has(file)))),
    );
    const keep = (stretch: Stretch, isWanted: (tokens: Span) => boolean): void => {
      const tokens = reader.read(stretch.text, stretch.lines);
      if (sizeOf(tokens) > 0 && (files.has(stretch.file) || isWanted(tokens))) this.runs.push({ ...stretch, tokens });
      else reader.takeBack(tokens);
    };

    for (const stretch of removed) if (files.has(stretch.file)) keep(stretch, () => true);
    // Text from other files matters only as the destination of contested text, or as a rival source.
    const shared = new SharedRuns(
      reader,
      this.runs.filter(touches).map(({ tokens }) => tokens),
    );
    const [isRival, isDestination] = ROLES.map(() => shared.sieve(maxPlaces));
    for (const stretch of removed) if (!files.has(stretch.file)) keep(stretch, isRival);
    this.firstTarget = reader.symbols.length;
    for (const stretch of added) keep(stretch, isDestination);

    const { symbols, places, weights } = reader;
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
    // Questions come in streaks about one run.
    const { tokens } = this.runs[this.lastAsked];
    if (token < tokens.start || token > tokens.end)
      this.lastAsked = firstIndex(this.runs.length, (at) => this.runs[at].tokens.end >= token);
    return this.runs[this.lastAsked];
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
