/** Either side of a file's conflicts can be taken: with that side's halves, the file is as sound as it is with Git's. */

import type { TextDiff } from "../diff/text-diff.js";
import type { Chunk } from "../merge/chunks.js";
import { isConflict } from "../merge/chunks.js";
import type { MergedFile } from "../merge/merged-file.js";
import type { Document } from "../syntax/document.js";
import { memoizedWeakly } from "../text/collections.js";
import { isBlankText } from "../text/lines.js";
import type { Pair, Side } from "../text/sides.js";
import type { Span } from "../text/span.js";

/** The file as Git would leave it. */
export interface LineMerged {
  /** With one side's half of every conflict. */
  readonly halves: Pair<string>;
  readonly linesInConflict: number;
}

function parsesAsWellAs(taken: Document, model: Document): boolean {
  if (model.errors().length === 0) return taken.errors().length === 0;
  // Where a grammar faults sound code, as in C with macros, the number of its errors is chance.
  return !model.isCertain || taken.loneBrackets() === model.loneBrackets();
}

/** Whether a line is deeper than the one above, level with it or shallower, if both are as `own` has them. */
function stepsAlike(taken: Document, line: number, own: Document, ownLine: number): boolean {
  const [below, ownBelow] = [taken.filledFrom(line), own.filledFrom(ownLine)];
  const [above, ownAbove] = [taken.filledBefore(line), own.filledBefore(ownLine)];
  if (above < 0 || ownAbove < 0) return true;
  const areSame = taken.content(below) === own.content(ownBelow) && taken.content(above) === own.content(ownAbove);
  return (
    !areSame ||
    Math.sign(taken.depth(below) - taken.depth(above)) === Math.sign(own.depth(ownBelow) - own.depth(ownAbove))
  );
}

/** A half may parse, and still have left its block or pushed its neighbours out of theirs. */
function keepsDepths(merged: MergedFile, side: Side): boolean {
  const [taken, own] = [merged.result(side), merged.diffs[side].side];
  return merged.inResult(side).every((placed, at) => {
    const source = merged.inVersion(side)[at];
    const isInStep = (edge: "start" | "end"): boolean =>
      stepsAlike(taken, taken.lineAt(placed[edge]), own, own.lineAt(source[edge]));
    return !isConflict(placed.chunk) || (isInStep("start") && isInStep("end"));
  });
}

/** Items that were written for one kind of list may parse as something else, once the line that opened it has changed. */
function keepsLists(merged: MergedFile, side: Side): boolean {
  const listAt = (document: Document, { start }: Span): string => {
    const { list } = document.entriesAtLine(document.filledFrom(document.lineAt(start))).at(-1) ?? {};
    return list?.separator ? `${list.context} ${list.kind}` : "";
  };
  return merged.inResult(side).every((placed, at) => {
    const { chunk } = placed;
    const isOwn = isConflict(chunk) && chunk.sides[side] === chunk.source[side] && !isBlankText(chunk.sides[side]);
    return (
      !isOwn || listAt(merged.result(side), placed) === listAt(merged.diffs[side].side, merged.inVersion(side)[at])
    );
  });
}

const contentsOf = memoizedWeakly((document: Document): ReadonlySet<string> => new Set(document.contents()));

/**
 * Whether redrawn conflicts dropped a line that the side wrote. They are drawn from the chunks' sources, and after a merge
 * by entries a conflict may show a line whose source lies in another chunk.
 */
export function dropsWrittenLine(before: MergedFile, redrawn: MergedFile, side: Side): boolean {
  const { base, side: own } = before.diffs[side];
  const [had, has] = [before, redrawn].map((merged) => contentsOf(merged.result(side)));
  return [...contentsOf(own)].some((line) => had.has(line) && !has.has(line) && !contentsOf(base).has(line));
}

export const hasEqualHalves = (chunk: Chunk): boolean => isConflict(chunk) && chunk.sides.ours === chunk.sides.theirs;

/** `written` are the sides' own versions, before any edit followed a move. */
export function canBeTaken(
  merged: MergedFile,
  side: Side,
  written: Pair<TextDiff>,
  byLines: () => LineMerged,
): boolean {
  const taken = merged.result(side);
  const own = written[side].side;
  if (taken.text.includes("\0")) return false;
  if (taken === own) return true;
  if (taken.nestsByIndentation && !keepsDepths(merged, side)) return false;
  if (parsesAsWellAs(taken, own))
    return (
      !taken.isCertain || own.errors().length + merged.diffs[side].side.errors().length > 0 || keepsLists(merged, side)
    );
  const gits = own.revised(byLines().halves[side]);
  return !parsesAsWellAs(gits, own) && parsesAsWellAs(taken, gits);
}
