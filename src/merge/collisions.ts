/** Judges one edit of ours against a nearby edit of theirs. */
import { type Edit, isDeletion, isInsertion, isLayout } from "../diff/edits.js";
import { isHalfOfWrapping, isSurelyComment } from "../syntax/plain/marks.js";
import { isContinuation, isFileDirective } from "../syntax/plain/shapes.js";
import { isLeadIn, unitsAt } from "../syntax/plain/units.js";
import { isBlankText, Lines, splitLines } from "../text/lines.js";
import { otherSide, type Pair, SIDES, type Side } from "../text/sides.js";
import { contains, hull, overlap, type Span, sameSpan, sizeOf, touch } from "../text/span.js";
import { isWithinOneValue } from "../text/values.js";
import { combineAdditions } from "./additions.js";
import { REASONS } from "./reasons.js";

export type Verdict =
  | { readonly kind: "apart" }
  /** One edit does the work of both. */
  | { readonly kind: "joined"; readonly text: string }
  /** This side's edit lays out text that the other side removed. */
  | { readonly kind: "moot"; readonly side: Side }
  | { readonly kind: "clash"; readonly reason: string };

const APART: Verdict = { kind: "apart" };
const clash = (reason: string): Verdict => ({ kind: "clash", reason });

export const isBlankEdit = (base: Lines, edit: Edit): boolean =>
  isBlankText(edit.text) && isBlankText(base.text.slice(edit.start, edit.end));

/** The span with the spaces and tabs around it: a line break counts as an unchanged token, other white space does not. */
export function withSpaces(text: string, span: Span): Span {
  let { start, end } = span;
  while (text[start - 1] === " " || text[start - 1] === "\t") start--;
  while (text[end] === " " || text[end] === "\t") end++;
  return { start, end };
}

export function touchesOnlyImports(base: Lines, edit: Edit): boolean {
  const texts = [edit.text, base.text.slice(edit.start, edit.end)].filter((text) => !isBlankText(text));
  return texts.every((text) => unitsAt(base, base.lineAt(edit.start), text)?.kind === "imports");
}

function judgeInline(base: Lines, a: Edit, b: Edit): Verdict {
  if (overlap(a, b) || sameSpan(a, b)) return clash(sizeOf(a) + sizeOf(b) === 0 ? REASONS.sameSpot : REASONS.sameText);
  const endsLineInComment = (edit: Edit): boolean =>
    sizeOf(edit) === 0 && edit.start === base.contentEnd(base.lineAt(edit.start)) && isSurelyComment(edit.text);
  if ([a, b].some(endsLineInComment)) return APART;
  if (isWithinOneValue(base.text, hull(a, b))) return clash(REASONS.sameValue);
  const extent = (edit: Edit): Span => hull(edit, edit.reach ?? edit);
  if (!touch(withSpaces(base.text, extent(a)), extent(b))) return APART;
  // An insertion or deletion that can slide away from a replacement has an unchanged token between them.
  const [sliding, fixed] = a.reach ? [a, b] : [b, a];
  const replaces = !fixed.reach && sizeOf(fixed) > 0 && fixed.text !== "";
  return sliding.reach && replaces && !overlap(sliding.reach, fixed) ? APART : clash(REASONS.touching);
}

/** `small` is any edit but of whole lines. */
function judgeAgainstLines(lines: Edit, small: Edit, smallSide: Side): Verdict {
  if (small.start >= lines.start && small.end < lines.end) {
    return isLayout(small)
      ? { kind: "moot", side: smallSide }
      : clash(lines.text === "" ? REASONS.editedAndDeleted : REASONS.sameText);
  }
  const joinsAcross = [lines.start, lines.end].some((edge) => small.start < edge && edge <= small.end);
  return joinsAcross ? clash(isLayout(small) ? REASONS.rewrapped : REASONS.touching) : APART;
}

