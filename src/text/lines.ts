import { IntList } from "./collections.js";
import { hashOf } from "./hashing.js";
import { firstIndex, type Span } from "./span.js";
import { isSpace } from "./tokens.js";

/** Searches for an enclosing line give up after this many lines, which keeps a flat file linear. */
const MAX_PARENT_DISTANCE = 2000;
const TAB_WIDTH = 8;

export function widthOf(indent: string): number {
  let width = 0;
  for (let at = 0; at < indent.length; at++) width += indent[at] === "\t" ? TAB_WIDTH : 1;
  return width;
}

export const isBlankText = (text: string): boolean => !/[^ \t\r\n]/.test(text);

export const asWholeLines = (text: string): string => (text === "" || text.endsWith("\n") ? text : `${text}\n`);

/** Each line with its ending. */
export const splitLines = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];

/** A text with an index of its lines, numbered from 0. */
export class Lines {
  readonly count: number;
  /** The offset of each line, then the length of the text. */
  readonly starts: Int32Array;
  private contentKeys: Int32Array | undefined;

  constructor(readonly text: string) {
    const starts = new IntList();
    for (let at = 0; at < text.length; at = text.indexOf("\n", at) + 1 || text.length) starts.push(at);
    this.count = starts.length;
    starts.push(text.length);
    this.starts = starts.view();
  }

  /** A hash of each line without the white space around it. */
  get keys(): Int32Array {
    if (!this.contentKeys) {
      const keys = new Int32Array(this.count);
      for (let line = 0; line < keys.length; line++)
        keys[line] = hashOf(this.text, this.contentStart(line), this.contentEnd(line));
      this.contentKeys = keys;
    }
    return this.contentKeys;
  }

  lineAt(offset: number): number {
    return firstIndex(this.count, (line) => this.starts[line + 1] > offset);
  }

  isLineStart(offset: number): boolean {
    return offset === 0 || this.text[offset - 1] === "\n";
  }

  offsetsOf(lines: Span): Span {
    return { start: this.starts[lines.start], end: this.starts[lines.end] };
  }

  /** The lines that hold some of `offsets`. An empty span at the start of a line holds none. */
  linesOf(offsets: Span): Span {
    const last = this.lineAt(offsets.end);
    return { start: this.lineAt(offsets.start), end: this.starts[last] === offsets.end ? last : last + 1 };
  }

  slice(lines: Span): string {
    return this.text.slice(this.starts[lines.start], this.starts[lines.end]);
  }

  line(line: number): string {
    return this.text.slice(this.starts[line], this.starts[line + 1]);
  }

  contentStart(line: number): number {
    const end = this.starts[line + 1];
    let at = this.starts[line];
    while (at < end && isSpace(this.text.charCodeAt(at))) at++;
    return at === end ? this.starts[line] : at;
  }

  contentEnd(line: number): number {
    const start = this.starts[line];
    let at = this.starts[line + 1];
    while (at > start && isSpace(this.text.charCodeAt(at - 1))) at--;
    return at;
  }

  content(line: number): string {
    return this.text.slice(this.contentStart(line), this.contentEnd(line));
  }

  isBlank(line: number): boolean {
    return this.contentEnd(line) === this.starts[line];
  }

  indent(line: number): string {
    return this.text.slice(this.starts[line], this.contentStart(line));
  }

  depth(line: number): number {
    let width = 0;
    for (let at = this.starts[line], end = this.contentStart(line); at < end; at++) {
      width += this.text.charCodeAt(at) === 9 ? TAB_WIDTH : 1;
    }
    return width;
  }

  ending(line: number): string {
    return this.text.startsWith("\r\n", this.starts[line + 1] - 2) ? "\r\n" : "\n";
  }

  /** The nearest line above `line` that is not blank, or -1. */
  filledBefore(line: number): number {
    let at = line - 1;
    while (at >= 0 && this.isBlank(at)) at--;
    return at;
  }

  /** The first line from `line` on that is not blank, or `count`. */
  filledFrom(line: number): number {
    let at = line;
    while (at < this.count && this.isBlank(at)) at++;
    return at;
  }

  /** The lines together with the blank lines around them. */
  withBlanks(lines: Span): Span {
    return { start: this.filledBefore(lines.start) + 1, end: this.filledFrom(lines.end) };
  }

  /** The nearest line above `line` that is indented less than `depth`, or -1. */
  parent(line: number, depth = this.depth(line)): number {
    const limit = depth === 0 ? line : Math.max(0, line - MAX_PARENT_DISTANCE);
    for (let at = line - 1; at >= limit; at--) if (!this.isBlank(at) && this.depth(at) < depth) return at;
    return -1;
  }

  /** The least depth of these lines, blank ones aside. */
  leastDepth(lines: Span = { start: 0, end: this.count }): number {
    let least = Number.POSITIVE_INFINITY;
    for (let line = lines.start; line < lines.end; line++)
      if (!this.isBlank(line)) least = Math.min(least, this.depth(line));
    return least;
  }

  /** The contents of the lines that are not blank. */
  contents(lines: Span = { start: 0, end: this.count }): string[] {
    const contents: string[] = [];
    for (let line = lines.start; line < lines.end; line++) if (!this.isBlank(line)) contents.push(this.content(line));
    return contents;
  }
}
