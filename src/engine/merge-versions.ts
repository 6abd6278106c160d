/** The way of one text, be it a file or a moved section: by text, by lists where that conflicts, and past a formatter. */

import { refereed } from "../check/referee.js";
import { diffsOf, type TextDiff, textsOf, versionsOf } from "../diff/text-diff.js";
import { isConflict, settled } from "../merge/chunks.js";
import { byContent } from "../merge/lists/layout.js";
import type { ListMode } from "../merge/lists/merge-lists.js";
import { mergeLists } from "../merge/lists/merge-lists.js";
import { withSources } from "../merge/lists/sources.js";
import { mergeDiffs } from "../merge/merge-text.js";
import { MergedFile } from "../merge/merged-file.js";
import { Document } from "../syntax/document.js";
import type { List } from "../syntax/lists.js";
import { memoizedWeakly, sum } from "../text/collections.js";
import { changedSide, otherSide, type Pair, SIDES, type Side, type Sides, VERSIONS } from "../text/sides.js";
import { lettersOf } from "../text/words.js";
import { changesOnlyLayout } from "./formatting.js";

export const needsMoreThanLines = ({ chunks }: MergedFile): boolean =>
  chunks.some((chunk) => isConflict(chunk) || chunk.isCombined);

/** How much a person would have to settle, with what the referee faults. */
const sizeInConflict = memoizedWeakly((merged: MergedFile): number => {
  const { chunks } = refereed(merged, { written: merged.diffs, matchesGit: false });
  return sum(chunks.filter(isConflict), ({ sides }) => 1 + lettersOf(sides.ours + sides.theirs).length);
});

const isOpen = (merged: MergedFile): boolean => merged.hasConflicts || sizeInConflict(merged) > 0;

/** Undefined if entries settle nothing that text did not. */
function mergeByEntries(byText: MergedFile, tops: Sides<List>, mode: ListMode): MergedFile | undefined {
  const { diffs } = byText;
  const rewritten = mergeLists(diffs, tops, mode);
  const [texts, rest] = [textsOf(diffs), rewritten.texts];
  const isWhole = (text: string): boolean => text === "" || text.endsWith("\n");
  if (
    VERSIONS.every((version) => rest[version] === texts[version]) ||
    !VERSIONS.every((version) => isWhole(rest[version]))
  )
    return undefined;
  const chunks = mergeDiffs(diffsOf(diffs.ours.base.revised(rest.base), rest), "tokens");
  return byText.withChunks(withSources(chunks, rewritten.shared, byText));
}

/** On a tie, prefer the merge that only the referee rejects: its reason is more specific. */
const isBetter = (next: MergedFile, best: MergedFile): boolean =>
  sizeInConflict(next) < sizeInConflict(best) + Number(best.hasConflicts && !next.hasConflicts);

function mergeListsWhereTextConflicts(byText: MergedFile): MergedFile {
  const readings = isOpen(byText) ? Document.readingsOf(versionsOf(byText.diffs)) : [];
  return readings.reduce((best, tops) => {
    const byEntries = isOpen(best) ? mergeByEntries(byText, tops, "proved") : undefined;
    return byEntries && isBetter(byEntries, best) ? byEntries : best;
  }, byText);
}

/** Where one side only ran a formatter, the result says just what the other says, in as much of the new layout as carries over. */
function keepFormattersLayout(byText: MergedFile, formatter: Side): MergedFile {
  const edited = byText.diffs[otherSide(formatter)].side;
  const saysTheSame = (merged: MergedFile): boolean =>
    !merged.hasConflicts && merged.result("ours").normalized() === edited.normalized();
  if (saysTheSame(byText)) return byText;
  const byEntries = mergeByEntries(byText, Document.readingsOf(versionsOf(byText.diffs))[0], "layout");
  if (byEntries && saysTheSame(byEntries)) return byEntries;
  return byText.withChunks(withSources([settled(edited.text)], [], byText));
}

export const mergeText = (diffs: Pair<TextDiff>): MergedFile =>
  new MergedFile(diffs, () => mergeDiffs(diffs, "tokens"));

/** Settles by syntax what the merge of text left open, or got wrong. */
export function mergeBySyntax(byText: MergedFile): MergedFile {
  if (changedSide(textsOf(byText.diffs))) return byText;
  const formatter = SIDES.find((side) => changesOnlyLayout(byText.diffs[side]));
  return formatter ? keepFormattersLayout(byText, formatter) : mergeListsWhereTextConflicts(byText);
}

/** Halves that differ only in layout that has no meaning are no conflict. Which stays must not depend on whose it is. */
export function withSameCodeSettled(merged: MergedFile): MergedFile {
  const ours = merged.result("ours");
  const chunks = merged.inResult("ours").map(({ chunk, start, end }) => {
    if (
      !isConflict(chunk) ||
      chunk.sides.ours === chunk.sides.theirs ||
      lettersOf(chunk.sides.ours) !== lettersOf(chunk.sides.theirs)
    )
      return chunk;
    const theirs = ours.revised(ours.text.slice(0, start) + chunk.sides.theirs + ours.text.slice(end));
    const isSame =
      [ours, theirs].every((own) => own.errors().length === 0) && ours.normalized() === theirs.normalized();
    return isSame ? settled(chunk.sides[byContent(chunk.sides)], chunk.source, true) : chunk;
  });
  return merged.withChunks(chunks);
}
