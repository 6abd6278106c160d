/** Finds whole words in text, in any language. */
import { appendTo, lazy, memoized } from "./collections.js";
import { isWordCharacter } from "./tokens.js";

const WORD = /[\w$\u0080-\uffff]+/g;

export const wordsOf = (text: string): string[] => text.match(WORD) ?? [];

/** The share of their words that two texts have in common, from 0 to 1. */
export function wordSimilarity(a: string, b: string): number {
  const one = new Set(wordsOf(a));
  const other = new Set(wordsOf(b));
  if (one.size + other.size === 0) return a === b ? 1 : 0;
  let shared = 0;
  for (const word of one) if (other.has(word)) shared++;
  return (2 * shared) / (one.size + other.size);
}

export function offsetsOfWord(text: string, word: string, enough = Number.POSITIVE_INFINITY): number[] {
  const offsets: number[] = [];
  const isEdge = (at: number): boolean => at < 0 || at >= text.length || !isWordCharacter(text.charCodeAt(at));
  for (let at = word ? text.indexOf(word) : -1; at >= 0 && offsets.length < enough; at = text.indexOf(word, at + 1))
    if ((isEdge(at - 1) || text[at - 1] === "$") && isEdge(at + word.length)) offsets.push(at);
  return offsets;
}

export const mentions = (text: string, word: string): boolean => offsetsOfWord(text, word, 1).length > 0;

export const countMentions = (text: string, word: string): number => offsetsOfWord(text, word).length;

/** What a name is indexed by: `@size`, `$size` and `size?` all by `size`. */
export const stemOf = (name: string): string => /[\w\u0080-\uffff]+/.exec(name)?.[0] ?? name;

export const stemsOf = (text: string): string[] => text.match(/[\w\u0080-\uffff]+/g) ?? [];

function hasStem(text: string, stem: string): boolean {
  const isEdge = (at: number): boolean =>
    text[at] === undefined || text[at] === "$" || !isWordCharacter(text.charCodeAt(at));
  for (let at = stem ? text.indexOf(stem) : -1; at >= 0; at = text.indexOf(stem, at + 1))
    if (isEdge(at - 1) && isEdge(at + stem.length)) return true;
  return false;
}

/** Indexing texts by their words costs about as much as this many searches through them. */
const SEARCHES_PER_INDEX = 60;

/** `offsetsOfWord` for one text that may be asked about many words. */
export function offsetFinder(text: string): (word: string) => readonly number[] {
  const index = lazy(() => {
    const byStem = new Map<string, number[]>();
    for (const { 0: stem, index: start } of text.matchAll(/[\w\u0080-\uffff]+/g)) appendTo(byStem, stem, start);
    return byStem;
  });
  let searches = 0;
  return memoized((word) =>
    ++searches > SEARCHES_PER_INDEX && /^\w+$/.test(word)
      ? (index().get(word) ?? []).filter((start) => text[start + word.length] !== "$")
      : offsetsOfWord(text, word),
  );
}

/** Gives the items of which some text has a word's stem. */
export function wordFinder<T>(
  items: readonly T[],
  textsOf: (item: T) => readonly string[],
): (word: string) => readonly T[] {
  const index = lazy(() => {
    const byStem = new Map<string, T[]>();
    for (const item of items) for (const stem of new Set(textsOf(item).flatMap(stemsOf))) appendTo(byStem, stem, item);
    return byStem;
  });
  let searches = 0;
  return memoized((word) => {
    const stem = stemOf(word);
    if (++searches > SEARCHES_PER_INDEX) return index().get(stem) ?? [];
    return items.filter((item) => textsOf(item).some((text) => hasStem(text, stem)));
  });
}

export const lettersOf = (text: string): string => text.replace(/[^a-z]+/gi, "").toLowerCase();