/** Whether new lines are independent of the deleted lines right above or below them. */
function standsClearOf(base: Lines, insertion: Edit, deletion: Edit): boolean {
  const added = new Lines(insertion.text);
  const gone = base.linesOf(deletion);
  const depth = added.leastDepth();
  const line = base.lineAt(insertion.start);
  const units = unitsAt(base, line, insertion.text);
  if (line === 0 && added.contents().every(isFileDirective)) return true;
  if (isHalfOfWrapping(insertion.text)) return false;
  if (insertion.start === deletion.start) {
    const first = base.filledFrom(gone.start);
    if (base.depth(first) > depth || isContinuation(base.content(first))) return false;
    return units !== undefined || first > gone.start || added.isBlank(added.count - 1) || base.depth(first) < depth;
  }
  if (base.leastDepth(gone) < depth || isContinuation(added.content(added.filledFrom(0)))) return false;
  const leadsNextLine =
    isLeadIn(insertion.text) && line < base.count && !base.isBlank(line) && base.depth(line) === depth;
  return (
    units !== undefined ||
    leadsNextLine ||
    added.isBlank(0) ||
    base.isBlank(gone.end - 1) ||
    base.leastDepth(gone) > depth
  );
}

/** Of two changes to blank lines one gives way, and which must not depend on whose it is. */
function shorterFirst({ ours, theirs }: Pair<Edit>): readonly Side[] {
  const order = ours.text.length - theirs.text.length || Number(ours.text > theirs.text);
  return order > 0 ? SIDES.toReversed() : SIDES;
}

function judgeInsertions(base: Lines, edits: Pair<Edit>): Verdict {
  const blank = shorterFirst(edits).find((side) => isBlankText(edits[side].text));
  if (blank) {
    const other = new Lines(edits[otherSide(blank)].text);
    return other.isBlank(0) || other.isBlank(other.count - 1) ? { kind: "moot", side: blank } : clash(REASONS.sameSpot);
  }
  const text = combineAdditions(base, base.lineAt(edits.ours.start), {
    ours: edits.ours.text,
    theirs: edits.theirs.text,
  });
  return text === undefined ? clash(REASONS.sameSpot) : { kind: "joined", text };
}

/** Each old line has a new one in its place, so that nothing was added at the edges. */
const isLineForLine = (base: Lines, edit: Edit): boolean => sizeOf(base.linesOf(edit)) === splitLines(edit.text).length;

function judgeLines(base: Lines, edits: Pair<Edit>): Verdict {
  const both = [edits.ours, edits.theirs];
  if (!touch(edits.ours, edits.theirs)) return APART;
  if (both.every(isInsertion)) return judgeInsertions(base, edits);
  const blank = shorterFirst(edits).filter((side) => isBlankEdit(base, edits[side]));
  if (overlap(edits.ours, edits.theirs)) {
    const moot = blank.find((side) => contains(edits[otherSide(side)], edits[side]));
    if (moot) return { kind: "moot", side: moot };
    return clash(
      !both.some(isDeletion)
        ? REASONS.sameText
        : both.some(isInsertion)
          ? REASONS.besideDeleted
          : REASONS.editedAndDeleted,
    );
  }
  if (blank.length > 0 || both.every((edit) => touchesOnlyImports(base, edit))) return APART;
  const insertion = both.find(isInsertion);
  const deletion = both.find(isDeletion);
  if (insertion && deletion) return standsClearOf(base, insertion, deletion) ? APART : clash(REASONS.besideDeleted);
  if (both.some((edit) => !isInsertion(edit) && (isDeletion(edit) || isLineForLine(base, edit)))) return APART;
  return clash(REASONS.sameSpot);
}

export function judge(base: Lines, edits: Pair<Edit>): Verdict {
  const { ours, theirs } = edits;
  if (ours.kind === theirs.kind && sameSpan(ours, theirs) && ours.text === theirs.text)
    return { kind: "joined", text: ours.text };
  if (ours.kind === "lines" && theirs.kind === "lines") return judgeLines(base, edits);
  if (ours.kind === "lines") return judgeAgainstLines(ours, theirs, "theirs");
  if (theirs.kind === "lines") return judgeAgainstLines(theirs, ours, "ours");
  const layout = SIDES.filter((side) => isLayout(edits[side]));
  if (layout.length === 0) return judgeInline(base, ours, theirs);
  if (layout.length === 2) return overlap(ours, theirs) || sameSpan(ours, theirs) ? clash(REASONS.spacing) : APART;
  if (!overlap(ours, theirs)) return APART;
  return contains(edits[otherSide(layout[0])], edits[layout[0]])
    ? { kind: "moot", side: layout[0] }
    : clash(REASONS.rewrapped);
}
