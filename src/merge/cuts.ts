/** Cuts one side's edits of whole lines into the separate changes that they hold, so that each is judged by itself. */
import { type Edit, isDeletion, isInsertion, splitDeletion } from "../diff/edits.js";
import type { TextDiff } from "../diff/text-diff.js";
import type { Document } from "../syntax/document.js";
import type { Entry } from "../syntax/lists.js";
import { otherSide, type Pair, type Side } from "../text/sides.js";
import { contains, overlap, type Span, sizeOf, touching } from "../text/span.js";
import { isBlankEdit, linesWrittenBy, touchesOnlyImports } from "./collisions.js";

const near = (edits: readonly Edit[], span: Span): Edit[] => touching(edits, span, (edit) => edit);

/** Each import, declaration and blank line is a change of its own: a deletion is cut where the other side's edits meet those. */
function cutAtRivals(rivals: TextDiff, deletion: Edit, other: readonly Edit[]): Edit[] {
  const { base } = rivals;
  const cuts = near(other, deletion)
    .filter((rival) => isDeletion(rival) || (isInsertion(rival) && touchesOnlyImports(rivals, rival)))
    .flatMap(({ start, end }) => [start, end]);
  const pieces = splitDeletion(deletion, cuts);
  if (pieces.length === 1) return pieces;
  const isWhole = (piece: Edit): boolean => base.kindOf(base.linesOf(piece)) !== undefined;
  const solid = pieces.filter((piece) => !isBlankEdit(base, piece) && !isWhole(piece));
  return solid.length <= Number(pieces.some((piece) => isBlankEdit(base, piece))) ? pieces : [deletion];
}

const declarationsIn = (document: Document, lines: Span): Entry[] | undefined =>
  document.kindOf(lines) === "declarations"
    ? document.wholeEntriesIn(lines)?.filter(({ isComment }) => !isComment)
    : undefined;

/** A replacement of declarations by others, as an insertion and a deletion that each take their own blank lines. */
function asInsertionAndDeletion(
  diff: TextDiff,
  edit: Edit,
  old: readonly Entry[],
  isUntouched: (span: Span) => boolean,
): Edit[] {
  const { base, side } = diff;
  const names = new Set(old.map(({ traits }) => traits.name));
  if (declarationsIn(side, linesWrittenBy(diff, edit))?.some(({ traits }) => names.has(traits.name)) ?? true)
    return [edit];
  const { start, end } = base.offsetsOf(base.withBlanks(base.linesOf(edit)));
  if (end > edit.end && isUntouched({ start: edit.end, end }) && isUntouched({ start: edit.start, end: edit.start })) {
    const text = edit.text + base.text.slice(edit.end, end);
    return [
      { ...edit, end: edit.start, text },
      { ...edit, end, text: "", sideStart: edit.sideStart + text.length },
    ];
  }
  if (!isUntouched({ start, end: edit.start }) || !isUntouched({ start: edit.end, end: edit.end })) return [edit];
  const sideStart = edit.sideStart - (edit.start - start);
  return [
    { ...edit, start, text: "", sideStart },
    { ...edit, start: edit.end, text: base.text.slice(start, edit.start) + edit.text, sideStart },
  ];
}

/** Where each declaration but the first begins, or the blank lines above it if that is where the text has them. */
function boundariesOf(base: Document, lines: Span): number[] {
  const entries = declarationsIn(base, lines) ?? [];
  const gapsLead = base.isBlank(lines.start);
  return entries.slice(0, -1).map(({ end }) => {
    const next = base.lineAt(end) + 1;
    return base.starts[gapsLead ? next : base.filledFrom(next)];
  });
}

/**
 * Of the declarations that an edit removes or adds, only those that the other side changed need be in conflict.
 * No cut is made where the other side's edits lie, so this never settles a conflict, and only narrows it.
 */
function cutAtDeclarations(
  diff: TextDiff,
  region: Span,
  edit: Edit,
  own: readonly Edit[],
  other: readonly Edit[],
): Edit[] {
  const { base } = diff;
  const isContested = near(other, edit).some((rival) => overlap(rival, edit));
  const old = isContested ? declarationsIn(base, base.linesOf(edit)) : undefined;
  if (!old) return [edit];
  const isUntouched = (span: Span): boolean =>
    contains(region, span) &&
    near(other, span).length === 0 &&
    near(own, span).every((neighbour) => neighbour === edit);
  const pieces = isDeletion(edit) ? [edit] : asInsertionAndDeletion(diff, edit, old, isUntouched);
  return pieces.flatMap((piece) => {
    const cuts = isDeletion(piece) ? boundariesOf(base, base.linesOf(piece)) : [];
    return splitDeletion(
      piece,
      cuts.filter((cut) => near(other, { start: cut, end: cut }).length === 0),
    );
  });
}

export function cutEdits(diffs: Pair<TextDiff>, side: Side, region: Span, edits: Pair<readonly Edit[]>): Edit[] {
  const [own, other] = [edits[side], edits[otherSide(side)]];
  return own.flatMap((edit) => {
    if (edit.kind !== "lines" || sizeOf(edit) === 0) return edit;
    const pieces = isDeletion(edit) ? cutAtRivals(diffs[otherSide(side)], edit, other) : [edit];
    return pieces.length > 1 ? pieces : cutAtDeclarations(diffs[side], region, edit, own, other);
  });
}
