/** Reads the conflicts in a text with markers, whoever wrote them and in whatever style. */

import { TextDiff } from "../diff/text-diff.js";
import type { Finding } from "../findings/finding.js";
import { asWholeLines, isBlankText, Lines, splitLines } from "../text/lines.js";
import type { Pair, Sides } from "../text/sides.js";
import { pairOf, SIDES } from "../text/sides.js";
import type { Span } from "../text/span.js";
import { positionsIn } from "../text/span.js";

export interface MarkedConflict extends Pair<string> {
  /** With the markers. */
  readonly lines: Span;
  /** Only the diff3 styles show it. */
  readonly base: string | undefined;
}

export const withLineFeeds = (text: string): string => text.replaceAll("\r\n", "\n");

/** The character that a line is a marker of, if it is one. */
export function markerOf(line: string, size: number): string | undefined {
  if (!"<|=>".includes(line[0])) return undefined;
  const [, marks] = /^(<+|\|+|>+)(?: |\r?$)/m.exec(line) ?? /^(=+)\r?$/m.exec(line) ?? [];
  return marks?.length === size && line.startsWith(marks) ? marks[0] : undefined;
}

function conflictAt(
  lines: readonly string[],
  span: Span,
  size: number,
  sides: Pair<string>,
): MarkedConflict | undefined {
  const markers = (char: string): number[] => positionsIn(span).filter((at) => markerOf(lines[at], size) === char);
  const between = (above: number, below: number): string => lines.slice(above + 1, below).join("");
  const readings = markers("=").map((divider): MarkedConflict => {
    const baseMarker = markers("|").find((at) => at < divider);
    return {
      lines: span,
      base: baseMarker === undefined ? undefined : between(baseMarker, divider),
      ours: between(span.start, baseMarker ?? divider),
      theirs: between(divider, span.end - 1),
    };
  });
  // A half may hold a line like the divider, as under a heading. Then the sides' own texts tell which is which.
  const isWritten = (own: MarkedConflict): boolean =>
    SIDES.every((side) => sides[side].includes(withLineFeeds(own[side])));
  const isQuoted = SIDES.some((side) => sides[side].includes(withLineFeeds(between(span.start - 1, span.end))));
  return isQuoted ? undefined : (readings.length > 1 && readings.find(isWritten)) || readings[0];
}

/** What stands in one of `sides` with its markers, as in a page about conflicts, is no conflict. */
export function conflictsMarkedIn(
  text: string,
  size: number,
  sides: Pair<string> = pairOf(() => ""),
): MarkedConflict[] {
  const lines = text.includes("<".repeat(size)) ? splitLines(text) : [];
  const written = pairOf((side) => withLineFeeds(sides[side]));
  const conflicts: MarkedConflict[] = [];
  let start: number | undefined;
  for (const [at, line] of lines.entries()) {
    const marker = markerOf(line, size);
    if (marker === "<") start = at;
    if (marker !== ">" || start === undefined) continue;
    const conflict = conflictAt(lines, { start, end: at + 1 }, size, written);
    if (conflict) conflicts.push(conflict);
    start = undefined;
  }
  return conflicts;
}

/** A text with some of its conflicts, which are in order, replaced. Gives the lines of each replacement too. */
export function withConflictsReplaced<T extends Pick<MarkedConflict, "lines">>(
  text: string,
  conflicts: readonly T[],
  replacementOf: (conflict: T) => string,
): { text: string; places: Span[] } {
  const lines = splitLines(text);
  const [pieces, places]: [string[], Span[]] = [[], []];
  let [read, written] = [0, 0];
  for (const conflict of conflicts) {
    const replacement = replacementOf(conflict);
    const start = written + conflict.lines.start - read;
    pieces.push(lines.slice(read, conflict.lines.start).join(""), replacement);
    [read, written] = [conflict.lines.end, start + splitLines(replacement).length];
    places.push({ start, end: written });
  }
  return { text: pieces.join("") + lines.slice(read).join(""), places };
}

/** What the base had in each conflict's place. Where the markers do not show it, it is found by our half's neighbours. */
export function basesOf(text: string, conflicts: readonly MarkedConflict[], versions: Sides<string>): string[] {
  if (conflicts.every(({ base }) => base !== undefined)) return conflicts.map(({ base }) => base as string);
  const linesOf = (own: string): Lines => new Lines(asWholeLines(withLineFeeds(own)));
  const base = linesOf(versions.base);
  const [ours, theirs] = SIDES.map((side) => {
    const reading = withConflictsReplaced(text, conflicts, (conflict) => conflict[side]);
    const toBase = new TextDiff(linesOf(reading.text), base);
    return reading.places.map((place) => toBase.linesFor(place));
  });
  // Each reading also has the settled changes beside the conflict, so only what both put there is certain.
  return conflicts.map(({ base: shown }, at) => {
    const start = Math.max(ours[at].start, theirs[at].start);
    return shown ?? base.slice({ start, end: Math.max(start, Math.min(ours[at].end, theirs[at].end)) });
  });
}

/** What can be said of a conflict from its three texts alone. */
export function findingFromTexts(texts: Sides<string>): Finding {
  const by = SIDES.find((side) => isBlankText(texts[side]));
  if (isBlankText(texts.base)) return { kind: by ? "same-lines" : "same-spot" };
  return by ? { kind: "edited-and-deleted", by } : { kind: "same-lines" };
}
