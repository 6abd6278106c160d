/** `git-merge-kinetic [--<option>]... <base>... -- <head> <remote>`, as Git calls a merge strategy. */
import fs from "node:fs";
import path from "node:path";
import { checkNothingStaged, checkOut, checkWayIsClear } from "../git/checkout.js";
import { Journal } from "../git/journal.js";
import { type Plan, planMerge } from "../git/plan.js";
import { type MergeRequest, mergeLabels, replayLabels } from "../git/revisions.js";
import { Git, GitFailure } from "../git/run.js";
import { allOrNothing, refreshIndex } from "../git/transaction.js";
import { UsageError } from "./errors.js";
import { type Monitor, startMonitor } from "./monitor.js";
import { holdingSignals } from "./signals.js";
import { parseStrategyOptions } from "./strategy-options.js";
import { complain, messageOf, printSummary } from "./terminal.js";

/** Git reads anything but these as a refusal too, but a crash of Node's is 1. */
const [CLEAN, CONFLICTS, REFUSED] = [0, 1, 2];

/** Git names its folder to a strategy whenever it is not the usual one. */
const gitDirectory = (): string => process.env.GIT_DIR ?? ".git";

/** A rebase takes a strategy's refusal for a conflict, and so counts the commit as done. */
const REBASE_TRAP = `this commit was not applied, and "git rebase --continue" would drop it. Remove the cause and
run "git cherry-pick --strategy=kinetic REBASE_HEAD" first, or run "git rebase --abort".`;

const REBASE_MISCONFIGURED = `no commit can be applied with this setting, and "git rebase --continue" would drop each
in turn. Run "git rebase --abort", whatever Git advises below, and start again.`;

/** Only a merge has `HEAD` itself as its head; a commit that is being replayed has an id. */
const isRebaseStep = (args: readonly string[]): boolean =>
  args.includes("--") && !args.includes("HEAD") && fs.existsSync(path.join(gitDirectory(), "rebase-merge"));

async function requestOf(git: Git, bases: string[], [head, ...remotes]: string[]): Promise<MergeRequest> {
  if (remotes.length > 1)
    throw new UsageError("the kinetic strategy cannot make an octopus merge; merge one branch at a time");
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

export async function main(args: readonly string[]): Promise<number> {
  let monitor: Monitor | undefined;
  try {
    const divider = args.indexOf("--");
    if (divider < 0 || args.length < divider + 3)
      throw new UsageError("Git runs this for you: use `git merge -s kinetic <branch>`, or `kinetic-merge <branch>`");
    const before = args.slice(0, divider);
    const options = parseStrategyOptions(before.filter((arg) => arg.startsWith("--")).map((arg) => arg.slice(2)));
    monitor = await startMonitor(options.logLevel, options.verbosity === "quiet");
    const git = new Git(process.cwd(), monitor.onGitCall);
    const request = await requestOf(
      git,
      before.filter((arg) => !arg.startsWith("--")),
      args.slice(divider + 1),
    );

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
    if (plan.chatter) complain("", plan.chatter);
    printSummary(plan.report, request.labels, options.verbosity);
    return plan.report.conflicts.length > 0 ? CONFLICTS : CLEAN;
  } catch (error) {
    monitor?.onError?.(error);
    complain("error", messageOf(error));
    if (isRebaseStep(args)) complain("warning", error instanceof UsageError ? REBASE_MISCONFIGURED : REBASE_TRAP);
    return REFUSED;
  }
}
