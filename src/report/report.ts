/** What a merge did. The terminal summary, the JSON document and the HTML page are all views of this value. */

import type { Finding } from "../findings/finding.js";
import type { Side, Sides, Version } from "../text/sides.js";
import { sidesOf } from "../text/sides.js";
import type { Span } from "../text/span.js";

/** Lines of a file, counted from 1, both ends included. */
export interface Place {
  readonly path: string;
  readonly startLine: number;
  readonly endLine: number;
}

export const placeOf = (path: string, { start, end }: Span): Place => ({
  path,
  startLine: start + 1,
  endLine: Math.max(start + 1, end),
});

export const wholeFile = (path: string): Place => ({ path, startLine: 0, endLine: 0 });

/** A finding at its place. */
export type Located<Kind> = Place & { readonly finding: Kind };

/** A section that one side moved and that carried some of the other side's changes. */
export interface Move {
  /** The side that moved it. */
  readonly side: Side;
  /** Where it was in the base. */
  readonly from: Place;
  /** Where it is in the merged result. */
  readonly to: Place;
  readonly carried: { readonly edits: number; readonly deletions: number; readonly insertions: number };
}

/** The lines are those of the merged result, markers included. They are both 0 when the whole file is in conflict. */
export interface ReportedConflict extends Place {
  /** A stable word for programs. The `reason` is for people, and its wording may change. */
  readonly kind: string;
  readonly reason: string;
  /** What each version has there. Null if it has no such file, or that is not text. */
  readonly base: string | null;
  readonly ours: string | null;
  readonly theirs: string | null;
  /** Its text replaces exactly the conflict's lines. */
  readonly suggestion: { readonly description: string; readonly text: string } | null;
  /** Only from the commands, which have a history to ask. */
  readonly commits?: readonly CommitBehind[];
}

/** `wrote`: the side's last commit to write the lines in conflict. `needed`: an earlier one that added what they use. */
export interface CommitBehind {
  readonly side: Side;
  readonly role: "wrote" | "needed";
  readonly id: string;
  readonly subject: string;
}

/** A name or an import that was mended so that new code means what its writer meant, or a duplicate that was dropped. */
export interface Repair extends Place {
  readonly kind: "rename" | "import" | "helper" | "duplicate";
  readonly description: string;
}

/** What most people would do about a conflict or a warning. Its lines are both 0 if it is for the whole file. */
export interface ReportedSuggestion extends Place {
  readonly description: string;
  /** What would take the place of its lines, markers and all. If it was accepted, what stands there. */
  readonly text: string;
  readonly isAccepted: boolean;
}

/** Commits of one side that the other has already, as the one commit `into`. */
export interface Squash {
  readonly side: Side;
  /** The last of them. */
  readonly upTo: string;
  readonly count: number;
  readonly into: { readonly id: string; readonly subject: string };
}

export interface Report {
  readonly moves: readonly Move[];
  readonly repairs: readonly Repair[];
  readonly conflicts: readonly ReportedConflict[];
  readonly suggestions: readonly ReportedSuggestion[];
  /** Lines of the result that both sides changed, and that a merge by lines would have left in conflict. */
  readonly settled: readonly Place[];
  readonly warnings: readonly string[];
}

export interface DetailedMove extends Move {
  /** The section in the base, as each side left it, and merged (with markers, if in conflict). */
  readonly texts: { readonly base: string; readonly moved: string; readonly edited: string; readonly result: string };
}

export interface DetailedRepair extends Repair {
  readonly texts: { readonly before: string; readonly after: string };
}

export interface DetailedSuggestion extends ReportedSuggestion {
  /** The lines without it, unless they are an open conflict. */
  readonly before?: string;
}

export interface DetailedConflict extends Omit<ReportedConflict, "kind" | "suggestion" | Version> {
  /** The versions that have no such file. */
  readonly absent?: readonly Version[];
  readonly finding: Finding;
  readonly need?: { readonly writer: Side; readonly path: string; readonly name?: string };
  /** Absent when the file in conflict is not text. */
  readonly texts?: Sides<string>;
  /** The lines of the result right above and below it. */
  readonly context?: { readonly above: string; readonly below: string };
}

export interface CombinedPlace extends Place {
  readonly texts: Sides<string> & { readonly result: string };
}

/** A report with the code that it speaks of. */
export interface DetailedReport extends Omit<Report, "conflicts"> {
  readonly moves: readonly DetailedMove[];
  readonly repairs: readonly DetailedRepair[];
  readonly conflicts: readonly DetailedConflict[];
  readonly suggestions: readonly DetailedSuggestion[];
  readonly settled: readonly CombinedPlace[];
  readonly squashes?: readonly Squash[];
}

export const EMPTY_REPORT: DetailedReport = {
  moves: [],
  repairs: [],
  conflicts: [],
  suggestions: [],
  settled: [],
  warnings: [],
};

/** The suggestion that replaces exactly a conflict's lines. */
export function suggestionFor(
  conflict: Place,
  suggestions: readonly ReportedSuggestion[],
): { description: string; text: string } | undefined {
  const found = suggestions.find(
    ({ path, startLine, endLine, isAccepted }) =>
      !isAccepted && path === conflict.path && startLine === conflict.startLine && endLine === conflict.endLine,
  );
  return found && { description: found.description, text: found.text };
}

function publicConflict(conflict: DetailedConflict, suggestions: readonly ReportedSuggestion[]): ReportedConflict {
  const { path, startLine, endLine, finding, reason, texts, absent, commits } = conflict;
  return {
    path,
    startLine,
    endLine,
    kind: finding.kind,
    reason,
    // Code that was moved here has a text even in a version that lacks this file.
    ...sidesOf((version) => (texts && (texts[version] !== "" || !absent?.includes(version)) ? texts[version] : null)),
    suggestion: suggestionFor(conflict, suggestions) ?? null,
    ...(commits && { commits }),
  };
}

/** As programs get it. */
export const publicReport = ({
  moves,
  repairs,
  conflicts,
  suggestions,
  settled,
  warnings,
}: DetailedReport): Report => ({
  moves: moves.map(({ side, from, to, carried }) => ({ side, from, to, carried })),
  repairs: repairs.map(({ texts: _, ...repair }) => repair),
  conflicts: conflicts.map((conflict) => publicConflict(conflict, suggestions)),
  suggestions: suggestions.map(({ before: _, ...suggestion }) => suggestion),
  settled: settled.map(({ texts: _, ...place }) => place),
  warnings,
});

/** The suggestion that would settle a conflict, which may be one for its whole file. */
export const suggestionOn = <T extends ReportedSuggestion>(conflict: Place, suggestions: readonly T[]): T | undefined =>
  suggestions.find(
    ({ path, startLine, endLine, isAccepted }) =>
      !isAccepted &&
      path === conflict.path &&
      (startLine === 0 || (startLine <= conflict.startLine && conflict.endLine <= endLine)),
  );
