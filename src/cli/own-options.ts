/** The tool's own options, read with yargs. A command line with none of them never loads this. */
import yargs from "yargs";
import { OWN_SWITCHES, OWN_VALUED } from "./arguments.js";
import { UsageError } from "./errors.js";
import { LOG_LEVELS, type LogLevel } from "./monitor.js";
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

/** `args` are in their long form, and each is known. */
export function parseOwnOptions(args: readonly string[]): OwnOptions {
  const parsed: Record<string, unknown> = yargs([...args])
    .parserConfiguration({ "duplicate-arguments-array": false, "boolean-negation": false, "dot-notation": false })
    .help(false)
    .version(false)
    .boolean(OWN_SWITCHES)
    .string(OWN_VALUED)
    .parseSync();
  const valued = ["log-level", ...TUNING_FLAGS].filter((flag) => parsed[flag] !== undefined);
  for (const flag of valued) if (flag !== "log-level") parseTuning(flag, parsed[flag] as string);
  const level = parsed["log-level"] as LogLevel | undefined;
  if (level !== undefined && !LOG_LEVELS.includes(level))
    throw new UsageError(`--log-level must be one of ${LOG_LEVELS.join(", ")}, not "${level}"`);
  const size = parsed["marker-size"] as string | undefined;
  if (size !== undefined && !/^[1-9]\d{0,3}$/.test(size))
    throw new UsageError(`--marker-size must be a whole number from 1 to 9999, not "${size}"`);
  for (const flag of ["output", "report", "name"])
    if (parsed[flag] === "") throw new UsageError(`--${flag} needs a value`);
  for (const flag of ["output", "report"])
    if (parsed[flag] === "-") throw new UsageError(`--${flag} needs a file; write ./- for one named "-"`);
  const verbosity = args.filter((arg) => arg === "--quiet" || arg === "--verbose").map((arg) => arg.slice(2));
  return {
    ...parsed,
    markerSize: size === undefined ? undefined : Number(size),
    strategyOptions: [...valued.map((flag) => `${flag}=${parsed[flag]}`), ...verbosity],
  };
}
