import type { Outcome } from "../report/json.js";
import type { DetailedReport } from "../report/report.js";
import type { Pair } from "../text/sides.js";

/** How one run of the command ended. */
export interface RunResult {
  readonly outcome: Outcome;
  readonly report: DetailedReport;
  readonly labels: Pair<string>;
  /** The strategy printed the summary itself, ahead of Git's own lines. */
  readonly isSummarised?: boolean;
  /** What happened, or what to do next. */
  readonly closing?: string;
  /** Why it failed, for the JSON document. The user has been told already. */
  readonly error?: string;
}
