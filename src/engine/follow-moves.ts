/** Delivers edits along the moves, and merges what results. */
import { revisionsOf } from "../diff/revision.js";
import { type Chunk, isConflict } from "../merge/chunks.js";
import { type Grain, mergeRevisions } from "../merge/merge-text.js";
import type { TextFile } from "../propagate/file.js";
import type { Migration } from "../propagate/migration.js";
import { propagate } from "../propagate/propagate.js";
import { Lines } from "../text/lines.js";
import { pairOf, SIDES, type Sides, sidesOf } from "../text/sides.js";
import { type Following, findMoves } from "./find-moves.js";

/** A file's chunks, once the migration has rewritten it. */
export function mergeMigrated(
  files: readonly TextFile[],
  index: number,
  migration: Migration,
  grain: Grain,
): readonly Chunk[] {
  const { revisions } = files[index];
  const texts = migration.workbench.rewritten(index);
  return migration.workbench.placeholders.unfold(
    mergeRevisions(texts ? revisionsOf(revisions.ours.base, texts) : revisions, grain),
  );
}

/** Moves within a moved section are followed too, but not moves within those. */
function mergeSection(texts: Sides<string>, following: Following, isNested: boolean): readonly Chunk[] {
  const revisions = revisionsOf(new Lines(texts.base), texts);
  const chunks = mergeRevisions(revisions, "moved");
  if (isNested || !chunks.some(isConflict) || SIDES.some((side) => texts[side].includes("\0"))) return chunks;
  const files: TextFile[] = [
    { paths: sidesOf(() => "the section"), exists: sidesOf(() => true), revisions, charset: "utf-8" },
  ];
  const retried = mergeMigrated(files, 0, followMoves(files, { ...following, observer: undefined }, true), "moved");
  return retried.some(isConflict) ? chunks : retried;
}

export function followMoves(files: readonly TextFile[], following: Following, isNested = false): Migration {
  const sections = pairOf((mover) => findMoves(files, mover, following));
  following.observer?.phase?.("Carrying edits");
  return propagate(files, sections, (texts) => mergeSection(texts, following, isNested));
}
