import type { Hunk } from "../diff/sequence.js";
import type { TextDiff } from "../diff/text-diff.js";
import type { Document } from "../syntax/document.js";
import { sum } from "../text/collections.js";
import { type Span, sizeOf } from "../text/span.js";

/** Consecutive lines of one file. */
export interface Stretch {
  readonly file: number;
  readonly text: Document;
  readonly lines: Span;
}

/** The text that a side removed from the `base`, or added to its own version. */
export const stretchesOf = (
  diffs: readonly TextDiff[],
  regions: readonly (readonly Hunk[])[],
  version: "base" | "side",
): Stretch[] =>
  regions.flatMap((hunks, file) => hunks.map((hunk) => ({ file, text: diffs[file][version], lines: hunk[version] })));

export const charactersIn = (stretches: readonly Stretch[]): number =>
  sum(stretches, ({ text, lines }) => sizeOf(text.offsetsOf(lines)));
