/** Saves the user's edits from a merge that is being taken back, by us or by Git. */

import fs from "node:fs";
import path from "node:path";
import { onDisk, statWithin } from "../../folders/read.js";
import { alwaysQuoted, encodeName } from "../../text/byte-names.js";
import type { Git } from "../run.js";
import { joinFields } from "../run.js";

/**
 * Stashes what the user saved into a merge's files, as while its check ran. `tree` is the merge, and `paths` are those
 * that are about to be put back as `head` has them. Gives the edited ones.
 */
export async function stashEditsTo(
  git: Git,
  head: string,
  tree: string,
  paths: ReadonlySet<string>,
): Promise<string[]> {
  const differingFrom = (revision: string): Promise<string[]> =>
    git.fields(["diff", "--name-only", "-z", "--no-renames", "--ignore-submodules=all", revision, "--"]);
  const [fromHead, fromMerge, index] = await Promise.all([
    differingFrom(head),
    differingFrom(tree),
    git.fields(["ls-files", "-z"]),
  ]);
  const [tracked, unlikeHead] = [new Set(index), new Set(fromHead)];
  const isFile = (name: string): boolean => statWithin(git.directory, name)?.isFile() ?? false;
  const recreated = [...paths].filter((name) => !tracked.has(name) && isFile(name));
  const edited = [
    ...new Set([...fromMerge.filter((name) => paths.has(name) && unlikeHead.has(name) && isFile(name)), ...recreated]),
  ];
  if (edited.length === 0) return [];
  await git.call(["update-index", "--add", "-z", "--stdin"], { input: joinFields(edited) });
  const message = "kinetic-merge: edits to a merge that was taken back";
  await git.call(["stash", "store", "-m", message, await git.line(["stash", "create", message])]);
  return edited;
}

/** After a strategy refuses, `git merge` resets the working tree, and its own stash misses the files marked assume-unchanged. */
async function editsAssumedUnchanged(git: Git): Promise<string[]> {
  const marked = (await git.fields(["ls-files", "-v", "-s", "-z"])).flatMap((row) => {
    const name = row.slice(row.indexOf("\t") + 1);
    return row[0] === "h" && statWithin(git.directory, name)?.isFile() ? { name, id: row.split(" ")[2] } : [];
  });
  const input = encodeName(marked.map(({ name }) => `${alwaysQuoted(name)}\n`).join(""));
  const ids = (await git.line(["hash-object", "--stdin-paths"], { input, config: ["core.safecrlf=false"] })).split(
    "\n",
  );
  return marked.flatMap(({ name, id }, at) => (ids[at] === id ? [] : name));
}

function copyFiles(names: readonly string[], from: string, to: string): void {
  for (const name of names) {
    fs.mkdirSync(onDisk(to, path.dirname(name)), { recursive: true });
    fs.copyFileSync(onDisk(from, name), onDisk(to, name));
  }
}

/** Copies those edits into `folder`, which is made only if there are any. Gives their paths. */
export async function copyEditsAssumedUnchanged(git: Git, folder: string): Promise<string[]> {
  const names = await editsAssumedUnchanged(git);
  copyFiles(names, git.directory, folder);
  return names;
}

export function putCopiesBack(git: Git, folder: string): void {
  if (fs.existsSync(folder)) fs.cpSync(folder, git.directory, { recursive: true });
}
