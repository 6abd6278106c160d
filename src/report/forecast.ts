/** How branches would merge into a target and with each other, for a terminal and for programs. */

import { printable, quoted } from "../text/byte-names.js";
import { documentOf } from "./json.js";
import { counted, describeCarried, describePlace, shortId } from "./phrases.js";
import type { DetailedReport, Place } from "./report.js";
import { publicReport, wholeFile } from "./report.js";
import type { Colour, SummaryStyle } from "./summary.js";
import { placeName } from "./summary.js";

/**
 * `clean`: Git merges, and we agree. `settles`: Git stops, and we finish. `conflicts`: both stop. `breaks`: Git merges,
 * and we would change its result or stop. `failed`: Git cannot merge them at all.
 */
export type MergeVerdict = "clean" | "settles" | "conflicts" | "breaks" | "failed";

export interface Prediction {
  readonly verdict: MergeVerdict;
  readonly report: DetailedReport;
  /** Why it failed. */
  readonly error?: string;
}

export interface Forecast {
  readonly onto: string;
  readonly branches: readonly (Prediction & { readonly name: string })[];
  /** The second is merged once the first has landed. A clean pair is here only if it has a warning. */
  readonly pairs: readonly (Prediction & { readonly names: readonly [string, string] })[];
  /** The most branches that can land with no stop. */
  readonly order: readonly string[];
}

export const needsAPerson = ({ verdict }: Prediction): boolean => verdict === "conflicts" || verdict === "breaks";

/** A place at which a merge stops, or at which Git's result would be broken. */
export interface Trouble extends Place {
  readonly reason: string;
}

export function troublesOf({ verdict, report }: Prediction): Trouble[] {
  if (verdict !== "breaks") return verdict === "conflicts" ? [...report.conflicts] : [];
  return [
    ...report.conflicts,
    ...report.repairs.map((repair) => ({ ...repair, reason: `needs a repair: ${repair.description}` })),
    ...report.moves.map(({ from, to, carried }) => ({
      ...to,
      reason: `lacks ${describeCarried(carried)} made at ${describePlace(from)}, from where this was moved`,
    })),
    ...(report.squashes ?? []).map(({ into }) => ({
      ...wholeFile(""),
      reason: `Git would undo changes to work that ${shortId(into.id)} has already`,
    })),
  ];
}

function entryOf({ verdict, report, error }: Prediction): object {
  const { conflicts, repairs, moves, warnings } = publicReport(report);
  return { verdict, conflicts, repairs, moves, warnings, error };
}

export const forecastDocument = ({ onto, branches, pairs, order }: Forecast): string =>
  documentOf({
    onto,
    branches: branches.map((branch) => ({ name: branch.name, ...entryOf(branch) })),
    pairs: pairs.map((pair) => ({ names: pair.names, ...entryOf(pair) })),
    order,
  });

const COLOURS: Readonly<Record<MergeVerdict, Colour>> = {
  clean: "green",
  settles: "yellow",
  conflicts: "red",
  breaks: "red",
  failed: "dim",
};
/** For each branch or pair, unless all are asked for. */
const MAX_TROUBLES_LISTED = 3;

export function forecastLines(
  { onto, branches, pairs, order }: Forecast,
  { paint, verbose }: Pick<SummaryStyle, "paint" | "verbose">,
): string[] {
  const rowsOf = (title: string, prediction: Prediction): string[] => {
    const { verdict, error, report } = prediction;
    const details = [
      ...troublesOf(prediction).map((trouble) => `${trouble.path && `${placeName(trouble)}: `}${trouble.reason}`),
      ...report.warnings.map((warning) => `warning: ${warning}`),
      ...(error === undefined ? [] : [error]),
    ];
    const listed =
      verbose || details.length <= MAX_TROUBLES_LISTED + 1
        ? details
        : [
            ...details.slice(0, MAX_TROUBLES_LISTED),
            `... and ${details.length - MAX_TROUBLES_LISTED} more (--verbose lists all)`,
          ];
    return [
      `  ${paint(COLOURS[verdict], verdict.padEnd("conflicts".length))}  ${title}`,
      ...listed.map((line) => `      ${printable(line)}`),
    ];
  };
  if (branches.length === 0) return [`${quoted(onto)} has all the branches already.`];
  const shown = pairs.filter((pair) => verbose || pair.verdict !== "settles");
  const settled = pairs.length - shown.length;
  return [
    `Into ${quoted(onto)}:`,
    ...branches.flatMap((branch) => rowsOf(quoted(branch.name), branch)),
    ...(shown.length > 0
      ? ["With each other:", ...shown.flatMap((pair) => rowsOf(pair.names.map(quoted).join(" + "), pair))]
      : []),
    ...(settled > 0
      ? [`Git would stop on ${counted(settled, `${shown.length > 0 ? "more " : ""}pair`)} that kinetic-merge settles.`]
      : []),
    order.length === 0
      ? "None can land with no stop."
      : `${order.length} of ${branches.length} can land with no stop: ${order.map(quoted).join(", ")}`,
  ];
}
