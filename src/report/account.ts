/** What a merge did and found, as data, and its telling as a report. */

import type { Change } from "../findings/changes.js";
import type { Destination, Finding } from "../findings/finding.js";
import type { Shortfall } from "../findings/shortfalls.js";
import { describePlace } from "./phrases.js";
import type {
  CombinedPlace,
  DetailedConflict,
  DetailedMove,
  DetailedRepair,
  DetailedReport,
  DetailedSuggestion,
  Place,
} from "./report.js";
import { wholeFile } from "./report.js";
import { describeChange, describeShortfall } from "./wording/descriptions.js";
import { reasonOf } from "./wording/reasons.js";
import type { Voice } from "./wording/voice.js";

export type FoundConflict = Omit<DetailedConflict, "reason">;

/** A finding that does not stop the merge. */
export interface Doubt {
  readonly finding: Finding;
  readonly place: Place;
}

export interface Account {
  readonly moves: readonly DetailedMove[];
  readonly repairs: readonly (Omit<DetailedRepair, "description"> & { readonly change: Change })[];
  readonly conflicts: readonly FoundConflict[];
  readonly suggestions: readonly (Omit<DetailedSuggestion, "description"> & { readonly change: Change })[];
  readonly settled: readonly CombinedPlace[];
  readonly doubts: readonly Doubt[];
  readonly shortfalls: readonly Shortfall[];
  /** Some doubt says that a name may no longer be right. */
  readonly hasDoubtedNames?: boolean;
  /** Where the code that a finding says was moved stands in the result. */
  readonly placeOf?: (destination: Destination) => Place;
}

export const EMPTY_ACCOUNT: Account = {
  moves: [],
  repairs: [],
  conflicts: [],
  suggestions: [],
  settled: [],
  doubts: [],
  shortfalls: [],
};

export const wholeFileConflict = (path: string, finding: Finding): FoundConflict => ({ ...wholeFile(path), finding });

export const toldConflict = (conflict: FoundConflict, voice: Voice): DetailedConflict => ({
  ...conflict,
  reason: reasonOf(conflict.finding, voice),
});

/** A whole file's conflict, whose reason names neither side. */
export const sidelessConflict = (path: string, kind: "left-to-git" | "touched"): DetailedConflict =>
  toldConflict(wholeFileConflict(path, { kind }), { names: { ours: "ours", theirs: "theirs" } });

export function reportOf(account: Account, speaker: Voice): DetailedReport {
  const { moves, repairs, conflicts, suggestions, settled, doubts, shortfalls, placeOf } = account;
  const voice: Voice = { ...speaker, placeOf: placeOf && ((destination) => describePlace(placeOf(destination))) };
  return {
    moves,
    repairs: repairs.map(({ change, ...repair }) => ({ ...repair, description: describeChange(change) })),
    conflicts: conflicts.map((conflict) => toldConflict(conflict, voice)),
    suggestions: suggestions.map(({ change, ...rest }) => ({ ...rest, description: describeChange(change) })),
    settled,
    warnings: [
      ...shortfalls.map((shortfall) => describeShortfall(shortfall, voice)),
      ...doubts.map(({ place, finding }) => `${describePlace(place)}: ${reasonOf(finding, voice)}`),
    ],
  };
}
