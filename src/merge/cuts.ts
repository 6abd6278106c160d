/** Cuts one side's edits of whole lines into the separate changes that they hold, so that each is judged by itself. */
import { type Edit, isDeletion, isInsertion, splitDeletion } from "../diff/edits.js";
import { type Units, unitsAt, unitsOf } from "../syntax/plain/units.js";
import type { Lines } from "../text/lines.js";
import { contains, overlap, type Span, sizeOf, touching } from "../text/span.js";
import { isBlankEdit, touchesOnlyImports } from "./collisions.js";

const near = (edits: readonly Edit[], span: Span): Edit[] => touching(edits, span, (edit) => edit);

/** Each import, declaration and blank line is a change of its own: a deletion is cut where the other side's edits meet those. */
function cutAtRivals(base: Lines, deletion: Edit, other: readonly Edit[]): Edit[] {
  const cuts = near(other, deletion)
    .filter((rival) => isDeletion(rival) || (isInsertion(rival) && touchesOnlyImports(base, rival)))
    .flatMap(({ start, end }) => [start, end]);
  const pieces = splitDeletion(deletion, cuts);
  if (pieces.length === 1) return pieces;
  const isWhole = (piece: Edit): boolean =>
    unitsAt(base, base.lineAt(piece.start), base.text.slice(piece.start, piece.end)) !== undefined;
  const solid = pieces.filter((piece) => !isBlankEdit(base, piece) && !isWhole(piece));
  return solid.length <= Number(pieces.some((piece) => isBlankEdit(base, piece))) ? pieces : [deletion];
}

function declarationsIn(text: string): Units | undefined {
  const units = unitsOf(text);
  return units?.kind === "declarations" ? units : undefined;
}

/** A replacement of declarations by others, as an insertion and a deletion that each take their own blank lines. */
function asInsertionAndDeletion(base: Lines, edit: Edit, old: Units, isUntouched: (span: Span) => boolean): Edit[] {
  const names = new Set(old.units.map(({ name }) => name));
  if (declarationsIn(edit.text)?.units.some(({ name }) => names.has(name)) ?? true) return [edit];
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
function boundariesOf({ units }: Units, start: number): number[] {
  const gapsLead = units[0].gap !== "";
  let offset = start;
  const boundaries = units.map(({ gap, text }) => {
    const boundary = offset + (gapsLead ? 0 : gap.length);
    offset += gap.length + text.length;
    return boundary;
  });
  return boundaries.slice(1);
}

/**
 * Of the declarations that an edit removes or adds, only those that the other side changed need be in conflict.
 * No cut is made where the other side's edits lie, so this never settles a conflict, and only narrows it.
 */
function cutAtDeclarations(
  base: Lines,
  region: Span,
  edit: Edit,
  own: readonly Edit[],
  other: readonly Edit[],
): Edit[] {
  const isContested = near(other, edit).some((rival) => overlap(rival, edit));
  const old = isContested ? declarationsIn(base.text.slice(edit.start, edit.end)) : undefined;
  if (!old) return [edit];
  const isUntouched = (span: Span): boolean =>
    contains(region, span) &&
    near(other, span).length === 0 &&
    near(own, span).every((neighbour) => neighbour === edit);
  const pieces = isDeletion(edit) ? [edit] : asInsertionAndDeletion(base, edit, old, isUntouched);
  return pieces.flatMap((piece) => {
    const units = isDeletion(piece) ? declarationsIn(base.text.slice(piece.start, piece.end)) : undefined;
    const cuts = units ? boundariesOf(units, piece.start) : [];
    return splitDeletion(
      piece,
      cuts.filter((cut) => near(other, { start: cut, end: cut }).length === 0),
    );
  });
}

export function cutEdits(base: Lines, region: Span, own: readonly Edit[], other: readonly Edit[]): Edit[] {
  return own.flatMap((edit) => {
    if (edit.kind !== "lines" || sizeOf(edit) === 0) return edit;
    const pieces = isDeletion(edit) ? cutAtRivals(base, edit, other) : [edit];
    return pieces.length > 1 ? pieces : cutAtDeclarations(base, region, edit, own, other);
  });
}
