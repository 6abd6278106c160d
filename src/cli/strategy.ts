/** `git-merge-kinetic [--<option>]... <base>... -- <head> <remote>`, as Git calls a merge strategy. */

import { type MergeRequest, mergeLabels, replayLabels } from "../git/load/request.js";
import { type Plan, planMerge } from "../git/plan.js";
import { Git, GitFailure } from "../git/run.js";
import { checkNothingStaged, checkOut, checkWayIsClear } from "../git/write/checkout.js";
import { Journal } from "../git/write/journal.js";
import { rescheduleRebaseStep } from "../git/write/rebase-step.js";
import { allOrNothing, refreshIndex } from "../git/write/transaction.js";
import { UsageError } from "./errors.js";
import { mayCommit } from "./gate.js";
import { type Monitor, startMonitor } from "./monitor.js";
import { holdingSignals } from "./signals.js";
import { parseStrategyOptions, type StrategyOptions } from "./strategy-options.js";
import { complain, messageOf, printSummary } from "./terminal.js";

/** Git reads anything but these as a refusal too, but a crash of Node's is 1. */
const [CLEAN, CONFLICTS, REFUSED] = [0, 1, 2];

/** Git names its folder to a strategy whenever it is not the usual one. */
const gitDirectory = (): string => process.env.GIT_DIR ?? ".git";

const RETRY_STEP = `this step of the rebase was not applied, and is next on its to-do list again. Remove the cause and
run "git rebase --continue", or run "git rebase --abort".`;

const START_AGAIN = `no commit can be applied with this setting. Run "git rebase --abort", whatever Git advises below,
and start again.`;

/** Has one of Git's own strategies make the merge. */
async function delegate(git: Git, strategy: string, what: string, args: readonly string[]): Promise<number> {
  complain("", `The kinetic strategy does not make ${what}, so Git's own strategy makes this one.`);
  return (await git.onTerminal([`merge-${strategy}`, ...args])) ?? REFUSED;
}

async function requestOf(git: Git, bases: string[], [head, ...remotes]: string[]): Promise<MergeRequest> {
  const label = process.env[`GITHEAD_${remotes[0]}`];
  const isTrueMerge = head === "HEAD" && label !== undefined;
  return {
    bases,
    head,
    remote: remotes[0],
    isTrueMerge,
    labels: isTrueMerge ? mergeLabels(bases, label) : await replayLabels(git, remotes[0]),
  };
}

/** With less text than this, V8 optimises nothing, and there is nothing to tune. */
const MIN_BYTES_WORTH_TUNING = 200_000;

/**
 * A merge ends before inlining repays its compilation, which on few cores takes a tenth of the whole time.
 * Most of what it allocates lives to the end, so a young generation that grows at once is copied less often.
 */
const V8_FLAGS = ["--no-turbo-inlining", "--semi-space-growth-factor=16"];

async function tuneFor(bytes: number): Promise<void> {
  if (bytes < MIN_BYTES_WORTH_TUNING) return;
  const { setFlagsFromString } = await import("node:v8");
  for (const flag of V8_FLAGS) setFlagsFromString(flag);
}

/** Writes all of the plan or, on a failure or a signal, none of it. */
function writePlan(git: Git, { head, labels }: MergeRequest, plan: Plan, journal: Journal | undefined): Promise<void> {
  const entry = {
    tree: plan.tree,
    conflicted: [...plan.stages.keys()],
    hasConflicts: plan.report.conflicts.length > 0,
    report: journal?.wantsReport ? plan.report : undefined,
    labels,
  };
  return holdingSignals(async (received) => {
    if (journal && !journal.claim(entry)) throw new GitFailure("interrupted");
    try {
      await allOrNothing(git, gitDirectory(), plan.rewritten, async () => {
        await checkOut(git, head, plan);
        if (received()) throw new GitFailure("interrupted");
      });
    } catch (error) {
      journal?.close("undone");
      throw error;
    }
    journal?.close("written");
  });
}

async function merge(git: Git, request: MergeRequest, options: StrategyOptions, monitor: Monitor): Promise<number> {
  const plan = await monitor.watch(async (observer) => {
    const [planned] = await Promise.all([
      planMerge(git, request, { ...options, observer, onLoaded: tuneFor }),
      checkNothingStaged(git, request.head),
      // `git merge` has just refreshed the index; a rebase or cherry-pick has not.
      request.isTrueMerge || refreshIndex(git),
    ]);
    await checkWayIsClear(git, request.head, planned);
    await writePlan(git, request, planned, options.journal === undefined ? undefined : new Journal(options.journal));
    return planned;
  });
  if (plan.driverOutput) complain("", plan.driverOutput);
  printSummary(plan.report, request.labels, options.verbosity);
  if (plan.report.conflicts.length > 0) return CONFLICTS;
  // A strategy has no other way to stop Git before the commit.
  return plan.isGitsOwn || mayCommit(options.gate(plan.config), git.directory) ? CLEAN : CONFLICTS;
}

export async function main(args: readonly string[]): Promise<number> {
  const divider = args.indexOf("--");
  const before = args.slice(0, divider);
  const bases = before.filter((arg) => !arg.startsWith("--"));
  const heads = divider < 0 ? [] : args.slice(divider + 1);
  let monitor: Monitor | undefined;
  let code = REFUSED;
  let advice = RETRY_STEP;
  try {
    if (heads.length < 2)
      throw new UsageError("Git runs this for you: use `git merge -s kinetic <branch>`, or `kinetic-merge <branch>`");
    const options = parseStrategyOptions(before.filter((arg) => arg.startsWith("--")).map((arg) => arg.slice(2)));
    monitor = await startMonitor(options.logLevel, options.verbosity === "quiet");
    const git = new Git(process.cwd(), monitor.onGitCall);
    const revisions = [...bases, "--", ...heads];
    if (heads.length > 2) code = await delegate(git, "octopus", "an octopus merge", revisions);
    else if (options.delegated)
      code = await delegate(git, "recursive", "a subtree merge", [
        ...options.delegated.map((option) => `--${option}`),
        ...revisions,
      ]);
    else code = await merge(git, await requestOf(git, bases, heads), options, monitor);
  } catch (error) {
    monitor?.onError?.(error);
    complain("error", messageOf(error));
    if (error instanceof UsageError) advice = START_AGAIN;
  }
  if (code === CLEAN || code === CONFLICTS) return code;
  // Only a merge has `HEAD` itself as its head; a commit that is being replayed has an id.
  if (heads.length > 1 && rescheduleRebaseStep(gitDirectory(), heads[1], heads[0] === "HEAD"))
    complain("warning", advice);
  return REFUSED;
}
