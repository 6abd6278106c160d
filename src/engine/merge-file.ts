/** Merges one file, once the edits have followed their code into it or out of it. */

import { refereed } from "../check/referee.js";
import { textsOf } from "../diff/text-diff.js";
import { conflict, isConflict, settled } from "../merge/chunks.js";
import { chunksOf, mergeDiffs } from "../merge/merge-text.js";
import { MergedFile } from "../merge/merged-file.js";
import { type Preferences, withPreferences } from "../merge/preferences.js";
import { reasonFor } from "../merge/reasons.js";
import { withDependentsJoined, withWholeAdditions } from "../merge/whole-conflicts.js";
import type { Propagation } from "../propagate/propagation.js";
import { lockFileSuggestion } from "../suggest/lock-files.js";
import { accepted, withSuggestions } from "../suggest/suggest.js";
import { changedSide, otherSide } from "../text/sides.js";
import { deleterOf, explained, type FileMerge, loneBracketsLike, mergeDeletedFile } from "./file-result.js";
import { migratedDiffs } from "./follow-moves.js";
import { formatterAcrossMoves } from "./formatting.js";
import { mergeBySyntax, mergeText, needsMoreThanLines } from "./merge-versions.js";
import type { OpenFile } from "./open-files.js";
import type { EngineSettings } from "./settings.js";

/** Layout that cannot follow its code is given up. */
function withoutStrandedLayout(merged: MergedFile, index: number, propagation: Propagation): MergedFile {
  const { diffs: written } = propagation.files[index];
  const formatter = propagation.rewrites.isRewritten(index) ? formatterAcrossMoves(propagation, index) : undefined;
  if (!formatter || !refereed(merged, { written, matchesGit: false }).hasConflicts) return merged;
  return merged.withChunks([settled(written[otherSide(formatter)].side.text, textsOf(merged.diffs))]);
}

export function mergeFile(
  file: OpenFile,
  index: number,
  propagation: Propagation,
  settings: EngineSettings,
): FileMerge {
  const deleter = deleterOf(file);
  if (deleter) return mergeDeletedFile(propagation, index, deleter);
  const isRewritten = propagation.rewrites.isRewritten(index);
  const diffs = migratedDiffs(propagation, index);
  const only = isRewritten ? undefined : changedSide(textsOf(diffs));
  // Two files that were both added share no base by which to tell one side's changes from the other's.
  const hasBase = file.exists.base && !file.isGenerated;
  const isRefereed = hasBase && !file.frozen && !only;
  const known = only ? diffs[only].side.text : isRewritten ? undefined : file.mergedByGit;
  if (known !== undefined)
    return { merged: new MergedFile(diffs, () => chunksOf(known, diffs), known), matchesGit: true, isRefereed };

  const suggestion =
    file.exists.base && file.isGenerated && !file.frozen && !settings.favoured
      ? lockFileSuggestion(file.input.path, textsOf(diffs))
      : undefined;
  const byText = hasBase ? mergeText(diffs) : new MergedFile(diffs, () => mergeDiffs(diffs, "lines"));
  if (suggestion && (file.input.staysGits || byText.hasConflicts))
    return {
      merged: settings.accepts ? byText.withChunks([accepted(conflict(textsOf(diffs), ""), suggestion)]) : byText,
      suggestion,
    };
  if (!isRewritten && !needsMoreThanLines(byText)) return { merged: byText, matchesGit: true, isRefereed };
  const bySyntax = isRefereed ? mergeBySyntax(byText) : byText;
  const whole = bySyntax.withChunks(
    withPreferences(propagation.rewrites.placeholders.unfold(bySyntax.chunks), settings),
  );
  const merged = isRefereed ? withoutStrandedLayout(whole, index, propagation) : whole;
  // An edit may follow its code to just where Git puts it.
  if (isRewritten && !merged.hasConflicts && merged.result("ours").text === file.mergedByGit)
    return { merged, matchesGit: true, isRefereed };
  if (!hasBase || file.frozen || !merged.hasConflicts) return { merged, isRefereed };
  return {
    merged: withSuggestions(merged.withChunks(withWholeAdditions(merged.chunks, loneBracketsLike(file)))),
    isRefereed,
  };
}

/** The file once the referee has seen it. `merged` is what the names stage made of it. */
export function refereeFile(
  before: FileMerge,
  merged: MergedFile | undefined,
  index: number,
  propagation: Propagation,
  preferences: Preferences,
): FileMerge {
  const file = propagation.files[index];
  const isAsBefore = (own: MergedFile | undefined): boolean =>
    own === before.merged || (!own?.hasConflicts && own?.result("ours") === before.merged?.result("ours"));
  const matchesGit = !!before.matchesGit && isAsBefore(merged);
  if (!merged || deleterOf(file) || (matchesGit && !before.isRefereed)) return { ...before, merged, matchesGit };
  const judged =
    before.isRefereed || !isAsBefore(merged) ? refereed(merged, { written: file.diffs, matchesGit }) : merged;
  if (matchesGit && isAsBefore(judged)) return { ...before, merged: judged };
  const open = withPreferences(judged.chunks, preferences).map((chunk) => explained(chunk, index, propagation));
  const chunks = (file.isGenerated ? open : withDependentsJoined(open, loneBracketsLike(file))).map((chunk) =>
    isConflict(chunk) ? { ...chunk, reason: reasonFor(chunk) } : chunk,
  );
  return { ...before, merged: judged.withChunks(chunks), matchesGit: false };
}
