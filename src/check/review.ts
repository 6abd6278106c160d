/** A merged text beside the versions that it came from. Whatever a check does not ask for is never worked out. */
import { Revision } from "../diff/revision.js";
import type { Outline, Outlines } from "../syntax/outline.js";
import { memoized } from "../text/collections.js";
import { Lines } from "../text/lines.js";
import type { Pair, Side, Version } from "../text/sides.js";
import { positionsIn, type Span } from "../text/span.js";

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
    private readonly path: string,
    private readonly outlines: Outlines,
  ) {
    this.lines = new Lines(text);
  }

  readonly outlineOf = (text: string): Outline | undefined => this.outlines.of(this.path, text);

  /** An outline of the result, or of an excerpt that has these of its lines. */
  resultAround(isWanted: (line: number) => boolean): Outline | undefined {
    return this.outlines.around(this.path, this.text, () => this.linesWhere(isWanted));
  }

  /** False if the result is sound wherever it differs from the base. */
  mayHaveErrors(): boolean {
    const changed = (): number[] =>
      this.toResult("base")
        .changes()
        .flatMap(({ side }) =>
          positionsIn({
            start: Math.max(0, this.lines.filledBefore(side.start)),
            end: this.lines.filledFrom(side.end) + 1,
          }),
        )
        .sort((a, b) => a - b);
    return this.outlines.mayHaveErrors(this.path, this.text, changed);
  }

  private linesWhere(test: (line: number) => boolean): number[] {
    return positionsIn({ start: 0, end: this.lines.count }).filter(test);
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
