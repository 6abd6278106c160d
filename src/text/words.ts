/** Finds whole words in text, in any language. */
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

const isEdge = (text: string, at: number): boolean =>
  at < 0 || at >= text.length || !isWordCharacter(text.charCodeAt(at));

export const isWordAt = (text: string, word: string, at: number): boolean =>
  (isEdge(text, at - 1) || text[at - 1] === "$") && isEdge(text, at + word.length) && text.startsWith(word, at);

export function offsetsOfWord(text: string, word: string, enough = Number.POSITIVE_INFINITY): number[] {
  const offsets: number[] = [];
  for (let at = word ? text.indexOf(word) : -1; at >= 0; at = text.indexOf(word, at + 1))
    if (isWordAt(text, word, at) && offsets.push(at) >= enough) break;
  return offsets;
}

export const mentions = (text: string, word: string): boolean => offsetsOfWord(text, word, 1).length > 0;

export const countMentions = (text: string, word: string): number => offsetsOfWord(text, word).length;

/** What a name is indexed by: `@size`, `$size` and `size?` all by `size`. */
export const stemOf = (name: string): string => /[\w\u0080-\uffff]+/.exec(name)?.[0] ?? name;

export const stemsOf = (text: string): string[] => text.match(/[\w\u0080-\uffff]+/g) ?? [];

export const lettersOf = (text: string): string => text.replace(/[^a-z]+/gi, "").toLowerCase();
