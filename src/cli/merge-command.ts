/** `kinetic-merge <branch>`: has `git merge` run the strategy. */
import { mergeWithStrategy, runGitMerge } from "../git/hand-over.js";
import { hasState, type Repository } from "../git/repository.js";
import { EMPTY_REPORT } from "../report/report.js";
import type { CommandLine } from "./command-line.js";
import { UsageError } from "./errors.js";
import type { RunResult } from "./result.js";
import { holdingSignals } from "./signals.js";
import { complain } from "./terminal.js";

const GIT_FAILED = "git merge refused or failed, and gave its reason on stderr";
const INTERRUPTED = "interrupted before the merge was complete";

/** The branch on the command line, or else the upstream one, as in Git. */
export async function branchToMerge({ git }: Repository, { positionals }: CommandLine): Promise<string> {
  const branch = positionals[0] ?? (await git.line(["rev-parse", "--abbrev-ref", "@{upstream}"], { allow: [128] }));
  if (positionals.length === 0 && (branch === "" || branch === "@{upstream}"))
    throw new UsageError("name the branch to merge: kinetic-merge <branch>");
  return branch;
}

/** A squash leaves no merge in progress to continue or abort. */
function adviceOnConflicts(repository: Repository): string {
  const [proceed, backOut] = hasState(repository, "MERGE_HEAD")
    ? ["git merge --continue", "git merge --abort"]
    : ["git commit", "git reset --merge"];
  return `Edit the conflicted files, "git add" each one, then run "${proceed}".\nTo back out, run "${backOut}".`;
}

export async function runMerge(repository: Repository, line: CommandLine, strategyFolder: string): Promise<RunResult> {
  const { gitOptions, positionals, strategy } = line;
  const reservesStdout = line.json === true;
  if (line.mode === "sequel") {
    const code = await runGitMerge({ args: gitOptions, strategyFolder, reservesStdout });
    return {
      outcome: code === 0 ? "merged" : "failed",
      report: EMPTY_REPORT,
      labels: { ours: "HEAD", theirs: "MERGE_HEAD" },
      error: code === 0 ? undefined : GIT_FAILED,
    };
  }

  const labels = { ours: "HEAD", theirs: await branchToMerge(repository, line) };
  const strategyOptions = [...line.strategyOptions, ...(reservesStdout ? ["quiet"] : [])].map(
    (option) => `--strategy-option=${option}`,
  );
  const args = [
    ...strategyOptions,
    ...(strategy.verbosity === "quiet" ? ["--quiet"] : []),
    ...gitOptions,
    "--",
    ...positionals,
  ];
  let forward: ((signal: NodeJS.Signals) => void) | undefined;
  const onStart = (kill: typeof forward): void => {
    forward = kill;
  };
  const { outcome, written, wasInterrupted } = await holdingSignals(
    () => mergeWithStrategy(repository, { args, strategyFolder, reservesStdout, onStart }),
    (signal) => forward?.(signal),
  );
  const error = outcome !== "failed" ? undefined : wasInterrupted ? INTERRUPTED : GIT_FAILED;
  if (error === INTERRUPTED) complain("error", error);
  return {
    outcome,
    report: written?.report ?? EMPTY_REPORT,
    labels: written?.labels ?? labels,
    isSummarised: true,
    closing: outcome === "conflicts" ? adviceOnConflicts(repository) : undefined,
    error,
  };
}
