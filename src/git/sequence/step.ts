/**
 * A rebase counts a step as done before it calls the strategy, and `cherry-pick --continue` always passes over the first
 * line of its list. So a strategy that refuses or dies would drop a commit. To prevent that, the step stands on the
 * to-do list for as long as it is not made. A Git that reschedules a step itself writes that list anew.
 */

import fs from "node:fs";
import path from "node:path";
import { hasState, readState } from "../repository.js";
import { SequenceMemory } from "./memory.js";

export interface SequenceStep {
  readonly command: "rebase" | "cherry-pick";
  /** Takes the step off the to-do list again. */
  readonly markDone: () => void;
  readonly memory: SequenceMemory;
  /** The commands that follow it. */
  readonly later: readonly string[];
  /** How many commands Git has on that list during this step. A cherry-pick's still has the step itself. */
  readonly toDoLength: number;
}

const [DONE, REBASE_TO_DO, STOPPED] = ["done", "git-rebase-todo", "stopped-sha"].map((name) => `rebase-merge/${name}`);
const PICKS_TO_DO = "sequencer/todo";

function isStepFor(line: string, remote: string): boolean {
  const commit = line.split(" ").find((word, at) => at > 0 && !word.startsWith("-"));
  return commit !== undefined && commit !== "" && remote.startsWith(commit);
}

export const lastRebaseStep = (gitDirectory: string): string | undefined =>
  readState({ gitDirectory }, DONE)?.trimEnd().split("\n").at(-1);

export const isMergeStep = (line: string | undefined): boolean => /^m(?:erge)? /.test(line ?? "");

/** Puts `line` at the head of a list, unless that begins with `pending`. Gives the way back. */
function prepend(file: string, line: string, pending: string): () => void {
  const list = fs.readFileSync(file, "utf8");
  if (list.startsWith(pending)) return () => {};
  const aside = `${file}.kinetic`;
  const replace = (text: string): void => {
    fs.writeFileSync(aside, text);
    fs.renameSync(aside, file);
  };
  replace(line + list);
  return () => replace(list);
}

const commandsIn = (gitDirectory: string, list: string): string[] =>
  (readState({ gitDirectory }, list) ?? "").split("\n").flatMap((line) => (/^\s*[a-z]/.test(line) ? line.trim() : []));

const memoryBeside = (gitDirectory: string, list: string): SequenceMemory =>
  new SequenceMemory(path.dirname(path.join(gitDirectory, list)));

/** Undefined if the merge of `remote` is no step of a rebase, or of a cherry-pick of several commits. */
export function keepStepPending(gitDirectory: string, remote: string, isTrueMerge: boolean): SequenceStep | undefined {
  const step = lastRebaseStep(gitDirectory);
  // While a rebase is stopped, a merge or a cherry-pick is the user's own.
  const isRunning = step !== undefined && !hasState({ gitDirectory }, STOPPED);
  if (isRunning && (isTrueMerge ? isMergeStep(step) : isStepFor(step, remote))) {
    // Git has added a squashed commit's message already, and would add it again.
    const retry = `${step.replace(/^s(?:quash)? /, "fixup ")}\n`;
    const later = commandsIn(gitDirectory, REBASE_TO_DO);
    const markDone = prepend(path.join(gitDirectory, REBASE_TO_DO), retry, retry);
    return {
      command: "rebase",
      later,
      toDoLength: later.length,
      memory: memoryBeside(gitDirectory, REBASE_TO_DO),
      markDone,
    };
  }
  const pick = `${readState({ gitDirectory }, PICKS_TO_DO)?.split("\n")[0] ?? ""}\n`;
  if (isTrueMerge || !isStepFor(pick.trimEnd(), remote)) return undefined;
  const later = commandsIn(gitDirectory, PICKS_TO_DO).slice(1);
  const markDone = prepend(path.join(gitDirectory, PICKS_TO_DO), pick, pick + pick);
  return {
    command: "cherry-pick",
    later,
    toDoLength: later.length + 1,
    memory: memoryBeside(gitDirectory, PICKS_TO_DO),
    markDone,
  };
}
