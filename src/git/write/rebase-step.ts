/**
 * Git takes a strategy's refusal for a conflict, and so counts that step of a rebase as done: `--continue` would drop
 * the commit, or a merge with its whole branch. This puts the step back at the head of the to-do list. A Git that
 * reschedules the step itself writes that list anew, so the step never stands twice.
 */
import fs from "node:fs";
import path from "node:path";
import { hasState, readState } from "../repository.js";

const [DONE, TO_DO, STOPPED] = ["done", "git-rebase-todo", "stopped-sha"].map((name) => `rebase-merge/${name}`);

/** False if the refused merge of `remote` was no step of a rebase. */
export function rescheduleRebaseStep(gitDirectory: string, remote: string, isTrueMerge: boolean): boolean {
  const repository = { gitDirectory };
  const step = readState(repository, DONE)?.trimEnd().split("\n").at(-1);
  // While a rebase is stopped, a merge or a cherry-pick is the user's own.
  if (step === undefined || hasState(repository, STOPPED)) return false;
  const [command, ...words] = step.split(" ");
  const commit = words.find((word) => !word.startsWith("-"));
  const isThisStep = isTrueMerge ? /^m(?:erge)?$/.test(command) : commit !== undefined && remote.startsWith(commit);
  const toDo = readState(repository, TO_DO) ?? "";
  // Git has added a squashed commit's message already, and would add it again.
  const retry = `${step.replace(/^s(?:quash)? /, "fixup ")}\n`;
  if (isThisStep && !toDo.startsWith(retry)) fs.writeFileSync(path.join(gitDirectory, TO_DO), retry + toDo);
  return isThisStep;
}
