/** A merged text beside the versions that it came from. Whatever a check does not ask for is never worked out. */
import { Revision } from "../diff/revision.js";
import type { Outline } from "../syntax/outline.js";
import { memoized } from "../text/collections.js";
import { Lines } from "../text/lines.js";
import type { Pair, Side, Version } from "../text/sides.js";
import type { Span } from "../text/span.js";

/** Characters of the result. */
export interface Fault extends Span {
  readonly reason: string;
  /** It is an entry that one side wrote, which can simply be left out. */
  readonly isOneSided?: boolean;
}

export class Review {
  readonly lines: Lines;
  readonly toResult = memoized((version: Version) => new Revision(this.linesOf(version), this.lines));
  readonly fromResult = memoized((version: Version) => new Revision(this.lines, this.linesOf(version)));

  /** `revisions` hold the edits that followed moves, at their destinations. `written` are the sides' own. */
  constructor(
    readonly text: string,
    readonly revisions: Pair<Revision>,
    readonly written: Pair<Revision>,
    readonly outlineOf: (text: string) => Outline | undefined,
  ) {
    this.lines = new Lines(text);
  }

  get result(): Outline | undefined {
    return this.outlineOf(this.text);
  }

  linesOf(version: Version): Lines {
    return version === "base" ? this.revisions.ours.base : this.revisions[version].side;
  }

  outline(version: Version): Outline | undefined {
    return this.outlineOf(this.linesOf(version).text);
  }

  /** Whether the result differs from a side within some of its lines, which it does where the other side changed it. */
  differsFrom(side: Side, lines: Span): boolean {
    return this.fromResult(side).changesTouching(lines).length > 0;
  }
}
