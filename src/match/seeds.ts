/** Finds, for each piece of removed or added text, its longest exact matches in the other kind. */

import { isLeadIn } from "../syntax/plain/units.js";
import type { Span } from "../text/span.js";
import type { Corpus, Role } from "./corpus.js";
import { DISTINCTIVE } from "./reader.js";
import { commonPrefixes, suffixArray } from "./suffix-array.js";

/** Equal runs of tokens, at two positions of the corpus. */
export interface Match {
  readonly source: number;
  readonly target: number;
  readonly length: number;
  readonly weight: number;
  /** The same text matches elsewhere too. */
  readonly ambiguous: boolean;
  /** Neither end has a longer match. */
  readonly mutual: boolean;
}

/** Shorter runs match all over by chance. A long string literal makes up for its count with its weight. */
const MIN_SEED_TOKENS = 3;
/** A paragraph lighter than this, matched only in part, belongs to the code next to the one that moved. */
const MAX_OVERHANG_WEIGHT = 3 * DISTINCTIVE;

export const spanOf = (match: Match, role: Role): Span => ({ start: match[role], end: match[role] + match.length });

export function partOf(corpus: Corpus, match: Match, from: number, to: number): Match {
  if (from === 0 && to === match.length) return match;
  const source = match.source + from;
  return {
    ...match,
    source,
    target: match.target + from,
    length: to - from,
    weight: corpus.weightOf({ start: source, end: match.source + to }),
  };
}

/** A match runs on past the end of a function into the `}` before it and the `public void` after it. Cuts those off. */
function withoutOverhang(corpus: Corpus, match: Match): Match {
  const startsLine = (at: number): boolean =>
    corpus.startsLine(match.source + at) && corpus.startsLine(match.target + at);
  const startsParagraph = (at: number): boolean =>
    corpus.startsParagraph(match.source + at) && corpus.startsParagraph(match.target + at);
  const isLight = (start: number, end: number): boolean =>
    corpus.weightOf({ start: match.source + start, end: match.source + end }) < MAX_OVERHANG_WEIGHT;
  let from = 0;
  let to = match.length;
  while (from < to && !startsLine(from)) from++;
  while (to > from && !startsLine(to)) to--;
  if (from === to || (2 * (to - from) < match.length && isLight(from, to))) return match;

  let first = from;
  let last = to;
  while (first < to && !startsParagraph(first)) first++;
  if (first < to && isLight(from, first)) from = first;
  while (last > from && !startsParagraph(last)) last--;
  if (last > from && last < to) {
    const tail = corpus
      .runAt(match.source)
      .text.slice(corpus.linesOf({ start: match.source + last, end: match.source + to }));
    if (isLight(last, to) || isLeadIn(tail)) to = last;
  }
  return partOf(corpus, match, from, to);
}

/** For each position, the length of its longest match with text of the other role. */
function longestMatches(corpus: Corpus, order: Int32Array, shared: Int32Array): Int32Array {
  const longest = new Int32Array(order.length);
  const { firstTarget } = corpus;
  for (let rank = 1, best = 0; rank < order.length; rank++) {
    best = order[rank] >= firstTarget === order[rank - 1] >= firstTarget ? Math.min(best, shared[rank]) : shared[rank];
    longest[order[rank]] = best;
  }
  for (let rank = order.length - 2, best = 0; rank >= 0; rank--) {
    best =
      order[rank] >= firstTarget === order[rank + 1] >= firstTarget
        ? Math.min(best, shared[rank + 1])
        : shared[rank + 1];
    if (best > longest[order[rank]]) longest[order[rank]] = best;
  }
  return longest;
}

/** Text that occurs in more than `maxPlaces` sources or targets gives no seed. */
export function findSeeds(corpus: Corpus, maxPlaces: number): Match[] {
  const order = suffixArray(corpus.symbols, corpus.alphabetSize);
  const shared = commonPrefixes(corpus.symbols, order);
  const longest = longestMatches(corpus, order, shared);
  const begins = (at: number, length: number): boolean =>
    longest[at] === length && (at === 0 || longest[at - 1] <= length);
  const { firstTarget } = corpus;
  const seeds: Match[] = [];
  for (let rank = 0; rank < order.length; rank++) {
    const at = order[rank];
    const length = longest[at];
    if (length < MIN_SEED_TOKENS || !begins(at, length)) continue;
    let low = rank;
    let high = rank + 1;
    while (low > 0 && shared[low] >= length && high - low <= 2 * maxPlaces) low--;
    while (high < order.length && shared[high] >= length && high - low <= 2 * maxPlaces) high++;
    const isTarget = at >= firstTarget;
    let others = 0;
    for (let near = low; near < high; near++) if (order[near] >= firstTarget !== isTarget) others++;
    if (others > maxPlaces || high - low - others > maxPlaces) continue;
    const weight = corpus.weightOf({ start: at, end: at + length });
    for (let near = low; near < high && weight >= DISTINCTIVE; near++) {
      const other = order[near];
      const mutual = begins(other, length);
      if (other >= firstTarget === isTarget || (mutual && isTarget)) continue;
      const source = isTarget ? other : at;
      const target = isTarget ? at : other;
      seeds.push(withoutOverhang(corpus, { source, target, length, weight, ambiguous: high - low > 2, mutual }));
    }
  }
  return seeds;
}
