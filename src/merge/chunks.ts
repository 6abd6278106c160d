/**
 * A merged text is a list of chunks. Conflict markers and the three index stages are renderings of that list.
 *
 * Invariant: in a merged file, the chunks' sources tile each of the three versions.
 */

import type { Change } from "../findings/changes.js";
import type { Finding } from "../findings/finding.js";
import type { Side } from "../text/sides.js";
import { type Sides, sidesOf, VERSIONS, type Version } from "../text/sides.js";

/** What most people would do about a conflict or a doubt. */
export interface Suggestion {
  readonly change: Change;
  /** The whole lines that it would put there. */
  readonly text: string;
}

/** What the writer's version had and the other's lacks: a file, or a name that it declares. */
export interface Need {
  readonly writer: Side;
  readonly path: string;
  readonly name?: string;
}

/** What was mended in some lines, or is in doubt there. A `doubt` is a warning about a name. */
export type Remark =
  | { readonly kind: "rename" | "import" | "helper" | "duplicate" | "accepted"; readonly change: Change }
  | { readonly kind: "doubt" | "warning"; readonly finding: Finding };

export type Note = Remark & {
  readonly suggestion?: Suggestion;
  /** The lines as they were. */
  readonly before: string;
};

export interface Settled {
  readonly kind: "settled";
  readonly text: string;
  /** What each version has in its place. */
  readonly source: Sides<string>;
  /** Both sides changed these lines, where a merge by lines would have stopped. */
  readonly isCombined?: boolean;
  /** A suggestion put them there. */
  readonly isSuggested?: boolean;
  readonly notes?: readonly Note[];
}

/** Always whole lines. */
export interface Conflict {
  readonly kind: "conflict";
  /** What stands between the markers. */
  readonly sides: Sides<string>;
  readonly source: Sides<string>;
  readonly finding: Finding;
  readonly need?: Need;
  /** It shows one side's lines that are at fault, and no choice between the two sides. */
  readonly isAgainstNothing?: boolean;
  readonly suggestion?: Suggestion;
}

export type Chunk = Settled | Conflict;

export const settled = (text: string, source: Sides<string> = sidesOf(() => text), isCombined = false): Settled => ({
  kind: "settled",
  text,
  source,
  isCombined,
});

export const conflict = (sides: Sides<string>, finding: Finding): Conflict => ({
  kind: "conflict",
  sides,
  source: sides,
  finding,
});

export const isConflict = (chunk: Chunk): chunk is Conflict => chunk.kind === "conflict";

export const isUnchanged = (chunk: Chunk): boolean =>
  !isConflict(chunk) && VERSIONS.every((version) => chunk.source[version] === chunk.text);

export const textAs = (chunk: Chunk, version: Version): string =>
  isConflict(chunk) ? chunk.sides[version] : chunk.text;

/** The text with everything settled applied, and each conflict as `version` has it. */
export const renderVersion = (chunks: readonly Chunk[], version: Version): string =>
  chunks.map((chunk) => textAs(chunk, version)).join("");

export const sourceOf = (chunks: readonly Chunk[]): Sides<string> =>
  sidesOf((version) => chunks.map(({ source }) => source[version]).join(""));
