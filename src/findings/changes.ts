/** What a merge wrote of its own accord, or proposes to write. */

import type { Side } from "../text/sides.js";
import type { ImportName } from "./names.js";

export interface Renaming {
  readonly from: string;
  readonly to: string;
}

export type Change =
  | ({ readonly kind: "renamed" | "package-renamed" | "guessed-name" } & Renaming)
  | { readonly kind: "imported"; readonly item: ImportName; readonly respelled?: Renaming }
  | { readonly kind: "import-changed"; readonly from: ImportName; readonly to: ImportName }
  | { readonly kind: "import-kept"; readonly items: readonly ImportName[]; readonly name: string }
  | { readonly kind: "import-dropped"; readonly item: ImportName; readonly why: "unused" | "gone" | "declared-here" }
  | { readonly kind: "helper-moved"; readonly name: string; readonly from: string }
  | { readonly kind: "duplicate-dropped"; readonly name: string }
  | { readonly kind: "higher-version" | "both-applied" }
  /** With no `first`, only the new lines are kept. */
  | { readonly kind: "lines-kept"; readonly first: Side | undefined; readonly raisesVersion: boolean }
  | { readonly kind: "entries-merged"; readonly command: string };

/** Equal for changes that would be told in the same words. */
export const keyOfChange = (change: Change): string => JSON.stringify(change);
