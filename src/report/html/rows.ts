/**
 * Sets versions of a text side by side, and chooses which rows to fold away.
 *
 * Invariant: each line of each version is in exactly one row, in order.
 */
import { TextDiff } from "../../diff/text-diff.js";
import type { Lines } from "../../text/lines.js";

/** The line that each version shows, or undefined where it has none. */
export type Row = readonly (number | undefined)[];

export interface Run {
  readonly rows: readonly Row[];
  readonly isFolded: boolean;
}

/** Unchanged rows kept on each side of a change, as in `git diff`. */
const CONTEXT_ROWS = 3;
/** Hiding fewer rows saves too little to be worth a click. */
const FEWEST_FOLDED = 5;
/** A section this short fits on the screen, and reads better whole. */
const LONGEST_UNFOLDED = 16;

/** The pairs of lines that are plainly the same line, edited or not, then the ends of the two texts. */
function counterpartsOf(hub: Lines, other: Lines): [number, number][] {
  const diff = new TextDiff(hub, other);
  const counterparts: [number, number][] = [];
  let [line, counterpart] = [0, 0];
  for (const { base, side, layoutOnly } of diff.changes()) {
    if (layoutOnly) continue;
    while (line < base.start) counterparts.push([line++, counterpart++]);
    for (; line < base.end; line++) {
      const became = hub.isBlank(line) ? -1 : diff.lineOf(line);
      if (became < counterpart || became >= side.end) continue;
      counterparts.push([line, became]);
      counterpart = became + 1;
    }
    counterpart = side.end;
  }
  while (line < hub.count) counterparts.push([line++, counterpart++]);
  return [...counterparts, [hub.count, other.count]];
}

/** For each line of the hub, and for its end: the other version's line beside it, and its lines just above that. */
function placeAgainst(hub: Lines, other: Lines): { above: number[]; beside?: number }[] {
  const places: { above: number[]; beside?: number }[] = [];
  let next = 0;
  for (const [line, counterpart] of counterpartsOf(hub, other)) {
    while (places.length < line) places.push({ above: [], beside: next < counterpart ? next++ : undefined });
    places.push({ above: Array.from({ length: counterpart - next }, (_, at) => next + at), beside: counterpart });
    next = counterpart + 1;
  }
  return places;
}

/** `hub` is the version that the others are most like. */
export function alignRows(versions: readonly Lines[], hub: Lines): Row[] {
  const columns = versions.map((version) => placeAgainst(hub, version));
  const rows: Row[] = [];
  for (let line = 0; line <= hub.count; line++) {
    const places = columns.map((column) => column[line]);
    const extra = Math.max(...places.map(({ above }) => above.length));
    for (let at = 0; at < extra; at++) rows.push(places.map(({ above }) => above[at]));
    if (line < hub.count) rows.push(places.map(({ beside }) => beside));
  }
  return rows;
}

export function foldRows(rows: readonly Row[], isChanged: (row: Row) => boolean): Run[] {
  const changed = rows.flatMap((row, at) => (isChanged(row) ? at : []));
  if (rows.length <= LONGEST_UNFOLDED) return [{ rows, isFolded: false }];
  const runs: Run[] = [];
  let done = 0;
  // The first row stays, since it usually names the section.
  let quietFrom = 1;
  for (const at of [...changed, rows.length + CONTEXT_ROWS]) {
    const quietTo = at - CONTEXT_ROWS;
    if (quietTo - quietFrom >= FEWEST_FOLDED) {
      runs.push({ rows: rows.slice(done, quietFrom), isFolded: false });
      runs.push({ rows: rows.slice(quietFrom, quietTo), isFolded: true });
      done = quietTo;
    }
    quietFrom = at + 1 + CONTEXT_ROWS;
  }
  return done < rows.length ? [...runs, { rows: rows.slice(done), isFolded: false }] : runs;
}
