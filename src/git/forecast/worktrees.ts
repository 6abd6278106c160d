/** Makes an unreferenced commit of what each worktree has not committed yet. No index or file is touched. */

import fs from "node:fs";
import path from "node:path";
import { onDisk, statsWithin } from "../../folders/read.js";
import { hashFiles } from "../load/modified-paths.js";
import type { TreeEntry } from "../objects.js";
import { commitOf, ObjectBatch } from "../objects.js";
import type { Git } from "../run.js";

interface Worktree {
  readonly folder: string;
  readonly head: string;
  /** Its branch, or else its folder's name. */
  readonly name: string;
}

async function worktreesOf(git: Git): Promise<Worktree[]> {
  const records = (await git.fields(["worktree", "list", "--porcelain", "-z"])).join("\0").split("\0\0");
  return records.flatMap((record) => {
    const fieldOf = (key: string): string | undefined =>
      record
        .split("\0")
        .find((row) => row.startsWith(`${key} `))
        ?.slice(key.length + 1);
    const [folder, head] = [fieldOf("worktree"), fieldOf("HEAD")];
    if (!folder || !head || !/[^0]/.test(head) || !fs.existsSync(folder)) return [];
    return { folder, head, name: fieldOf("branch")?.replace(/^refs\/heads\//, "") ?? path.basename(folder) };
  });
}

/** Undefined if it has no such work. Ignored files and submodules do not count. */
async function snapshotOf(git: Git, { folder, head }: Worktree): Promise<string | undefined> {
  const here = git.inWorktree(folder);
  const status = [
    "--no-optional-locks",
    "status",
    "--porcelain",
    "-z",
    "--no-renames",
    "--untracked-files=all",
    "--ignore-submodules=all",
  ];
  const names = (await here.fields(status)).map((row) => row.slice(3)).filter((name) => !name.endsWith("/"));
  if (names.length === 0) return undefined;

  const statOf = statsWithin(folder);
  const files = await hashFiles(
    here,
    names.filter((name) => statOf(name)?.isFile()),
  );
  const batch = new ObjectBatch();
  const entryOf = (name: string): TreeEntry | undefined =>
    statOf(name)?.isSymbolicLink()
      ? { mode: "120000", id: batch.blob(fs.readlinkSync(onDisk(folder, name), "buffer")) }
      : files.get(name);
  // A file may have taken a folder's place, so what is gone goes first.
  const entries = names.map((name) => [name, entryOf(name)] as const).sort(([, a], [, b]) => Number(!!a) - Number(!!b));
  const tree = batch.tree(await git.line(["rev-parse", `${head}^{tree}`]), new Map(entries));
  return commitOf(git, (await batch.write(git))(tree), head);
}

export async function uncommittedWork(
  git: Git,
  isWanted: (name: string) => boolean,
): Promise<{ name: string; commit: string }[]> {
  const found = [];
  for (const worktree of (await worktreesOf(git)).filter(({ name }) => isWanted(name))) {
    const commit = await snapshotOf(git, worktree);
    if (commit) found.push({ name: worktree.name, commit });
  }
  return found;
}
