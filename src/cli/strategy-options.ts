/** The `-X` options of the strategy: its own, and those of Git's own strategy. */

import { type EngineSettings, NAME_MODES, type NameMode } from "../engine/settings.js";
import { type Config, isDisabled, isEnabled } from "../git/config.js";
import type { PlanOptions } from "../git/plan.js";
import { RELAY_OPTION } from "../git/write/relay.js";
import { checkSettings } from "../match/settings.js";
import { isSpaceOption } from "../merge/preferences.js";
import { quoted } from "../text/byte-names.js";
import { UsageError } from "./errors.js";
import { LOG_LEVELS, type LogLevel } from "./monitor.js";
import type { Verbosity } from "./terminal.js";
import { parseTuning, TUNING_FLAGS, tuningFromConfig } from "./tuning.js";

/** What stands between a clean result that is not Git's own and its commit. */
export interface Gate {
  /** A command for the shell, or "". */
  readonly check: string;
  readonly review: boolean;
}

export interface StrategyOptions extends Pick<PlanOptions, "settings" | "byGit" | "findsSquashes"> {
  readonly gate: (config: Config) => Gate;
  readonly verbosity: Verbosity;
  readonly logLevel: LogLevel;
  /** The options for Git's own strategy, if one of them asks for what only that can do. */
  readonly delegated?: readonly string[];
  /** Set only by `kinetic-merge`, for its own use. */
  readonly journal?: string;
  /** Likewise. Git does not tell a strategy of `--no-commit` or `--squash`. */
  readonly commitsNothing?: boolean;
}

const GITS_OWN =
  /^(?:patience|histogram|diff-algorithm=(?:default|myers|minimal|patience|histogram)|no-renames|find-renames|(?:find-renames|rename-threshold)=\d*\.?\d+%?)$/i;

export const COMMITS_NOTHING = "commits-nothing";

export function oneOf<T extends string>(allowed: readonly T[], value: string, spelling: string): T {
  if (allowed.includes(value as T)) return value as T;
  throw new UsageError(`${spelling} must be one of ${allowed.join(", ")}, not "${value}"`);
}

const namesFromConfig = (config: Config): NameMode =>
  oneOf(NAME_MODES, config.get("kinetic.names") ?? "repair", "kinetic.names");

/** Each option is `name` or `name=value`. Later ones win, and all win over Git's configuration. */
export function parseStrategyOptions(options: readonly string[]): StrategyOptions {
  let given: Partial<EngineSettings> = {};
  let gate: Partial<Gate> = {};
  let squashes: boolean | undefined;
  let own: Pick<StrategyOptions, "verbosity" | "logLevel" | "journal" | "commitsNothing"> = {
    verbosity: "normal",
    logLevel: "silent",
  };
  const config: string[] = [];
  const strategyOptions: string[] = [];
  const delegated: string[] = [];
  for (const option of options) {
    const [name, value = ""] = option.split(/=(.*)/s);
    if (TUNING_FLAGS.includes(name)) given = { ...given, ...parseTuning(name, value, `-X ${name}`) };
    else if (name === "names") given = { ...given, names: oneOf(NAME_MODES, value, "-X names") };
    else if (name === "check" && option !== name) gate = { ...gate, check: value.trim() };
    else if (option === "review" || option === "no-review") gate = { ...gate, review: option === "review" };
    else if (option === "quiet" || option === "verbose") own = { ...own, verbosity: option };
    else if (name === "journal") own = { ...own, journal: value };
    else if (option === "accept" || option === "no-accept") given = { ...given, accepts: option === "accept" };
    else if (option === "squashes" || option === "no-squashes") squashes = option === "squashes";
    else if (option === COMMITS_NOTHING) own = { ...own, commitsNothing: true };
    else if (option === RELAY_OPTION) continue;
    else if (name === "log-level") own = { ...own, logLevel: oneOf(LOG_LEVELS, value, "-X log-level") };
    else {
      if (option === "ours" || option === "theirs") given = { ...given, favoured: option };
      else if (option === "renormalize" || option === "no-renormalize")
        config.push(`merge.renormalize=${option === "renormalize"}`);
      else if (isSpaceOption(option) || GITS_OWN.test(option)) strategyOptions.push(option);
      else if (name !== "subtree") throw new UsageError(`the kinetic strategy has no option -X ${quoted(option)}`);
      if (isSpaceOption(option)) given = { ...given, ignoredSpace: option };
      delegated.push(option);
    }
  }
  return {
    ...own,
    settings: (keys) => ({
      ...given,
      ...checkSettings({ ...tuningFromConfig(keys), ...given }),
      names: given.names ?? namesFromConfig(keys),
      accepts: given.accepts ?? isEnabled(keys, "kinetic.accept"),
    }),
    gate: (keys) => ({
      check: keys.get("kinetic.check")?.trim() ?? "",
      review: isEnabled(keys, "kinetic.review"),
      ...gate,
    }),
    findsSquashes: (keys) => squashes ?? !isDisabled(keys, "kinetic.squashes"),
    byGit: { config, strategyOptions },
    delegated: delegated.some((option) => option.startsWith("subtree")) ? delegated : undefined,
  };
}
