/** Reads the whole command line into one checked value. */

import { quoted } from "../text/byte-names.js";
import { splitArguments } from "./arguments.js";
import { UsageError } from "./errors.js";
import type { OwnOptions } from "./own-options.js";
import { COMMITS_NOTHING, parseStrategyOptions, type StrategyOptions } from "./strategy-options.js";

export interface CommandLine extends OwnOptions {
  /** `sequel` is --abort, --continue or --quit. */
  readonly mode: "merge" | "sequel" | "resolve" | "paths";
  /** For `git merge`, less any that choose or tune the strategy. */
  readonly gitOptions: readonly string[];
  readonly positionals: readonly string[];
  readonly strategy: StrategyOptions;
}

const SEQUELS = ["--abort", "--continue", "--quit"];

function checkCombination({
  mode,
  gitOptions,
  positionals,
  output,
  name,
  markerSize,
  conflictStyle,
  strategy,
  strategyOptions,
  resolve,
  dryRun,
}: CommandLine): void {
  const refuse = (message: string): never => {
    throw new UsageError(message);
  };
  if (mode === "paths") {
    if (resolve) refuse("--paths cannot be combined with --resolve");
    if (positionals.length !== 3)
      refuse(`--paths needs three paths, <base> <ours> <theirs>, but got ${positionals.length}`);
    if (output === undefined && !dryRun) refuse("--paths needs --output <path>");
  } else {
    for (const [flag, value] of Object.entries({
      output,
      name,
      "marker-size": markerSize,
      "conflict-style": conflictStyle,
    }))
      if (value !== undefined) refuse(`--${flag} goes with --paths`);
  }
  if ((mode === "paths" || mode === "resolve") && gitOptions.length > 0)
    refuse(`${gitOptions[0].split("=")[0]} cannot be combined with --${mode}`);
  if (mode === "resolve" && positionals.length > 0)
    refuse("--resolve takes no branch: it redoes the step on which Git stopped");
  if (mode === "sequel" && (gitOptions.length > 1 || positionals.length > 0 || dryRun))
    refuse(`${gitOptions.find((option) => SEQUELS.includes(option))} takes no other arguments`);
  if (mode === "paths" || mode === "resolve") {
    const gate = strategyOptions.find((option) => /^(?:check=.|review$)/.test(option));
    if (gate) refuse(`--${gate.split("=")[0]} cannot be combined with --${mode}, which commits nothing`);
  }
  if ((mode !== "merge" || dryRun) && strategy.delegated)
    refuse("-X subtree is left to Git's own strategy, so it works only in a real merge");
  if (mode === "merge" && dryRun && positionals.length > 1)
    refuse("an octopus merge is left to Git's own strategy, which has no dry run");
}

function modeOf({ paths, resolve }: OwnOptions, gitOptions: readonly string[]): CommandLine["mode"] {
  if (paths) return "paths";
  if (resolve) return "resolve";
  return gitOptions.some((option) => SEQUELS.includes(option)) ? "sequel" : "merge";
}

export async function readCommandLine(args: readonly string[]): Promise<CommandLine> {
  const { git, own, positionals } = splitArguments(args);
  const options: OwnOptions =
    own.length > 0 ? (await import("./own-options.js")).parseOwnOptions(own) : { strategyOptions: [] };
  const valuesOf = (name: string): string[] =>
    git
      .slice(git.lastIndexOf(`--no-${name}`) + 1)
      .filter((option) => option.startsWith(`--${name}=`))
      .map((option) => option.slice(name.length + 3));
  const foreign = valuesOf("strategy").find((name) => name !== "kinetic");
  if (foreign !== undefined)
    throw new UsageError(`--strategy ${quoted(foreign)} cannot be honoured; use git merge for other strategies`);
  const strategyOptions = [...valuesOf("strategy-option"), ...options.strategyOptions];
  const gitOptions = git.filter((option) => !/^--(?:no-)?strategy/.test(option));
  const mode = modeOf(options, gitOptions);
  const line: CommandLine = {
    ...options,
    mode,
    gitOptions,
    positionals,
    strategyOptions,
    strategy: parseStrategyOptions(strategyOptions),
  };
  if (line.strategy.journal !== undefined) throw new UsageError("-X journal is for this tool's own use");
  if (line.strategy.commitsNothing) throw new UsageError(`-X ${COMMITS_NOTHING} is for this tool's own use`);
  if (!line.help && !line.version) checkCombination(line);
  return line;
}
