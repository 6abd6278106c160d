/**
 * A cherry-pick or a rebase takes the replayed commit's parent for its base. Our branch may never have had what that
 * parent has, so it is said to lack things, and not to have deleted, renamed or moved them.
 */
import type { DetailedReport } from "./report.js";

/** Each pattern ends where our branch's name follows. */
const OF_NAMES: readonly (readonly [RegExp, string])[] = [
  [/ was deleted from (.*) on $/, " is missing from $1 on "],
  [/ was (?:deleted|removed) on $/, " is missing on "],
  [/ was renamed to (.*) and moved to (.*) on $/, " is called $1 and stands in $2 on "],
  [/ was renamed to (.*) on $/, " is called $1 on "],
  [/ was moved to (.*) on $/, " stands in $1 on "],
  [/ was made (private|a constant) on $/, " is $1 on "],
  [/ is no longer (.*) on $/, " is not $1 on "],
];

/** Either side may be the one without the text, and these are true of both. */
const OF_TEXT: readonly (readonly [RegExp, string])[] = [
  [/(?<=^one side (?:changed text that|added text to what) the other )deleted/, "lacks"],
  [/^ours deleted this file/, "ours lacks this file"],
  [/^one side removed (".*") and the other/, "one side lacks $1 and the other"],
  [/ deleted in HEAD and modified in /, " is missing in HEAD and modified in "],
];

const reworded = (text: string, patterns: typeof OF_TEXT): string =>
  patterns.reduce((own, [from, to]) => own.replace(from, to), text);

export function wordedForReplay(report: DetailedReport, ourLabel: string): DetailedReport {
  const reword = (text: string): string => {
    const at = text.indexOf(` on ${ourLabel}, `);
    const cut = at < 0 ? 0 : at + " on ".length;
    return reworded(reworded(text.slice(0, cut), OF_NAMES) + text.slice(cut), OF_TEXT);
  };
  const conflicts = report.conflicts.map((conflict) => ({ ...conflict, reason: reword(conflict.reason) }));
  return { ...report, conflicts, warnings: report.warnings.map(reword) };
}
