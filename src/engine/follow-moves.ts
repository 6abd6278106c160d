/** Carries edits along the moves. Each section is merged as a small text of its own. */

import { diffsOf, type TextDiff, textsOf } from "../diff/text-diff.js";
import type { Extent, Section } from "../match/section.js";
import type { Chunk } from "../merge/chunks.js";
import type { MergedFile } from "../merge/merged-file.js";
import type { TextFile } from "../propagate/file.js";
import { propagate } from "../propagate/propagate.js";
import type { Propagation, SectionMerger } from "../propagate/propagation.js";
import { once } from "../text/collections.js";
import type { Sides } from "../text/sides.js";
import { changedSide, type Pair, pairOf, SIDES, sidesOf } from "../text/sides.js";
import { type Following, findMoves } from "./find-moves.js";
import { judgedAtDestination } from "./merge-section.js";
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
    (texts, { target }) => mergeBySyntax(mergedByText(texts, target)).chunks,
    new Set(),
  );
  const merged = mergeText(migratedDiffs(inner, 0));
  const unfolded = merged.withChunks(inner.rewrites.placeholders.unfold(merged.chunks));
  return unfolded.hasConflicts ? byText : unfolded;
}

const mergedByText = (texts: Sides<string>, target: Extent): MergedFile =>
  mergeText(diffsOf(target.text.part(texts.base), texts));

function mergeSection(texts: Sides<string>, section: Section, following: Following): readonly Chunk[] {
  const byText = followInnerMoves(mergedByText(texts, section.target), following);
  return changedSide(textsOf(byText.diffs)) ? byText.chunks : judgedAtDestination(mergeBySyntax(byText), section);
}

/** Finds the moves once. They can then be followed again, in files that have been frozen since and without some sections. */
export function moveFollower(
  files: readonly TextFile[],
  following: Following,
): (current: readonly TextFile[], withheld: ReadonlySet<string>) => Propagation {
  const sections = pairOf((mover) => findMoves(files, mover, following));
  const known = new Map<string, readonly Chunk[]>();
  const mergeOnce: SectionMerger = (texts, section) => {
    const key = JSON.stringify([section.target.file, section.target.start, texts]);
    return once(known, key, () => mergeSection(texts, section, following));
  };
  return (current, withheld) => {
    following.observer?.phase?.("Carrying edits");
    return propagate(current, sections, mergeOnce, withheld);
  };
}
