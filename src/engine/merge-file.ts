/** Merges one file, once the edits have followed their code into it or out of it. */
import { refereed } from "../check/referee.js";
import type { Versions } from "../check/review.js";
import { type Chunk, isConflict, settled } from "../merge/chunks.js";
import { chunksOf, mergeDiffs } from "../merge/merge-text.js";
import { MergedFile } from "../merge/merged-file.js";
import { withPreferences } from "../merge/preferences.js";
import type { Propagation } from "../propagate/propagation.js";
import { changedSide, otherSide, sidesOf } from "../text/sides.js";
import { deleterOf, explained, type FileMerge, mergeDeletedFile } from "./file-result.js";
import type { Following } from "./find-moves.js";
import { migratedDiffs } from "./follow-moves.js";
import { formatterAcrossMoves } from "./formatting.js";
import { laterChecksFor, SyntaxMerger } from "./merge-by-syntax.js";
import type { OpenFile } from "./open-files.js";

export function mergeFile(file: OpenFile, index: number, propagation: Propagation, following: Following): FileMerge {
  const { input, exists, isGenerated, mergedByGit } = file;
  const { settings, outlines } = following;
  const deleter = deleterOf(file);
  if (deleter) return mergeDeletedFile(propagation, index, deleter);
  const isRewritten = propagation.rewrites.isRewritten(index);
  const diffs = migratedDiffs(propagation, index);
  const texts = sidesOf((version) => (version === "base" ? diffs.ours.base : diffs[version].side).text);
  // Two files that were both added share no base by which to tell one side's changes from the other's.
  const grain = exists.base && !isGenerated ? "tokens" : "lines";
  const versions: Versions = { path: input.path, diffs, written: file.diffs, outlines };
  const only = isRewritten ? undefined : changedSide(texts);
  const known = only ? texts[only] : isRewritten ? undefined : mergedByGit;
  const isRefereed = grain === "tokens" && !input.frozen;
  if (known !== undefined)
    return {
      merged: new MergedFile(() => chunksOf(known, diffs), known),
      matchesGit: true,
      versions,
      isRefereed: isRefereed && !only,
    };

  const later = grain === "lines" ? {} : laterChecksFor(input.path, diffs, following);
  const byText = mergeDiffs(diffs, grain, later);
  const matchesGit = !isRewritten && !byText.some((chunk) => isConflict(chunk) || chunk.isCombined);
  const merger = isRefereed && !matchesGit ? new SyntaxMerger(input.path, diffs, outlines, later) : undefined;
  const improved = merger && changedSide(texts) === undefined ? merger.improved(byText, grain) : byText;
  const whole = withPreferences(propagation.rewrites.placeholders.unfold(improved), settings);
  const chunks = merger?.withoutFaults(whole, versions, matchesGit) ?? whole;
  // Layout that cannot follow its code is given up.
  const isStopped = (): boolean => refereed(new MergedFile(() => chunks), versions, false).hasConflicts;
  const formatter = merger && isRewritten ? formatterAcrossMoves(propagation, index, outlines) : undefined;
  const kept = formatter && isStopped() ? [settled(file.diffs[otherSide(formatter)].side.text, texts)] : chunks;
  return { merged: new MergedFile(() => kept), matchesGit, versions, isRefereed };
}

/** The file once the referee has seen it. `merged` is what the names stage made of it. */
export function finalMerge(
  before: FileMerge,
  merged: MergedFile | undefined,
  index: number,
  propagation: Propagation,
  following: Following,
): FileMerge {
  const { versions, isRefereed } = before;
  const isAsBefore = (own: MergedFile | undefined): boolean =>
    own === before.merged || (!own?.hasConflicts && own?.linesAs("ours").text === before.merged?.linesAs("ours").text);
  const matchesGit = !!before.matchesGit && isAsBefore(merged);
  if (!merged || !versions || (matchesGit && !isRefereed)) return { ...before, merged, matchesGit };
  const judged = isRefereed || !isAsBefore(merged) ? refereed(merged, versions, matchesGit) : merged;
  if (matchesGit && isAsBefore(judged)) return { ...before, merged: judged };
  const chunks = withPreferences(judged.chunks, following.settings).map(
    (chunk): Chunk => explained(chunk, index, propagation),
  );
  return { ...before, merged: new MergedFile(() => chunks), matchesGit: false };
}
