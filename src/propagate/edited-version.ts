/** A section as the editor left it. */
import { applyEdits, type Edit, isDeletion } from "../diff/edits.js";
import { levelChange, levelOf, type Reindented, type Sample, samplesOf, shiftText } from "../diff/indentation.js";
import type { TextDiff } from "../diff/text-diff.js";
import { type Extent, linesOf, startsLine } from "../match/section.js";
import { Lines, widthOf } from "../text/lines.js";
import { overlap, type Span } from "../text/span.js";
import type { CarriedEdits } from "./carried-edits.js";

const withoutLeadingBlanks = (text: string): string => text.replace(/^(?:[ \t\r]*\n)+/, "");

function withoutTrailingBlanks(text: string): string {
  const lines = new Lines(text);
  return lines.slice({ start: 0, end: lines.filledBefore(lines.count) + 1 });
}

/** `textOf` gives an edit's text as it now stands, which may have received edits of its own. */
export function editedVersion(source: Extent, carried: CarriedEdits, textOf: (edit: Edit) => string): string {
  const apply = (start: number, end: number, edits: readonly Edit[]): string =>
    applyEdits(
      source.text.text,
      { start, end },
      edits.map((edit) => ({ ...edit, text: textOf(edit) })),
    );
  let body = apply(source.start, source.end, carried.inside);
  // A deletion at an edge takes the blank lines that set it off from the rest.
  const deletions = carried.inside.filter(isDeletion);
  if (deletions.some(({ start }) => start === source.start)) body = withoutLeadingBlanks(body);
  if (deletions.some(({ end }) => end === source.end)) body = withoutTrailingBlanks(body);
  const before = apply(carried.before[0]?.start ?? source.start, source.start, carried.before);
  const after = apply(source.end, carried.after.at(-1)?.end ?? source.end, carried.after);
  return withoutLeadingBlanks(before) + body + withoutTrailingBlanks(after);
}

/**
 * Takes out of `edited` the re-indenting that belongs to the place which the section left: a block wrapped around it,
 * or a new style for its whole file. Undefined if the editor shifted the section by itself, which moves it in its own way.
 */
export function withoutAmbientShift(
  source: Extent,
  editor: TextDiff,
  edited: string,
  hasOwnStyle: boolean,
): string | undefined {
  const { base, side } = editor;
  const lines = linesOf(source);
  const undone = (span: Span): Sample[] =>
    samplesOf(
      side,
      base,
      editor.survivors(span).map(([line, counterpart]) => [counterpart, line]),
    );
  const isShifted = ({ from, to }: Reindented): boolean => from !== to;
  const samples = undone(lines);
  if (!samples.some(isShifted)) return edited;

  const depth = base.leastDepth(lines);
  const outermost = samples.filter(({ to }) => widthOf(to) === depth);
  const keepsDepth =
    !outermost.every(isShifted) ||
    outermost.length === 0 ||
    (startsLine(source) && new Lines(edited).leastDepth() === depth);
  const level = levelChange(samples);
  const isRestyled = level !== undefined && isShifted(level) && levelOf(base) !== levelOf(side);
  if (keepsDepth)
    return isRestyled && hasOwnStyle
      ? shiftText(edited, { anchor: { from: base.indent(lines.start), to: base.indent(lines.start) }, level })
      : edited;

  const around = base.withBlanks(lines);
  const neighboursShifted = [around.start - 1, around.end]
    .flatMap((start) => undone({ start, end: start + 1 }))
    .some(isShifted);
  const isWrapped = editor.changesTouching(around).some((change) => !change.layoutOnly && !overlap(change.base, lines));
  if (!neighboursShifted && !isWrapped && !isRestyled) return undefined;
  const [anchor] = outermost;
  // A block that ends within the section shifted only part of it. Undoing that for the rest would take it out of its own block.
  if (outermost.some(({ from }) => widthOf(from) < widthOf(anchor.from))) return undefined;
  return shiftText(edited, { anchor, level: isRestyled ? level : undefined }, startsLine(source));
}
