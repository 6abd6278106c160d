/**
 * Finds the differences between two sequences of integers.
 *
 * Items that occur once in each sequence anchor the alignment (patience diff). What lies between anchors goes to
 * Myers's search; beyond its bounds the stretch is compared position by position, or else reported as replaced whole.
 */
import { Interner } from "../text/hashing.js";
import { type Span, sizeOf } from "../text/span.js";

/** A stretch of the base and what a side has in its place. */
export interface Hunk {
  readonly base: Span;
  readonly side: Span;
}

/** Myers's search keeps a row per edit, so this bounds its memory at a few megabytes. */
const MAX_EDITS = 1500;
const MAX_COMPARISONS = 100_000_000;
/** Each level of anchoring reads its stretch again. */
const MAX_ANCHOR_DEPTH = 12;

export const hunkOf = (baseStart: number, baseEnd: number, sideStart: number, sideEnd: number): Hunk => ({
  base: { start: baseStart, end: baseEnd },
  side: { start: sideStart, end: sideEnd },
});

/** Appends a hunk, joined to the last one if nothing lies between them. */
export function pushHunk(hunks: Hunk[], hunk: Hunk): void {
  if (sizeOf(hunk.base) + sizeOf(hunk.side) === 0) return;
  const last = hunks.at(-1);
  if (last?.base.end !== hunk.base.start) hunks.push(hunk);
  else hunks[hunks.length - 1] = hunkOf(last.base.start, hunk.base.end, last.side.start, hunk.side.end);
}

export const offsetHunk = ({ base, side }: Hunk, baseBy: number, sideBy: number): Hunk =>
  hunkOf(base.start + baseBy, base.end + baseBy, side.start + sideBy, side.end + sideBy);

function withoutCommonEnds(a: Int32Array, b: Int32Array, { base, side }: Hunk): Hunk {
  let aStart = base.start;
  let aEnd = base.end;
  let bStart = side.start;
  let bEnd = side.end;
  for (; aStart < aEnd && bStart < bEnd && a[aStart] === b[bStart]; aStart++) bStart++;
  for (; aStart < aEnd && bStart < bEnd && a[aEnd - 1] === b[bEnd - 1]; aEnd--) bEnd--;
  return hunkOf(aStart, aEnd, bStart, bEnd);
}

/** For each item of `a`, the position of its only counterpart in `b`, or -1. */
function uniquePairs(a: Int32Array, b: Int32Array): Int32Array {
  const interner = new Interner();
  const counterparts = a.map((key) => interner.intern(key));
  const known = interner.size;
  const UNSEEN = -1;
  const REPEATED = -2;
  const counts = new Int32Array(known);
  const places = new Int32Array(known).fill(UNSEEN);
  for (let at = 0; at < a.length; at++) counts[counterparts[at]]++;
  for (let at = 0; at < b.length; at++) {
    const id = interner.intern(b[at]);
    if (id < known) places[id] = places[id] === UNSEEN ? at : REPEATED;
  }
  for (let at = 0; at < a.length; at++)
    counterparts[at] = counts[counterparts[at]] === 1 ? Math.max(-1, places[counterparts[at]]) : -1;
  return counterparts;
}

/** The positions of a longest increasing run among the values that are not negative. */
function longestIncreasing(values: Int32Array): Int32Array {
  const tails = new Int32Array(values.length);
  const previous = new Int32Array(values.length);
  let length = 0;
  for (let at = 0; at < values.length; at++) {
    if (values[at] < 0) continue;
    let low = length > 0 && values[tails[length - 1]] < values[at] ? length : 0;
    for (let high = length; low < high; ) {
      const middle = (low + high) >>> 1;
      if (values[tails[middle]] < values[at]) low = middle + 1;
      else high = middle;
    }
    previous[at] = low > 0 ? tails[low - 1] : -1;
    tails[low] = at;
    if (low === length) length++;
  }
  for (let at = length - 1; at > 0; at--) tails[at - 1] = previous[tails[at]];
  return tails.subarray(0, length);
}

