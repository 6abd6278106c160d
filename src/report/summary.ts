/** The report as lines for a terminal. */

import { printable, quoted } from "../text/byte-names.js";
import type { Pair } from "../text/sides.js";
import { counted, describeCarried, describeCommit, describePlace, withoutSubject } from "./phrases.js";
import type { DetailedReport, Place, ReportedSuggestion } from "./report.js";

export type Colour = "red" | "green" | "yellow" | "dim";

export interface SummaryStyle {
  readonly labels: Pair<string>;
  /** List everything, however long. */
  readonly verbose: boolean;
  /** The command that would take the suggestions, if one would. */
  readonly acceptWith?: string;
  readonly paint: (colour: Colour, text: string) => string;
}

/** Each list shows this many lines, so that the whole summary fits a screen. */
const MAX_LISTED = 12;

const placeName = (place: Place): string => describePlace({ ...place, path: quoted(place.path) });

export function summaryLines(
  { moves, repairs, settled, conflicts, suggestions }: DetailedReport,
  { labels, verbose, paint, acceptWith }: SummaryStyle,
): string[] {
  const folded = <T>(items: readonly T[], noun: string, line: (item: T) => string | string[]): string[] => {
    if (verbose || items.length <= MAX_LISTED + 1) return items.flatMap(line);
    return [
      ...items.slice(0, MAX_LISTED).flatMap(line),
      paint("dim", `... and ${counted(items.length - MAX_LISTED, `more ${noun}`)} (--verbose lists all)`),
    ];
  };
  const offered = suggestions.filter(({ isAccepted }) => !isAccepted);
  const suggestionLine =
    (word: string) =>
    (suggestion: ReportedSuggestion): string =>
      `${paint("yellow", word)} ${placeName(suggestion)}: ${printable(suggestion.description)}`;
  const them = offered.length === 1 ? "this suggestion" : "these suggestions";
  const lines = [
    ...folded(
      moves,
      "move",
      ({ side, from, to, carried }) =>
        `${paint("green", "Followed")} ${placeName(from)} -> ${placeName(to)} (moved by ${quoted(withoutSubject(labels[side]))}; carried ${describeCarried(carried)})`,
    ),
    ...folded(
      repairs,
      "repair",
      (repair) => `${paint("green", "Repaired")} ${placeName(repair)}: ${printable(repair.description)}`,
    ),
    ...folded(
      settled,
      "place",
      (place) => `${paint("yellow", "Combined")} ${placeName(place)} (both sides changed these lines; worth a look)`,
    ),
    ...suggestions.filter(({ isAccepted }) => isAccepted).map(suggestionLine("Accepted")),
    ...folded(conflicts, "conflict", (conflict) => [
      `${paint("red", "CONFLICT")} ${placeName(conflict)}: ${printable(conflict.reason)}`,
      ...((verbose && conflict.commits) || []).map((commit) => `  ${printable(describeCommit(commit, labels))}`),
    ]),
    ...folded(offered, "suggestion", suggestionLine("Suggested")),
    ...(offered.length === 0
      ? []
      : [`To take ${them}, ${acceptWith ? `run "${acceptWith}"` : "make the merge with --accept"}.`]),
  ];
  const hasSubject = labels.theirs !== withoutSubject(labels.theirs);
  return hasSubject && lines.length > 0 ? [`Applying ${printable(labels.theirs)}`, ...lines] : lines;
}
