/** Puts a planned merge into the index and the working tree, or takes it out again. */
import fs from "node:fs";
import { onDisk } from "../folders/read.js";
import { removeEmptyFolders } from "../folders/write.js";
import { quoted } from "../text/byte-names.js";
import type { StageEntry } from "./line-merge.js";
import { changesBetween, type Entry } from "./objects.js";
import type { Plan } from "./plan.js";
import { type Git, GitFailure, joinFields } from "./run.js";
import { isEnabled } from "./settings.js";

export const wouldOverwrite = (paths: readonly string[]): GitFailure =>
  new GitFailure(
    `your local changes to these files would be overwritten by the merge:\n${paths.map((name) => `    ${quoted(name)}`).join("\n")}\nCommit or stash them first.`,
  );

/** Git commits whatever the index holds after a strategy, so it must hold nothing of the user's. */
export async function checkNothingStaged(git: Git, head: string): Promise<void> {
  const staged = await git.fields([
    "diff-index",
    "--cached",
    "--name-only",
    "-z",
    "--ignore-submodules=none",
    head,
    "--",
  ]);
  if (staged.length > 0) throw wouldOverwrite(staged);
}

export const refreshIndex = (git: Git): Promise<unknown> =>
  git.call(["update-index", "-q", "--refresh"], { allow: [1] });

/** Fails, with nothing written, if uncommitted work is in the way. The index must be fresh. */
export async function checkWayIsClear(git: Git, head: string, { tree, stages }: Plan): Promise<void> {
  const [rehearsal, dirty] = await Promise.all([
    git.call(["read-tree", "-n", "-m", "-u", "--no-recurse-submodules", head, tree], { allow: [128] }),
    // A conflicted file whose content stays is not checked by the above, but `git merge --abort` would reset it.
    stages.size > 0 ? git.fields(["diff-files", "--name-only", "-z", "--ignore-submodules=all"]) : [],
  ]);
  const blocked = dirty.filter((name) => stages.has(name));
  if (rehearsal.code === 0 && blocked.length === 0) return;
  const inTheWay = [...new Set([...blocked, ...(await uncommittedInTheWay(git, head, tree))])];
  throw inTheWay.length > 0
    ? wouldOverwrite(inTheWay)
    : new GitFailure(rehearsal.error.replace(/^(?:fatal|error): /gm, ""));
}

/** The staged files, and the modified or untracked ones that differ between two trees. Writes nothing. */
export async function uncommittedInTheWay(git: Git, head: string, tree: string): Promise<string[]> {
  const [changes, rows] = await Promise.all([
    changesBetween(git, head, tree),
    git.fields([
      "--no-optional-locks",
      "status",
      "--porcelain",
      "-z",
      "--no-renames",
      "--untracked-files=all",
      "--ignore-submodules=dirty",
    ]),
  ]);
  return rows
    .filter((row) => changes.has(row.slice(3)) || (head === "HEAD" && !" ?".includes(row[0])))
    .map((row) => row.slice(3));
}

const removalRow = (name: string, idLength: number): string => `0 ${"0".repeat(idLength)}\t${name}`;

export async function stageConflicts(git: Git, stages: ReadonlyMap<string, readonly StageEntry[]>): Promise<void> {
  const rows = [...stages].flatMap(([name, entries]) => [
    removalRow(name, entries[0].id.length),
    ...entries.map(({ mode, id, stage }) => `${mode} ${id} ${stage}\t${name}`),
  ]);
  await git.call(["update-index", "-z", "--index-info"], { input: joinFields(rows) });
}

const writeFromIndex = (git: Git, names: Iterable<string>): Promise<unknown> =>
  git.call(["checkout-index", "-f", "-u", "-z", "--ignore-skip-worktree-bits", "--stdin"], {
    input: joinFields(names),
  });

export async function checkOut(git: Git, head: string, { tree, stages, config }: Plan): Promise<void> {
  await git.call(["read-tree", "-m", "-u", "--no-recurse-submodules", head, tree]);
  if (stages.size > 0 && isEnabled(config, "core.sparsecheckout")) {
    const hidden = (await git.fields(["ls-files", "-t", "-z"]))
      .filter((row) => row[0] === "S")
      .map((row) => row.slice(2));
    await writeFromIndex(
      git,
      hidden.filter((name) => stages.has(name)),
    );
  }
  await stageConflicts(git, stages);
}

function removeFromDisk(top: string, name: string): void {
  try {
    (fs.lstatSync(onDisk(top, name)).isDirectory() ? fs.rmdirSync : fs.unlinkSync)(onDisk(top, name));
  } catch {
    // It was never written, or is a submodule's folder with files in it.
  }
  removeEmptyFolders(top, name);
}

/** Sets paths in the index and the working tree, whatever they hold now. `git` must run at the top of the tree. */
export async function forcePaths(
  git: Git,
  entries: ReadonlyMap<string, Entry | undefined>,
  idLength: number,
): Promise<void> {
  const [present, absent] = [[...entries].filter(([, entry]) => entry), [...entries].filter(([, entry]) => !entry)];
  // Removing comes first, since it frees the space that a full disk needs for the rest.
  for (const [name] of absent) removeFromDisk(git.directory, name);
  const rows = [
    ...[...entries.keys()].map((name) => removalRow(name, idLength)),
    ...present.map(([name, entry]) => `${entry?.mode} ${entry?.id}\t${name}`),
  ];
  await git.call(["update-index", "-z", "--index-info"], { input: joinFields(rows) });
  await writeFromIndex(
    git,
    present.map(([name]) => name),
  );
}

/** Undoes a checkout, whole or partial. Only paths that `checkWayIsClear` found clean are touched. */
export async function undoCheckOut(git: Git, head: string, tree: string, conflicted: Iterable<string>): Promise<void> {
  const entries = new Map([...(await changesBetween(git, head, tree))].map(([name, change]) => [name, change.before]));
  const unchanged = [...conflicted].filter((name) => !entries.has(name));
  if (unchanged.length > 0)
    await git.call(["--literal-pathspecs", "reset", "-q", "--pathspec-from-file=-", "--pathspec-file-nul", head], {
      input: joinFields(unchanged),
    });
  await forcePaths(git, entries, tree.length);
}
