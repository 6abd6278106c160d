import type { Edit } from "../diff/edits.js";
import type { LineChange } from "../diff/line-changes.js";

/** An edit, with the change that it is part of. */
export interface Located {
  readonly change: LineChange;
  readonly edit: Edit;
}

/** Edits that may lie far apart, and still must not both be applied. */
export interface Suspicion {
  /** In order of where the conflict is best shown. */
  readonly edits: readonly Located[];
  readonly reason: string;
}
