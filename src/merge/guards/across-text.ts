/** The guards that compare edits anywhere in a text. */
import type { Revision } from "../../diff/revision.js";
import type { Pair } from "../../text/sides.js";
import { addedTwice } from "./added-twice.js";
import { editsCommentedOut, linesOutOfMargin } from "./margins.js";
import { removedButUsed } from "./removed-names.js";
import type { Suspicion } from "./suspicion.js";
import { editsBesideTrades } from "./trades.js";
import { brokenWrappings } from "./wrappings.js";

/** A moved section counts as one contested region, so there even a statement must not be added twice. */
export const suspicionsIn = (revisions: Pair<Revision>, isMovedSection: boolean): Suspicion[] => [
  ...removedButUsed(revisions),
  ...addedTwice(revisions, isMovedSection),
  ...editsBesideTrades(revisions),
  ...linesOutOfMargin(revisions),
  ...editsCommentedOut(revisions),
  ...brokenWrappings(revisions),
];
