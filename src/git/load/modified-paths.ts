/** Tells the files that are still as a merge left them from those that the user has worked on since. */

import { statWithin } from "../../folders/read.js";
import { alwaysQuoted, encodeName } from "../../text/byte-names.js";
import { groupBy } from "../../text/collections.js";
import { type Config, isDisabled } from "../config.js";
import { isRegularFile, readBlobs, sameEntry, type TreeEntry } from "../objects.js";
import { hiddenPaths } from "../repository.js";
import type { Git } from "../run.js";

import type { StageEntry } from "./merge-tree.js";

export type Index = ReadonlyMap<string, readonly StageEntry[]>;

/** What a merge, Git's or ours, puts in the working tree and the index. */
export interface Written {
  readonly merged: (path: string) => TreeEntry | undefined;
  readonly stages: Index;
}

/** `--resolve-undo` gives the stages that conflicts had before they were resolved. */
export async function readIndex(
  git: Git,
  part: "--stage" | "--unmerged" | "--resolve-undo" = "--stage",
): Promise<Index> {
  const rows = (await git.fields(["ls-files", part, "-z"])).map((row) => {
    const [mode, id, stage] = row.slice(0, row.indexOf("\t")).split(" ");
    return { mode, id, stage: Number(stage), name: row.slice(row.indexOf("\t") + 1) };
  });
  return groupBy(rows, ({ name }) => name);
}

export const unmergedIn = (index: Index): string[] =>
  [...index].flatMap(([name, [{ stage }]]) => (stage > 0 ? name : []));

/** Stores regular files of the working tree as `git add` would, and touches no index. */
export async function hashFiles(
  git: Git,
  names: readonly string[],
  options: readonly string[] = [],
): Promise<Map<string, TreeEntry>> {
  const input = encodeName(names.map((name) => `${alwaysQuoted(name)}\n`).join(""));
  const config = ["core.safecrlf=false"];
  const ids = (await git.line(["hash-object", "-w", ...options, "--stdin-paths"], { input, config })).split("\n");
  const modeOf = (name: string): string => ((statWithin(git.directory, name)?.mode ?? 0) & 0o100 ? "100755" : "100644");
  return new Map(names.map((name, at) => [name, { mode: modeOf(name), id: ids[at] }]));
}

export function isIndexedAs(index: Index, written: Written, name: string): boolean {
  const merged = written.merged(name);
  const expected = written.stages.get(name) ?? (merged ? [{ ...merged, stage: 0 }] : []);
  const actual = index.get(name) ?? [];
  return (
    actual.length === expected.length &&
    actual.every((entry, at) => entry.stage === expected[at].stage && sameEntry(entry, expected[at]))
  );
}

/** Git's markers carry labels that cannot be known afterwards. */
const withoutLabels = (bytes: Buffer | undefined): string | undefined =>
  bytes?.toString("latin1").replace(/^(<{3,}|\|{3,}|>{3,}) .*/gm, "$1");

/** Those of some regular files whose content is not what the merge wrote. */
async function differingFrom(
  git: Git,
  written: Written,
  names: readonly string[],
  options: readonly string[],
): Promise<string[]> {
  const differing = [...(await hashFiles(git, names, options))]
    .map(([name, { id }]) => ({ name, found: id, expected: written.merged(name)?.id as string }))
    .filter(({ found, expected }) => found !== expected);
  const marked = differing.filter(({ name }) => written.stages.has(name));
  const blobs = await readBlobs(
    git,
    marked.flatMap(({ found, expected }) => [found, expected]),
  );
  const comparable = (id: string): string => withoutLabels(blobs.get(id)) ?? id;
  return differing.filter(({ found, expected }) => comparable(found) !== comparable(expected)).map(({ name }) => name);
}

export async function modifiedPaths(
  git: Git,
  names: readonly string[],
  written: Written,
  config: Config,
  index: Index,
): Promise<Set<string>> {
  const hidden = new Set(await hiddenPaths(git));
  const stats = new Map(names.map((name) => [name, statWithin(git.directory, name)]));
  const isSameKind = (name: string): boolean => {
    const [stat, merged] = [stats.get(name), written.merged(name)];
    if (!stat) return !merged || hidden.has(name);
    const modeAgrees =
      isDisabled(config, "core.filemode") || (stat.mode & 0o100 ? "100755" : "100644") === merged?.mode;
    return stat.isFile() && isRegularFile(merged) && modeAgrees;
  };
  const displaced = new Set(names.filter((name) => !isSameKind(name) || !isIndexedAs(index, written, name)));
  const files = names.filter((name) => !displaced.has(name) && stats.get(name));
  // Git leaves a file that was committed with CRLF unconverted, which hashing it with conversions cannot know.
  const edited = await differingFrom(git, written, await differingFrom(git, written, files, []), ["--no-filters"]);
  return new Set([...displaced, ...edited]);
}
