// What the two benchmark commands share: help, checked arguments, and errors in plain words.
import path from "node:path";
import { parseArgs } from "node:util";

/** Something that the user can mend, so it is shown without a stack trace. */
export class UsageError extends Error {}

export function positiveInteger(option, text) {
  if (!/^[1-9]\d*$/.test(text)) throw new UsageError(`${option} must be a whole number of at least 1, not "${text}"`);
  return Number(text);
}

export function choose(kind, choices, name) {
  if (Object.hasOwn(choices, name)) return choices[name];
  throw new UsageError(`there is no ${kind} "${name}"; choose from ${Object.keys(choices).join(", ")}`);
}

/** npm runs scripts from the package's root, but a path is meant from where the user typed it. */
export const typedPath = (text) => path.resolve(process.env.INIT_CWD ?? ".", text);

export async function runCommand(help, options, main) {
  try {
    const { values, positionals } = parseArgs({
      allowPositionals: true,
      options: { ...options, help: { type: "boolean", short: "h" } },
    });
    if (values.help) console.log(help);
    else await main(values, positionals);
  } catch (error) {
    if (!(error instanceof UsageError || error.code?.startsWith("ERR_PARSE_ARGS"))) throw error;
    console.error(`error: ${error.message}`);
    process.exitCode = 2;
  }
}
