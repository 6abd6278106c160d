/** Finds a whole word in text, without parsing. */
import type { Lines } from "../text/lines.js";
import { isWordCharacter } from "../text/tokens.js";

function offsetsOf(text: string, word: string, enough = Number.POSITIVE_INFINITY): number[] {
  const offsets: number[] = [];
  const isEdge = (at: number): boolean => at < 0 || at >= text.length || !isWordCharacter(text.charCodeAt(at));
  for (let at = word ? text.indexOf(word) : -1; at >= 0 && offsets.length < enough; at = text.indexOf(word, at + 1))
    if (isEdge(at - 1) && isEdge(at + word.length)) offsets.push(at);
  return offsets;
}

export const mentions = (text: string, word: string): boolean => offsetsOf(text, word, 1).length > 0;

export const countMentions = (text: string, word: string): number => offsetsOf(text, word).length;

/** The line around an offset, without the white space around it. */
export function lineAround(text: string, offset: number): string {
  const end = text.indexOf("\n", offset);
  return text.slice(text.lastIndexOf("\n", offset - 1) + 1, end < 0 ? undefined : end).trim();
}

export const lineNumbersMentioning = (lines: Lines, word: string): number[] => [
  ...new Set(offsetsOf(lines.text, word).map((offset) => lines.lineAt(offset))),
];

export function linesMentioning(text: string, word: string): string[] {
  let end = 0;
  return offsetsOf(text, word).flatMap((at) => {
    if (at < end) return [];
    end = text.indexOf("\n", at) + 1 || text.length;
    return lineAround(text, at);
  });
}
