/** The `-X` options of the strategy. */
import type { PlanOptions } from "../git/plan.js";
import { checkSettings, type MatchSettings } from "../match/settings.js";
import { quoted } from "../text/byte-names.js";
import { UsageError } from "./errors.js";
import { LOG_LEVELS, type LogLevel } from "./monitor.js";
import type { Verbosity } from "./terminal.js";
import { parseTuning, TUNING_FLAGS, tuningFromConfig } from "./tuning.js";

export interface StrategyOptions extends Pick<PlanOptions, "settings" | "gitConfig"> {
  readonly verbosity: Verbosity;
  readonly logLevel: LogLevel;
  /** Set only by `kinetic-merge`, for its own use. */
  readonly journal?: string;
}

/** Each option is `name` or `name=value`. Later ones win, and all win over Git's configuration. */
export function parseStrategyOptions(options: readonly string[]): StrategyOptions {
  const tuning: Partial<MatchSettings> = {};
  const gitConfig: string[] = [];
  let verbosity: Verbosity = "normal";
  let logLevel: LogLevel = "silent";
  let journal: string | undefined;
  for (const option of options) {
    const [name, value = ""] = option.split(/=(.*)/s);
    if (TUNING_FLAGS.includes(name)) Object.assign(tuning, parseTuning(name, value, `-X ${name}`));
    else if (option === "quiet" || option === "verbose") verbosity = option;
    else if (option === "renormalize" || option === "no-renormalize")
      gitConfig.push(`merge.renormalize=${option === "renormalize"}`);
    else if (name === "journal") journal = value;
    else if (name !== "log-level") throw new UsageError(`the kinetic strategy has no option -X ${quoted(option)}`);
    else if (LOG_LEVELS.includes(value as LogLevel)) logLevel = value as LogLevel;
    else throw new UsageError(`-X log-level must be one of ${LOG_LEVELS.join(", ")}, not "${value}"`);
  }
  return {
    settings: (config) => checkSettings({ ...tuningFromConfig(config), ...tuning }),
    gitConfig,
    verbosity,
    logLevel,
    journal,
  };
}
