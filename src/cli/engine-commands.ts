/** The commands that run the engine in this process: --dry-run, --resolve and --paths. */

import path from "node:path";
import { mergePaths } from "../folders/merge-paths.js";
import { dryRun } from "../git/dry-run.js";
import type { Repository } from "../git/repository.js";
import { planResolution } from "../git/resolve.js";
import { installedGrammars } from "../grammars/installed.js";
import { DEFAULT_MARKERS } from "../merge/marker-style.js";
import { counted } from "../report/phrases.js";
import { type DetailedReport, EMPTY_REPORT } from "../report/report.js";
import { Documents } from "../syntax/documents.js";
import type { CommandLine } from "./command-line.js";
import { branchToMerge } from "./merge-command.js";
import type { Monitor } from "./monitor.js";
import type { RunResult } from "./result.js";
import { holdingSignals } from "./signals.js";
import { parseStrategyOptions } from "./strategy-options.js";
import { WALK_ADVICE } from "./terminal.js";
import { tuneFor } from "./v8-flags.js";

const outcomeOf = ({ conflicts }: DetailedReport): RunResult["outcome"] =>
  conflicts.length > 0 ? "conflicts" : "merged";

const showsCommits = ({ strategy, json, report }: CommandLine): boolean =>
  strategy.verbosity === "verbose" || !!json || report !== undefined;

const prediction = ({ conflicts }: DetailedReport): string =>
  `Dry run: ${conflicts.length > 0 ? `${counted(conflicts.length, "conflict")} would remain` : "this would merge cleanly"}. Nothing was changed.`;

export async function runDryRun(repository: Repository, line: CommandLine, monitor: Monitor): Promise<RunResult> {
  const branch = await branchToMerge(repository, line);
  const result = await monitor.watch((observer) =>
    dryRun(repository, branch, line.gitOptions, (defaults) => ({
      ...parseStrategyOptions([...defaults, ...line.strategyOptions]),
      observer,
      namesCommits: showsCommits(line),
      onLoaded: tuneFor,
    })),
  );
  const labels = { ours: "HEAD", theirs: branch };
  if (result.kind === "merge")
    return {
      outcome: outcomeOf(result.plan.report),
      report: result.plan.report,
      labels,
      closing: prediction(result.plan.report),
    };
  const closing =
    result.kind === "up-to-date" ? "Already up to date." : "Dry run: this would fast-forward. Nothing was changed.";
  return { outcome: "merged", report: EMPTY_REPORT, labels, closing };
}

export async function runResolve(repository: Repository, line: CommandLine, monitor: Monitor): Promise<RunResult> {
  const { command, stash, labels, report, apply } = await monitor.watch((observer) =>
    planResolution(repository, { ...line.strategy, observer, namesCommits: showsCommits(line), onLoaded: tuneFor }),
  );
  if (!apply) return { outcome: "merged", report, labels, closing: "No conflicts remain, so nothing was changed." };
  if (!line.dryRun) await holdingSignals(apply);
  const next =
    report.conflicts.length > 0
      ? 'Edit the conflicted files, "git add" each one, then'
      : "No conflicts remain, and the result is staged. Review it, then";
  const sequel =
    command === "stash"
      ? stash
        ? `run "git stash drop ${stash}" if you no longer need the stash.`
        : 'drop the stash if you no longer need it. "git stash list" shows them all.'
      : `run "git ${command} --continue".\nTo back out, run "git ${command} --abort".`;
  return {
    outcome: outcomeOf(report),
    report,
    labels,
    closing: line.dryRun
      ? prediction(report)
      : `${next} ${sequel}${report.conflicts.length > 0 ? `\n${WALK_ADVICE}` : ""}`,
  };
}

export async function runPaths(line: CommandLine, monitor: Monitor): Promise<RunResult> {
  const [base, ours, theirs] = line.positionals;
  const { output = ours } = line;
  const markers = {
    ...DEFAULT_MARKERS,
    style: line.conflictStyle ?? DEFAULT_MARKERS.style,
    size: line.markerSize ?? DEFAULT_MARKERS.size,
  };
  const name = line.name ?? output.split(path.sep).join("/");
  const { report, write } = await monitor.watch((observer) =>
    mergePaths({ base, ours, theirs }, name, {
      settings: line.strategy.settings(new Map()),
      markers,
      documents: new Documents(installedGrammars),
      observer,
    }),
  );
  if (!line.dryRun) await holdingSignals(async () => write(output));
  const closing = line.dryRun
    ? prediction(report)
    : report.conflicts.length > 0
      ? "Edit the conflicted files to finish."
      : undefined;
  return { outcome: outcomeOf(report), report, labels: markers.labels, closing };
}
