/** Turns a region's steps and clashes into chunks, with each conflict widened to whole lines. */
import { applyEdits, type Edit, isInsertion } from "../diff/edits.js";
import { isBlankText, type Lines } from "../text/lines.js";
import { type Pair, pairOf, SIDES } from "../text/sides.js";
import { byPosition, hull, overlap, type Span, sameSpan, sizeOf, touching } from "../text/span.js";
import { type Chunk, conflict, settled } from "./chunks.js";
import type { Clash, Reconciled, Step } from "./reconcile.js";

/** Conflicts this close together read better as one. */
const MAX_LINES_BETWEEN_CONFLICTS = 2;

/** The whole lines that an edit rewrites. An edit that takes a line break away rewrites the next line too. */
function linesTouched(base: Lines, edit: Edit): Span {
  return edit.kind === "lines"
    ? edit
    : { start: base.starts[base.lineAt(edit.start)], end: base.starts[base.lineAt(edit.end) + 1] };
}

/** An insertion of lines at a conflict's edge is part of it only if the clash was about that spot. */
interface Zone extends Clash {
  readonly spots: ReadonlySet<number>;
}

const holds = (base: Lines, zone: Zone, edit: Edit): boolean =>
  overlap(zone, linesTouched(base, edit)) || (isInsertion(edit) && zone.spots.has(edit.start));

function zonesOf(base: Lines, { edits, clashes }: Reconciled): Zone[] {
  const zones: Zone[] = [];
  const editsAt = (offset: number): Edit[] =>
    SIDES.flatMap((side) => touching(edits[side], { start: offset, end: offset }, (edit) => edit));
  for (const clash of [...clashes].sort(byPosition)) {
    const previous = zones.at(-1);
    if (previous && previous.start < clash.start && clash.end < previous.end) continue;
    const atEdges = [clash.start, clash.end].filter((offset) => base.isLineStart(offset));
    let span = base.offsetsOf(base.linesOf(clash));
    // An edit at the very start of a line has no width, yet rewrites that line.
    const inline = editsAt(clash.end).some((edit) => edit.kind !== "lines" && sizeOf(edit) === 0);
    if (inline) span = hull(span, base.offsetsOf({ start: base.lineAt(clash.end), end: base.lineAt(clash.end) + 1 }));
    let zone: Zone = { start: span.start, end: span.end, reason: clash.reason, spots: new Set(atEdges) };
    for (let grown = true; grown; ) {
      const before = zone;
      const last = zones.at(-1);
      if (last && base.lineAt(zone.start) - base.lineAt(last.end) <= MAX_LINES_BETWEEN_CONFLICTS) {
        zones.pop();
        const { start, end } = hull(last, zone);
        zone = {
          start,
          end,
          reason: last.reason,
          spots: new Set([...last.spots, ...zone.spots].filter((spot) => spot === start || spot === end)),
        };
      }
      for (const edit of [before.start, before.end].flatMap(editsAt))
        if (holds(base, before, edit)) zone = { ...zone, ...hull(zone, linesTouched(base, edit)) };
      grown = !sameSpan(before, zone) || (last !== undefined && zones.at(-1) !== last);
    }
    zones.push(zone);
  }
  return zones;
}

/** The steps that stay settled beside the region's conflicts. */
export function stepsOutside(base: Lines, reconciled: Reconciled, zones = zonesOf(base, reconciled)): Step[] {
  return reconciled.steps.filter(
    (step) => !touching(zones, step, (zone) => zone).some((zone) => holds(base, zone, step)),
  );
}

export function assemble(base: Lines, span: Span, reconciled: Reconciled): Chunk[] {
  const zones = zonesOf(base, reconciled);
  const steps = stepsOutside(base, reconciled, zones);
  const chunks: Chunk[] = [];
  let at = span.start;
  let next = 0;
  const settleUpTo = (end: number, isLast: boolean): void => {
    const first = next;
    while (
      next < steps.length &&
      (isLast || steps[next].start < end || (steps[next].start === end && isInsertion(steps[next])))
    )
      next++;
    const own = steps.slice(first, next);
    const text = applyEdits(base.text, { start: at, end }, own);
    const isCombined = new Set(own.map((step) => step.by)).size > 1 || own.some((step) => step.by === "both");
    // What both sides deleted leaves nothing to look at.
    chunks.push(settled(text, isCombined && !isBlankText(text)));
  };
  for (const zone of zones) {
    settleUpTo(zone.start, false);
    const inside: Pair<Edit[]> = pairOf((side) =>
      touching(reconciled.edits[side], zone, (edit) => edit).filter((edit) => holds(base, zone, edit)),
    );
    const sides = pairOf((side) => applyEdits(base.text, zone, inside[side]));
    chunks.push(conflict({ base: base.text.slice(zone.start, zone.end), ...sides }, zone.reason));
    at = zone.end;
  }
  settleUpTo(span.end, true);
  return chunks;
}
