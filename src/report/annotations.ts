/** Findings as GitHub's workflow commands, which annotate the lines of a pull request. */

import { printable } from "../text/byte-names.js";
import type { Forecast, Prediction } from "./forecast.js";
import { troublesOf } from "./forecast.js";
import { shortId } from "./phrases.js";
import type { Place } from "./report.js";
import { excerpt } from "./summary.js";
import type { ToldFinding, Verification } from "./verification.js";
import { findingsOf, remarksOf } from "./verification.js";

const percentEncoded = (char: string): string => `%${char.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`;

/** With its line breaks encoded, no text of a user's can begin a command of its own. */
const asMessage = (text: string): string => printable(text.replace(/[%\r\n]/g, percentEncoded));
const asProperty = (text: string): string => asMessage(text).replace(/[:,]/g, percentEncoded);

function annotation(level: "error" | "warning" | "notice", title: string, message: string, place?: Place): string {
  const properties = [
    ...(place?.path ? [`file=${asProperty(place.path)}`] : []),
    ...(place?.startLine ? [`line=${place.startLine}`, `endLine=${place.endLine}`] : []),
    `title=${asProperty(title)}`,
  ];
  return `::${level} ${properties.join(",")}::${asMessage(message)}`;
}

function annotationsOf(title: string, prediction: Prediction): string[] {
  const { verdict, report, error } = prediction;
  return [
    ...troublesOf(prediction).map((trouble) => annotation("error", `${title} ${verdict}`, trouble.reason, trouble)),
    ...(verdict === "settles"
      ? [annotation("notice", title, "Git would stop here, and kinetic-merge settles it")]
      : []),
    ...[...report.warnings, ...(error === undefined ? [] : [error])].map((warning) =>
      annotation("warning", title, warning),
    ),
  ];
}

export const forecastAnnotations = ({ onto, branches, pairs }: Forecast): string[] => [
  ...branches.flatMap((branch) => annotationsOf(`${branch.name} into ${onto}`, branch)),
  ...pairs.flatMap((pair) => annotationsOf(`${pair.names[1]} after ${pair.names[0]}`, pair)),
];

export function verificationAnnotations(verification: Verification): string[] {
  const titleOf = ({ kind, merge }: ToldFinding): string => (merge ? `${kind} in ${shortId(merge)}` : kind);
  const messageOf = ({ reason, removed = "", added = "" }: ToldFinding): string =>
    [reason, ...excerpt(removed, "-", {}), ...excerpt(added, "+", {})].join("\n");
  return [
    ...findingsOf(verification).map((finding) => annotation("error", titleOf(finding), messageOf(finding), finding)),
    ...remarksOf(verification).map((note) => annotation("notice", titleOf(note), note.reason, note)),
  ];
}
