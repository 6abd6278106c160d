/** `kinetic-merge <branch>`: has `git merge` run the strategy. */
import { mergeWithStrategy, type Repository, runGitMerge } from "../git/hand-over.js";
import { EMPTY_REPORT } from "../report/report.js";
import type { CommandLine } from "./command-line.js";
import { UsageError } from "./errors.js";
import type { RunResult } from "./result.js";
import { holdingSignals } from "./signals.js";

/** The branch on the command line, or else the upstream one, as in Git. */
export async function branchToMerge({ git }: Repository, { positionals }: CommandLine): Promise<string> {
  const branch = positionals[0] ?? (await git.line(["rev-parse", "--abbrev-ref", "@{upstream}"], { allow: [128] }));
  if (positionals.length === 0 && (branch === "" || branch === "@{upstream}"))
    throw new UsageError("name the branch to merge: kinetic-merge <branch>");
  return branch;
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
  const { outcome, written } = await holdingSignals(
    () => mergeWithStrategy(repository, { args, strategyFolder, reservesStdout, onStart }),
    (signal) => forward?.(signal),
  );
  const next =
    gitOptions.findLast((option) => option.endsWith("-squash")) === "--squash"
      ? '"git commit". To back out, run "git reset --merge"'
      : '"git merge --continue". To back out, run "git merge --abort"';
  const closing = outcome === "conflicts" ? `Edit the files above, "git add" each one, then run ${next}.` : undefined;
  return {
    outcome,
    report: written?.report ?? EMPTY_REPORT,
    labels: written?.labels ?? labels,
    isSummarised: true,
    closing,
  };
}
