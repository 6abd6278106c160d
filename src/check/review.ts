/** A merged file beside the versions that it came from. Whatever a check does not ask for is never worked out. */
import type { TextDiff } from "../diff/text-diff.js";
import type { MergedFile } from "../merge/merged-file.js";
import type { Outline, Outlines } from "../syntax/outline.js";
import type { Lines } from "../text/lines.js";
import type { Pair, Side, Version } from "../text/sides.js";
import type { Replacement, Span } from "../text/span.js";

/** Characters of the result. */
export interface Fault extends Span {
  readonly reason: string;
  /** It is an entry that one side wrote, which can simply be left out. */
  readonly isOneSided?: boolean;
  /** Where Git merges cleanly, it is only a warning. */
  readonly isDoubt?: boolean;
  readonly repair?: { readonly description: string; readonly replacements: readonly Replacement[] };
}

export interface Versions {
  readonly path: string;
  /** These hold the edits that followed moves, at their destinations. */
  readonly diffs: Pair<TextDiff>;
  /** The sides' own. */
  readonly written: Pair<TextDiff>;
  readonly outlines: Outlines;
}

export class Review {
  readonly lines: Lines;
  readonly diffs: Pair<TextDiff>;
  readonly written: Pair<TextDiff>;

  /** The result is read with `reader`'s half of each conflict. `matchesGit` says that a merge by lines gives it. */
  constructor(
    readonly merged: MergedFile,
    readonly reader: Side,
    private readonly versions: Versions,
    readonly matchesGit: boolean,
  ) {
    this.lines = merged.linesAs(reader);
    this.diffs = versions.diffs;
    this.written = versions.written;
  }

  readonly outlineOf = (text: string): Outline | undefined => this.versions.outlines.of(this.versions.path, text);

  get result(): Outline | undefined {
    return this.outlineOf(this.lines.text);
  }

  outline(version: Version): Outline | undefined {
    return this.outlineOf((version === "base" ? this.diffs.ours.base : this.diffs[version].side).text);
  }

  /** Where a character of a side's version stands in the result. */
  offsetOf(side: Side, start: number): number | undefined {
    const offset = this.merged.startOf(side, { start, end: start + 1 }, this.reader);
    return offset !== undefined && this.lines.text[offset] === this.diffs[side].side.text[start] ? offset : undefined;
  }
}
