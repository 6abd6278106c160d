/** The tool's own options, read with yargs's parser. A command line with none of them never loads this. */

import { Parser } from "yargs/helpers";
import { NAME_MODES } from "../engine/settings.js";
import { CONFLICT_STYLES, type ConflictStyle } from "../merge/marker-style.js";
import { CHOICES } from "../merge/preferences.js";
import { OWN_SWITCHES, OWN_VALUED } from "./arguments.js";
import { UsageError } from "./errors.js";
import { LOG_LEVELS } from "./monitor.js";
import { oneOf } from "./strategy-options.js";
import { parseTuning, TUNING_FLAGS } from "./tuning.js";

export interface OwnOptions {
  readonly dryRun?: boolean;

  readonly take?: string;
  readonly onto?: string;
  readonly worktrees?: boolean;
  readonly format?: "text" | "github";
  readonly mergeBase?: string;
  readonly null?: boolean;
  readonly nameOnly?: boolean;
  readonly hasMessages?: boolean;
  readonly output?: string;
  readonly name?: string;
  readonly markerSize?: number;
  readonly conflictStyle?: ConflictStyle;
  readonly json?: boolean;
  readonly report?: string;
  readonly help?: boolean;
  readonly version?: boolean;
  readonly completion?: boolean;
  readonly languages?: boolean;
  /** Those that the strategy acts on, as `-X` options. */
  readonly strategyOptions: readonly string[];
}

const FOR_STRATEGY = ["log-level", "names", "check", "review", "no-review", "accept", "no-accept", ...TUNING_FLAGS];

/** `args` are in their long form, and each is known. */
export function parseOwnOptions(args: readonly string[]): OwnOptions {
  // yargs strips the quotes from around a value, so it gets each one encoded.
  const encoded = args.map((arg) => arg.replace(/=(.*)/s, (_, value) => `=${Buffer.from(value).toString("hex")}`));
  const read = Parser(encoded, {
    boolean: OWN_SWITCHES,
    string: OWN_VALUED,
    configuration: { "duplicate-arguments-array": false, "boolean-negation": false, "dot-notation": false },
  });
  const parsed: Record<string, unknown> = Object.fromEntries(
    Object.entries(read).map(([flag, value]) => [
      flag,
      typeof value === "string" ? Buffer.from(value, "hex").toString() : value,
    ]),
  );
  for (const flag of TUNING_FLAGS) if (parsed[flag] !== undefined) parseTuning(flag, parsed[flag] as string);
  const choices = {
    "log-level": LOG_LEVELS,
    names: NAME_MODES,
    "conflict-style": CONFLICT_STYLES,
    take: CHOICES,
    format: ["text", "github"],
  };
  for (const [flag, allowed] of Object.entries(choices))
    if (parsed[flag] !== undefined) oneOf<string>(allowed, parsed[flag] as string, `--${flag}`);
  const size = parsed["marker-size"] as string | undefined;
  if (size !== undefined && !/^[1-9]\d{0,3}$/.test(size))
    throw new UsageError(`--marker-size must be a whole number from 1 to 9999, not "${size}"`);
  for (const flag of ["output", "report", "name", "onto", "merge-base"])
    if (parsed[flag] === "") throw new UsageError(`--${flag} needs a value`);
  if ((parsed.check as string | undefined)?.trim() === "")
    throw new UsageError("--check needs a value that is not blank");
  for (const flag of ["output", "report"])
    if (parsed[flag] === "-") throw new UsageError(`--${flag} needs a file; write ./- for one named "-"`);
  const passedOn = args
    .map((arg) => (arg === "--no-check" ? "check=" : arg.slice(2)))
    .filter((option) => FOR_STRATEGY.includes(option.split("=")[0]));
  const verbosity = args.findLast((arg) => /^--(?:no-)?(?:quiet|verbose)$/.test(arg))?.slice(2);
  const messages = args.findLast((arg) => /^--(?:no-)?messages$/.test(arg));
  return {
    ...parsed,
    hasMessages: messages === undefined ? undefined : messages === "--messages",
    markerSize: size === undefined ? undefined : Number(size),
    strategyOptions: [...passedOn, ...(verbosity === "quiet" || verbosity === "verbose" ? [verbosity] : [])],
  };
}
