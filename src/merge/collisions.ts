/** Judges one edit of ours against a nearby edit of theirs. */

import { type Edit, isDeletion, isInsertion, isLayout, sideSpan } from "../diff/edits.js";
import type { TextDiff } from "../diff/text-diff.js";
import type { Finding } from "../findings/finding.js";
import { isBlankText, Lines, splitLines } from "../text/lines.js";
import { otherSide, type Pair, SIDES, type Side, shorterTextFirst } from "../text/sides.js";
import { contains, hull, overlap, positionsIn, type Span, sameSpan, sizeOf, touch } from "../text/span.js";
import { isWithinOneValue } from "../text/values.js";

export type Collision =
  | { readonly kind: "apart" }
  /** One edit does the work of both. */
  | { readonly kind: "joined"; readonly text: string }
  /** This side's edit lays out text that the other side removed. */
  | { readonly kind: "moot"; readonly side: Side }
  | { readonly kind: "conflict"; readonly finding: Finding };

const APART: Collision = { kind: "apart" };
const conflict = (finding: Finding): Collision => ({ kind: "conflict", finding });

export const isBlankEdit = (base: Lines, edit: Edit): boolean =>
  isBlankText(edit.text) && isBlankText(base.text.slice(edit.start, edit.end));

/** The span with the spaces and tabs around it: a line break counts as an unchanged token, other white space does not. */
export function withSpaces(text: string, span: Span): Span {
  let { start, end } = span;
  while (text[start - 1] === " " || text[start - 1] === "\t") start--;
  while (text[end] === " " || text[end] === "\t") end++;
  return { start, end };
}

/** The lines that an edit wrote, in its side's version. */
export const linesWrittenBy = ({ side }: TextDiff, edit: Edit): Span => side.linesOf(sideSpan(edit));

export const touchesOnlyImports = (diff: TextDiff, edit: Edit): boolean =>
  (isBlankText(edit.text) || diff.side.kindOf(linesWrittenBy(diff, edit)) === "imports") &&
  (isBlankText(diff.base.text.slice(edit.start, edit.end)) || diff.base.kindOf(diff.base.linesOf(edit)) === "imports");

function judgeInline(diffs: Pair<TextDiff>, edits: Pair<Edit>): Collision {
  const [{ base }, a, b] = [diffs.ours, edits.ours, edits.theirs];
  if (overlap(a, b) || sameSpan(a, b))
    return conflict(sizeOf(a) + sizeOf(b) === 0 ? { kind: "same-spot" } : { kind: "same-text" });
  const endsLineInComment = (side: Side): boolean => {
    const { start, end, text, sideStart } = edits[side];
    const isAtEnd = start === end && start === base.contentEnd(base.lineAt(start)) && /^\s/.test(text);
    return isAtEnd && diffs[side].side.literalAt(sideStart + text.search(/\S/))?.kind === "comment";
  };
  if (SIDES.some(endsLineInComment)) return APART;
  if (isWithinOneValue(base.text, hull(a, b))) return conflict({ kind: "same-value" });
  const extent = (edit: Edit): Span => hull(edit, edit.reach ?? edit);
  if (!touch(withSpaces(base.text, extent(a)), extent(b))) return APART;
  // An insertion or deletion that can slide away from a replacement has an unchanged token between them.
  const [sliding, fixed] = a.reach ? [a, b] : [b, a];
  const replaces = !fixed.reach && sizeOf(fixed) > 0 && fixed.text !== "";
  return sliding.reach && replaces && !overlap(sliding.reach, fixed) ? APART : conflict({ kind: "touching" });
}

/** `small` is any edit but of whole lines. */
function judgeAgainstLines(lines: Edit, small: Edit, smallSide: Side): Collision {
  const rewrapped = { kind: "rewrapped", by: smallSide } as const;
  if (small.start >= lines.start && small.end < lines.end) {
    return isLayout(small)
      ? { kind: "moot", side: smallSide }
      : conflict(lines.text === "" ? { kind: "edited-and-deleted", by: otherSide(smallSide) } : { kind: "same-text" });
  }
  const joinsAcross = [lines.start, lines.end].some((edge) => small.start < edge && edge <= small.end);
  return joinsAcross ? conflict(isLayout(small) ? rewrapped : { kind: "touching" }) : APART;
}

