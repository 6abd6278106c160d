/** Merges one file, once the edits have followed their code into it or out of it. */

import { hasEqualHalves } from "../check/halves.js";
import { lockFaults } from "../check/lock-files.js";
import { refereed, withBrokenBlocksDisputed } from "../check/referee.js";
import { applyEdits } from "../diff/edits.js";
import { textsOf } from "../diff/text-diff.js";
import type { Finding } from "../findings/finding.js";
import { isConflict, settled } from "../merge/chunks.js";
import { chunksOf, mergeDiffs } from "../merge/merge-text.js";
import { MergedFile } from "../merge/merged-file.js";
import { type Preferences, withPreferences } from "../merge/preferences.js";
import { trueFindingOf } from "../merge/true-findings.js";
import { withDependentsJoined, withWholeAdditions } from "../merge/whole-conflicts.js";
import type { Propagation } from "../propagate/propagation.js";
import { lockFileSuggestion } from "../suggest/lock-files.js";
import { accepted, withSuggestions } from "../suggest/suggest.js";
import { packageManagerOf } from "../syntax/lock-files.js";
import { changedSide, otherSide, pairOf } from "../text/sides.js";
import { contains, overlap } from "../text/span.js";
import { deleterOf, explained, type FileMerge, loneBracketsLike, mergeDeletedFile } from "./file-result.js";
import { migratedDiffs } from "./follow-moves.js";
import { formatterAcrossMoves } from "./formatting.js";
import { lineMergeOf } from "./line-merge.js";
import { mergeBySyntax, mergeText, needsMoreThanLines, withSameCodeSettled } from "./merge-versions.js";
import type { OpenFile } from "./open-files.js";
import type { EngineSettings } from "./settings.js";
import { withSoundConflicts } from "./sound-conflicts.js";

/** Layout that cannot follow its code is given up. */
function withoutStrandedLayout(merged: MergedFile, index: number, propagation: Propagation): MergedFile {
  const { diffs: written } = propagation.files[index];
  const formatter = propagation.rewrites.isRewritten(index) ? formatterAcrossMoves(propagation, index) : undefined;
  if (!formatter || !refereed(merged, { written, matchesGit: false }).hasConflicts) return merged;
  return merged.withChunks([settled(written[otherSide(formatter)].side.text, textsOf(merged.diffs))]);
}

/** An edit that followed its code away still shows in its side's half of a conflict at the old place. */
function withOwnEdits(merged: MergedFile, index: number, { rewrites }: Propagation): MergedFile {
  if (!merged.hasConflicts || !rewrites.isRewritten(index)) return merged;
  const edits = pairOf((side) => rewrites.draft(index, side).revertedEdits());
  return merged.withChunks(
    merged.chunks.map((chunk, at) => {
      if (!isConflict(chunk)) return chunk;
      const withEdits = pairOf((side) => {
        const span = merged.inVersion(side)[at];
        const inside = edits[side].filter((edit) => overlap(span, edit) && contains(span, edit));
        return applyEdits(merged.diffs[side].side.text, span, inside);
      });
      const [before, after] = [chunk.source, { ...chunk.source, ...withEdits }].map(
        (sides) => rewrites.placeholders.flatten({ ...chunk, sides }).sides,
      );
      const halves = pairOf((side) => (chunk.sides[side] === before[side] ? after[side] : chunk.sides[side]));
      return { ...chunk, sides: { ...chunk.sides, ...halves } };
    }),
  );
}

