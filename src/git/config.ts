/** The configuration and attributes that bear on a merge. */

import type { ConflictStyle } from "../merge/marker-style.js";
import { memoizedWeakly } from "../text/collections.js";
import { type Git, GitFailure, joinFields } from "./run.js";

/** Keys are in lower case, and the last value of each wins. */
export type Config = ReadonlyMap<string, string>;

/** It is read once for each handle on Git. */
export const readConfig = memoizedWeakly(async (git: Git): Promise<Config> => {
  const rows = await git.fields(["config", "-z", "--list"]);
  return new Map(
    rows.map((row) =>
      row.includes("\n") ? [row.slice(0, row.indexOf("\n")), row.slice(row.indexOf("\n") + 1)] : [row, "true"],
    ),
  );
});

export const isEnabled = (config: Config, key: string): boolean => /^(?:true|yes|on|1)$/i.test(config.get(key) ?? "");

export const isDisabled = (config: Config, key: string): boolean =>
  /^(?:false|no|off|0|)$/i.test(config.get(key) ?? "unset");

export function conflictStyleOf(config: Config): ConflictStyle {
  const style = config.get("merge.conflictstyle") ?? "merge";
  if (style !== "merge" && style !== "diff3" && style !== "zdiff3")
    throw new GitFailure(`unknown style "${style}" given for merge.conflictStyle`);
  return style;
}

export interface Attributes {
  /** Git would merge it as text, with no other driver. */
  readonly isPlainText: boolean;
  readonly markerSize: number | undefined;
  readonly language: string | undefined;
}

/** Set up as a driver, this tool sees one file at a time. That must not keep edits from following code between files. */
const isOwnDriver = (config: Config, driver: string): boolean =>
  /kinetic-merge\b.* --paths\b/.test(config.get(`merge.${driver}.driver`) ?? "");

/** One run sees the same attributes throughout. */
const knownAttributes = memoizedWeakly((_: Config) => new Map<string, Attributes>());

/** The answer may have further paths. */
export async function readAttributes(
  git: Git,
  paths: readonly string[],
  config: Config,
): Promise<ReadonlyMap<string, Attributes>> {
  const attributes = git.objectCache ? knownAttributes(config) : new Map<string, Attributes>();
  const fields = await git.fields(
    ["check-attr", "-z", "--stdin", "merge", "conflict-marker-size", "linguist-language"],
    {
      input: joinFields(paths.filter((path) => !attributes.has(path))),
    },
  );
  for (let at = 0; at < fields.length; at += 9) {
    const driver = fields[at + 2] === "unspecified" ? (config.get("merge.default") ?? "set") : fields[at + 2];
    const size = Number.parseInt(fields[at + 5], 10);
    attributes.set(fields[at], {
      isPlainText: driver === "set" || driver === "text" || isOwnDriver(config, driver),
      markerSize: size > 0 ? size : undefined,
      language: /^(?:unspecified|set|unset|)$/.test(fields[at + 8]) ? undefined : fields[at + 8],
    });
  }
  return attributes;
}
