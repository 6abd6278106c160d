/** Groups the two sides' line changes wherever they overlap or touch, as Git's merge does. */
import type { LineChange } from "../diff/line-changes.js";
import type { TextDiff } from "../diff/text-diff.js";
import { type Pair, SIDES, type Side, type Sides, sidesOf } from "../text/sides.js";
import { byPosition, hull, type Span } from "../text/span.js";

export interface Region {
  /** Lines of the base. */
  readonly lines: Span;
  readonly changes: Pair<readonly LineChange[]>;
}

interface PlacedChange {
  readonly lines: Span;
  readonly reach: Span;
  readonly side?: Side;
  readonly change?: LineChange;
}

/** Re-indenting a block leaves its blank lines as they were, but they are part of it. */
function reachOf({ base }: TextDiff, change: LineChange): Span {
  return change.layoutOnly ? base.withBlanks(change.base) : change.reach;
}

/** Each span of `wholes` ends up within one region. */
export function regionsOf(diffs: Pair<TextDiff>, wholes: readonly Span[] = []): Region[] {
  const entries: PlacedChange[] = [
    ...SIDES.flatMap((side) =>
      diffs[side]
        .changes()
        .map((change) => ({ lines: change.base, reach: reachOf(diffs[side], change), side, change })),
    ),
    ...wholes.map((lines) => ({ lines, reach: lines })),
  ];
  const regions: { lines: Span; changes: Record<Side, LineChange[]> }[] = [];
  let reached = -1;
  for (const { lines, reach, side, change } of entries.sort((a, b) => byPosition(a.reach, b.reach))) {
    if (reach.start > reached) regions.push({ lines, changes: { ours: [], theirs: [] } });
    const region = regions[regions.length - 1];
    region.lines = hull(region.lines, lines);
    if (side && change) region.changes[side].push(change);
    reached = Math.max(reached, reach.end);
  }
  for (const { changes } of regions) for (const side of SIDES) changes[side].sort((a, b) => byPosition(a.base, b.base));
  return regions;
}

export function textsIn({ lines, changes }: Region, diffs: Pair<TextDiff>): Sides<string> {
  return sidesOf((version) => {
    if (version === "base" || changes[version].length === 0) return diffs.ours.base.slice(lines);
    const first = changes[version][0];
    const last = changes[version][changes[version].length - 1];
    return diffs[version].side.slice({
      start: first.side.start - (first.base.start - lines.start),
      end: last.side.end + (lines.end - last.base.end),
    });
  });
}
