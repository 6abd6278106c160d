/** The commits that changed some files, with the lines that each took out and put in. */

import type { Config } from "./config.js";
import { fetchMissing, isPartialClone } from "./load/partial-clone.js";
import type { Git } from "./run.js";

export interface Commit {
  readonly id: string;
  readonly subject: string;
}

/** The lines are without the white space around them. */
export interface Patch extends Commit {
  readonly removed: readonly string[];
  readonly added: readonly string[];
}

/** Older commits are not looked at. */
const MAX_COMMITS = 500;
const LOG = [
  "--literal-pathspecs",
  "log",
  `--max-count=${MAX_COMMITS}`,
  "--no-show-signature",
  "--no-renames",
  "--no-color",
];

/** In a partial clone, Git would fetch each version by itself. False if some cannot be had. */
export async function fetchVersions(
  git: Git,
  config: Config,
  range: readonly string[],
  paths: readonly string[],
): Promise<boolean> {
  if (!isPartialClone(config)) return true;
  const listed = await git.line([...LOG, "--raw", "--no-abbrev", "--root", "--format=", ...range, "--", ...paths]);
  const ids = [...listed.matchAll(/^:\d+ \d+ (\w+) (\w+) /gm)].flatMap(([, ...pair]) =>
    pair.filter((id) => /[^0]/.test(id)),
  );
  return (await fetchMissing(git, config, ids)).size === 0;
}

/** The latest first. Searching these keeps the text of files out of Git's arguments. */
export async function patchesOf(git: Git, range: readonly string[], paths: readonly string[]): Promise<Patch[]> {
  const flags = ["--format=%x00%H %s", "--patch", "--root", "--unified=0", "--no-textconv", "--no-ext-diff"];
  const { bytes } = await git.call([...LOG, ...flags, ...range, "--", ...paths]);
  return bytes
    .toString()
    .split("\0")
    .slice(1)
    .map((record) => {
      const [header, ...rows] = record.split("\n");
      const marked = (sign: string): string[] => rows.flatMap((row) => (row[0] === sign ? row.slice(1).trim() : []));
      const space = header.indexOf(" ");
      return { id: header.slice(0, space), subject: header.slice(space + 1), removed: marked("-"), added: marked("+") };
    });
}

export async function lastCommitTo(git: Git, range: readonly string[], path: string): Promise<Commit | undefined> {
  const [, id, subject] =
    /^(\S+) (.*)/.exec(await git.line([...LOG, "-1", "--format=%H %s", "--no-patch", ...range, "--", path])) ?? [];
  return id === undefined ? undefined : { id, subject };
}
