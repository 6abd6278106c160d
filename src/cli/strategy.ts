/** `git-merge-kinetic [--<option>]... <base>... -- <head> <remote>`, as Git calls a merge strategy. */

import path from "node:path";
import { type MergeRequest, mergeLabels, replayLabels } from "../git/load/request.js";
import { voiceOf } from "../git/load/side-names.js";
import { type Plan, type PlanOptions, planMerge } from "../git/plan.js";
import { becomesUnlocked, readRef } from "../git/repository.js";
import { Git, Interrupted } from "../git/run.js";
import { LookAhead } from "../git/sequence/look-ahead.js";
import { squashedCommits } from "../git/sequence/squashed-commits.js";
import { keepStepPending, type SequenceStep } from "../git/sequence/step.js";
import { notesOf, writeNotes } from "../git/stop/notes.js";
import { checkNothingStaged, checkOut, checkWayIsClear, undoCheckOut } from "../git/write/checkout.js";
import { Journal } from "../git/write/journal.js";
import { copyEditsAssumedUnchanged } from "../git/write/rescue.js";
import { allOrNothing, refreshIndex } from "../git/write/transaction.js";
import { quoted } from "../text/byte-names.js";
import { lazy } from "../text/collections.js";
import { UsageError } from "./errors.js";
import { announceHold, announceStash, passesCheck } from "./gate.js";
import { type Monitor, startMonitor } from "./monitor.js";
import { holdingSignals } from "./signals.js";
import { parseStrategyOptions, type StrategyOptions } from "./strategy-options.js";
import { ACCEPT_AFTER_STOP, complain, messageOf, printLines, printSummary, WALK_ADVICE } from "./terminal.js";
import { tuneFor } from "./v8-flags.js";

/** Git reads anything but these as a refusal too, but a crash of Node's is 1. */
const [CLEAN, CONFLICTS, REFUSED] = [0, 1, 2];

/** What Git tells a strategy beside its arguments. */
export interface Caller {
  /** Runs at the top of the working tree. */
  readonly git: Git;
  readonly gitDirectory: string;
  /** Where the user's shell is, from the top of the tree. */
  readonly usersFolder: string;
  /** The other side's name. Only `git merge` gives one. */
  readonly label: string | undefined;
  /** Set where the strategy runs inside `kinetic-merge`. */
  readonly relay?: Pick<PlanOptions, "runStep"> & {
    readonly reservesStdout: boolean;
    readonly isInterrupted: () => boolean;
  };
}

/** The script in `libexec/` passes this, with Git's call, after a strategy that a signal ended. */
const ENDED_EARLY = "--ended-early";

const retryAdvice = ({ command }: SequenceStep): string =>
  `this step of the ${command} was not applied, and is next on its to-do list again. Remove any cause and
run "git ${command} --continue", or run "git ${command} --abort".`;

const restartAdvice = ({ command }: SequenceStep): string =>
  `no commit can be applied with this setting. Run "git ${command} --abort", whatever Git advises below,
and start again.`;

/** Has one of Git's own strategies make the merge. */
async function delegate(git: Git, strategy: string, what: string, args: readonly string[]): Promise<number> {
  complain("", `The kinetic strategy does not make ${what}, so Git's own strategy makes this one.`);
  return (await git.onTerminal([`merge-${strategy}`, ...args])) ?? REFUSED;
}

async function requestOf({ git, label }: Caller, bases: string[], [head, ...remotes]: string[]): Promise<MergeRequest> {
  const isTrueMerge = head === "HEAD" && label !== undefined;
  return {
    bases,
    head,
    remote: remotes[0],
    isTrueMerge,
    labels: isTrueMerge ? mergeLabels(bases, label) : await replayLabels(git, remotes[0]),
  };
}

