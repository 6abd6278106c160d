/** Sorts a command line into Git's options, our own, and the rest. The spelling rules are Git's, which yargs lacks. */
import { quoted } from "../text/byte-names.js";
import { UsageError } from "./errors.js";
import { TUNING_FLAGS } from "./tuning.js";

type Arity = "none" | "optional" | "required";

const withArity = (arity: Arity, names: string): [string, Arity][] => names.split(" ").map((name) => [name, arity]);

const NEGATABLE: readonly [string, Arity][] = [
  ...withArity("none", "commit ff edit squash stat summary compact-summary verify verify-signatures signoff progress"),
  ...withArity("none", "autostash rerere-autoupdate allow-unrelated-histories overwrite-ignore"),
  ...withArity("optional", "log gpg-sign"),
  ...withArity("required", "message cleanup into-name"),
];

const GIT_OPTIONS: ReadonlyMap<string, Arity> = new Map([
  ...NEGATABLE,
  ...NEGATABLE.map(([name]): [string, Arity] => [`no-${name}`, "none"]),
  ...withArity("none", "ff-only abort continue quit no-strategy no-strategy-option"),
  ...withArity("required", "file strategy strategy-option"),
]);

export const OWN_SWITCHES =
  "dry-run resolve status interactive forecast worktrees merge-tree null name-only messages no-messages paths json verbose no-verbose quiet no-quiet review no-review accept no-accept no-check help version completion languages".split(
    " ",
  );
export const OWN_VALUED = [
  ..."take onto format merge-base output name marker-size conflict-style report log-level names check".split(" "),
  ...TUNING_FLAGS,
];

const OWN_OPTIONS: ReadonlyMap<string, Arity> = new Map([
  ...withArity("none", OWN_SWITCHES.join(" ")),
  ...withArity("required", OWN_VALUED.join(" ")),
]);

/** Git's options, with the two that this tool acts on itself. */
const ABBREVIABLE: readonly string[] = [...GIT_OPTIONS.keys(), "quiet", "verbose", "no-quiet", "no-verbose"];

const SHORT_OPTIONS: Readonly<Record<string, string>> = {
  m: "message",
  F: "file",
  s: "strategy",
  X: "strategy-option",
  S: "gpg-sign",
  e: "edit",
  n: "no-stat",
  v: "verbose",
  q: "quiet",
  h: "help",
  o: "output",
  i: "interactive",
  z: "null",
};

export const ALL_OPTIONS: readonly string[] = [...OWN_OPTIONS.keys(), ...GIT_OPTIONS.keys()].map((name) => `--${name}`);

/** Every option is in its long form, `--name` or `--name=value`. */
export interface SplitArguments {
  readonly git: string[];
  readonly own: string[];
  readonly positionals: string[];
}

/** One character missing, added or wrong, or two swapped. */
function isOneSlipFrom(typed: string, meant: string): boolean {
  let at = 0;
  while (at < typed.length && typed[at] === meant[at]) at++;
  const [a, b] = [typed.slice(at), meant.slice(at)];
  return a === b.slice(1) || a.slice(1) === b || a.slice(1) === b.slice(1) || `${a[1]}${a[0]}${a.slice(2)}` === b;
}

/** As in Git, one of its options may be cut short as long as only one fits. */
function fullName(given: string): string {
  if (OWN_OPTIONS.has(given) || GIT_OPTIONS.has(given)) return given;
  const fitting = ABBREVIABLE.filter((name) => name.startsWith(given));
  if (fitting.length === 1) return fitting[0];
  if (fitting.length > 1)
    throw new UsageError(`--${given} is ambiguous: ${fitting.map((name) => `--${name}`).join(", ")}`);
  const meant = ALL_OPTIONS.find((option) => isOneSlipFrom(`--${given}`, option));
  throw new UsageError(`unknown option ${quoted(`--${given}`)}${meant ? `; did you mean ${meant}?` : ""}`);
}

export function splitArguments(args: readonly string[]): SplitArguments {
  const split: SplitArguments = { git: [], own: [], positionals: [] };
  const rest = [...args];
  const arityOf = (name: string): Arity | undefined => OWN_OPTIONS.get(name) ?? GIT_OPTIONS.get(name);
  const add = (name: string, attached: string | undefined): void => {
    const value = attached ?? (arityOf(name) === "required" ? rest.shift() : undefined);
    if (arityOf(name) === "required" && value === undefined) throw new UsageError(`--${name} needs a value`);
    if (arityOf(name) === "none" && value !== undefined) throw new UsageError(`--${name} takes no value`);
    (OWN_OPTIONS.has(name) ? split.own : split.git).push(value === undefined ? `--${name}` : `--${name}=${value}`);
  };
  for (let arg = rest.shift(); arg !== undefined; arg = rest.shift()) {
    if (arg === "--") split.positionals.push(...rest.splice(0));
    else if (arg === "-" || !arg.startsWith("-")) split.positionals.push(arg);
    else if (arg.startsWith("--")) {
      const [name, value] = arg.slice(2).split(/=(.*)/s);
      add(fullName(name), value);
    } else {
      const name = SHORT_OPTIONS[arg[1]];
      if (!name) throw new UsageError(`unknown option ${quoted(arg.slice(0, 2))}`);
      if (arityOf(name) === "none" && arg.length > 2) rest.unshift(`-${arg.slice(2)}`);
      add(name, arityOf(name) === "none" ? undefined : arg.slice(2) || undefined);
    }
  }
  return split;
}
