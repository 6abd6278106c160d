/** A merged text beside the versions that it came from. Whatever a check does not ask for is never worked out. */

import type { Edit } from "../diff/edits.js";
import type { TextDiff } from "../diff/text-diff.js";
import type { Change } from "../findings/changes.js";
import { isConflict } from "../merge/chunks.js";
import type { Fault } from "../merge/fault.js";
import type { MergedFile } from "../merge/merged-file.js";
import type { Document } from "../syntax/document.js";
import type { Pair, Side } from "../text/sides.js";
import type { Replacement } from "../text/span.js";

export interface RepairableFault extends Fault {
  readonly repair?: { readonly change: Change; readonly replacements: readonly Replacement[] };
}

export type Check = (review: Review) => readonly RepairableFault[];

/** How a merged text came to be. */
export interface Circumstances {
  /** The sides' own changes, before any followed a move. */
  readonly written: Pair<TextDiff>;
  /** A merge by lines gives the same. */
  readonly matchesGit: boolean;
  /** It is a moved section, in which nobody has seen the two sides' changes together. */
  readonly isMoved?: boolean;
  /** A place in the editor's version of a moved section, as it stood at the source. A comment may have begun elsewhere there. */
  readonly asWritten?: (side: Side, offset: number) => { document: Document; offset: number } | undefined;
}

export class Review {
  readonly diffs: Pair<TextDiff>;

  /** The result is read with `reader`'s half of each conflict. */
  constructor(
    readonly merged: MergedFile,
    readonly reader: Side,
    readonly circumstances: Circumstances,
  ) {
    this.diffs = merged.diffs;
  }

  get result(): Document {
    return this.merged.result(this.reader);
  }

  /** A side's edits, bar those of changes that only indent lines anew. */
  editsOf(side: Side): Edit[] {
    const diff = this.diffs[side];
    return diff.changes().flatMap((change) => (change.layoutOnly ? [] : diff.editsOf(change)));
  }

  /** Whether both sides changed the lines at an offset of the result. */
  isCombined(start: number): boolean {
    return this.merged
      .chunksIn({ start, end: start + 1 }, this.reader)
      .some((chunk) => !isConflict(chunk) && chunk.isCombined);
  }

  /** Where a character of a side's version stands in the result. */
  offsetOf(side: Side, start: number): number | undefined {
    const offset = this.merged.startOf(side, { start, end: start + 1 }, this.reader);
    return offset !== undefined && this.result.text[offset] === this.diffs[side].side.text[start] ? offset : undefined;
  }
}
