/** Widens the conflicts of a file until either side can be taken, and no further. */

import type { LineMerged } from "../check/halves.js";
import { canBeTaken, dropsWrittenLine, hasEqualHalves } from "../check/halves.js";
import type { TextDiff } from "../diff/text-diff.js";
import { isConflict } from "../merge/chunks.js";
import type { MergedFile } from "../merge/merged-file.js";
import { joinedRuns, regionAround, widenedOver, withoutUnchangedEnds } from "../merge/widening.js";
import type { Pair } from "../text/sides.js";
import { SIDES } from "../text/sides.js";
import type { Span } from "../text/span.js";
import { firstIndex, hull, positionsIn, sizeOf } from "../text/span.js";

/** Each trial parses the file twice. With more conflicts to widen than these can sort out, the rest stay wide. */
const MAX_TRIALS = 24;
/** The entry that holds a conflict, and this many further out. Beyond that, only the outermost is tried. */
const MAX_ENTRIES_OUTWARDS = 2;

type Test = (runs: readonly Span[]) => boolean;

/** The chunks that make up an entry around a conflict, in either side's reading. Level 0 is the innermost. */
function entryAround(merged: MergedFile, at: number, level: number): Span {
  const runs = SIDES.map((side) => {
    const [document, placed] = [merged.diffs[side].side, merged.inVersion(side)];
    const around = document.entriesAround({
      start: document.contentStart(document.lineAt(placed[at].start)),
      end: Math.max(placed[at].start, placed[at].end - 1),
    });
    const entry = around.at(Math.max(0, around.length - 1 - level));
    if (!entry) return { start: at, end: at + 1 };
    const lines = document.offsetsOf(document.linesOf(entry));
    return {
      start: Math.min(
        at,
        firstIndex(placed.length, (index) => placed[index].end >= lines.start),
      ),
      end: Math.max(
        at + 1,
        firstIndex(placed.length, (index) => placed[index].start > lines.end),
      ),
    };
  });
  return withoutUnchangedEnds(merged.chunks, [regionAround(merged.chunks, at), ...runs].reduce(hull));
}

/** Ever wider ways to redraw a file's conflicts. */
function* widenings(merged: MergedFile): Iterable<Span[]> {
  const { chunks } = merged;
  const conflicts = chunks.flatMap((chunk, at) => (isConflict(chunk) ? at : []));
  yield conflicts.map((at) => regionAround(chunks, at));
  for (const level of [...positionsIn({ start: 0, end: MAX_ENTRIES_OUTWARDS + 1 }), Number.POSITIVE_INFINITY])
    yield conflicts.map((at) => entryAround(merged, at, level));
}

/** Drops the runs that are not needed, by halves. */
function fewestOf(runs: readonly Span[], isSound: Test): readonly Span[] {
  let [kept, trials] = [runs, 0];
  const groups = runs.length > 1 ? [runs] : [];
  for (const group of groups)
    for (const half of [group.slice(0, group.length >> 1), group.slice(group.length >> 1)]) {
      const rest = kept.filter((run) => !half.includes(run));
      if (rest.length > 0 && trials++ < MAX_TRIALS && isSound(rest)) kept = rest;
      else if (half.length > 1) groups.push(half);
    }
  return kept;
}

/** Undefined if no widening helps. `asShown` gives the halves that the user will see, which are the ones to judge. */
export function withSoundConflicts(
  merged: MergedFile,
  written: Pair<TextDiff>,
  byLines: () => LineMerged,
  asShown = (own: MergedFile): MergedFile => own,
): MergedFile | undefined {
  const isSound = (own: MergedFile): boolean => {
    const shown = asShown(own);
    return !shown.chunks.some(hasEqualHalves) && SIDES.every((side) => canBeTaken(shown, side, written, byLines));
  };
  if (!merged.hasConflicts || isSound(merged)) return merged;
  // Where the sides agree, and only the carrying of an edit set them at odds, a wider conflict would be as false.
  if (asShown(merged).chunks.some((chunk, at) => hasEqualHalves(chunk) && !hasEqualHalves(merged.chunks[at])))
    return undefined;

  const widened = (runs: readonly Span[]): MergedFile => merged.withChunks(widenedOver(merged.chunks, runs));
  const changesSomething = (run: Span): boolean =>
    sizeOf(run) > 1 || widenedOver(merged.chunks, [run])[run.start] !== merged.chunks[run.start];
  const mends = (runs: readonly Span[]): boolean => {
    const wider = widened(runs);
    return SIDES.every((side) => !dropsWrittenLine(merged, wider, side)) && isSound(wider);
  };
  for (const widening of widenings(merged)) {
    const runs = joinedRuns(widening).filter(changesSomething);
    if (mends(runs)) return widened(fewestOf(runs, mends));
  }
  return undefined;
}
