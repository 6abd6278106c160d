import type { TextDiff } from "../diff/text-diff.js";
import type { Extent } from "../match/section.js";
import type { Charset } from "../text/encoding.js";
import type { Pair, Side, Sides } from "../text/sides.js";
import type { Span } from "../text/span.js";

/** One file of a merge. A version that does not exist has empty text. */
export interface TextFile {
  readonly paths: Sides<string>;
  readonly exists: Sides<boolean>;
  readonly diffs: Pair<TextDiff>;
  readonly charset: Charset;
  /** Why the file must stay as it is, if it must. */
  readonly frozen?: string;
  /** A lock file or the like. Nothing moves into or out of it, and it is merged by lines only. */
  readonly isGenerated?: boolean;
}

/** `path:first-last`, for the log. */
export function describeExtent(path: string, extent: Extent): string {
  const { start, end } = extent.text.linesOf(extent);
  return `${path}:${start + 1}-${end}`;
}

/** Stands in a reason for some lines of a side's version, until their place in the result is known. */
export function placeMark(side: Side, extent: Extent): string {
  const { start, end } = extent.text.linesOf(extent);
  return `\0${side} ${extent.file} ${start} ${end}\0`;
}

export const withPlaces = (reason: string, describe: (side: Side, file: number, lines: Span) => string): string =>
  reason.replace(/\0(\w+) (\d+) (\d+) (\d+)\0/g, (_, side, file, start, end) =>
    describe(side, Number(file), { start: Number(start), end: Number(end) }),
  );

export const textOf = ({ text, start, end }: Extent): string => text.text.slice(start, end);
