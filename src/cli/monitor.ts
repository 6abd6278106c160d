/** Logging and progress for one run. Neither is loaded unless it is wanted. */
import type { Observer } from "../engine/find-moves.js";
import { isTerminal } from "./terminal.js";

export const LOG_LEVELS = ["silent", "fatal", "error", "warn", "info", "debug", "trace"] as const;
export type LogLevel = (typeof LOG_LEVELS)[number];

export interface Monitor {
  readonly onGitCall?: (args: readonly string[]) => void;
  /** Logs an error with its stack trace. */
  readonly onError?: (error: unknown) => void;
  /** Runs slow work, with progress shown on a terminal. */
  watch<T>(work: (observer: Observer) => T | Promise<T>): Promise<T>;
}

export async function startMonitor(level: LogLevel, isQuiet: boolean): Promise<Monitor> {
  if (level !== "silent") {
    const { default: pino } = await import("pino");
    const log = pino({ level, base: undefined }, pino.destination({ dest: 2, sync: true }));
    const debug = log.isLevelEnabled("debug")
      ? (event: string, details: object): void => log.debug(details, event)
      : undefined;
    return {
      onGitCall: (args) => log.trace({ args }, "git"),
      onError: (err) => log.error({ err }, "failed"),
      watch: async (work) => work({ phase: (name) => log.info(name), debug }),
    };
  }
  return {
    async watch(work) {
      const progress = !isQuiet && isTerminal(2) ? (await import("./progress.js")).showProgress() : undefined;
      try {
        return await work({ phase: progress?.phase });
      } finally {
        progress?.stop();
      }
    },
  };
}