/** Whether new lines are independent of the deleted lines right above or below them. */
function standsClearOf(diff: TextDiff, insertion: Edit, deletion: Edit): boolean {
  const { base, side } = diff;
  const [added, gone] = [linesWrittenBy(diff, insertion), base.linesOf(deletion)];
  const [depth, line] = [side.leastDepth(added), base.lineAt(insertion.start)];
  if (line === 0 && positionsIn(added).every((own) => side.isBlank(own) || side.isDirective(own))) return true;
  if (side.wrappingsOpenedIn(sideSpan(insertion)).length > 0) return false;
  const isWhole = side.kindOf(added) !== undefined;
  if (insertion.start === deletion.start) {
    const first = base.filledFrom(gone.start);
    if (base.depth(first) > depth || base.roleOf(first) === "continuation") return false;
    return isWhole || first > gone.start || side.isBlank(added.end - 1) || base.depth(first) < depth;
  }
  if (base.leastDepth(gone) < depth || side.roleOf(side.filledFrom(added.start)) === "continuation") return false;
  const leadsNextLine = side.isLeadIn(added) && !base.isBlank(line) && base.depth(line) === depth;
  return (
    isWhole || leadsNextLine || side.isBlank(added.start) || base.isBlank(gone.end - 1) || base.leastDepth(gone) > depth
  );
}

/** Of two changes to blank lines one gives way, and which must not depend on whose it is. */
function shorterFirst({ ours, theirs }: Pair<Edit>): readonly Side[] {
  return shorterTextFirst(ours.text, theirs.text) > 0 ? SIDES.toReversed() : SIDES;
}

/** Lines that both sides added at one spot are for the merge of lists to order. */
function judgeInsertions(edits: Pair<Edit>): Collision {
  const blank = shorterFirst(edits).find((side) => isBlankText(edits[side].text));
  const other = blank && new Lines(edits[otherSide(blank)].text);
  const isSetOff = other?.isBlank(0) || other?.isBlank(other.count - 1);
  return blank && isSetOff ? { kind: "moot", side: blank } : conflict({ kind: "same-spot" });
}

/** Each old line has a new one in its place, so that nothing was added at the edges. */
const isLineForLine = (base: Lines, edit: Edit): boolean => sizeOf(base.linesOf(edit)) === splitLines(edit.text).length;

function judgeLines(diffs: Pair<TextDiff>, edits: Pair<Edit>): Collision {
  const { base } = diffs.ours;
  const both = [edits.ours, edits.theirs];
  if (!touch(edits.ours, edits.theirs)) return APART;
  if (both.every(isInsertion)) return judgeInsertions(edits);
  const blank = shorterFirst(edits).filter((side) => isBlankEdit(base, edits[side]));
  if (overlap(edits.ours, edits.theirs)) {
    const moot = blank.find((side) => contains(edits[otherSide(side)], edits[side]));
    if (moot) return { kind: "moot", side: moot };
    const by = shorterFirst(edits).findLast((side) => isDeletion(edits[side]));
    if (!by) return conflict({ kind: "same-text" });
    return conflict({ kind: both.some(isInsertion) ? "added-to-deleted" : "edited-and-deleted", by });
  }
  if (blank.length > 0 || SIDES.every((side) => touchesOnlyImports(diffs[side], edits[side]))) return APART;
  const adder = SIDES.find((side) => isInsertion(edits[side]) && isDeletion(edits[otherSide(side)]));
  if (adder)
    return standsClearOf(diffs[adder], edits[adder], edits[otherSide(adder)])
      ? APART
      : conflict({ kind: "added-to-deleted", by: otherSide(adder) });
  if (both.some((edit) => !isInsertion(edit) && (isDeletion(edit) || isLineForLine(base, edit)))) return APART;
  return conflict({ kind: "same-spot" });
}

export function judge(diffs: Pair<TextDiff>, edits: Pair<Edit>): Collision {
  const { ours, theirs } = edits;
  if (ours.kind === theirs.kind && sameSpan(ours, theirs) && ours.text === theirs.text)
    return { kind: "joined", text: ours.text };
  if (ours.kind === "lines" && theirs.kind === "lines") return judgeLines(diffs, edits);
  if (ours.kind === "lines") return judgeAgainstLines(ours, theirs, "theirs");
  if (theirs.kind === "lines") return judgeAgainstLines(theirs, ours, "ours");
  const layout = SIDES.filter((side) => isLayout(edits[side]));
  if (layout.length === 0) return judgeInline(diffs, edits);
  if (layout.length === 2)
    return overlap(ours, theirs) || sameSpan(ours, theirs) ? conflict({ kind: "spacing" }) : APART;
  if (!overlap(ours, theirs)) return APART;
  return contains(edits[otherSide(layout[0])], edits[layout[0]])
    ? { kind: "moot", side: layout[0] }
    : conflict({ kind: "rewrapped", by: layout[0] });
}
