/** Finds roughly where two versions differ, in time that follows the differences and not the texts. */

import { commonLength } from "./common-length.js";
import type { Span } from "./span.js";

/** A shorter line, such as a bracket, is too common to show that two texts are in step again. */
const MIN_ANCHOR_CHARACTERS = 16;

const endOfLine = (text: string, start: number): number => text.indexOf("\n", start) + 1 || text.length;

/** The offsets of the first telling line that both texts have, reading a line of each in turn; else their ends. */
function nextInStep(texts: readonly string[], starts: readonly number[]): number[] {
  const seen = texts.map(() => new Map<string, number>());
  const at = [...starts];
  for (let own = 0; at[0] < texts[0].length || at[1] < texts[1].length; own = 1 - own) {
    const start = at[own];
    at[own] = endOfLine(texts[own], start);
    if (at[own] - start < MIN_ANCHOR_CHARACTERS) continue;
    const line = texts[own].slice(start, at[own]);
    const other = seen[1 - own].get(line);
    if (other !== undefined) return own === 0 ? [start, other] : [other, start];
    if (!seen[own].has(line)) seen[own].set(line, start);
  }
  return at;
}

/** Whole lines, by their characters. Outside them the two texts are equal, so they hold all that either gained. */
export function differingLines(base: string, side: string): { base: Span; side: Span }[] {
  const found: { base: Span; side: Span }[] = [];
  for (let [from, to] = [0, 0]; ; ) {
    const common = commonLength(base, from, side, to);
    if (from + common === base.length && to + common === side.length) return found;
    const lines = common === 0 ? 0 : Math.max(0, base.lastIndexOf("\n", from + common - 1) + 1 - from);
    const starts = [from + lines, to + lines];
    [from, to] = nextInStep([base, side], starts);
    found.push({ base: { start: starts[0], end: from }, side: { start: starts[1], end: to } });
  }
}
