/** `--merge-tree` and `--forecast`, which need no working tree. */

import { withAttributesOf } from "../git/commit-attributes.js";
import { branchesFor } from "../git/forecast/branches.js";
import { forecast } from "../git/forecast/forecast.js";
import { ourName } from "../git/load/side-names.js";
import type { Repository } from "../git/repository.js";
import { commitOrFail, planTreeMerge, treeMergeOutput } from "../git/server-merge.js";
import { forecastAnnotations } from "../report/annotations.js";
import { forecastDocument, forecastLines, needsAPerson } from "../report/forecast.js";
import { jsonDocument } from "../report/json.js";
import { printable, quoted } from "../text/byte-names.js";
import type { CommandLine } from "./command-line.js";
import { EXIT } from "./errors.js";
import type { Monitor } from "./monitor.js";
import { writeReport } from "./report-file.js";
import { complain, paint, print, printLines } from "./terminal.js";
import { tuneFor } from "./v8-flags.js";

export async function runMergeTree(repository: Repository, line: CommandLine, monitor: Monitor): Promise<number> {
  const [ours, theirs] = line.positionals;
  const request = { names: { ours, theirs }, base: line.mergeBase, allowsUnrelated: line.gitOptions.length > 0 };
  const namesCommits = !!line.json || line.report !== undefined;
  const plan = await monitor.watch((observer) =>
    planTreeMerge(repository, request, { ...line.strategy, observer, namesCommits, onLoaded: tuneFor }),
  );
  const { report, tree } = plan;
  const isClean = report.conflicts.length === 0;

  if (line.json) print(jsonDocument(isClean ? "merged" : "conflicts", report, { tree }));
  else print(treeMergeOutput(plan, { endsInNul: line.null, isNameOnly: line.nameOnly, hasMessages: line.hasMessages }));
  for (const warning of report.warnings) complain("warning", printable(warning));
  if (line.report !== undefined)
    writeReport(line.report, (await import("../report/html/page.js")).renderPage(report, request.names), true);
  return isClean ? EXIT.merged : EXIT.conflicts;
}

const BAR_WIDTH = 20;

const progressBar = (what: string, done: number, total: number): string =>
  `${what} [${"#".repeat(Math.floor((BAR_WIDTH * done) / total)).padEnd(BAR_WIDTH, "-")}] ${done}/${total}`;

export async function runForecast(repository: Repository, line: CommandLine, monitor: Monitor): Promise<number> {
  const { git } = repository;
  const onto = { name: line.onto ?? (await ourName(git)), commit: await commitOrFail(git, line.onto ?? "HEAD") };
  const branches = await branchesFor(git, onto.commit, { names: line.positionals, withWorktrees: !!line.worktrees });
  await tuneFor(Number.POSITIVE_INFINITY);
  const result = await monitor.watch((observer) => {
    const onProgress = (what: string, done: number, total: number): void =>
      observer.phase?.(progressBar(what, done, total));
    const options = { ...line.strategy, observer, onProgress };
    return withAttributesOf(repository, onto.commit, (own) => forecast(own, onto, branches, options));
  });

  const { verbosity } = line.strategy;
  if (line.json) print(forecastDocument(result));
  else if (line.format === "github") printLines(forecastAnnotations(result));
  else if (verbosity !== "quiet") printLines(forecastLines(result, { paint, verbose: verbosity === "verbose" }));
  const isSilent = !!line.json || line.format === "github" || verbosity === "quiet";
  if (line.report !== undefined)
    writeReport(line.report, (await import("../report/html/matrix.js")).renderMatrix(result), isSilent);

  // A gate that could look at nothing must not pass.
  const [first] = result.branches;
  if (first && result.branches.every(({ verdict }) => verdict === "failed")) {
    complain("error", `no branch could be merged; ${quoted(first.name)}: ${first.error}`);
    return EXIT.failed;
  }
  return [...result.branches, ...result.pairs].some(needsAPerson) ? EXIT.conflicts : EXIT.merged;
}
