/** The things that a reader can choose, each with its anchor, and which conflicts lie in which moves. */
import { groupBy } from "../../text/collections.js";
import type { DetailedConflict, DetailedMove, DetailedRepair, DetailedReport, Place } from "../report.js";

export interface MoveEntry {
  readonly id: string;
  readonly move: DetailedMove;
  readonly conflicts: readonly ConflictEntry[];
}

export interface ConflictEntry {
  readonly id: string;
  readonly conflict: DetailedConflict;
  readonly moves: readonly MoveEntry[];
}

export interface RepairEntry {
  readonly id: string;
  readonly repair: DetailedRepair;
}

export interface Entries {
  readonly repairs: readonly RepairEntry[];
  readonly moves: readonly MoveEntry[];
  readonly conflicts: readonly ConflictEntry[];
}

const shareLines = (a: Place, b: Place): boolean => a.startLine <= b.endLine && b.startLine <= a.endLine;

export function entriesOf(report: DetailedReport): Entries {
  const conflicts = report.conflicts.map((conflict, at) => ({
    id: `conflict-${at + 1}`,
    conflict,
    moves: [] as MoveEntry[],
  }));
  const inFile = groupBy(conflicts, ({ conflict }) => conflict.path);
  const moves = report.moves.map((move, at) => {
    const inside = (inFile.get(move.to.path) ?? []).filter(({ conflict }) => shareLines(conflict, move.to));
    const entry = { id: `move-${at + 1}`, move, conflicts: inside };
    for (const conflict of inside) conflict.moves.push(entry);
    return entry;
  });
  return { moves, conflicts, repairs: report.repairs.map((repair, at) => ({ id: `repair-${at + 1}`, repair })) };
}
