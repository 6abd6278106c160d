/** The branches that a forecast is about. */

import { encodeName, quoted } from "../../text/byte-names.js";
import type { Git } from "../run.js";
import { GitFailure } from "../run.js";
import { uncommittedWork } from "./worktrees.js";

export interface Branch {
  readonly name: string;
  readonly commit: string;
}

export interface Selection {
  /** Names and patterns. With none, the local branches that the target lacks. */
  readonly names: readonly string[];
  readonly withWorktrees: boolean;
}

/** Their pairs are some 125,000 already. */
const MAX_BRANCHES = 500;

async function listed(git: Git, patterns: readonly string[], ...filters: string[]): Promise<Branch[]> {
  const format = "--format=%(objectname) %(objecttype) %(if)%(symref)%(then)%(else)%(refname:short)%(end)";
  const rows = (await git.line(["for-each-ref", format, ...filters, "--", ...patterns])).split("\n");
  return rows.flatMap((row) => {
    const [commit, type, name] = row.split(" ");
    return name && type === "commit" ? { name, commit } : [];
  });
}

async function matching(git: Git, pattern: string, onto: string): Promise<Branch[]> {
  const patterns = ["refs/heads/", "refs/remotes/", "refs/", ""].map((prefix) => prefix + pattern);
  if ((await listed(git, patterns, "--count=1")).length === 0)
    throw new GitFailure(`no branch matches ${quoted(pattern)}`);
  return listed(git, patterns, `--no-merged=${onto}`);
}

/** No branch can have these characters in its name. */
const isPattern = (name: string): boolean => /[*?[]/.test(name);

async function named(git: Git, names: readonly string[], onto: string): Promise<Branch[]> {
  const plain = names.filter((name) => !isPattern(name) && !name.includes("\n"));
  const input = encodeName(plain.map((name) => `${name}^{commit}\n`).join(""));
  const ids = (await git.line(["cat-file", "--batch-check=%(objectname)"], { input })).split("\n");
  const branches: Branch[] = [];
  for (const name of names) {
    const commit = ids[plain.indexOf(name)] ?? "";
    if (isPattern(name)) branches.push(...(await matching(git, name, onto)));
    else if (/^[0-9a-f]+$/.test(commit)) branches.push({ name, commit });
    else throw new GitFailure(`${quoted(name)} is not something we can merge`);
  }
  return branches;
}

export async function branchesFor(git: Git, onto: string, { names, withWorktrees }: Selection): Promise<Branch[]> {
  const committed =
    names.length > 0 ? await named(git, names, onto) : await listed(git, ["refs/heads"], `--no-merged=${onto}`);
  const branches = new Map(committed.map((branch) => [branch.name, branch]));
  const isWanted = (name: string): boolean => names.length === 0 || branches.has(name);
  for (const branch of withWorktrees ? await uncommittedWork(git, isWanted) : []) branches.set(branch.name, branch);
  if (branches.size > MAX_BRANCHES)
    throw new GitFailure(
      `${branches.size} branches are too many, since each pair is looked at; name at most ${MAX_BRANCHES}, or give a narrower pattern such as "origin/pr/12*"`,
    );
  return [...branches.values()];
}
