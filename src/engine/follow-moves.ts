/** Carries edits along the moves. Each section is merged and refereed as a small file of its own. */

import { refereed } from "../check/referee.js";
import { diffsOf, type TextDiff, textsOf } from "../diff/text-diff.js";
import type { Chunk } from "../merge/chunks.js";
import type { MergedFile } from "../merge/merged-file.js";
import type { TextFile } from "../propagate/file.js";
import { propagate } from "../propagate/propagate.js";
import type { Propagation, SectionMerger } from "../propagate/propagation.js";
import type { Document } from "../syntax/document.js";
import { memoizedWeakly, once } from "../text/collections.js";
import { changedSide, type Pair, pairOf, SIDES, sidesOf } from "../text/sides.js";
import { type Following, findMoves } from "./find-moves.js";
import { mergeBySyntax, mergeText } from "./merge-versions.js";

/** A file's two sides, once edits have been carried into it and out of it. */
export function migratedDiffs(propagation: Propagation, index: number): Pair<TextDiff> {
  const { diffs } = propagation.files[index];
  const texts = propagation.rewrites.rewritten(index);
  return texts ? diffsOf(diffs.ours.base, texts) : diffs;
}

/** Moves within a moved section are followed too, but not moves within those. */
function followInnerMoves(byText: MergedFile, following: Following): MergedFile {
  const { diffs } = byText;
  if (!byText.hasConflicts || SIDES.some((side) => diffs[side].side.text.includes("\0"))) return byText;
  const file: TextFile = { paths: sidesOf(() => ""), exists: sidesOf(() => true), diffs, charset: "utf-8" };
  const sections = pairOf((mover) => findMoves([file], mover, { ...following, observer: undefined }));
  const inner = propagate(
    [file],
    sections,
    sectionMerger((merged) => merged),
    new Set(),
  );
  const merged = mergeText(migratedDiffs(inner, 0));
  const unfolded = merged.withChunks(inner.rewrites.placeholders.unfold(merged.chunks));
  return unfolded.hasConflicts ? byText : unfolded;
}

const sectionMerger =
  (withInnerMoves: (byText: MergedFile) => MergedFile): SectionMerger =>
  (texts, destination) => {
    const byText = withInnerMoves(mergeText(diffsOf(destination.part(texts.base), texts)));
    if (changedSide(textsOf(byText.diffs))) return byText.chunks;
    return refereed(mergeBySyntax(byText), { written: byText.diffs, matchesGit: false, isMoved: true }).chunks;
  };

/** Finds the moves once. They can then be followed again, in files that have been frozen since and without some sections. */
export function moveFollower(
  files: readonly TextFile[],
  following: Following,
): (current: readonly TextFile[], withheld: ReadonlySet<string>) => Propagation {
  const sections = pairOf((mover) => findMoves(files, mover, following));
  const merge = sectionMerger((byText) => followInnerMoves(byText, following));
  const known = memoizedWeakly((_destination: Document) => new Map<string, readonly Chunk[]>());
  const mergeOnce: SectionMerger = (texts, destination) =>
    once(known(destination), JSON.stringify(texts), () => merge(texts, destination));
  return (current, withheld) => {
    following.observer?.phase?.("Carrying edits");
    return propagate(current, sections, mergeOnce, withheld);
  };
}
