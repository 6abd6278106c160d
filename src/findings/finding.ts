/**
 * What is wrong with a place in a merge, or in doubt there: a kind, and the facts that it needs.
 *
 * A finding is data until `report/` words it. Its `kind` is in the JSON, so a kind is never renamed.
 */

import type { Pair, Side } from "../text/sides.js";
import type { Span } from "../text/span.js";
import type { NameFinding } from "./names.js";

/** Two edits of one text that cannot both be applied. `by` is the side that did what the kind says. */
export type EditFinding =
  | { readonly kind: "same-lines" | "same-text" | "same-value" | "same-spot" | "touching" | "spacing" | "repeated" }
  | {
      readonly kind: "edited-and-deleted" | "added-to-deleted" | "rewrapped" | "reindented" | "swapped";
      readonly by: Side;
    };

/** What the referee holds against a merged text. */
export type RefereeFinding =
  | { readonly kind: "syntax-error" | "block-structure" | "crossed-wrappings" | "changed-role" | "fused-entries" }
  | { readonly kind: "changed-margins" | "reused-text"; readonly by: Side }
  | { readonly kind: "other-entry" | "nested-entry"; readonly written: string; readonly found: string }
  | { readonly kind: "other-heading"; readonly written: string | undefined; readonly found: string | undefined }
  | { readonly kind: "duplicate" | "unused-local"; readonly name: string }
  | { readonly kind: "shared-value"; readonly value: string }
  | { readonly kind: "wrong-count"; readonly count: number | string; readonly entries: number }
  | { readonly kind: "unreachable"; readonly what: "item" | "statement" }
  | {
      readonly kind: "rival-files";
      readonly claim: "declaration" | "version" | "name" | "last place";
      readonly value: string;
      readonly rival: string;
    }
  | { readonly kind: "missing-migration"; readonly name: string }
  | {
      readonly kind: "lock-file";
      readonly fault: "doubled" | "dangling" | "stale";
      readonly name: string;
      readonly command: string;
    };

/** Lines of one side's version of a file of the merge. Their place in the result is known only at the end. */
export interface Destination {
  readonly side: Side;
  readonly file: number;
  readonly lines: Span;
}

/** Why a file must stay as it is. */
export type Freeze = "left-to-git" | "name-in-conflict" | "name-or-kind" | "touched";

/** Why an edit stays behind although its code was found. */
export type MoveObstacle = Freeze | "in-conflict" | "commented-out" | "lone-bracket" | "encoding";

/** What the mover did with the code beside an insertion. */
export type Neighbour =
  | { readonly did: "move"; readonly to: Destination }
  | { readonly did: "rename"; readonly path: string }
  | { readonly did: "delete" | "nothing" };

export type MoveFinding =
  | { readonly kind: "moved-apart"; readonly from: string; readonly to: Pair<Destination> }
  | { readonly kind: "neighbours-parted"; readonly by: Side; readonly above: Neighbour; readonly below: Neighbour }
  | { readonly kind: "moved-and-deleted"; readonly by: Side; readonly from: string }
  | { readonly kind: "cannot-follow"; readonly to: Destination; readonly obstacle: MoveObstacle }
  | { readonly kind: "sources-differ"; readonly count: number; readonly from: readonly string[] };

export type FileFinding =
  | { readonly kind: "deleted-file"; readonly by: Side }
  | { readonly kind: "binary-file" | "large-file" | "left-to-git" | "touched" | "not-staged" }
  /** One path of a conflict over names, known only by its stages. `holder` is the side that has the file, if one does. */
  | { readonly kind: "contested-name"; readonly holder: Side | undefined }
  | { readonly kind: "folder-in-the-way"; readonly by: Side; readonly path: string }
  /** `elsewhere` is the other side's name for it, unless that side deleted it. */
  | { readonly kind: "renamed-file"; readonly by: Side; readonly from: string; readonly elsewhere: string | undefined }
  /** Git has no data on a conflict over names, modes or folders but its own message. */
  | { readonly kind: "tree"; readonly type: string; readonly message: string };

export type Finding = (EditFinding | RefereeFinding | MoveFinding | FileFinding | NameFinding) & {
  /** The file from which the code around it was moved. */
  readonly movedFrom?: string;
};
