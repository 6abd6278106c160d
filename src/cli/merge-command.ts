/** `kinetic-merge <branch>`: has `git merge` run the strategy. */

import {
  commitNamed,
  hasConflicts,
  hasState,
  type Repository,
  stoppedCommand,
  unmergedPaths,
} from "../git/repository.js";
import { GitFailure } from "../git/run.js";
import { mergeWithStrategy } from "../git/write/run-merge.js";
import { sidelessConflict } from "../report/account.js";
import { type DetailedReport, EMPTY_REPORT } from "../report/report.js";
import { printable, quoted } from "../text/byte-names.js";
import { lazy } from "../text/collections.js";
import type { CommandLine } from "./command-line.js";
import { UsageError } from "./errors.js";
import { announceStash } from "./gate.js";
import type { Monitor } from "./monitor.js";
import type { RunResult } from "./result.js";
import { holdingSignals } from "./signals.js";
import { COMMITS_NOTHING } from "./strategy-options.js";
import { complain, WALK_ADVICE } from "./terminal.js";

const GIT_FAILED = "git merge refused or failed, and gave its reason on stderr";
const INTERRUPTED = "interrupted before the merge was complete";

export function branchMissing({ report }: CommandLine): UsageError {
  const taken = report === undefined ? "" : ` (${quoted(report)} was read as the file for --report)`;
  return new UsageError(`name the branch to merge: kinetic-merge <branch>${taken}`);
}

/** The branch on the command line, or else the upstream one, as in Git. */
export async function branchToMerge({ git }: Repository, line: CommandLine): Promise<string> {
  const { positionals } = line;
  const branch = positionals[0] ?? (await git.line(["rev-parse", "--abbrev-ref", "@{upstream}"], { allow: [128] }));
  if (positionals.length === 0 && (branch === "" || branch === "@{upstream}")) throw branchMissing(line);
  return branch;
}

/** A squash leaves no merge in progress to continue or abort. */
function adviceOnConflicts(repository: Repository): string {
  const [proceed, backOut] = hasState(repository, "MERGE_HEAD")
    ? ["git merge --continue", "git merge --abort"]
    : ["git commit", "git reset --merge"];
  return `Edit the conflicted files, "git add" each one, then run "${proceed}".\nTo back out, run "${backOut}".\n${WALK_ADVICE}`;
}

/** Git has refused and said why on stderr. This names the commonest causes, and adds what Git cannot know. */
async function explainRefusal(repository: Repository, { mode, gitOptions, positionals }: CommandLine): Promise<string> {
  const stopped = await stoppedCommand(repository).catch(() => undefined);
  if (mode === "sequel") {
    if (gitOptions[0] === "--continue" && (await hasConflicts(repository.git).catch(() => false)))
      complain("hint", 'conflicts remain; "kinetic-merge --status" lists them');
    else if (stopped && stopped !== "merge")
      complain("hint", `a ${stopped} is in progress; run "git ${stopped} ${gitOptions[0]}"`);
    return GIT_FAILED;
  }
  if (stopped && (await hasConflicts(repository.git).catch(() => false))) {
    complain("hint", `"kinetic-merge --resolve" redoes the ${stopped} that has stopped here, with moves followed`);
    return `a ${stopped} has stopped here on conflicts`;
  }
  const isUnknown =
    positionals.length > 0 && (await commitNamed(repository.git, positionals[0]).catch(() => true)) === "";
  return isUnknown ? `${quoted(positionals[0])} is not something we can merge` : GIT_FAILED;
}

/** For a merge that was handed to Git's own strategy. */
async function reportOfGitsOwn({ git }: Repository): Promise<DetailedReport> {
  const paths = await unmergedPaths(git);
  return {
    ...EMPTY_REPORT,
    conflicts: paths.map((path) => sidelessConflict(path, "left-to-git")),
  };
}

/** `--continue` goes on with whatever has stopped, once the resolution has been looked at. */
export async function runSequel(
  repository: Repository,
  line: CommandLine,
  searchFolder: string,
  monitor: Monitor,
): Promise<RunResult> {
  const { git } = repository;
  const stopped = line.gitOptions[0] === "--continue" ? await stoppedCommand(repository) : undefined;
  const result = { report: EMPTY_REPORT, labels: { ours: "HEAD", theirs: "MERGE_HEAD" } };
  const isResolved = stopped !== undefined && !(await hasConflicts(git));
  if (isResolved && !(await (await import("./verify-command.js")).mayContinue(repository, line, monitor)))
    return { ...result, outcome: "stopped" };

  const command = isResolved ? stopped : "merge";
  const reservesStdout = line.json === true;
  const code = await git
    .within(process.cwd())
    .onTerminal([command, ...line.gitOptions], { searchFolder, reservesStdout });
  if (code === 0) return { ...result, outcome: "merged" };
  // A later step of the same rebase or cherry-pick has stopped.
  if (isResolved && (await hasConflicts(git)))
    return { ...result, outcome: "conflicts", report: await reportOfGitsOwn(repository), isSummarised: true };
  return { ...result, outcome: "failed", error: await explainRefusal(repository, line) };
}

export async function runMerge(repository: Repository, line: CommandLine, searchFolder: string): Promise<RunResult> {
  const { gitOptions, positionals, strategy } = line;
  const reservesStdout = line.json === true;

  const labels = { ours: "HEAD", theirs: await branchToMerge(repository, line) };
  // Git would echo an unknown name as it is, control characters and all.
  for (const name of positionals.filter((own) => printable(own) !== own))
    if (!(await commitNamed(repository.git, name)))
      throw new GitFailure(`${quoted(name)} is not something we can merge`);
  const isLast = (wanted: string, opposite: string): boolean =>
    gitOptions.lastIndexOf(wanted) > gitOptions.lastIndexOf(opposite);
  const commitsNothing = isLast("--no-commit", "--commit") || isLast("--squash", "--no-squash");
  const strategyOptions = [
    ...line.strategyOptions,
    ...(reservesStdout ? ["quiet"] : []),
    ...(commitsNothing ? [COMMITS_NOTHING] : []),
  ].map((option) => `--strategy-option=${option}`);
  const args = [
    ...strategyOptions,
    ...(strategy.verbosity === "quiet" ? ["--quiet"] : []),
    ...gitOptions,
    "--",
    ...positionals,
  ];
  const wantsReport = reservesStdout || line.report !== undefined;
  let forward: ((signal: NodeJS.Signals) => void) | undefined;
  // The engine loads while Git gets ready to call it.
  const engine = lazy(() => import("./relayed-strategy.js"));
  const onStart = (kill: typeof forward): void => {
    forward = kill;
    engine();
  };
  const { outcome, written, wasInterrupted } = await holdingSignals(
    (received) =>
      mergeWithStrategy(
        repository,
        { args, searchFolder, reservesStdout, wantsReport, onStart, onStashed: announceStash },
        async (call) => (await engine()).runRelayed(repository, call, reservesStdout, () => received() !== undefined),
      ),
    (signal) => forward?.(signal),
  );
  const error =
    outcome !== "failed" ? undefined : wasInterrupted ? INTERRUPTED : await explainRefusal(repository, line);
  if (error === INTERRUPTED) complain("error", error);
  return {
    outcome,
    report:
      written?.report ?? (outcome === "conflicts" && wantsReport ? await reportOfGitsOwn(repository) : EMPTY_REPORT),
    labels: written?.labels ?? labels,
    isSummarised: true,
    closing: outcome === "conflicts" ? adviceOnConflicts(repository) : undefined,
    error,
  };
}