/** The conflicts as the user is to get them: sound, and then settled as far as they asked for that. */
function withFinalConflicts(
  merged: MergedFile,
  file: OpenFile,
  index: number,
  propagation: Propagation,
  preferences: Preferences,
): FileMerge {
  const asShown = (own: MergedFile): MergedFile => withOwnEdits(own, index, propagation);
  const sound =
    file.frozen || file.isGenerated ? merged : withSoundConflicts(merged, file.diffs, () => lineMergeOf(file), asShown);
  const shown = asShown(sound ?? merged);
  const open = !sound && shown.chunks.some(hasEqualHalves) ? merged : shown;
  const chunks = withPreferences(open.chunks, preferences);
  return { merged: open.withChunks(chunks), open: chunks === open.chunks ? undefined : open, isUnsound: !sound };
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
  const byText = hasBase && !file.frozen ? mergeText(diffs) : new MergedFile(diffs, () => mergeDiffs(diffs, "lines"));
  if (suggestion && (file.input.keepsGitConflict || byText.hasConflicts))
    return {
      merged: settings.accepts
        ? byText.withChunks([accepted({ sides: textsOf(diffs), source: textsOf(diffs) }, suggestion)])
        : byText,
      suggestion,
    };
  if (!isRewritten && !needsMoreThanLines(byText)) return { merged: byText, matchesGit: true, isRefereed };
  const bySyntax = isRefereed ? mergeBySyntax(byText) : byText;
  const whole = bySyntax.withChunks(propagation.rewrites.placeholders.unfold(bySyntax.chunks));
  const merged = isRefereed ? withoutStrandedLayout(whole, index, propagation) : whole;
  // An edit may follow its code to just where Git puts it.
  if (isRewritten && !merged.hasConflicts && merged.result("ours").text === file.mergedByGit)
    return { merged, matchesGit: true, isRefereed };
  if (file.frozen || !merged.hasConflicts) return { merged, isRefereed };

  const redrawn = hasBase
    ? withSameCodeSettled(merged.withChunks(withWholeAdditions(merged.chunks, loneBracketsLike(file))))
    : merged;
  const final = withFinalConflicts(redrawn, file, index, propagation, settings);
  return { ...final, merged: final.merged && hasBase ? withSuggestions(final.merged) : final.merged, isRefereed };
}

/** Git's text stands, since only the package manager can mend it. */
function withLockFaults(merged: MergedFile, { input: { path }, diffs, exists }: OpenFile): MergedFile {
  const command = packageManagerOf(path);
  if (command === undefined || !exists.base || merged.hasConflicts || changedSide(textsOf(diffs))) return merged;
  const [fault] = lockFaults(path, textsOf(diffs), merged.result("ours").text);
  if (!fault) return merged;
  const finding: Finding = { kind: "lock-file", fault: fault.kind, name: fault.name, command };
  return merged.amended("ours", [{ start: 0, end: 1, note: { kind: "doubt", finding } }]);
}

/** The referee draws its conflicts from the sides' own lines, among which may be placeholders. */
const withoutPlaceholders = (judged: MergedFile, { rewrites }: Propagation): MergedFile =>
  judged.withChunks(judged.chunks.map((chunk) => rewrites.placeholders.within(chunk)));

/** The text in which to look up names. Where the merge broke a block, they would seem to stand in other scopes. */
export function withSoundBlocks(
  { merged, isRefereed, matchesGit }: FileMerge,
  file: OpenFile,
  propagation: Propagation,
): MergedFile | undefined {
  if (!merged || !isRefereed) return merged;
  const judged = withBrokenBlocksDisputed(merged, { written: file.diffs, matchesGit: !!matchesGit });
  return judged === merged ? merged : withoutPlaceholders(judged, propagation);
}

/** The file once the referee has seen it. `merged` is what the names stage made of it. */
export function refereeFile(
  before: FileMerge,
  merged: MergedFile | undefined,
  file: OpenFile,
  index: number,
  propagation: Propagation,
  preferences: Preferences,
): FileMerge {
  if (merged && file.isGenerated && before.matchesGit) return { ...before, merged: withLockFaults(merged, file) };
  const isAsBefore = (own: MergedFile | undefined): boolean =>
    own === before.merged || (!own?.hasConflicts && own?.result("ours") === before.merged?.result("ours"));
  const matchesGit = !!before.matchesGit && isAsBefore(merged);
  if (!merged || deleterOf(file) || (matchesGit && !before.isRefereed)) return { ...before, merged, matchesGit };
  const judged =
    before.isRefereed || !isAsBefore(merged) ? refereed(merged, { written: file.diffs, matchesGit }) : merged;
  if (matchesGit && isAsBefore(judged)) return { ...before, merged: judged };
  const final = withFinalConflicts(withoutPlaceholders(judged, propagation), file, index, propagation, preferences);
  const open = (final.merged as MergedFile).chunks.map((chunk) => explained(chunk, index, propagation));
  const chunks = (file.isGenerated ? open : withDependentsJoined(open, loneBracketsLike(file))).map((chunk) =>
    isConflict(chunk) ? { ...chunk, finding: trueFindingOf(chunk) } : chunk,
  );
  return { ...before, ...final, merged: judged.withChunks(chunks), matchesGit: false };
}