/** Writes all of the plan or, on a failure or a signal, none of it. */
function writePlan(
  { git, gitDirectory, usersFolder }: Caller,
  { head, remote, labels }: MergeRequest,
  plan: Plan,
  journal: Journal | undefined,
): Promise<void> {
  const entry = {
    tree: plan.tree,
    remote,
    conflicted: [...plan.stages.keys()],
    hasConflicts: plan.report.conflicts.length > 0,
    report: journal?.wantsReport ? plan.report : undefined,
    labels,
  };
  return holdingSignals(async (received) => {
    if (journal && !journal.claim(entry)) throw new Interrupted();
    try {
      await allOrNothing(git, gitDirectory, plan.rewritten, async () => {
        await checkOut(git, head, plan, usersFolder);
        if (received()) throw new Interrupted();
      });
    } catch (error) {
      journal?.close("undone");
      throw error;
    }
    journal?.close("written");
  });
}

/** A step of a rebase or of a run of cherry-picks, which gives no warning that an earlier step gave. */
const planStep =
  ({ gitDirectory }: Caller, step: SequenceStep): typeof planMerge =>
  async (git, request, options) => {
    const given = new Set(step.memory.read<string[]>("warnings"));
    const news: string[] = [];
    const plan = await new LookAhead(git, step, {
      ...options,
      squashedCommits: step.command === "rebase" ? lazy(() => squashedCommits(git, gitDirectory)) : undefined,
      isNews: (key) => !given.has(key) && news.push(key) > 0,
    }).plan(request);
    if (news.length > 0) step.memory.write("warnings", [...given, ...news]);
    return plan;
  };

async function merge(
  caller: Caller,
  request: MergeRequest,
  options: StrategyOptions,
  monitor: Monitor,
  step: SequenceStep | undefined,
): Promise<number> {
  const { git, relay } = caller;
  const journal = options.journal === undefined ? undefined : new Journal(options.journal);
  const plan = await monitor.watch(async (observer) => {
    const [planned] = await Promise.all([
      (step && !request.isTrueMerge ? planStep(caller, step) : planMerge)(git, request, {
        ...options,
        namesCommits: options.verbosity === "verbose" || journal?.wantsReport,
        observer,
        onLoaded: tuneFor,
        runStep: relay?.runStep,
      }),
      checkNothingStaged(git, request.head),
      // `git merge` has just refreshed the index; a rebase or cherry-pick has not.
      request.isTrueMerge || refreshIndex(git),
    ]);
    await checkWayIsClear(git, request.head, planned);
    await writePlan(caller, request, planned, journal);
    return planned;
  });
  if (plan.driverOutput) complain("", plan.driverOutput);
  printSummary(
    plan.report,
    request.labels,
    options.verbosity,
    plan.report.conflicts.length > 0 && !options.commitsNothing ? ACCEPT_AFTER_STOP : undefined,
  );
  const takeNotes = async (): Promise<void> => {
    const [head, voice] = await Promise.all([readRef(git, "HEAD"), voiceOf(git, request)]);
    writeNotes(
      caller.gitDirectory,
      { head, commit: request.remote },
      notesOf(plan.report, plan.stages, voice, git.directory),
    );
  };
  if (plan.report.conflicts.length > 0) {
    await takeNotes();
    // `kinetic-merge`, which keeps the journal, has the last word itself.
    if (!journal && options.verbosity !== "quiet") printLines([WALK_ADVICE]);
    return CONFLICTS;
  }
  if (plan.isGitsResult) return CLEAN;
  return holdingSignals(async (received) => {
    const gate = options.gate(plan.config);
    const hasPassed = await passesCheck(gate, git.directory, relay?.reservesStdout ?? false);
    if (received()) {
      // `kinetic-merge`, which keeps the journal, takes its merge back itself.
      if (options.journal === undefined) announceStash(await undoCheckOut(git, request.head, plan.tree, []));
      throw new Interrupted();
    }
    // Nothing but a check can vouch for a suggestion.
    const isUnproved =
      gate.check === "" && !options.commitsNothing && plan.report.suggestions.some(({ isAccepted }) => isAccepted);
    // Git cannot commit while another process has the index, and would leave the merge staged with no record of it.
    const canCommit = await becomesUnlocked(caller);
    if (!canCommit) complain("error", "another Git process has locked the index");
    if (hasPassed && canCommit && !gate.review && !isUnproved) return CLEAN;
    await takeNotes();
    announceHold(hasPassed && canCommit, step?.command);
    // A strategy has no other way to stop Git before the commit.
    return CONFLICTS;
  });
}

