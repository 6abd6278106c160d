/** Finds the repository around a folder, and reads the state files that Git keeps in it. */
import { execFile } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { checkVersionLine, failureOf, Git, GitFailure, gitMissing, KILLED } from "./run.js";
import { indexFileOf } from "./transaction.js";

export interface Repository {
  /** Runs at the top of the working tree. */
  readonly git: Git;
  readonly gitDirectory: string;
  /** Undefined on an unborn branch. */
  readonly head: string | undefined;
}

/** A merge that goes well asks Git nothing else from this process, so it need not load simple-git. Exit 1 is an answer. */
function ask(directory: string, args: readonly string[]): Promise<string> {
  return new Promise((resolve, reject) => {
    execFile("git", args, { cwd: directory, encoding: "buffer", windowsHide: true }, (error, bytes, stderr) => {
      if (!error || error.code === 1) resolve(bytes.toString());
      else if (typeof error.code === "string") reject(gitMissing());
      else reject(failureOf(args, { code: error.code ?? KILLED, bytes, error: stderr.toString().trim() }));
    });
  });
}

export async function openRepository(
  directory: string,
  onCall?: (args: readonly string[]) => void,
): Promise<Repository> {
  // Later calls run at the top of the tree, where a relative path would lead elsewhere.
  for (const name of ["GIT_DIR", "GIT_WORK_TREE"]) {
    const value = process.env[name];
    if (value) process.env[name] = path.resolve(directory, value);
  }
  const [version, answer] = await Promise.all([
    ask(directory, ["--version"]),
    ask(directory, ["rev-parse", "--show-cdup", "--is-inside-work-tree", "--git-dir", "-q", "--verify", "HEAD"]),
  ]);
  checkVersionLine(version);
  const [up, inside, gitDirectory, head] = answer.split("\n");
  if (inside !== "true") throw new GitFailure("this operation must be run in a work tree");
  return {
    git: new Git(path.resolve(directory, up), onCall),
    gitDirectory: path.resolve(directory, gitDirectory),
    head: head || undefined,
  };
}

/** Git would take a locked index for a conflict, and leave a merge in progress with nothing merged. */
export function checkUnlocked({ gitDirectory }: Repository): void {
  const lock = `${indexFileOf(gitDirectory)}.lock`;
  if (fs.existsSync(lock))
    throw new GitFailure(`${lock} exists. Wait for the other Git process, or remove the file if there is none.`);
}

export const hasState = ({ gitDirectory }: Repository, name: string): boolean =>
  fs.existsSync(path.join(gitDirectory, name));

export type SequencedCommand = "merge" | "rebase" | "cherry-pick" | "revert";

export const isRebasing = (repository: Repository): boolean =>
  ["rebase-merge", "rebase-apply"].some((name) => hasState(repository, name));

/** The Git command that has stopped here, and waits to be continued. */
export function stoppedCommand(repository: Repository): SequencedCommand | undefined {
  if (isRebasing(repository)) return "rebase";
  if (hasState(repository, "MERGE_HEAD")) return "merge";
  if (hasState(repository, "CHERRY_PICK_HEAD")) return "cherry-pick";
  return hasState(repository, "REVERT_HEAD") ? "revert" : undefined;
}

/** The id of the commit that `git merge` would take `name` for, or "" if there is none. */
export async function commitNamed(git: Git, name: string): Promise<string> {
  const resolve = (revision: string): Promise<string> =>
    git.line(["rev-parse", "-q", "--verify", "--end-of-options", revision], { allow: [1, 128] });
  const object = await resolve(name === "-" ? "@{-1}" : name);
  return object && resolve(`${object}^{commit}`);
}

export const hasConflicts = async (git: Git): Promise<boolean> =>
  (await git.fields(["ls-files", "-u", "-z"])).length > 0;
