/** Runs `git merge` on the user's terminal, and makes sure that it ends complete, in conflict, or undone. */
import { spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { undoCheckOut } from "./checkout.js";
import { Journal, type JournalEntry } from "./journal.js";
import { checkUnlocked, hasState, type Repository } from "./repository.js";
import { gitMissing } from "./run.js";

export interface HandOver {
  readonly args: readonly string[];
  /** The folder that holds `git-merge-kinetic`. */
  readonly strategyFolder: string;
  /** Keep stdout for the caller, and let Git write to stderr. */
  readonly reservesStdout: boolean;
  readonly wantsReport?: boolean;
  /** Called with the function that passes a signal on to Git. */
  readonly onStart?: (forward: (signal: NodeJS.Signals) => void) => void;
}

export interface HandOverResult {
  /** `stopped` is merged and staged, but not committed because a hook or the editor said no. */
  readonly outcome: "merged" | "conflicts" | "stopped" | "failed";
  readonly written?: JournalEntry;
  /** A signal ended Git, which then gave no reason of its own. */
  readonly wasInterrupted: boolean;
}

/** simple-git never shares the terminal, which the editor, hooks and signing need. */
export function runGitMerge({ args, strategyFolder, reservesStdout, onStart }: HandOver): Promise<number | undefined> {
  const name = Object.keys(process.env).find((key) => key.toUpperCase() === "PATH") ?? "PATH";
  const search = [strategyFolder, process.env[name], path.dirname(process.execPath)]
    .filter(Boolean)
    .join(path.delimiter);
  const child = spawn("git", ["merge", ...args], {
    stdio: ["inherit", reservesStdout ? 2 : "inherit", "inherit"],
    env: { ...process.env, [name]: search },
  });
  onStart?.((signal) => child.kill(signal));
  return new Promise((resolve, reject) => {
    child.on("error", () => reject(gitMissing()));
    child.on("exit", (code) => resolve(code ?? undefined));
  });
}

/** Clears away what an interrupted `git merge` left behind, and gives back the changes that it stashed. */
async function finishCleaningUp(repository: Repository, popOptions: readonly string[]): Promise<void> {
  const hasStash = hasState(repository, "MERGE_AUTOSTASH");
  // This moves the stashed changes to the stash list, where they stay if they cannot be applied.
  if (hasStash || hasState(repository, "MERGE_HEAD")) await repository.git.call(["merge", "--quit"]);
  if (hasStash) await repository.git.call(["stash", "pop", "--quiet", ...popOptions], { allow: [1] });
}

/** `code` is undefined if a signal ended Git. */
async function conclude(
  repository: Repository,
  code: number | undefined,
  written: JournalEntry | undefined,
  wasMerging: boolean,
): Promise<HandOverResult["outcome"]> {
  const { git, head } = repository;
  const hasConflicts = written?.hasConflicts ?? false;
  if (code === 0) return "merged";
  if (code === 1 && hasConflicts) return "conflicts";
  if (wasMerging) return "failed";
  const isCommitted = (await git.line(["rev-parse", "-q", "--verify", "HEAD"], { allow: [1] })) !== (head ?? "");
  if (isCommitted) {
    await finishCleaningUp(repository, []);
    return "merged";
  }
  const stoppedByItself = code !== undefined && hasState(repository, "MERGE_HEAD");
  if (written && stoppedByItself) return hasConflicts ? "conflicts" : "stopped";
  if (written) await undoCheckOut(git, "HEAD", written.tree, written.conflicted);
  await finishCleaningUp(repository, ["--index"]);
  return "failed";
}

export async function mergeWithStrategy(repository: Repository, handOver: HandOver): Promise<HandOverResult> {
  checkUnlocked(repository);
  const wasMerging = hasState(repository, "MERGE_HEAD");
  const journal = new Journal(fs.mkdtempSync(path.join(repository.gitDirectory, "kinetic-journal-")));
  try {
    if (handOver.wantsReport) journal.askForReport();
    const code = await runGitMerge({
      ...handOver,
      args: ["-s", "kinetic", "-X", `journal=${journal.folder}`, ...handOver.args],
    });
    const written = await journal.written();
    const outcome = await conclude(repository, code, written, wasMerging);
    return { outcome, written: outcome === "failed" ? undefined : written, wasInterrupted: code === undefined };
  } finally {
    fs.rmSync(journal.folder, { recursive: true, force: true });
  }
}
