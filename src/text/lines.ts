import { IntList } from "./collections.js";
import { hashOf } from "./hashing.js";
import type { Span } from "./span.js";
import { isSpace } from "./tokens.js";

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

/** What is known of each line. A blank line's content is empty, at its start, and its depth is 0. */
interface LineTable {
  readonly contentStarts: Int32Array;
  readonly contentEnds: Int32Array;
  readonly depths: Int32Array;
  readonly keys: Int32Array;
  readonly parents: Int32Array;
}

function tableOf(text: string, starts: Int32Array, givenDepths: ReadonlyMap<number, number> | undefined): LineTable {
  const count = starts.length - 1;
  const cells = new Int32Array(5 * count);
  const [contentStarts, contentEnds, depths, keys, parents] = [0, 1, 2, 3, 4].map((at) =>
    cells.subarray(at * count, (at + 1) * count),
  );
  let above = -1;
  for (let line = 0; line < count; line++) {
    let start = starts[line];
    let end = starts[line + 1];
    let depth = 0;
    while (end > start && isSpace(text.charCodeAt(end - 1))) end--;
    for (; start < end && isSpace(text.charCodeAt(start)); start++)
      depth += text.charCodeAt(start) === 9 ? TAB_WIDTH : 1;
    depth = givenDepths?.get(line) ?? depth;
    contentStarts[line] = start;
    contentEnds[line] = end;
    depths[line] = depth;
    keys[line] = hashOf(text, start, end);
    let parent = start < end ? above : -1;
    while (parent >= 0 && depths[parent] >= depth) parent = parents[parent];
    parents[line] = parent;
    if (start < end) above = line;
  }
  return { contentStarts, contentEnds, depths, keys, parents };
}

/** A text with an index of its lines, numbered from 0. */
export class Lines {
  readonly count: number;
  /** The offset of each line, then the length of the text. */
  readonly starts: Int32Array;
  private computed: LineTable | undefined;

  /** `givenDepths` are for lines whose indentation does not tell their depth. */
  constructor(
    readonly text: string,
    private readonly givenDepths?: ReadonlyMap<number, number>,
  ) {
    const starts = new IntList();
    for (let at = 0; at < text.length; at = text.indexOf("\n", at) + 1 || text.length) starts.push(at);
    this.count = starts.length;
    starts.push(text.length);
    this.starts = starts.view();
  }

  private get table(): LineTable {
    this.computed ??= tableOf(this.text, this.starts, this.givenDepths);
    return this.computed;
  }

  /** A hash of each line without the white space around it. */
  get keys(): Int32Array {
    return this.table.keys;
  }

  /** `count` for the end of the text. */
  lineAt(offset: number): number {
    const { starts } = this;
    let low = 0;
    for (let high = this.count; low < high; ) {
      const middle = (low + high) >>> 1;
      if (starts[middle + 1] > offset) high = middle;
      else low = middle + 1;
    }
    return low;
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

  /** The line past the last reads as a blank one. */
  contentStart(line: number): number {
    return line < this.count ? this.table.contentStarts[line] : this.text.length;
  }

  contentEnd(line: number): number {
    return line < this.count ? this.table.contentEnds[line] : this.text.length;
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
    return line < this.count ? this.table.depths[line] : 0;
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
    const { depths, parents } = this.table;
    if (line < this.count && depth === depths[line] && !this.isBlank(line)) return parents[line];
    let at = this.filledBefore(line);
    while (at >= 0 && depths[at] >= depth) at = parents[at];
    return at;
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
