/** A merged text is a list of chunks. Conflict markers and the three index stages are renderings of that list. */
import type { Sides, Version } from "../text/sides.js";

export interface Settled {
  readonly kind: "settled";
  readonly text: string;
  /** Both sides changed these lines, where a merge by lines would have stopped. */
  readonly fine?: boolean;
}

/** Always whole lines. */
export interface Conflict {
  readonly kind: "conflict";
  readonly sides: Sides<string>;
  readonly reason: string;
}

export type Chunk = Settled | Conflict;

export const settled = (text: string, fine = false): Settled => ({ kind: "settled", text, fine });

export const conflict = (sides: Sides<string>, reason: string): Conflict => ({ kind: "conflict", sides, reason });

export const isConflict = (chunk: Chunk): chunk is Conflict => chunk.kind === "conflict";

/** The text with everything settled applied, and each conflict as `version` has it. */
export const renderVersion = (chunks: readonly Chunk[], version: Version): string =>
  chunks.map((chunk) => (isConflict(chunk) ? chunk.sides[version] : chunk.text)).join("");
