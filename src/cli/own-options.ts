/** The tool's own options and its help, with yargs. A command line with none of them never loads this. */
import yargs, { type Argv } from "yargs";
import { DEFAULT_SETTINGS } from "../match/settings.js";
import { UsageError } from "./errors.js";
import { LOG_LEVELS } from "./monitor.js";
import { parseTuning, TUNING_FLAGS } from "./tuning.js";

export interface OwnOptions {
  readonly dryRun?: boolean;
  readonly resolve?: boolean;
  readonly paths?: boolean;
  readonly output?: string;
  readonly name?: string;
  readonly markerSize?: number;
  readonly json?: boolean;
  readonly report?: string;
  readonly help?: boolean;
  readonly version?: boolean;
  readonly completion?: boolean;
  /** Those that the strategy acts on, as `-X` options. */
  readonly strategyOptions: readonly string[];
}

const USAGE = `Merges a branch as git merge does, and carries edits along with code that moved.

Usage:
  kinetic-merge [<options>] <branch>
  kinetic-merge --resolve
  kinetic-merge --paths <base> <ours> <theirs> --output <path>
  kinetic-merge (--continue | --abort | --quit)`;

const EPILOGUE = `The other options of git merge work too: -m, --squash, --ff-only, --edit, -S, --no-verify, --autostash and so on.

Exit codes: 0 merged, 1 conflicts, 2 wrong command line, 3 refused or failed with nothing changed.`;

const HELP_WIDTH = 100;

function parser(args: readonly string[]): Argv<Record<string, unknown>> {
  const flag = (group: string, describe: string, alias?: string) =>
    ({ type: "boolean", group, describe, alias }) as const;
  const text = (group: string, describe: string, defaultDescription?: string) =>
    ({ type: "string", group, describe, defaultDescription }) as const;
  const [MERGING, OUTPUT, PATHS, TUNING, OTHER] = [
    "Merging:",
    "Output:",
    "With no repository:",
    "Tuning (rarely needed):",
    "Other:",
  ];
  return yargs([...args])
    .scriptName("kinetic-merge")
    .locale("en")
    .parserConfiguration({ "duplicate-arguments-array": false, "boolean-negation": false, "dot-notation": false })
    .help(false)
    .version(false)
    .usage(USAGE)
    .options({
      "no-commit": flag(MERGING, "Merge and stage, but do not commit"),
      "no-ff": flag(MERGING, "Make a merge commit even for a fast-forward"),
      "dry-run": flag(MERGING, "Say what would happen, and change nothing"),
      resolve: flag(MERGING, "Redo the merge, rebase, cherry-pick or revert step on which Git stopped"),
      verbose: flag(OUTPUT, "List every move and conflict", "v"),
      quiet: flag(OUTPUT, "Print no summary", "q"),
      json: flag(OUTPUT, "Print one JSON document on stdout"),
      report: text(OUTPUT, "Write an HTML page of the merge to this file"),
      "log-level": {
        ...text(OUTPUT, "Log on stderr; debug shows each match and migration", "silent"),
        choices: LOG_LEVELS,
      },
      paths: flag(PATHS, "Merge three files or three folders"),
      output: { ...text(PATHS, "Where to write the result; may be <ours>"), alias: "o" },
      name: text(PATHS, "The file's real name, when the three are temporary copies"),
      "marker-size": text(PATHS, "The length of conflict markers", "7"),
      "match-threshold": text(
        TUNING,
        "The least share of its files that a move must be: 10%, 0.34 or 05",
        `${DEFAULT_SETTINGS.matchThreshold}`,
      ),
      "minimum-match-size": text(TUNING, "The fewest tokens in a move", `${DEFAULT_SETTINGS.minimumMatchSize}`),
      "minimum-ambiguous-match-size": text(
        TUNING,
        "The same, for text that occurs more than once",
        `${DEFAULT_SETTINGS.minimumAmbiguousMatchSize}`,
      ),
      "ambiguous-matches-threshold": text(
        TUNING,
        "Text that matches in more places is not followed",
        `${DEFAULT_SETTINGS.ambiguousMatchesThreshold}`,
      ),
      completion: flag(OTHER, "Print a completion script for bash or zsh"),
      version: flag(OTHER, "Print the version"),
      help: flag(OTHER, "Print this help", "h"),
    })
    .example([
      ["$0 feature", "Merge the branch feature"],
      ["$0 --dry-run --report merge.html feature", "See what that would do"],
      ["git rebase main || $0 --resolve", "Settle what Git could not"],
      ["$0 --paths old mine yours --output mine", "Merge folders"],
    ])
    .epilogue(EPILOGUE)
    .wrap(Math.min(HELP_WIDTH, process.stdout.columns || HELP_WIDTH))
    .exitProcess(false)
    .fail((message) => {
      throw new UsageError(message.replace(/\s*\n\s*/g, " ").replace("Argument: ", "--"));
    });
}

export const helpText = async (): Promise<string> => `${await parser([]).getHelp()}\n`;

export function parseOwnOptions(args: readonly string[]): OwnOptions {
  const parsed = parser(args).parseSync();
  const valued = ["log-level", ...TUNING_FLAGS].filter((flag) => parsed[flag] !== undefined);
  for (const flag of valued) if (flag !== "log-level") parseTuning(flag, parsed[flag] as string);
  const size = parsed["marker-size"] as string | undefined;
  if (size !== undefined && !/^[1-9]\d{0,3}$/.test(size))
    throw new UsageError(`--marker-size must be a whole number from 1 to 9999, not "${size}"`);
  for (const flag of ["output", "report", "name"])
    if (parsed[flag] === "") throw new UsageError(`--${flag} needs a value`);
  const verbosity = args.filter((arg) => arg === "--quiet" || arg === "--verbose").map((arg) => arg.slice(2));
  return {
    ...parsed,
    markerSize: size === undefined ? undefined : Number(size),
    strategyOptions: [...valued.map((flag) => `${flag}=${parsed[flag]}`), ...verbosity],
  };
}