/** `kinetic-merge`, which keeps the journal, puts the copies back once Git is done. Plain Git leaves that to the user. */
async function saveEditsFromReset({ git, gitDirectory }: Caller, journal: string | undefined): Promise<void> {
  const folder =
    journal === undefined ? path.resolve(gitDirectory, `kinetic-saved-${process.pid}`) : new Journal(journal).copies;
  const saved = await copyEditsAssumedUnchanged(git, folder).catch(() => []);
  if (saved.length > 0 && journal === undefined)
    complain(
      "warning",
      `Git will now reset ${saved.map(quoted).join(", ")}, marked assume-unchanged; your edits are in ${folder}`,
    );
}

/** Gives the exit code. A relayed call that is for Git's own strategy gets none, since that needs Git's environment. */
export async function runStrategy(args: readonly string[], caller: Caller): Promise<number | undefined> {
  const divider = args.indexOf("--");
  const before = args.slice(0, divider);
  const bases = before.filter((arg) => !arg.startsWith("--"));
  const heads = divider < 0 ? [] : args.slice(divider + 1);
  let monitor: Monitor | undefined;
  let code = REFUSED;
  let step: SequenceStep | undefined;
  let advice = retryAdvice;
  try {
    if (heads.length < 2)
      throw new UsageError("Git runs this for you: use `git merge -s kinetic <branch>`, or `kinetic-merge <branch>`");
    // Only a merge has `HEAD` itself as its head; a commit that is being replayed has an id.
    step = caller.relay ? undefined : keepStepPending(caller.gitDirectory, heads[1], heads[0] === "HEAD");
    if (before.includes(ENDED_EARLY)) throw new Interrupted();
    const options = parseStrategyOptions(before.filter((arg) => arg.startsWith("--")).map((arg) => arg.slice(2)));
    monitor = await startMonitor(options.logLevel, options.verbosity === "quiet");
    if (caller.relay && (heads.length > 2 || options.delegated)) return undefined;
    const git = caller.git.within(".", monitor.onGitCall);
    const revisions = [...bases, "--", ...heads];
    if (heads.length > 2) code = await delegate(git, "octopus", "an octopus merge", revisions);
    else if (options.delegated)
      code = await delegate(git, "recursive", "a subtree merge", [
        ...options.delegated.map((option) => `--${option}`),
        ...revisions,
      ]);
    else
      code = await merge({ ...caller, git }, await requestOf({ ...caller, git }, bases, heads), options, monitor, step);
  } catch (error) {
    // The command itself says that it was interrupted.
    if (caller.relay?.isInterrupted()) return REFUSED;
    monitor?.onError?.(error);
    complain("error", messageOf(error));
    if (error instanceof UsageError) advice = restartAdvice;
  }
  const isMade = code === CLEAN || code === CONFLICTS;
  if (isMade) step?.markDone();
  else if (step) complain("warning", advice(step));
  if (!isMade && caller.label !== undefined)
    await saveEditsFromReset(caller, before.find((arg) => arg.startsWith("--journal="))?.slice("--journal=".length));
  return isMade ? code : REFUSED;
}

export const main = (args: readonly string[]): Promise<number | undefined> =>
  runStrategy(args, {
    git: new Git(process.cwd()),
    // Git names its folder to a strategy whenever it is not the usual one.
    gitDirectory: process.env.GIT_DIR ?? ".git",
    usersFolder: process.env.GIT_PREFIX?.replace(/\/$/, "") ?? "",
    label: process.env[`GITHEAD_${args.at(-1)}`],
  });
