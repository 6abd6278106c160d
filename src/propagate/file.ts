import type { TextDiff } from "../diff/text-diff.js";
import type { Destination, Freeze } from "../findings/finding.js";
import type { Extent } from "../match/section.js";
import type { Charset } from "../text/encoding.js";
import type { Pair, Side, Sides } from "../text/sides.js";

/** One file of a merge. A version that does not exist has empty text. */
export interface TextFile {
  readonly paths: Sides<string>;
  readonly exists: Sides<boolean>;
  readonly diffs: Pair<TextDiff>;
  readonly charset: Charset;
  /** Why the file must stay as it is, if it must. */
  readonly frozen?: Freeze;
  /** A lock file or the like. Nothing moves into or out of it, and it is merged by lines only. */
  readonly isGenerated?: boolean;
}

/** `path:first-last`, for the log. */
export function describeExtent(path: string, extent: Extent): string {
  const { start, end } = extent.text.linesOf(extent);
  return `${path}:${start + 1}-${end}`;
}

export const destinationOf = (side: Side, extent: Extent): Destination => ({
  side,
  file: extent.file,
  lines: extent.text.linesOf(extent),
});

export const textOf = ({ text, start, end }: Extent): string => text.text.slice(start, end);
