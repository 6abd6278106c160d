/** Carries edits along the moves. Each section is merged and refereed as a small file of its own. */
import { refereed } from "../check/referee.js";
import { diffsOf, type TextDiff, textsOf } from "../diff/text-diff.js";
import type { MergedFile } from "../merge/merged-file.js";
import type { TextFile } from "../propagate/file.js";
import { propagate } from "../propagate/propagate.js";
import type { Propagation } from "../propagate/propagation.js";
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
  const inner = carryEdits([file], { ...following, observer: undefined }, (merged) => merged);
  const merged = mergeText(migratedDiffs(inner, 0));
  const unfolded = merged.withChunks(inner.rewrites.placeholders.unfold(merged.chunks));
  return unfolded.hasConflicts ? byText : unfolded;
}

function carryEdits(
  files: readonly TextFile[],
  following: Following,
  withInnerMoves: (byText: MergedFile) => MergedFile,
): Propagation {
  const sections = pairOf((mover) => findMoves(files, mover, following));
  following.observer?.phase?.("Carrying edits");
  return propagate(files, sections, (texts, destination) => {
    const byText = withInnerMoves(mergeText(diffsOf(destination.part(texts.base), texts)));
    if (changedSide(textsOf(byText.diffs))) return byText.chunks;
    return refereed(mergeBySyntax(byText), { written: byText.diffs, matchesGit: false, isMoved: true }).chunks;
  });
}

export const followMoves = (files: readonly TextFile[], following: Following): Propagation =>
  carryEdits(files, following, (byText) => followInnerMoves(byText, following));
