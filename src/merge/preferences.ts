/** Settles conflicts as the user asked, by Git's options `-X ours`, `-X theirs` and `-X ignore-...`. */
import { changedSide, type Side } from "../text/sides.js";
import { type Chunk, isConflict, settled } from "./chunks.js";

const WITHOUT_SPACE = {
  "ignore-cr-at-eol": (text: string): string => text.replace(/\r$/gm, ""),
  "ignore-space-at-eol": (text: string): string => text.replace(/[ \t\r]+$/gm, ""),
  "ignore-space-change": (text: string): string => text.replace(/[ \t\r]+/g, " ").replace(/ $/gm, ""),
  "ignore-all-space": (text: string): string => text.replace(/[ \t\r]+/g, ""),
};

export type SpaceOption = keyof typeof WITHOUT_SPACE;

export const isSpaceOption = (option: string): option is SpaceOption => Object.hasOwn(WITHOUT_SPACE, option);

/** What a user can take for a conflict. */
export const CHOICES = ["ours", "theirs", "both", "suggestion"] as const;
export type Choice = (typeof CHOICES)[number];

export interface Preferences {
  readonly favoured?: Side;
  readonly ignoredSpace?: SpaceOption;
}

export function withPreferences(chunks: readonly Chunk[], { favoured, ignoredSpace }: Preferences): readonly Chunk[] {
  if (!favoured && !ignoredSpace) return chunks;
  const plain = ignoredSpace && WITHOUT_SPACE[ignoredSpace];
  return chunks.map((chunk) => {
    if (!isConflict(chunk)) return chunk;
    const side = (plain && changedSide(chunk.sides, (a, b) => plain(a) === plain(b))) ?? favoured;
    return side ? settled(chunk.sides[side], chunk.source) : chunk;
  });
}
