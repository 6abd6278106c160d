/** Finds a word of one text in another that was made from it. */
import { lazy } from "../text/collections.js";
import { Lines } from "../text/lines.js";
import type { Span } from "../text/span.js";
import { offsetsOfWord } from "../text/words.js";
import { TextDiff } from "./text-diff.js";

export class Alignment {
  private readonly diff = lazy(() => new TextDiff(new Lines(this.from), new Lines(this.to)));

  /** Where all the lines of `from` stand in `to`, if they do so once. */
  private readonly wholeAt = lazy(() => {
    const { from, to } = this;
    const at = from === to ? 0 : to.indexOf(from);
    return (at === 0 || to[at - 1] === "\n") && !to.includes(from, at + 1) ? at : -1;
  });

  /** `holdsAll` says that `to` is a merge into which `from` went, rather than what the other side wrote in its place. */
  constructor(
    private readonly from: string,
    private readonly to: string,
    private readonly holdsAll: boolean,
  ) {}

  /** Where a word begins now, or what replaced it. */
  startOf({ start, end }: Span): number | undefined {
    const { from, to } = this;
    const whole = this.wholeAt();
    if (whole >= 0) return whole + start;
    const word = from.slice(start, end);
    const offset = this.diff().offsetOf(start);
    if (!this.holdsAll || (offset !== undefined && to.startsWith(word, offset))) return offset;
    // A line that both sides changed may be too unlike either's to be paired with it.
    const [before, after] = [offsetsOfWord(from, word), offsetsOfWord(to, word)];
    return (before.length === after.length ? after[before.indexOf(start)] : undefined) ?? offset;
  }
}
