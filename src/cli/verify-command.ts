/** `--verify`, by itself and ahead of `--continue`. */

import { withAttributesOf } from "../git/commit-attributes.js";
import { isEnabled, readConfig } from "../git/config.js";
import type { PlanOptions } from "../git/plan.js";
import type { Repository } from "../git/repository.js";
import type { MergeCommit } from "../git/stop/resolutions.js";
import { mergeCommitsIn, verifyCommit, verifyStop } from "../git/stop/resolutions.js";
import { verificationAnnotations } from "../report/annotations.js";
import { counted, shortId } from "../report/phrases.js";
import { excerpt, placeName } from "../report/summary.js";
import type { Verification } from "../report/verification.js";
import { findingsOf, verificationDocument, verificationLines } from "../report/verification.js";
import { printable } from "../text/byte-names.js";
import { sum } from "../text/collections.js";
import type { CommandLine } from "./command-line.js";
import { EXIT } from "./errors.js";
import type { Monitor } from "./monitor.js";
import { complain, messageOf, paint, print, printLines } from "./terminal.js";
import { tuneFor } from "./v8-flags.js";

const isFaulty = (all: readonly Verification[]): boolean => all.some(({ faults }) => faults.length > 0);

async function verifyCommits(
  repository: Repository,
  revisions: readonly string[],
  options: PlanOptions,
): Promise<Verification[]> {
  const { git } = repository;
  const merges: MergeCommit[] = [];
  for (const revision of revisions) merges.push(...(await mergeCommitsIn(git, revision)));
  const all: Verification[] = [];
  for (const merge of new Map(merges.map((own) => [own.id, own])).values())
    if (merge.parents.length === 2)
      all.push(await withAttributesOf(repository, merge.parents[0], (own) => verifyCommit(own, merge, options)));
    else complain("warning", `${shortId(merge.id)} is an octopus merge, and was not verified`);
  return all;
}

function closingOf(all: readonly Verification[], isOfCommits: boolean): string {
  if (all.length === 0)
    return isOfCommits
      ? "There is no merge commit to verify."
      : "Nothing has stopped here, so there is nothing to verify.";
  const count = sum(all, ({ faults }) => faults.length);
  return `Verified ${isOfCommits ? counted(all.length, "merge") : "the resolution"}: ${count === 0 ? "no fault" : counted(count, "fault")} found.`;
}

export async function runVerify(repository: Repository, line: CommandLine, monitor: Monitor): Promise<number> {
  const isOfCommits = line.mode === "verify" && line.positionals.length > 0;
  const all = await monitor.watch(async (observer) => {
    const options = { ...line.strategy, observer, onLoaded: tuneFor };
    return isOfCommits
      ? verifyCommits(repository, line.positionals, options)
      : [(await verifyStop(repository, options)) ?? []].flat();
  });
  const style = { paint, verbose: line.strategy.verbosity === "verbose" };
  if (line.json) print(verificationDocument(all));
  else if (line.format === "github") printLines(all.flatMap(verificationAnnotations));
  else if (line.strategy.verbosity !== "quiet")
    printLines([...all.flatMap((own) => verificationLines(own, style)), closingOf(all, isOfCommits)]);
  return isFaulty(all) ? EXIT.conflicts : EXIT.merged;
}

/** Prints the faults as warnings. False if `kinetic.verify` forbids going on with them. */
export async function mayContinue(repository: Repository, line: CommandLine, monitor: Monitor): Promise<boolean> {
  const isStrict = isEnabled(await readConfig(repository.git), "kinetic.verify");
  const verification = await monitor
    .watch((observer) => verifyStop(repository, { ...line.strategy, observer }))
    .catch((error) => {
      if (isStrict) throw error;
      complain("warning", `the resolution was not verified: ${messageOf(error)}`);
    });
  if (!verification || !isFaulty([verification])) return true;
  for (const finding of findingsOf(verification)) {
    const shown = [...excerpt(finding.removed ?? "", "-", {}), ...excerpt(finding.added ?? "", "+", {})];
    complain(
      isStrict ? "error" : "warning",
      [`${placeName(finding)}: ${printable(finding.reason)}`, ...shown].join("\n"),
    );
  }
  if (isStrict)
    complain("hint", "kinetic.verify is set, so nothing was committed. Mend these, or continue with Git itself.");
  return !isStrict;
}
