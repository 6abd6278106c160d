import { type DetailedReport, withoutTexts } from "./report.js";

/** `stopped` is merged and staged, but a check, a review, a hook or the editor held back the commit. */
export type Outcome = "merged" | "conflicts" | "stopped" | "failed";

/** Raised only if a field goes or changes its meaning. New fields may appear at any time. */
const JSON_VERSION = 1;

export const jsonDocument = (outcome: Outcome, report: DetailedReport, error?: string): string =>
  `${JSON.stringify({ version: JSON_VERSION, outcome, ...withoutTexts(report), error }, undefined, 2)}\n`;
