/** Suffix sorting by induction (SA-IS; Nong, Zhang and Chan, 2009) and common prefixes, both in linear time. */

function bucketEdges(counts: Int32Array, edges: Int32Array, atEnd: boolean): Int32Array {
  for (let symbol = 0, total = 0; symbol < counts.length; symbol++) {
    total += counts[symbol];
    edges[symbol] = atEnd ? total : total - counts[symbol];
  }
  return edges;
}

/** From the valley suffixes already placed, sorts the descending suffixes and then the ascending ones. */
function induce(text: Int32Array, order: Int32Array, ascends: Uint8Array, counts: Int32Array, edges: Int32Array): void {
  const { length } = text;
  bucketEdges(counts, edges, false);
  order[edges[text[length - 1]]++] = length - 1;
  for (let rank = 0; rank < length; rank++) {
    const before = order[rank] - 1;
    if (before >= 0 && ascends[before] === 0) order[edges[text[before]]++] = before;
  }
  bucketEdges(counts, edges, true);
  for (let rank = length - 1; rank >= 0; rank--) {
    const before = order[rank] - 1;
    if (before >= 0 && ascends[before] === 1) order[--edges[text[before]]] = before;
  }
}

const isValley = (ascends: Uint8Array, at: number): boolean => at > 0 && ascends[at] === 1 && ascends[at - 1] === 0;

/** Whether the stretches from two valleys up to the next are equal. */
function sameStretch(text: Int32Array, ascends: Uint8Array, a: number, b: number): boolean {
  for (let by = 0; a + by < text.length && b + by < text.length; by++) {
    if (text[a + by] !== text[b + by] || ascends[a + by] !== ascends[b + by]) return false;
    if (by > 0 && isValley(ascends, a + by)) return true;
  }
  return false;
}

/** The start of each suffix of `text`, in sorted order. Symbols run from 0 to `alphabetSize - 1`. */
export function suffixArray(text: Int32Array, alphabetSize: number): Int32Array {
  const { length } = text;
  const order = new Int32Array(length).fill(-1);
  if (length === 0) return order;
  const ascends = new Uint8Array(length);
  const counts = new Int32Array(alphabetSize);
  const edges = new Int32Array(alphabetSize);
  counts[text[length - 1]]++;
  for (let at = length - 2; at >= 0; at--) {
    counts[text[at]]++;
    ascends[at] = text[at] < text[at + 1] ? 1 : text[at] === text[at + 1] ? ascends[at + 1] : 0;
  }

  bucketEdges(counts, edges, true);
  for (let at = 1; at < length; at++) if (isValley(ascends, at)) order[--edges[text[at]]] = at;
  induce(text, order, ascends, counts, edges);

  // Name the valleys by their stretches. No two are adjacent, so the names fit in the free half of `order`.
  let valleyCount = 0;
  for (let rank = 0; rank < length; rank++) if (isValley(ascends, order[rank])) order[valleyCount++] = order[rank];
  let names = 0;
  for (let rank = 0; rank < valleyCount; rank++) {
    if (rank === 0 || !sameStretch(text, ascends, order[rank - 1], order[rank])) names++;
    order[valleyCount + (order[rank] >> 1)] = names - 1;
  }
  let sorted: Int32Array = order.slice(0, valleyCount);
  if (names < valleyCount) {
    const valleys = sorted;
    const reduced = new Int32Array(valleyCount);
    for (let at = 1, next = 0; at < length; at++) {
      if (!isValley(ascends, at)) continue;
      valleys[next] = at;
      reduced[next++] = order[valleyCount + (at >> 1)];
    }
    sorted = suffixArray(reduced, names);
    for (let rank = 0; rank < valleyCount; rank++) sorted[rank] = valleys[sorted[rank]];
  }

  order.fill(-1);
  bucketEdges(counts, edges, true);
  for (let rank = valleyCount - 1; rank >= 0; rank--) order[--edges[text[sorted[rank]]]] = sorted[rank];
  induce(text, order, ascends, counts, edges);
  return order;
}

/** For each rank, the length of the prefix that its suffix shares with the one ranked before it. */
export function commonPrefixes(text: Int32Array, order: Int32Array): Int32Array {
  const { length } = text;
  const byStart = new Int32Array(length);
  for (let rank = 0; rank < length; rank++) byStart[order[rank]] = rank === 0 ? length : order[rank - 1];
  for (let at = 0, shared = 0; at < length; at++) {
    const other = byStart[at];
    if (other === length) shared = 0;
    while (other + shared < length && at + shared < length && text[at + shared] === text[other + shared]) shared++;
    byStart[at] = shared;
    if (shared > 0) shared--;
  }
  const byRank = new Int32Array(length);
  for (let rank = 0; rank < length; rank++) byRank[rank] = byStart[order[rank]];
  return byRank;
}
