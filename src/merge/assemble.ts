/** Turns a region's steps and faults into chunks, with each conflict widened to whole lines. */
import { applyEdits, type Edit, isInsertion } from "../diff/edits.js";
import { distinctiveWordsOf } from "../syntax/stock-words.js";
import type { Lines } from "../text/lines.js";
import { type Pair, pairOf, SIDES } from "../text/sides.js";
import { byPosition, hull, overlap, type Span, sameSpan, sizeOf, touching } from "../text/span.js";
import { type Chunk, conflict, settled } from "./chunks.js";
import { withSpaces } from "./collisions.js";
import type { Fault } from "./fault.js";
import type { Reconciled, Step } from "./reconcile.js";

/** Conflicts this close together read better as one. */
const MAX_LINES_BETWEEN_CONFLICTS = 2;

/** The whole lines that an edit rewrites. An edit that takes a line break away rewrites the next line too. */
function linesTouched(base: Lines, edit: Edit): Span {
  return edit.kind === "lines"
    ? edit
    : { start: base.starts[base.lineAt(edit.start)], end: base.starts[base.lineAt(edit.end) + 1] };
}

/** An insertion of lines at a conflict's edge is part of it only if the fault was about that spot. */
interface ConflictSpan extends Fault {
  readonly spots: ReadonlySet<number>;
}

const holds = (base: Lines, extent: ConflictSpan, edit: Edit): boolean =>
  overlap(extent, linesTouched(base, edit)) || (isInsertion(edit) && extent.spots.has(edit.start));

const editsAt = (edits: Reconciled["edits"], offset: number): Edit[] =>
  SIDES.flatMap((side) => touching(edits[side], { start: offset, end: offset }, (edit) => edit));

function spanAround(base: Lines, fault: Fault, edits: Reconciled["edits"]): ConflictSpan {
  const lines = base.linesOf(fault);
  // An edit at the very start of a line has no width, yet rewrites that line.
  const takesNextLine = editsAt(edits, fault.end).some((edit) => edit.kind !== "lines" && sizeOf(edit) === 0);
  const { start, end } = base.offsetsOf(takesNextLine ? { ...lines, end: base.lineAt(fault.end) + 1 } : lines);
  const spots = fault.sparesEdges ? [] : [fault.start, fault.end].filter((offset) => base.isLineStart(offset));
  return { start, end, finding: fault.finding, spots: new Set(spots) };
}

function joined(first: ConflictSpan, second: ConflictSpan): ConflictSpan {
  const { start, end } = hull(first, second);
  const spots = [...first.spots, ...second.spots].filter((spot) => spot === start || spot === end);
  return { start, end, finding: first.finding, spots: new Set(spots) };
}

/** Whether one edit writes a word that the other removes, as when a line is split or two are joined. */
function passWords(base: Lines, a: Edit, b: Edit): boolean {
  const passes = (from: Edit, to: Edit): boolean => {
    const removed = new Set(distinctiveWordsOf(base.text.slice(from.start, from.end)));
    return distinctiveWordsOf(to.text).some((word) => removed.has(word));
  };
  return (a.kind === "lines") !== (b.kind === "lines") && (passes(a, b) || passes(b, a));
}

/** The comma that comes or goes above a list's last line. Apart from that line, it leaves one side an invalid list. */
const isSeparatorOf = (base: Lines, edit: Edit, lines: Edit): boolean =>
  lines.kind === "lines" && edit.end < lines.start && `${base.text.slice(edit.start, edit.end)}${edit.text}` === ",";

/** The extent with the whole of each edit that crosses one of its edges, or is half of a change that does. */
function widened(base: Lines, extent: ConflictSpan, edits: Reconciled["edits"]): ConflictSpan {
  const taken = [extent.start, extent.end].flatMap((edge) =>
    SIDES.flatMap((side) => {
      // White space and a line break may lie between the two halves.
      const beside = touching(edits[side], withSpaces(base.text, { start: edge - 1, end: edge }), (edit) => edit);
      const held = beside.filter((edit) => holds(base, extent, edit));
      return [
        ...held,
        ...beside.filter((edit) => held.some((own) => passWords(base, own, edit) || isSeparatorOf(base, edit, own))),
      ];
    }),
  );
  const spots = new Set([...extent.spots, ...taken.filter(isInsertion).map(({ start }) => start)]);
  return { ...extent, ...taken.map((edit) => linesTouched(base, edit)).reduce(hull, extent), spots };
}