/** A shortest edit script, one item a hunk, or undefined if there is none within `maxEdits`. */
function shortestEdit(a: Int32Array, b: Int32Array, maxEdits: number): Hunk[] | undefined {
  if (Math.abs(a.length - b.length) > maxEdits) return undefined;
  // Entry j of row d is how far into `a` d edits reach, when j of them are deletions.
  const rows: Int32Array[] = [];
  const cameByInsertion = (d: number, j: number): boolean => j === 0 || (j < d && rows[d - 1][j - 1] < rows[d - 1][j]);
  let comparisons = 0;
  for (let d = 0, above = new Int32Array(1); d <= maxEdits && comparisons < MAX_COMPARISONS; d++) {
    const row = new Int32Array(d + 1);
    rows.push(row);
    for (let j = 0; j <= d; j++) {
      const from = j === 0 ? above[0] : j < d && above[j - 1] < above[j] ? above[j] : above[j - 1] + 1;
      let x = from;
      let y = x - 2 * j + d;
      for (; x < a.length && y < b.length && a[x] === b[y]; x++) y++;
      comparisons += x - from;
      row[j] = x;
      if (x < a.length || y < b.length) continue;
      const steps: Hunk[] = [];
      for (; d > 0; d--) {
        const inserted = cameByInsertion(d, j);
        if (!inserted) j--;
        x = rows[d - 1][j];
        y = x - 2 * j + d - 1;
        steps.push(inserted ? hunkOf(x, x, y, y + 1) : hunkOf(x, x + 1, y, y));
      }
      return steps.reverse();
    }
    above = row;
  }
  return undefined;
}

/** In repetitive text many scripts are equally short. Replacing items where they stand is the one that was meant. */
function withoutAnchors(a: Int32Array, b: Int32Array): Hunk[] {
  if (a.length !== b.length) return shortestEdit(a, b, MAX_EDITS) ?? [hunkOf(0, a.length, 0, b.length)];
  const inPlace: Hunk[] = [];
  let replaced = 0;
  for (let at = 0; at < a.length; at++) {
    if (a[at] === b[at]) continue;
    pushHunk(inPlace, hunkOf(at, at + 1, at, at + 1));
    replaced++;
  }
  return shortestEdit(a, b, Math.min(MAX_EDITS, 2 * replaced - 1)) ?? inPlace;
}

function diffStretch(a: Int32Array, b: Int32Array, stretch: Hunk, depth: number, hunks: Hunk[]): void {
  const rest = withoutCommonEnds(a, b, stretch);
  const { base, side } = rest;
  if (sizeOf(base) === 0 || sizeOf(side) === 0 || sizeOf(base) + sizeOf(side) === 2) {
    pushHunk(hunks, rest);
    return;
  }
  const left = a.subarray(base.start, base.end);
  const right = b.subarray(side.start, side.end);
  const counterparts = depth < MAX_ANCHOR_DEPTH ? uniquePairs(left, right) : new Int32Array(0);
  const anchors = longestIncreasing(counterparts);
  if (anchors.length === 0) {
    for (const hunk of withoutAnchors(left, right)) pushHunk(hunks, offsetHunk(hunk, base.start, side.start));
    return;
  }
  let x = base.start;
  let y = side.start;
  for (let at = 0; at <= anchors.length; at++) {
    const nextX = at < anchors.length ? base.start + anchors[at] : base.end;
    const nextY = at < anchors.length ? side.start + counterparts[anchors[at]] : side.end;
    if (nextX > x || nextY > y) diffStretch(a, b, hunkOf(x, nextX, y, nextY), depth + 1, hunks);
    x = nextX + 1;
    y = nextY + 1;
  }
}

export function diffSequences(a: Int32Array, b: Int32Array, stretch = hunkOf(0, a.length, 0, b.length)): Hunk[] {
  const hunks: Hunk[] = [];
  diffStretch(a, b, stretch, 0, hunks);
  return hunks;
}
