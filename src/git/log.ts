/** Commits with the files that each changed, in one call. */

import type { EntryChange } from "./objects.js";
import { entryChangeOf } from "./objects.js";
import type { Commit } from "./patches.js";
import type { Git } from "./run.js";

export interface Logged extends Commit {
  readonly tree: string;
  readonly parents: readonly string[];
  /** Against its first parent. */
  readonly changes: ReadonlyMap<string, EntryChange>;
}

/** The user's settings for `git log` must not change what is read. */
const PLAIN = [
  "--no-abbrev",
  "--no-renames",
  "--no-show-signature",
  "--no-color",
  "--no-relative",
  "--no-follow",
  "--ignore-submodules=none",
];

/** `walk` are the revisions, with any options that choose among them. */
export async function logOf(git: Git, walk: readonly string[], paths: readonly string[] = []): Promise<Logged[]> {
  const format = ["-z", "--raw", "--format=%H %T %P%x09%s"];
  const fields = await git.fields(["--literal-pathspecs", "log", ...PLAIN, ...format, ...walk, "--", ...paths]);
  const commits: (Logged & { changes: Map<string, EntryChange> })[] = [];
  for (let at = 0; at < fields.length; at++) {
    const field = fields[at].replace(/^\n/, "");
    if (field.startsWith(":")) commits[commits.length - 1].changes.set(fields[++at], entryChangeOf(field));
    else {
      const [id, tree, ...parents] = field.slice(0, field.indexOf("\t")).trim().split(" ");
      commits.push({ id, tree, parents, subject: field.slice(field.indexOf("\t") + 1), changes: new Map() });
    }
  }
  return commits;
}
