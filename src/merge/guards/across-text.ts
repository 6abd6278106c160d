/** The guards that compare edits anywhere in a text. */
import type { TextDiff } from "../../diff/text-diff.js";
import type { Pair } from "../../text/sides.js";
import { addedTwice } from "./added-twice.js";
import { editsCommentedOut, linesOutOfMargin } from "./margins.js";
import { removedButUsed } from "./removed-names.js";
import type { Suspicion } from "./suspicion.js";
import { editsBesideSwaps } from "./swaps.js";
import { brokenWrappings } from "./wrappings.js";

/** The later stages that will see the result. A guard that guesses at what one of them knows stands aside for it. */
export interface LaterChecks {
  readonly referee?: boolean;
  readonly names?: boolean;
}

/** A moved section counts as one contested region, so there even a statement must not be added twice. */
export const suspicionsIn = (diffs: Pair<TextDiff>, isMovedSection: boolean, later: LaterChecks): Suspicion[] => [
  ...(later.names ? [] : removedButUsed(diffs)),
  ...(later.referee && !isMovedSection ? [] : addedTwice(diffs, isMovedSection)),
  ...editsBesideSwaps(diffs),
  ...linesOutOfMargin(diffs),
  ...editsCommentedOut(diffs),
  ...brokenWrappings(diffs),
];
