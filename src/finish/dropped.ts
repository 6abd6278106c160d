/** Finds the changes of one side that our own merge settles, and that a resolution lacks. It reads only text. */

import { TextDiff } from "../diff/text-diff.js";
import type { ResolutionFault } from "../findings/resolution.js";
import { withLineFeeds } from "../merge/marked-text.js";
import type { Located } from "../report/report.js";
import { placeOf, wholeFile } from "../report/report.js";
import { groupBy, lazy } from "../text/collections.js";
import { asWholeLines, isBlankText, Lines, splitLines } from "../text/lines.js";
import type { Pair, Side, Sides } from "../text/sides.js";
import { otherSide, SIDES } from "../text/sides.js";
import type { Span } from "../text/span.js";
import { overlap, sizeOf } from "../text/span.js";
import { mentions, wordSimilarity, wordsOf } from "../text/words.js";

/** A file in which the resolution differs from our own merge. A version that does not exist is "". */
export interface ResolvedText {
  readonly path: string;
  /** As each side has it. */
  readonly own: Pair<string>;
  /** Our merge, with each side's half of the conflicts. Undefined if the user has the whole file to decide. */
  readonly settled: Pair<string> | undefined;
  readonly text: string;
  /** What our repairs wrote, and each side's halves, which take renamings. Lacking those is a matter for the check of names. */
  readonly rewritten: Pair<string>;
}

/** A line that was carried by hand keeps at least this share of its words. */
const MIN_LIKENESS = 0.5;

const linesOf = (text: string): Lines => new Lines(asWholeLines(withLineFeeds(text)));
const filledLines = (text: string): string[] => splitLines(text).flatMap((line) => line.trim() || []);
/** Separators come and go with a neighbour that is in conflict, and quotes and brackets with a formatter. A call's `()` counts. */
const withoutLayout = (text: string): string => text.replace(/(\(\))|[\s,;(){}]/g, "$1").replaceAll("'", '"');

function counter(text: string): (line: string) => number {
  const groups = groupBy(filledLines(text), (line) => line);
  return (line) => groups.get(line)?.length ?? 0;
}

/** The lines that the person put in a file, beyond all that our merge has there and that `keeper` had. */
function linesByHand({ own, settled, text }: ResolvedText, keeper: Side): string[] {
  const [has, ...known] = [text, own[keeper], settled?.ours ?? "", settled?.theirs ?? ""].map(counter);
  return filledLines(text).filter((line) => known.every((count) => has(line) > count(line)));
}

/** Whether most of the lines that are lacking stand elsewhere, perhaps reworded, with the words that the change brought. */
function standElsewhere(lacking: readonly string[], removed: string, byHand: readonly string[]): boolean {
  const old = new Set(wordsOf(removed));
  const standsElsewhere = (line: string): boolean => {
    const brought = wordsOf(line).filter((word) => !old.has(word));
    const isLike = (other: string): boolean =>
      brought.length > 0 &&
      brought.every((word) => mentions(other, word)) &&
      wordSimilarity(line, other) >= MIN_LIKENESS;
    return byHand.some((other) => withoutLayout(other) === withoutLayout(line) || isLike(other));
  };
  const telling = lacking.filter((line) => wordsOf(line).length > 0);
  return telling.length > 0 && 2 * telling.filter(standsElsewhere).length >= telling.length;
}

/** The other side's changes, in places where the resolution still has just what `keeper` had. */
function droppedFrom(file: ResolvedText, keeper: Side, byHand: () => readonly string[]): Located<ResolutionFault>[] {
  if (!file.settled) return [];
  const own = linesOf(file.own[keeper]);
  const [toSettled, toResolved] = [file.settled[keeper], file.text].map((text) => new TextDiff(own, linesOf(text)));
  const [inSettled, inResolved, inRewritten] = [file.settled[keeper], file.text, file.rewritten[keeper]].map(counter);
  const isReworded = (lines: Span): boolean =>
    toResolved
      .changesTouching(lines)
      .some(({ base, layoutOnly }) => !layoutOnly && (sizeOf(lines) === 0 ? sizeOf(base) === 0 : overlap(base, lines)));

  return toSettled.changes().flatMap((change) => {
    const [removed, added] = [own.slice(change.base), toSettled.side.slice(change.side)];
    if (withoutLayout(removed) === withoutLayout(added) || isReworded(change.base)) return [];
    const lacking = filledLines(added).filter((line) => inResolved(line) < inSettled(line) && inRewritten(line) === 0);
    const old = filledLines(removed);
    const lacksMost = 2 * lacking.length > filledLines(added).filter((line) => !old.includes(line)).length;
    const isDropped = isBlankText(added)
      ? old.some((line) => inResolved(line) > inSettled(line))
      : lacksMost && !standElsewhere(lacking, removed, byHand());
    const place = file.text === "" ? wholeFile(file.path) : placeOf(file.path, toResolved.linesFor(change.base));
    return isDropped ? { ...place, finding: { kind: "dropped", by: otherSide(keeper), removed, added } } : [];
  });
}

export const droppedChanges = (files: readonly ResolvedText[]): Located<ResolutionFault>[] =>
  SIDES.flatMap((keeper) => {
    const byHand = lazy(() => files.flatMap((file) => linesByHand(file, keeper)));
    return files.flatMap((file) => droppedFrom(file, keeper, byHand));
  });

/** The sides none of whose own lines in a conflict the resolution has. */
export function halvesLeftOut(texts: Sides<string>, resolved: string): Side[] {
  const has = counter(resolved);
  return SIDES.filter((side) => {
    const elsewhere = new Set(filledLines(texts.base + texts[otherSide(side)]));
    const written = filledLines(texts[side]).filter((line) => !elsewhere.has(line) && wordsOf(line).length > 0);
    const hasOtherHalf = filledLines(texts[otherSide(side)]).every((line) => has(line) > 0);
    return written.length > 0 && hasOtherHalf && written.every((line) => has(line) === 0);
  });
}
