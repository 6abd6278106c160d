import { type DetailedReport, publicReport } from "./report.js";

/** `stopped` is merged and staged, but a check, a review, a hook or the editor held back the commit. */
export type Outcome = "merged" | "conflicts" | "stopped" | "failed";

/** Raised only if a field goes or changes its meaning. New fields may appear at any time. */
const JSON_VERSION = 1;

export const documentOf = (fields: object): string =>
  `${JSON.stringify({ version: JSON_VERSION, ...fields }, undefined, 2)}\n`;

export const jsonDocument = (outcome: Outcome, report: DetailedReport, more: object = {}): string =>
  documentOf({ outcome, ...publicReport(report), squashes: report.squashes, ...more });
