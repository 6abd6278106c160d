/** Makes conflicts hold whole entries, so that each can be decided by itself. */

import { splitLines } from "../text/lines.js";
import { SIDES, sidesOf, VERSIONS } from "../text/sides.js";
import { isVoid } from "./chunk-edits.js";
import type { Chunk, Settled } from "./chunks.js";
import { isConflict, renderVersion, settled, sourceOf } from "./chunks.js";

/** Further apart, one conflict would be harder to read than two. */
const MAX_LINES_JOINED = 20;

/** Joins conflicts of which a side opens a bracket in one and closes it in another. */
export function withDependentsJoined(chunks: readonly Chunk[], loneBrackets: (text: string) => string): Chunk[] {
  const isEven = (run: readonly Chunk[]): boolean =>
    loneBrackets(renderVersion(run, "ours")) === loneBrackets(renderVersion(run, "theirs"));
  const endOfRun = (start: number): number => {
    for (let at = start, between = 0; at < chunks.length && between <= MAX_LINES_JOINED; at++) {
      const chunk = chunks[at];
      if (!isConflict(chunk)) between += splitLines(chunk.text).length;
      else if (isEven(chunks.slice(start, at + 1))) return at + 1;
      else between++;
    }
    return start + 1;
  };
  const joined: Chunk[] = [];
  for (let start = 0, end = 0; start < chunks.length; start = end) {
    const first = chunks[start];
    end = isConflict(first) ? endOfRun(start) : start + 1;
    const run = chunks.slice(start, end);
    if (!isConflict(first) || run.length === 1) joined.push(first);
    else
      joined.push({
        ...first,
        suggestion: undefined,
        sides: sidesOf((version) => renderVersion(run, version)),
        source: sourceOf(run),
      });
  }
  return joined;
}

/** An entry's first or last lines are few. */
const MAX_LINES_SLID = 6;

/** Two additions that a diff cut in mid-entry, slid over the equal lines beside them until they are whole. */
function slid(run: readonly Chunk[], loneBrackets: (text: string) => string): Chunk[] | undefined {
  const [above, open, below] = run;
  const isUnchanged = (chunk: Chunk | undefined): chunk is Settled =>
    !!chunk && !isConflict(chunk) && VERSIONS.every((version) => chunk.source[version] === chunk.text);
  if (!isUnchanged(above) || !isUnchanged(below) || !isConflict(open) || open.sides.base !== "") return undefined;
  if (VERSIONS.some((version) => open.source[version] !== open.sides[version]) || loneBrackets(open.sides.ours) === "")
    return undefined;
  const [before, after] = [splitLines(above.text), splitLines(below.text)];
  const around = above.text + below.text;
  for (let by = 1; by <= MAX_LINES_SLID; by++)
    for (const cut of [before.slice(0, -by).join("").length, above.text.length + after.slice(0, by).join("").length]) {
      const [head, tail] = [around.slice(0, cut), around.slice(cut)];
      const wholes = sidesOf((version) => above.text + open.sides[version] + below.text);
      const sides = sidesOf((version) => wholes[version].slice(cut, wholes[version].length - tail.length));
      if (SIDES.every((side) => head + sides[side] + tail === wholes[side] && loneBrackets(sides[side]) === ""))
        return [settled(head), { ...open, sides, source: sides }, settled(tail)];
    }
  return undefined;
}

export function withWholeAdditions(chunks: readonly Chunk[], loneBrackets: (text: string) => string): Chunk[] {
  const own = chunks.filter((chunk) => !isVoid(chunk));
  for (let at = 0; at + 2 < own.length; at++) {
    const run = own.slice(at, at + 3);
    own.splice(at, 3, ...(slid(run, loneBrackets) ?? run));
  }
  return own;
}
