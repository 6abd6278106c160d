/** Finds the repository around a folder, and reads the state files that Git keeps in it. */

import fs from "node:fs";
import path from "node:path";
import { Git, GitFailure } from "./run.js";
import { indexFileOf } from "./write/transaction.js";

export interface Repository {
  /** Runs at the top of the working tree. */
  readonly git: Git;
  readonly gitDirectory: string;
  /** Undefined on an unborn branch. */
  readonly head: string | undefined;
  /** It has no working tree, and `git` runs in its Git folder. */
  readonly isBare?: boolean;
}

export async function openRepository(
  directory: string,
  onCall?: (args: readonly string[]) => void,
  mayBeBare = false,
): Promise<Repository> {
  // Later calls run at the top of the tree, where a relative path would lead elsewhere.
  for (const name of ["GIT_DIR", "GIT_WORK_TREE"]) {
    const value = process.env[name];
    if (value) process.env[name] = path.resolve(directory, value);
  }
  const here = new Git(directory, onCall);
  const question = ["--show-cdup", "--is-inside-work-tree", "--git-dir", "-q", "--verify", "HEAD"];
  const answer = await here.line(["rev-parse", ...question], { allow: [1] });
  const [top, inside, gitDirectory, head] = answer.split("\n");
  // With no work tree the first line is missing. From outside one, it is that tree's whole path.
  if (inside !== "true" && inside !== "false") {
    if (!mayBeBare) throw new GitFailure("this operation must be run in a work tree");
    const [, folder, commit] = answer.split("\n");
    return {
      git: here.within(folder),
      gitDirectory: path.resolve(directory, folder),
      head: commit || undefined,
      isBare: true,
    };
  }
  return {
    git: here.within(top),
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

/** An editor's `git status` holds the lock for a moment, and is done long before this. */
const [MAX_LOCK_POLLS, LOCK_POLL_MS] = [20, 50];

export async function becomesUnlocked({ gitDirectory }: Pick<Repository, "gitDirectory">): Promise<boolean> {
  const isLocked = (): boolean => fs.existsSync(`${indexFileOf(gitDirectory)}.lock`);
  for (let polls = 0; polls < MAX_LOCK_POLLS && isLocked(); polls++)
    await new Promise((resolve) => setTimeout(resolve, LOCK_POLL_MS));
  return !isLocked();
}

/** For what Git keeps in files whatever its store of refs: MERGE_HEAD, messages, and a rebase's folder. */
export const hasState = ({ gitDirectory }: Pick<Repository, "gitDirectory">, name: string): boolean =>
  fs.existsSync(path.join(gitDirectory, name));

export function readState(repository: Pick<Repository, "gitDirectory">, name: string): string | undefined {
  return hasState(repository, name) ? fs.readFileSync(path.join(repository.gitDirectory, name), "utf8") : undefined;
}

/** The name of what is being merged, which only the message keeps. */
export const mergedBranchIn = (repository: Repository): string =>
  /^Merge (?:remote-tracking branch|branch|tag|commit) '(.+?)'(?: |$)/m.exec(
    readState(repository, "MERGE_MSG") ?? "",
  )?.[1] ?? "MERGE_HEAD";

/** The id that a ref such as REVERT_HEAD holds, or "". With reftable it is no file. */
export const readRef = (git: Git, name: string): Promise<string> =>
  git.line(["rev-parse", "-q", "--verify", name], { allow: [1] });

export type SequencedCommand = "merge" | "rebase" | "cherry-pick" | "revert";

export const isRebasing = (repository: Repository): boolean =>
  hasState(repository, "rebase-merge") ||
  // `git am` keeps its state in the same folder.
  (hasState(repository, "rebase-apply") && !hasState(repository, "rebase-apply/applying"));

/** The Git command that has stopped here, and waits to be continued. */
export async function stoppedCommand(repository: Repository): Promise<SequencedCommand | undefined> {
  if (isRebasing(repository)) return "rebase";
  if (hasState(repository, "MERGE_HEAD")) return "merge";
  if (await readRef(repository.git, "CHERRY_PICK_HEAD")) return "cherry-pick";
  return (await readRef(repository.git, "REVERT_HEAD")) ? "revert" : undefined;
}

/** The id of the commit that `git merge` would take `name` for, or "" if there is none. */
export async function commitNamed(git: Git, name: string): Promise<string> {
  const resolve = async (revision: string): Promise<string> => {
    const question = ["rev-parse", "-q", "--verify", "--end-of-options", revision];
    // Of a range, Git prints both ends before it fails.
    const { code, bytes } = await git.call(question, { allow: [1, 128] });
    return code === 0 ? bytes.toString().trim() : "";
  };
  // After a colon comes a path or a pattern, of which a suffix would become part.
  const object = name.includes(":") ? await resolve(name) : name === "-" ? "@{-1}" : name;
  return object && resolve(`${object}^{commit}`);
}

export const unmergedPaths = async (git: Git): Promise<string[]> => [
  ...new Set((await git.fields(["ls-files", "-u", "-z"])).map((row) => row.slice(row.indexOf("\t") + 1))),
];

export const hasConflicts = async (git: Git): Promise<boolean> => (await unmergedPaths(git)).length > 0;

/** Whether some repository tracks a file, or would if it were added. */
export async function isInWorkingTree(file: string): Promise<boolean> {
  const listing = ["--literal-pathspecs", "ls-files", "-z", "--cached", "--others", "--exclude-standard"];
  const listed = await new Git(path.dirname(file)).fields([...listing, "--", path.basename(file)], { allow: [128] });
  return listed.length > 0;
}

/** The paths that a sparse checkout keeps out of the working tree. */
export async function hiddenPaths(git: Git): Promise<string[]> {
  return (await git.fields(["ls-files", "-t", "-z"])).filter((row) => row[0] === "S").map((row) => row.slice(2));
}
