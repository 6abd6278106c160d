/** Holds a clean merge back from its commit, for the user's check or review. */
import { spawnSync } from "node:child_process";
import { printable } from "../text/byte-names.js";
import type { Gate } from "./strategy-options.js";
import { complain } from "./terminal.js";

/** Git sets these for a strategy. A test suite that makes repositories of its own must not inherit them. */
const SET_BY_GIT = /^(?:GIT_(?:DIR|WORK_TREE|INDEX_FILE|PREFIX|REFLOG_ACTION|CHERRY_PICK_HELP)$|GITHEAD_)/;

/** The command is the user's own line for the shell, and nothing is added to it. */
function passes(command: string, directory: string, reservesStdout: boolean): boolean {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !SET_BY_GIT.test(name)));
  const stdio = [0, reservesStdout ? 2 : 1, 2];
  const { status, signal, error } = spawnSync(command, { shell: true, cwd: directory, env, stdio });
  if (status === 0) return true;
  complain("error", `the check failed (${error?.message ?? signal ?? `exit ${status}`}): ${printable(command)}`);
  return false;
}

/** Runs the check in `directory`, and says whether the merge may be committed. */
export function mayCommit({ check, review }: Gate, directory: string, reservesStdout: boolean): boolean {
  const hasPassed = check === "" || passes(check, directory, reservesStdout);
  if (hasPassed && !review) return true;
  const why = hasPassed ? "Stopped for review" : "Stopped";
  complain("", `${why}. The merge has no conflicts, whatever Git says next: it is staged, and --continue commits it.`);
  return false;
}
