import type { Edit } from "../../diff/edits.js";
import type { LineChange } from "../../diff/line-changes.js";

import type { Revision } from "../../diff/revision.js";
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
export const locatedEdits = memoizedWeakly((revision: Revision): readonly Located[] =>
  revision.changes().flatMap((change) => {
    const size = sizeOf(revision.base.offsetsOf(change.base)) + sizeOf(revision.side.offsetsOf(change.side));
    return change.layoutOnly || size > MAX_CHARACTERS_READ
      ? []
      : revision.editsOf(change).map((edit) => ({ change, edit }));
  }),
);
