/** Puts a planned merge into the index and the working tree, or takes it out again. */

import path from "node:path";
import { statWithin } from "../../folders/read.js";
import { removeWithin } from "../../folders/write.js";
import { quoted } from "../../text/byte-names.js";
import { isEnabled, readConfig } from "../config.js";
import type { StageEntry } from "../load/merge-tree.js";
import { changesBetween, type TreeEntry } from "../objects.js";
import type { Plan } from "../plan.js";
import { hiddenPaths } from "../repository.js";
import { type Git, GitFailure, joinFields } from "../run.js";
import { stashEditsTo } from "./rescue.js";

export const wouldOverwrite = (paths: readonly string[]): GitFailure =>
  new GitFailure(
    `your local changes to these files would be overwritten by the merge:\n${paths.map((name) => `    ${quoted(name)}`).join("\n")}\nCommit or stash them first.`,
  );

export const stagedPaths = (git: Git, head: string): Promise<string[]> =>
  git.fields(["diff-index", "--cached", "--name-only", "-z", "--ignore-submodules=none", head, "--"]);

/** Git commits whatever the index holds after a strategy, so it must hold nothing of the user's. */
export async function checkNothingStaged(git: Git, head: string): Promise<void> {
  const staged = await stagedPaths(git, head);
  if (staged.length > 0) throw wouldOverwrite(staged);
}

/** Fails, with nothing written, if uncommitted work is in the way. The index must be fresh. */
export async function checkWayIsClear(git: Git, head: string, { tree, stages, rewritten }: Plan): Promise<void> {
  const [rehearsal, dirty] = await Promise.all([
    git.call(["read-tree", "-n", "-m", "-u", "--no-recurse-submodules", head, tree], { allow: [128] }),
    // A conflicted file whose content stays is not checked by the above, but `git merge --abort` would reset it.
    stages.size > 0 ? git.fields(["diff-files", "--name-only", "-z", "--ignore-submodules=all"]) : [],
  ]);
  const blocked = dirty.filter((name) => stages.has(name));
  if (rehearsal.code === 0 && blocked.length === 0) return;
  const inTheWay = [...new Set([...blocked, ...(await uncommittedInTheWay(git, rewritten))])];
  throw inTheWay.length > 0
    ? wouldOverwrite(inTheWay)
    : new GitFailure(rehearsal.error.replace(/^(?:fatal|error): /gm, ""));
}

/** Those of some files that have uncommitted changes, and all staged ones if asked. Writes nothing. */
export async function uncommittedInTheWay(
  git: Git,
  paths: readonly string[],
  { allStaged = false } = {},
): Promise<string[]> {
  const flags = ["--porcelain", "-z", "--no-renames", "--untracked-files=all", "--ignore-submodules=dirty"];
  const rows = await git.fields(["--no-optional-locks", "status", ...flags]);
  const changes = new Set(paths);
  return rows
    .filter((row) => changes.has(row.slice(3)) || (allStaged && !" ?".includes(row[0])))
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

/** Git never removes the folder that it runs in, so running there keeps the user's shell from losing its own. */
function inUsersFolder(git: Git, folder: string): Git {
  if (!folder || !statWithin(git.directory, folder)?.isDirectory()) return git;
  if (process.env.GIT_DIR) {
    // Git would otherwise take that folder for the top of the tree.
    process.env.GIT_DIR = path.resolve(git.directory, process.env.GIT_DIR);
    process.env.GIT_WORK_TREE = git.directory;
  }
  return git.within(folder);
}

/** As after Git's own merge, `git diff AUTO_MERGE` then shows what the user has done to the conflicts. */
export const recordAutoMerge = (git: Git, tree: string): Promise<unknown> =>
  git.call(["update-ref", "--no-deref", "AUTO_MERGE", tree]);

/** `usersFolder` is where the user's shell is, from the top of the tree. */
export async function checkOut(
  git: Git,
  head: string,
  { tree, stages, config }: Plan,
  usersFolder: string,
): Promise<void> {
  // Backing a file up by a hard link moves its ctime, which must not make it look edited.
  await inUsersFolder(git, usersFolder).call(["read-tree", "-m", "-u", "--no-recurse-submodules", head, tree], {
    config: ["core.trustctime=false"],
  });
  if (stages.size > 0 && isEnabled(config, "core.sparsecheckout")) {
    const hiddenConflicts = (await hiddenPaths(git)).filter((name) => stages.has(name));
    await writeFromIndex(git, hiddenConflicts);
  }
  await stageConflicts(git, stages);
  if (stages.size > 0) await recordAutoMerge(git, tree);
}

/** Sets paths in the index and the working tree, whatever they hold now. `git` must run at the top of the tree. */
export async function forcePaths(
  git: Git,
  entries: ReadonlyMap<string, TreeEntry | undefined>,
  idLength: number,
): Promise<void> {
  const present = [...entries].filter(([, entry]) => entry);
  const absent = [...entries].filter(([, entry]) => !entry);
  // Removing comes first, since it frees the space that a full disk needs for the rest.
  for (const [name] of absent) removeWithin(git.directory, name);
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

/**
 * Undoes a checkout, whole or partial, after the strategy and its backup have gone. It touches only paths that were
 * clean. Gives those of them that the user has edited since, which it stashes first.
 */
export async function undoCheckOut(
  git: Git,
  head: string,
  tree: string,
  conflicted: readonly string[],
): Promise<string[]> {
  const entries = new Map([...(await changesBetween(git, head, tree))].map(([name, change]) => [name, change.before]));
  // Git cannot stash beside conflicts. A merge with any runs no check, and so leaves no time for an edit.
  const stashed = conflicted.length > 0 ? [] : await stashEditsTo(git, head, tree, new Set(entries.keys()));
  const unchanged = conflicted.filter((name) => !entries.has(name));
  if (unchanged.length > 0)
    await git.call(["--literal-pathspecs", "reset", "-q", "--pathspec-from-file=-", "--pathspec-file-nul", head], {
      input: joinFields(unchanged),
    });
  await forcePaths(git, entries, tree.length);
  if (isEnabled(await readConfig(git), "core.sparsecheckout")) await git.call(["sparse-checkout", "reapply"]);
  return stashed;
}
