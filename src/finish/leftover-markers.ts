/** Finds the conflict markers that a resolution has, and neither side. */

import { conflictsMarkedIn, markerOf } from "../merge/marked-text.js";
import { groupBy } from "../text/collections.js";
import { splitLines } from "../text/lines.js";
import type { Pair } from "../text/sides.js";
import type { Span } from "../text/span.js";
import { byPosition, contains } from "../text/span.js";

/** A whole conflict is one place, and so is each marker outside one. */
export function leftoverMarkers(text: string, sides: Pair<string>, size: number): Span[] {
  const markersIn = (own: string): string[] =>
    splitLines(own).flatMap((line) => (markerOf(line, size) ? line.trimEnd() : []));
  const [has, ours, theirs] = [text, sides.ours, sides.theirs].map((own) => groupBy(markersIn(own), (line) => line));
  const isNew = (line: string): boolean => {
    const [count, ...old] = [has, ours, theirs].map((lines) => lines.get(line.trimEnd())?.length ?? 0);
    return count > old[0] + old[1];
  };
  const conflicts = [size, size + 1].flatMap((own) => conflictsMarkedIn(text, own, sides)).map(({ lines }) => lines);
  const strays = splitLines(text).flatMap((line, start) => (isNew(line) ? { start, end: start + 1 } : []));
  return [...conflicts, ...strays.filter((line) => !conflicts.some((own) => contains(own, line)))].sort(byPosition);
}
