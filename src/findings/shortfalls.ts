/** What a merge could not do in full. Each is a warning. */

import type { Side } from "../text/sides.js";

export interface SizeLimit {
  readonly of: "file" | "merge";
  readonly bytes: number;
}

export type Shortfall =
  | { readonly kind: "too-many-lines"; readonly path: string }
  | { readonly kind: "not-parsed"; readonly path: string; readonly cause: string }
  | { readonly kind: "grammar-failed"; readonly language: string; readonly cause: string }
  | { readonly kind: "too-much-changed"; readonly by: Side; readonly bytes: number }
  | { readonly kind: "too-large"; readonly path: string; readonly limit: SizeLimit; readonly isMergedByGit: boolean }
  | { readonly kind: "changed-files-absent" | "needed-files-absent"; readonly count: number }
  | { readonly kind: "change-lost"; readonly paths: readonly string[] }
  | { readonly kind: "internal-error"; readonly cause: string };
