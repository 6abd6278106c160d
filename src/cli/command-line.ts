/** Reads the whole command line into one checked value. */

import { quoted } from "../text/byte-names.js";
import { splitArguments } from "./arguments.js";
import { UsageError } from "./errors.js";
import type { OwnOptions } from "./own-options.js";
import type { StrategyOptions } from "./strategy-options.js";
import { COMMITS_NOTHING, parseStrategyOptions } from "./strategy-options.js";

/** Each of these flags makes the command do something else than merge a branch. */
const MODES = ["paths", "resolve", "status", "take", "interactive", "verify", "merge-tree", "forecast"] as const;

export interface CommandLine extends OwnOptions {
  /** `sequel` is --abort, --continue or --quit. */
  readonly mode: "merge" | "sequel" | (typeof MODES)[number];
  /** For `git merge`, less any that choose or tune the strategy. */
  readonly gitOptions: readonly string[];
  readonly positionals: readonly string[];
  readonly strategy: StrategyOptions;
}

const SEQUELS = ["--abort", "--continue", "--quit"];

/** The modes that some of our own options go with. */
const GOES_WITH: Readonly<Record<string, readonly CommandLine["mode"][]>> = {
  output: ["paths"],
  name: ["paths"],
  "marker-size": ["paths"],
  "conflict-style": ["paths"],
  "merge-base": ["merge-tree"],
  null: ["merge-tree"],
  "name-only": ["merge-tree"],
  messages: ["merge-tree"],
  "no-messages": ["merge-tree"],
  onto: ["forecast"],
  worktrees: ["forecast"],
  format: ["forecast", "verify"],
};

/** The modes that some of our own options do not go with. */
const EXCLUDES: Readonly<Record<string, readonly CommandLine["mode"][]>> = {
  "dry-run": ["status", "take", "interactive", "verify", "merge-tree", "forecast"],
  report: ["status", "take", "interactive", "verify"],
  accept: ["status", "take", "interactive", "verify", "forecast"],
  json: ["interactive"],
};

function refuse(message: string): never {
  throw new UsageError(message);
}

function checkArguments({ mode, positionals, gitOptions, output, dryRun }: CommandLine): void {
  const count = positionals.length;
  switch (mode) {
    case "paths":
      if (count !== 3) refuse(`--paths needs three paths, <base> <ours> <theirs>, but got ${count}`);
      if (output === undefined && !dryRun) refuse("--paths needs --output <path>");
      return;
    case "merge-tree":
      if (count !== 2) refuse(`--merge-tree needs two commits, <ours> <theirs>, but got ${count}`);
      return;
    case "resolve":
      if (count > 0) refuse("--resolve takes no branch: it redoes the step on which Git stopped");
      return;
    case "status":
    case "interactive":
      if (count > 0) refuse(`--${mode} takes no arguments`);
      return;
    case "take":
      if (count === 0) refuse("--take needs a file, as in --take ours <path>[:<line>]");
      return;
    case "sequel":
      if (gitOptions.length > 1 || count > 0 || dryRun)
        refuse(`${gitOptions.find((option) => SEQUELS.includes(option))} takes no other arguments`);
      return;
    case "merge":
      if (dryRun && count > 1) refuse("an octopus merge is left to Git's own strategy, which has no dry run");
  }
}

/** `flags` are the names of our own options that were given. */
function checkCombination(line: CommandLine, flags: readonly string[]): void {
  const { mode, gitOptions, strategy, strategyOptions, dryRun } = line;
  for (const flag of flags) {
    const isOtherMode = flag !== mode && MODES.some((own) => own === flag);
    if (isOtherMode) refuse(`--${mode} cannot be combined with --${flag}`);
    if (EXCLUDES[flag]?.includes(mode)) refuse(`--${flag} cannot be combined with --${mode}`);
    if (GOES_WITH[flag]?.includes(mode) === false) refuse(`--${flag} goes with --${GOES_WITH[flag].join(" or --")}`);
  }
  if (mode !== "merge" && mode !== "sequel") {
    const foreign = gitOptions.find((option) => mode !== "merge-tree" || option !== "--allow-unrelated-histories");
    if (foreign) refuse(`${foreign.split("=")[0]} cannot be combined with --${mode}`);
    const gate = strategyOptions.find((option) => /^(?:check=.|review$)/.test(option));
    if (gate) refuse(`--${gate.split("=")[0]} cannot be combined with --${mode}, which commits nothing`);
  }
  if (line.json && line.format) refuse("--format cannot be combined with --json");
  checkArguments(line);
  if ((mode !== "merge" || dryRun) && strategy.delegated)
    refuse("-X subtree is left to Git's own strategy, so it works only in a real merge");
}

/** `git merge` has a `--verify` too, which runs its hooks. Beside an option that only a merge takes, it is that one. */
function isOurVerify(gitOptions: readonly string[], flags: readonly string[]): boolean {
  const isOfMerge = (flag: string): boolean => /^(?:(?:no-)?(?:check|review|accept)|dry-run|report)$/.test(flag);
  return gitOptions.length === 1 && gitOptions[0] === "--verify" && !flags.some(isOfMerge);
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
    refuse(`--strategy ${quoted(foreign)} cannot be honoured; use git merge for other strategies`);

  const strategyOptions = [...valuesOf("strategy-option"), ...options.strategyOptions];
  const forGit = git.filter((option) => !/^--(?:no-)?strategy/.test(option));
  const given = own.map((option) => option.slice(2).split("=")[0]);
  const [gitOptions, flags] = isOurVerify(forGit, given) ? [[], [...given, "verify"]] : [forGit, given];
  const isSequel = gitOptions.some((option) => SEQUELS.includes(option));
  const line: CommandLine = {
    ...options,
    mode: MODES.find((mode) => flags.includes(mode)) ?? (isSequel ? "sequel" : "merge"),
    gitOptions,
    positionals,
    strategyOptions,
    strategy: parseStrategyOptions(strategyOptions),
  };
  if (line.strategy.journal !== undefined) refuse("-X journal is for this tool's own use");
  if (line.strategy.commitsNothing) refuse(`-X ${COMMITS_NOTHING} is for this tool's own use`);
  if (!line.help && !line.version) checkCombination(line, flags);
  return line;
}
