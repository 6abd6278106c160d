/** The strategy, run inside the `kinetic-merge` that started Git. */
import path from "node:path";
import vm from "node:vm";
import type { Repository } from "../git/repository.js";
import { Interrupted } from "../git/run.js";
import type { StrategyCall } from "../git/write/relay.js";
import { runStrategy } from "./strategy.js";

/** This process holds signals in order to clean up, and the engine never yields, so Ctrl-C has to break in. */
function untilInterrupted<T>(step: () => T): T {
  try {
    return vm.runInNewContext("step()", { step }, { breakOnSigint: true, displayErrors: false });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_SCRIPT_EXECUTION_INTERRUPTED") throw error;
    // Breaking in has used the signal up, and Git is to hear of it too.
    process.emit("SIGINT", "SIGINT");
    throw new Interrupted();
  }
}

export function runRelayed(
  { git, gitDirectory }: Repository,
  { args, label }: StrategyCall,
  reservesStdout: boolean,
  isInterrupted: () => boolean,
): Promise<number | undefined> {
  return runStrategy(args, {
    git,
    gitDirectory,
    usersFolder: path.relative(git.directory, process.cwd()),
    label,
    relay: {
      reservesStdout,
      isInterrupted,
      runStep(step) {
        if (isInterrupted()) throw new Interrupted();
        return untilInterrupted(step);
      },
    },
  });
}
