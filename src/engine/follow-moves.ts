/** Delivers edits along the moves, and merges what results. */
import { diffsOf, type TextDiff } from "../diff/text-diff.js";
import { type Chunk, isConflict } from "../merge/chunks.js";
import { mergeDiffs } from "../merge/merge-text.js";
import type { TextFile } from "../propagate/file.js";
import { propagate } from "../propagate/propagate.js";
import type { Propagation } from "../propagate/propagation.js";
import { hasContinuedLine } from "../syntax/plain/marks.js";
import { Lines } from "../text/lines.js";
import { type Pair, pairOf, SIDES, type Sides, sidesOf } from "../text/sides.js";
import { type Following, findMoves } from "./find-moves.js";
import { laterChecksFor, SyntaxMerger } from "./merge-by-syntax.js";

/** A file's two sides, once the propagation has rewritten them. */
export function migratedDiffs(propagation: Propagation, index: number): Pair<TextDiff> {
  const { diffs } = propagation.files[index];
  const texts = propagation.rewrites.rewritten(index);
  return texts ? diffsOf(diffs.ours.base, texts) : diffs;
}

/** Moves within a moved section are followed too, but not moves within those. */
function mergeSection(texts: Sides<string>, path: string, following: Following, isNested: boolean): readonly Chunk[] {
  const diffs = diffsOf(new Lines(texts.base), texts);
  const later = laterChecksFor(path, diffs, following);
  const chunks = mergeDiffs(diffs, "moved", later);
  if (isNested || !chunks.some(isConflict) || SIDES.some((side) => texts[side].includes("\0"))) return chunks;
  const file: TextFile = { paths: sidesOf(() => path), exists: sidesOf(() => true), diffs, charset: "utf-8" };
  const inner = followMoves([file], { ...following, observer: undefined }, true);
  const retried = inner.rewrites.placeholders.unfold(mergeDiffs(migratedDiffs(inner, 0), "moved", later));
  if (!retried.some(isConflict)) return retried;
  // A section is parsed by itself, which cannot show what a continued line is part of.
  const isParsable = later.referee && !SIDES.some((side) => hasContinuedLine(texts[side]));
  return isParsable ? new SyntaxMerger(path, diffs, following.outlines, later).improved(chunks, "moved") : chunks;
}

export function followMoves(files: readonly TextFile[], following: Following, isNested = false): Propagation {
  const sections = pairOf((mover) => findMoves(files, mover, following));
  following.observer?.phase?.("Carrying edits");
  return propagate(files, sections, (texts, path) => mergeSection(texts, path, following, isNested));
}
