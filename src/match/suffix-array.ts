/** Suffix sorting by induction (SA-IS; Nong, Zhang and Chan, 2009) and common prefixes, both in linear time. */

function bucketEdges(counts: Int32Array, edges: Int32Array, atEnd: boolean): Int32Array {
  for (let symbol = 0, total = 0; symbol < counts.length; symbol++) {
    total += counts[symbol];
    edges[symbol] = atEnd ? total : total - counts[symbol];
  }
  return edges;
}

/** From the LMS suffixes already placed, sorts the descending suffixes and then the ascending ones. */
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

const isLms = (ascends: Uint8Array, at: number): boolean => at > 0 && ascends[at] > ascends[at - 1];

/** Whether the stretches from two LMS suffixes up to the next are equal. */
function sameStretch(text: Int32Array, ascends: Uint8Array, a: number, b: number): boolean {
  for (let by = 0; a + by < text.length && b + by < text.length; by++) {
    if (text[a + by] !== text[b + by] || ascends[a + by] !== ascends[b + by]) return false;
    if (by > 0 && isLms(ascends, a + by)) return true;
  }
  return false;
}

/** Marks each suffix that sorts before the one after it, and counts the symbols. */
function classify(text: Int32Array, counts: Int32Array): Uint8Array {
  const ascends = new Uint8Array(text.length);
  counts[text[text.length - 1]]++;
  for (let at = text.length - 2; at >= 0; at--) {
    counts[text[at]]++;
    ascends[at] = text[at] < text[at + 1] ? 1 : text[at] === text[at + 1] ? ascends[at + 1] : 0;
  }
  return ascends;
}

function lmsSuffixesOf(ascends: Uint8Array): Int32Array {
  const lmsSuffixes = new Int32Array(ascends.length >> 1);
  let count = 0;
  for (let at = 1; at < ascends.length; at++) if (ascends[at] > ascends[at - 1]) lmsSuffixes[count++] = at;
  return lmsSuffixes.subarray(0, count);
}

function seed(text: Int32Array, order: Int32Array, lmsSuffixes: Int32Array, ends: Int32Array): void {
  order.fill(-1);
  for (let at = lmsSuffixes.length - 1; at >= 0; at--) order[--ends[text[lmsSuffixes[at]]]] = lmsSuffixes[at];
}

/** Numbers the LMS suffixes by their stretches, and leaves them sorted so at the front of `order`. */
function nameLmsSuffixes(
  text: Int32Array,
  order: Int32Array,
  ascends: Uint8Array,
  lmsSuffixes: Int32Array,
): { names: Int32Array; count: number } {
  let sorted = 0;
  for (let rank = 0; rank < order.length; rank++) if (isLms(ascends, order[rank])) order[sorted++] = order[rank];
  // No two LMS suffixes are adjacent, so their names fit in the free half of `order`.
  let count = 0;
  for (let rank = 0; rank < sorted; rank++) {
    if (rank === 0 || !sameStretch(text, ascends, order[rank - 1], order[rank])) count++;
    order[sorted + (order[rank] >> 1)] = count - 1;
  }
  return { names: lmsSuffixes.map((at) => order[sorted + (at >> 1)]), count };
}

/** The start of each suffix of `text`, in sorted order. Symbols run from 0 to `alphabetSize - 1`. */
export function suffixArray(text: Int32Array, alphabetSize: number): Int32Array {
  const order = new Int32Array(text.length);
  if (text.length === 0) return order;
  const counts = new Int32Array(alphabetSize);
  const ascends = classify(text, counts);
  const lmsSuffixes = lmsSuffixesOf(ascends);
  const sortFrom = (seeds: Int32Array): void => {
    const edges = bucketEdges(counts, new Int32Array(alphabetSize), true);
    seed(text, order, seeds, edges);
    induce(text, order, ascends, counts, edges);
  };
  // The first pass sorts the LMS suffixes by their stretches alone. Where those tie, a shorter text of their names decides.
  sortFrom(lmsSuffixes);
  const { names, count } = nameLmsSuffixes(text, order, ascends, lmsSuffixes);
  sortFrom(
    count < lmsSuffixes.length
      ? suffixArray(names, count).map((at) => lmsSuffixes[at])
      : order.slice(0, lmsSuffixes.length),
  );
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
