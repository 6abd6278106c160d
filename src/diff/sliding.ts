/**
 * An insertion or deletion can often be placed in several ways that give the same text:
 * adding `c` to `a, b` inserts either `c,` after the comma or `, c` before it. This picks one by a cost,
 * and records the range of all of them.
 */
import { type Span, sizeOf } from "../text/span.js";
import { type Hunk, offsetHunk, pushHunk } from "./sequence.js";

export interface PlacedHunk extends Hunk {
  /** The part of the base that the hunk could stand in. */
  readonly reach: Span;
}

/** Keeps a long run of equal items from being scored at every position. */
const MAX_SLIDE = 100;

/** The cost of one placing, given the stretch that all placings cover. The last of the cheapest wins. */
export type PlacingCost = (placing: Hunk, stretch: Hunk) => number;

export function slideHunks(hunks: readonly Hunk[], a: Int32Array, b: Int32Array, cost: PlacingCost): PlacedHunk[] {
  const placed: Hunk[] = [];
  const reaches: Span[] = [];
  hunks.forEach((hunk, index) => {
    let up = 0;
    let down = 0;
    if (sizeOf(hunk.base) === 0 || sizeOf(hunk.side) === 0) {
      const [keys, run] = sizeOf(hunk.base) === 0 ? [b, hunk.side] : [a, hunk.base];
      const above = Math.min(MAX_SLIDE, hunk.base.start - (placed.at(-1)?.base.end ?? 0));
      const below = Math.min(MAX_SLIDE, (hunks[index + 1]?.base.start ?? a.length) - hunk.base.end);
      while (up < above && keys[run.start - up - 1] === keys[run.end - up - 1]) up++;
      while (down < below && keys[run.start + down] === keys[run.end + down]) down++;
    }
    const stretch: Hunk = {
      base: { start: hunk.base.start - up, end: hunk.base.end + down },
      side: { start: hunk.side.start - up, end: hunk.side.end + down },
    };
    let best = hunk;
    let least = Number.POSITIVE_INFINITY;
    for (let by = -up; by <= down && up + down > 0; by++) {
      const placing = offsetHunk(hunk, by, by);
      const price = cost(placing, stretch);
      if (price <= least) {
        best = placing;
        least = price;
      }
    }
    const count = placed.length;
    pushHunk(placed, best);
    reaches[placed.length - 1] = placed.length > count ? stretch.base : placed[count - 1].base;
  });
  return placed.map((hunk, index) => ({ base: hunk.base, side: hunk.side, reach: reaches[index] }));
}
