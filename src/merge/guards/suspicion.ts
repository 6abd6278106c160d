import type { Edit } from "../../diff/edits.js";
import type { LineChange } from "../../diff/line-changes.js";

import type { TextDiff } from "../../diff/text-diff.js";
import { memoizedWeakly } from "../../text/collections.js";
import { sizeOf } from "../../text/span.js";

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

/** A larger change is a rewrite, and not worth refining just to be searched. */
const MAX_CHARACTERS_READ = 1_000_000;

/** A side's edits in order, bar those of changes that only lay lines out anew. */
export const locatedEdits = memoizedWeakly((diff: TextDiff): readonly Located[] =>
  diff.changes().flatMap((change) => {
    const size = sizeOf(diff.base.offsetsOf(change.base)) + sizeOf(diff.side.offsetsOf(change.side));
    return change.layoutOnly || size > MAX_CHARACTERS_READ
      ? []
      : diff.editsOf(change).map((edit) => ({ change, edit }));
  }),
);
