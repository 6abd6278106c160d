/** The things that a reader can choose, each with its anchor, and which conflicts lie in which moves. */

import { groupBy } from "../../text/collections.js";
import { splitLines } from "../../text/lines.js";
import type { DetailedConflict, DetailedMove, DetailedRepair, DetailedReport, Place } from "../report.js";
import { suggestionOn } from "../report.js";

export interface MoveEntry {
  readonly id: string;
  readonly move: DetailedMove;
  readonly conflicts: readonly ConflictEntry[];
}

export interface ConflictEntry {
  readonly id: string;
  readonly conflict: DetailedConflict;
  readonly moves: readonly MoveEntry[];
  /** Its text is given between the same lines as the conflict's sides are. */
  readonly suggestion?: { readonly description: string; readonly inContext: string };
}

/** A repair, or a suggestion that is on no open conflict. */
export interface RepairEntry {
  readonly id: string;
  readonly kind: "Repair" | "Suggestion" | "Accepted";
  readonly repair: Omit<DetailedRepair, "kind">;
}

export interface Entries {
  readonly repairs: readonly RepairEntry[];
  readonly suggestions: readonly RepairEntry[];
  readonly moves: readonly MoveEntry[];
  readonly conflicts: readonly ConflictEntry[];
}

const shareLines = (a: Place, b: Place): boolean => a.startLine <= b.endLine && b.startLine <= a.endLine;

function offerOn(conflict: DetailedConflict, { suggestions }: DetailedReport): ConflictEntry["suggestion"] {
  const suggestion = suggestionOn(conflict, suggestions);
  if (!suggestion) return undefined;
  // It may replace lines beside the markers too.
  const [above, below] = [conflict.context?.above, conflict.context?.below].map((text) => splitLines(text ?? ""));
  const kept = above.slice(0, Math.max(0, above.length - (conflict.startLine - suggestion.startLine)));
  const lines =
    suggestion.startLine === 0
      ? [suggestion.text]
      : [...kept, suggestion.text, ...below.slice(suggestion.endLine - conflict.endLine)];
  return { description: suggestion.description, inContext: lines.join("") };
}

/** `prefix` keeps the anchors of several reports on one page apart. */
export function entriesOf(report: DetailedReport, prefix = ""): Entries {
  const conflicts = report.conflicts.map((conflict, at) => ({
    id: `${prefix}conflict-${at + 1}`,
    conflict,
    moves: [] as MoveEntry[],
    suggestion: offerOn(conflict, report),
  }));
  const inFile = groupBy(conflicts, ({ conflict }) => conflict.path);
  const moves = report.moves.map((move, at) => {
    const inside = (inFile.get(move.to.path) ?? []).filter(({ conflict }) => shareLines(conflict, move.to));
    const entry = { id: `${prefix}move-${at + 1}`, move, conflicts: inside };
    for (const conflict of inside) conflict.moves.push(entry);
    return entry;
  });
  const repairs = report.repairs.map(
    (repair, at): RepairEntry => ({ id: `${prefix}repair-${at + 1}`, kind: "Repair", repair }),
  );
  const suggestions = report.suggestions.flatMap(({ before, text, isAccepted, ...own }, at): RepairEntry | [] =>
    before === undefined
      ? []
      : {
          id: `${prefix}suggestion-${at + 1}`,
          kind: isAccepted ? "Accepted" : "Suggestion",
          repair: { ...own, texts: { before, after: text } },
        },
  );
  return { moves, conflicts, repairs, suggestions };
}
