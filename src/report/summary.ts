/** The report as lines for a terminal. */

import { printable, quoted } from "../text/byte-names.js";
import { splitLines } from "../text/lines.js";
import type { Pair } from "../text/sides.js";
import { counted, describeCarried, describeCommit, describePlace, shortId, withoutSubject } from "./phrases.js";
import type { DetailedReport, Place, ReportedSuggestion } from "./report.js";
import { suggestionFor } from "./report.js";

export type Colour = "red" | "green" | "yellow" | "dim";

export interface SummaryStyle {
  readonly labels: Pair<string>;
  /** List everything, however long. */
  readonly verbose: boolean;
  /** The command that would take the suggestions, if one would. */
  readonly acceptWith?: string;
  readonly paint: (colour: Colour, text: string) => string;
}

/** Each list shows this many items, and each excerpt this many lines, so that a summary stays short. */
const [MAX_LISTED, MAX_EXCERPT_LINES] = [12, 6];

export const placeName = (place: Place): string => describePlace({ ...place, path: quoted(place.path) });

function folded<T>(
  items: readonly T[],
  noun: string,
  { verbose, paint }: SummaryStyle,
  line: (item: T) => string | string[],
): string[] {
  if (verbose || items.length <= MAX_LISTED + 1) return items.flatMap(line);
  return [
    ...items.slice(0, MAX_LISTED).flatMap(line),
    paint("dim", `... and ${counted(items.length - MAX_LISTED, `more ${noun}`)} (--verbose lists all)`),
  ];
}

/** Lines of a user's file, each behind a sign. */
export function excerpt(text: string, sign: string, { verbose }: Partial<SummaryStyle>): string[] {
  const lines = splitLines(text).map((line) =>
    `  ${sign} ${printable(line.replaceAll("\t", "    ").trimEnd())}`.trimEnd(),
  );
  if (verbose || lines.length <= MAX_EXCERPT_LINES + 1) return lines;
  return [
    ...lines.slice(0, MAX_EXCERPT_LINES),
    `  ${sign} ... and ${counted(lines.length - MAX_EXCERPT_LINES, "more line")}`,
  ];
}

function suggestionLines(suggestion: ReportedSuggestion, style: SummaryStyle): string[] {
  const { isAccepted, description, text, startLine } = suggestion;
  const title = `${style.paint("yellow", isAccepted ? "Accepted" : "Suggested")} ${placeName(suggestion)}: ${printable(description)}`;
  return [title, ...(isAccepted || startLine === 0 ? [] : excerpt(text, "|", style))];
}

/** Each conflict with its suggestion, and then the other suggestions. */
export function conflictLines({ conflicts, suggestions }: DetailedReport, style: SummaryStyle): string[] {
  const { paint, verbose, labels } = style;
  const offered = suggestions.filter(({ isAccepted }) => !isAccepted);
  const others = offered.filter((suggestion) => !conflicts.some((conflict) => suggestionFor(conflict, [suggestion])));
  return [
    ...folded(conflicts, "conflict", style, (conflict) => [
      `${paint("red", "CONFLICT")} ${placeName(conflict)}: ${printable(conflict.reason)}`,
      ...((verbose && conflict.commits) || []).map((commit) => `  ${printable(describeCommit(commit, labels))}`),
      ...offered.filter((own) => suggestionFor(conflict, [own])).flatMap((own) => suggestionLines(own, style)),
    ]),
    ...folded(others, "suggestion", style, (suggestion) => suggestionLines(suggestion, style)),
  ];
}

export function summaryLines(report: DetailedReport, style: SummaryStyle): string[] {
  const { moves, repairs, settled, suggestions } = report;
  const { labels, paint, acceptWith } = style;
  const offered = suggestions.filter(({ isAccepted }) => !isAccepted);
  const them = offered.length === 1 ? "this suggestion" : "these suggestions";
  const lines = [
    ...(report.squashes ?? []).map(
      ({ count, upTo, into }) =>
        `${paint("green", "Squashed")} ${counted(count, "commit")}, up to ${shortId(upTo)}, ${count === 1 ? "is" : "are"} already in ${shortId(into.id)} (${printable(into.subject)})`,
    ),
    ...folded(
      moves,
      "move",
      style,
      ({ side, from, to, carried }) =>
        `${paint("green", "Followed")} ${placeName(from)} -> ${placeName(to)} (moved by ${quoted(withoutSubject(labels[side]))}; carried ${describeCarried(carried)})`,
    ),
    ...folded(
      repairs,
      "repair",
      style,
      (repair) => `${paint("green", "Repaired")} ${placeName(repair)}: ${printable(repair.description)}`,
    ),
    ...folded(
      settled,
      "place",
      style,
      (place) => `${paint("yellow", "Combined")} ${placeName(place)} (both sides changed these lines; worth a look)`,
    ),
    ...suggestions.filter(({ isAccepted }) => isAccepted).flatMap((suggestion) => suggestionLines(suggestion, style)),
    ...conflictLines(report, style),
    ...(offered.length === 0
      ? []
      : [`To take ${them}, ${acceptWith ? `run "${acceptWith}"` : "make the merge with --accept"}.`]),
  ];
  const hasSubject = labels.theirs !== withoutSubject(labels.theirs);
  return hasSubject && lines.length > 0 ? [`Applying ${printable(labels.theirs)}`, ...lines] : lines;
}
