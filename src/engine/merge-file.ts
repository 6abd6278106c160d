/** Merges one file, once the edits have followed their code into it or out of it. */
import { isConflict, settled } from "../merge/chunks.js";
import { mergeRevisions } from "../merge/merge-text.js";
import { withPreferences } from "../merge/preferences.js";
import type { Migration } from "../propagate/migration.js";
import { changedSide, otherSide, sidesOf } from "../text/sides.js";
import { deleterOf, explained, type MergedFile, mergeDeletedFile } from "./file-result.js";
import type { Following } from "./find-moves.js";
import { migratedRevisions } from "./follow-moves.js";
import { formatterAcrossMoves } from "./formatting.js";
import { laterChecksFor, SyntaxMerger } from "./merge-by-syntax.js";
import type { OpenFile } from "./open-files.js";

export function mergeFile(
  file: OpenFile,
  index: number,
  migration: Migration,
  { settings, outlines, warn }: Following,
): MergedFile {
  const { input, exists, isGenerated, mergedByGit } = file;
  const deleter = deleterOf(file);
  if (deleter) return mergeDeletedFile(migration, index, deleter);
  const isRewritten = migration.rewrites.isRewritten(index);
  const revisions = migratedRevisions(migration, index);
  const texts = sidesOf((version) => (version === "base" ? revisions.ours.base : revisions[version].side).text);
  const only = isRewritten ? undefined : changedSide(texts);
  if (only) return { chunks: [settled(texts[only])], isGits: true };

  // Two files that were both added share no base by which to tell one side's changes from the other's.
  const grain = exists.base && !isGenerated ? "tokens" : "lines";
  const later = grain === "lines" ? {} : laterChecksFor(input.path, revisions, settings);
  const isKnown = !isRewritten && mergedByGit !== undefined;
  const byText = isKnown ? [settled(mergedByGit)] : mergeRevisions(revisions, grain, later);
  const isGits = !isRewritten && !byText.some((chunk) => isConflict(chunk) || chunk.fine);
  const merger = later.referee && !input.frozen ? new SyntaxMerger(input.path, revisions, outlines, later) : undefined;
  const isTwoSided = changedSide(texts) === undefined;
  const improved = merger && !isGits && isTwoSided ? merger.improved(byText, grain) : byText;
  const whole = withPreferences(migration.rewrites.placeholders.unfold(improved), settings);
  const refereed = merger?.refereed(whole, file.revisions, isGits, ({ start, reason }, { lines }) =>
    warn(`${input.path}:${lines.lineAt(start) + 1}: ${reason}`),
  );
  // Layout that cannot follow its code is given up.
  const formatter =
    merger && isRewritten && refereed?.some(isConflict) ? formatterAcrossMoves(migration, index, outlines) : undefined;
  if (formatter) return { chunks: [settled(file.revisions[otherSide(formatter)].side.text)] };
  const chunks = withPreferences(refereed ?? whole, settings).map((chunk) => explained(chunk, index, migration));
  return { chunks, isGits: isGits && (refereed ?? whole) === whole };
}
