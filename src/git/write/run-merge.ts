/** Runs `git merge` on the user's terminal, and makes sure that it ends complete, in conflict, or undone. */

import fs from "node:fs";
import path from "node:path";
import { becomesUnlocked, checkUnlocked, hasConflicts, hasState, type Repository, readRef } from "../repository.js";
import { isSocketFree, type TerminalOptions } from "../run.js";
import { undoCheckOut } from "./checkout.js";
import { Journal, type JournalEntry } from "./journal.js";
import { answerRelay, RELAY_OPTION, type Strategy } from "./relay.js";
import { putCopiesBack } from "./rescue.js";

export interface MergeRun extends TerminalOptions {
  readonly args: readonly string[];
  readonly wantsReport?: boolean;
  /** Hears of the edited files that were stashed, so that the merge could be taken back. */
  readonly onStashed?: (paths: readonly string[]) => void;
}

export interface MergeRunResult {
  /** `stopped` is merged and staged, but not committed: for a check, a review, a hook or the editor. */
  readonly outcome: "merged" | "conflicts" | "stopped" | "failed";
  readonly written?: JournalEntry;
  /** A signal ended Git, which then gave no reason of its own. */
  readonly wasInterrupted: boolean;
}

/** In the user's own folder, to which the paths in their options are relative. */
export const runGitMerge = ({ git }: Repository, run: MergeRun): Promise<number | undefined> =>
  git.within(process.cwd()).onTerminal(["merge", ...run.args], run);

/** Clears away what an interrupted `git merge` left behind, and gives back the changes that it stashed. */
async function finishCleaningUp(repository: Repository, popOptions: readonly string[]): Promise<void> {
  const hasStash = (await readRef(repository.git, "MERGE_AUTOSTASH")) !== "";
  // This moves the stashed changes to the stash list, where they stay if they cannot be applied.
  if (hasStash || hasState(repository, "MERGE_HEAD")) await repository.git.call(["merge", "--quit"]);
  if (hasStash) await repository.git.call(["stash", "pop", "--quiet", ...popOptions], { allow: [1] });
}

/** A merge that is staged with no MERGE_HEAD would be committed with one parent. */
function recordMergeInProgress({ gitDirectory }: Repository, { remote, labels }: JournalEntry): void {
  fs.writeFileSync(path.join(gitDirectory, "MERGE_HEAD"), `${remote}\n`);
  fs.writeFileSync(path.join(gitDirectory, "MERGE_MSG"), `Merge ${labels.theirs}\n`);
}

/** `code` is undefined if a signal ended Git. */
async function conclude(
  repository: Repository,
  code: number | undefined,
  written: JournalEntry | undefined,
  wasMerging: boolean,
  onStashed: MergeRun["onStashed"],
): Promise<MergeRunResult["outcome"]> {
  const { git, head } = repository;
  if (code === 0) return "merged";
  if (code === 1 && written?.hasConflicts) return "conflicts";
  if (wasMerging) return "failed";
  if ((await readRef(git, "HEAD")) !== (head ?? "")) {
    await finishCleaningUp(repository, []);
    return "merged";
  }
  // A squash that the strategy held back leaves no MERGE_HEAD.
  if (code === 1 && written && hasState(repository, "SQUASH_MSG")) return "stopped";
  if (code !== undefined && hasState(repository, "MERGE_HEAD")) {
    if (written) return written.hasConflicts ? "conflicts" : "stopped";
    // One of Git's own strategies made this merge.
    if (code === 1) return (await hasConflicts(git)) ? "conflicts" : "stopped";
  }
  if (written && !(await becomesUnlocked(repository))) {
    recordMergeInProgress(repository, written);
    return written.hasConflicts ? "conflicts" : "stopped";
  }
  const stashed = written ? await undoCheckOut(git, "HEAD", written.tree, written.conflicted) : [];
  onStashed?.(stashed);
  await finishCleaningUp(repository, ["--index"]);
  return "failed";
}

export async function mergeWithStrategy(
  repository: Repository,
  run: MergeRun,
  strategy: Strategy,
): Promise<MergeRunResult> {
  checkUnlocked(repository);
  const wasMerging = hasState(repository, "MERGE_HEAD");
  const journal = new Journal(fs.mkdtempSync(path.join(repository.gitDirectory, "kinetic-journal-")));
  try {
    if (run.wantsReport) journal.askForReport();
    // Git for Windows passes no fourth descriptor on.
    const relays = process.platform !== "win32" && isSocketFree();
    const code = await runGitMerge(repository, {
      ...run,
      args: ["-s", "kinetic", "-X", `journal=${journal.folder}`, ...(relays ? ["-X", RELAY_OPTION] : []), ...run.args],
      onSocket: relays ? (socket) => answerRelay(socket, strategy) : undefined,
    });
    const written = await journal.written();
    putCopiesBack(repository.git, journal.copies);
    const outcome = await conclude(repository, code, written, wasMerging, run.onStashed);
    return { outcome, written: outcome === "failed" ? undefined : written, wasInterrupted: code === undefined };
  } finally {
    fs.rmSync(journal.folder, { recursive: true, force: true });
  }
}