function conflictSpansOf(base: Lines, { edits, faults }: Reconciled): ConflictSpan[] {
  const disputed: ConflictSpan[] = [];
  for (const fault of faults.toSorted(byPosition)) {
    const previous = disputed.at(-1);
    if (previous && previous.start < fault.start && fault.end < previous.end) continue;
    let extent = spanAround(base, fault, edits);
    for (let grown = true; grown; ) {
      const last = disputed.at(-1);
      const isNear =
        last !== undefined && base.lineAt(extent.start) - base.lineAt(last.end) <= MAX_LINES_BETWEEN_CONFLICTS;
      const next = isNear ? joined(disputed.pop() as ConflictSpan, extent) : widened(base, extent, edits);
      grown = isNear || !sameSpan(extent, next);
      extent = next;
    }
    disputed.push(extent);
  }
  return disputed;
}

/** The steps that stay settled beside the region's conflicts. */
export function stepsOutside(
  base: Lines,
  reconciled: Reconciled,
  disputed = conflictSpansOf(base, reconciled),
): Step[] {
  return reconciled.steps.filter(
    (step) => !touching(disputed, step, (extent) => extent).some((extent) => holds(base, extent, step)),
  );
}

/** The whole lines from the first place where a step follows one of the other side's to the last. No edit crosses their edges. */
function meetingOf(base: Lines, steps: readonly Step[], edits: readonly Edit[]): Span | undefined {
  const meeting = steps.filter(
    (step, at) => step.by === "both" || [steps[at - 1], steps[at + 1]].some((next) => next && next.by !== step.by),
  );
  if (meeting.length === 0) return undefined;
  let span = meeting.map((step) => linesTouched(base, step)).reduce(hull);
  for (const edit of [...edits, ...edits.toReversed()])
    if (overlap(span, linesTouched(base, edit))) span = hull(span, linesTouched(base, edit));
  return span;
}

/** Edits in order, that are applied one stretch of the base at a time. */
class EditQueue<T extends Edit> {
  private next = 0;

  constructor(
    private readonly base: Lines,
    private readonly edits: readonly T[],
  ) {}

  upTo(end: number, takesInsertion: boolean): T[] {
    const isBefore = (edit: T | undefined): boolean =>
      edit !== undefined && (edit.start < end || (takesInsertion && edit.start === end && isInsertion(edit)));
    let last = this.next;
    while (isBefore(this.edits[last])) last++;
    return this.edits.slice(this.next, last);
  }

  apply(span: Span, takesInsertion: boolean): string {
    const own = this.upTo(span.end, takesInsertion);
    this.next += own.length;
    return applyEdits(this.base.text, span, own);
  }
}

export function assemble(base: Lines, span: Span, reconciled: Reconciled): Chunk[] {
  const disputed = conflictSpansOf(base, reconciled);
  const outside = (edits: readonly Edit[]): Edit[] =>
    edits.filter((edit) => !touching(disputed, edit, (extent) => extent).some((extent) => holds(base, extent, edit)));
  const steps = stepsOutside(base, reconciled, disputed);
  const pending = {
    steps: new EditQueue(base, steps),
    ...pairOf((side) => new EditQueue(base, outside(reconciled.edits[side]))),
  };
  const chunks: Chunk[] = [];
  let at = span.start;
  const settle = (end: number, takesInsertion: boolean, isCombined: boolean): void => {
    const own = { start: at, end };
    const text = pending.steps.apply(own, takesInsertion);
    const source = { base: base.text.slice(at, end), ...pairOf((side) => pending[side].apply(own, takesInsertion)) };
    chunks.push(settled(text, source, isCombined));
    at = end;
  };
  const settleUpTo = (end: number): void => {
    // Only the lines where the two sides meet are worth a look, however far one side's changes go on.
    const edits = SIDES.flatMap((side) => pending[side].upTo(end, true)).sort(byPosition);
    const met = meetingOf(base, pending.steps.upTo(end, true), edits);
    if (met) {
      settle(Math.max(at, met.start), false, false);
      settle(Math.min(end, met.end), true, true);
    }
    settle(end, true, false);
  };
  for (const extent of disputed) {
    settleUpTo(extent.start);
    const inside: Pair<Edit[]> = pairOf((side) =>
      touching(reconciled.edits[side], extent, (edit) => edit).filter((edit) => holds(base, extent, edit)),
    );
    const sides = pairOf((side) => applyEdits(base.text, extent, inside[side]));
    const texts = { base: base.text.slice(extent.start, extent.end), ...sides };
    // Different edits may come to the same lines.
    chunks.push(sides.ours === sides.theirs ? settled(sides.ours, texts) : conflict(texts, extent.finding));
    at = extent.end;
  }
  settleUpTo(span.end);
  return chunks;
}
