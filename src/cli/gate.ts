/** Holds a clean merge back from its commit, for the user's check or review. */

import { spawn } from "node:child_process";
import { setImmediate } from "node:timers/promises";
import { printable, quoted } from "../text/byte-names.js";
import type { Gate } from "./strategy-options.js";
import { complain } from "./terminal.js";

/** Git sets these for a strategy. A test suite that makes repositories of its own must not inherit them. */
const SET_BY_GIT = /^(?:GIT_(?:DIR|WORK_TREE|INDEX_FILE|PREFIX|REFLOG_ACTION|CHERRY_PICK_HELP)$|GITHEAD_)/;

/** The check is the user's own line for the shell, and nothing is added to it. */
export async function passesCheck({ check }: Gate, directory: string, reservesStdout: boolean): Promise<boolean> {
  if (check === "") return true;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !SET_BY_GIT.test(name)));
  const child = spawn(check, { shell: true, cwd: directory, env, stdio: [0, reservesStdout ? 2 : 1, 2] });
  const failure = await new Promise<string | undefined>((resolve) => {
    child.on("error", ({ message }) => resolve(message));
    child.on("exit", (code, signal) => resolve(code === 0 ? undefined : (signal ?? `exit ${code}`)));
  });
  // A signal that ended the check may have been sent to this process too, and has yet to be handled.
  await setImmediate();
  if (failure) complain("error", `the check failed (${failure}): ${printable(check)}`);
  return failure === undefined;
}

export function announceStash(paths: readonly string[]): void {
  if (paths.length > 0)
    complain(
      "warning",
      `the merge was taken back, and your edits to ${paths.map(quoted).join(", ")} were stashed; see "git stash list"`,
    );
}

/** Git does not tell a strategy whether a merge is a squash, and `git commit` concludes either. */
export function announceHold(hasPassed: boolean, sequence: string | undefined): void {
  const why = hasPassed ? "Stopped for review" : "Stopped";
  const command = sequence ? `git ${sequence} --continue` : "git commit";
  complain(
    "",
    `${why}. The merge has no conflicts, whatever Git says next: it is staged, and "${command}" commits it.`,
  );
}
