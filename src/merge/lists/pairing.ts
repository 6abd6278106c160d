/** Pairs the entries of a list in the base with a side's, and the lists of an entry likewise. */
import { diffSequences, type Hunk } from "../../diff/sequence.js";
import type { TextDiff } from "../../diff/text-diff.js";
import type { Entry, List } from "../../syntax/lists.js";
import { memoized } from "../../text/collections.js";
import { hashOf } from "../../text/hashing.js";
import { type Pair, pairOf, type Sides } from "../../text/sides.js";
import { positionsIn, sizeOf } from "../../text/span.js";
import { mentions, wordSimilarity, wordsOf } from "../../text/words.js";
import { wordsKeptOf } from "../replaced.js";

/** Entries less alike than this are different ones, rather than one entry edited. */
const MIN_SIMILARITY = 0.5;
/** Each changed entry is compared with every other, up to this many pairs. */
const MAX_PAIRS = 900;
/** Enough of the text before a list to hold the name of what is called. */
const NAME_REACH = 40;

/** Maps items of `base` to those of `side` with their keys, in order. `pairChanged` pairs what is left between. */
function pairByKey<T>(
  base: readonly T[],
  side: readonly T[],
  keyOf: (item: T) => string,
  pairChanged: (hunk: Hunk) => [number, number][],
): Map<T, T> {
  const [a, b] = [base, side].map((items) => Int32Array.from(items, (item) => hashOf(keyOf(item))));
  const pairs = new Map<T, T>();
  let [x, y] = [0, 0];
  for (const hunk of diffSequences(a, b)) {
    while (x < hunk.base.start) pairs.set(base[x++], side[y++]);
    for (const [from, to] of pairChanged(hunk)) pairs.set(base[from], side[to]);
    [x, y] = [hunk.base.end, hunk.side.end];
  }
  while (x < base.length) pairs.set(base[x++], side[y++]);
  return pairs;
}

const inPlace = ({ base, side }: Hunk): [number, number][] =>
  sizeOf(base) === sizeOf(side) ? positionsIn(base).map((at) => [at, at - base.start + side.start]) : [];

function similarity(a: Entry, b: Entry): number {
  // An import is its name, so another name is another import.
  if (
    a.kind !== b.kind ||
    (a.traits.isImport && (a.lists.length === 0 || a.normalizedAround(a.lists) !== b.normalizedAround(b.lists)))
  )
    return 0;
  return a.traits.isImport ? 1 : wordSimilarity(a.text, b.text);
}

/** Whether an entry stands unchanged at some depth inside another. */
const wraps = (outer: Entry, entry: Entry): boolean =>
  outer.lists.some(({ items }) =>
    items.some(
      (inner) =>
        inner.normalized === entry.normalized ||
        (inner.normalized.length > entry.normalized.length && wraps(inner, entry)),
    ),
  );

/** The likest pair in a hunk, with the likest above it and below it, and so on. */
function likestPairs(base: readonly Entry[], side: readonly Entry[], hunk: Hunk): [number, number][] {
  // An entry that was wrapped lives on in its wrapper, however much another new entry looks like it.
  const wrappersOf = memoized((x: number) => positionsIn(hunk.side).filter((y) => wraps(side[y], base[x])));
  const mayPair = (x: number, y: number): boolean =>
    sizeOf(hunk.side) === 1 || wrappersOf(x).length === 0 || wrappersOf(x).includes(y);
  const scored = positionsIn(hunk.base).flatMap((x) =>
    positionsIn(hunk.side).map((y) => ({ x, y, score: similarity(base[x], side[y]) })),
  );
  const pairs: [number, number][] = [];
  for (const { x, y, score } of scored.sort((a, b) => b.score - a.score))
    if (score >= MIN_SIMILARITY && pairs.every(([from, to]) => (x - from) * (y - to) > 0) && mayPair(x, y))
      pairs.push([x, y]);
  return pairs;
}

/** An entry that one side took away from one place and put in another. */
export const identityOf = (entry: Entry): string => entry.traits.key ?? entry.normalized;

const keyOfEntry = (entry: Entry): string =>
  entry.isComment ? entry.normalizedWithComments : identityOf(entry) + entry.traits.condition;

export function pairEntries(old: List, own: List): Map<Entry, Entry> {
  const [base, side] = [old.entries, own.entries];
  // Most of a side's entries are the base's, word for word, and need not be read again.
  const byText = new Map(old.hasElements || own.hasElements ? [] : base.map((entry) => [entry.text, entry]));
  const keyOf = (entry: Entry): string => keyOfEntry((entry.list === own && byText.get(entry.text)) || entry);
  return pairByKey(base, side, keyOf, (hunk) => {
    const [a, b] = [base[hunk.base.start], side[hunk.side.start]];
    const isReplaced =
      sizeOf(hunk.base) === 1 &&
      sizeOf(hunk.side) === 1 &&
      a.isComment === b.isComment &&
      (a.traits.key ?? b.traits.key) === undefined;
    if (isReplaced && (a.list.separator !== "" || a.kind === b.kind)) return inPlace(hunk);
    return sizeOf(hunk.base) * sizeOf(hunk.side) > MAX_PAIRS ? [] : likestPairs(base, side, hunk);
  });
}

/**
 * Whether a side still has most of an entry where it was, although no entry of its list is paired with it. It then
 * wrapped the entry or moved others past it. An import that it replaced, or an entry whose place means nothing, is gone from there.
 */
export function staysInPlace(entry: Entry, diff: TextDiff, added: readonly Entry[]): boolean {
  const { isImport, isUnordered, name } = entry.traits;
  if (isImport || (isUnordered && added.some((own) => identityOf(own) === identityOf(entry)))) return false;
  const { words, kept } = wordsKeptOf(diff, entry.code);
  const textInItsPlace = (): string => diff.side.slice(diff.linesFor(diff.base.linesOf(entry)));
  // Without its name, what is left of a declaration is a look-alike's.
  const keepsName = name === undefined || !isUnordered || mentions(textInItsPlace(), name);
  return keepsName && 2 * kept.length > words;
}

/** Whether some of an old entry's text is still in place, but now belongs to a neighbour of the side's version of it. */
export const passesToNeighbour = (old: Entry, own: Entry, diff: TextDiff): boolean =>
  wordsKeptOf(diff, old.code).kept.some((offset) => offset < own.start || offset >= own.end);

/** The lists that all three versions of an entry have, and that can be taken apart. */
export function sharedLists(entries: Sides<Entry>): Sides<List>[] {
  const keyOf = ({ kind, separator, text, start }: List): string =>
    separator ? `${kind} ${wordsOf(text.slice(Math.max(0, start - NAME_REACH), start)).at(-1)}` : kind;
  const base = entries.base.lists;
  const counterparts: Pair<Map<List, List>> = pairOf((side) =>
    pairByKey(base, entries[side].lists, keyOf, (hunk) =>
      inPlace(hunk).filter(([x, y]) => base[x].kind === entries[side].lists[y].kind),
    ),
  );
  return base.flatMap((list) => {
    const [ours, theirs] = [counterparts.ours.get(list), counterparts.theirs.get(list)];
    return ours?.isRegular && theirs?.isRegular && list.isRegular ? { base: list, ours, theirs } : [];
  });
}
