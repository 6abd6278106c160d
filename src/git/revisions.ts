/** Names the three versions of a merge in the forms that Git's plumbing takes. */
import type { Sides } from "../text/sides.js";
import { mergeByGit } from "./line-merge.js";
import { graftOnBase, ObjectBatch } from "./objects.js";
import type { Git } from "./run.js";

export interface MergeRequest {
  readonly bases: readonly string[];
  /** A commit, or a tree unless `isTrueMerge`. */
  readonly head: string;
  /** A full id. */
  readonly remote: string;
  /** The bases are those that Git finds for the two commits, as in `git merge` but not in a cherry-pick. */
  readonly isTrueMerge: boolean;
  readonly labels: Sides<string>;
}

/** As long as Git's default abbreviation. */
const SHORT_ID = 7;

export function mergeLabels(bases: readonly string[], theirs: string): Sides<string> {
  const base =
    bases.length === 1 ? bases[0].slice(0, SHORT_ID) : bases.length === 0 ? "empty tree" : "merged common ancestors";
  return { base, ours: "HEAD", theirs };
}

/** The labels that Git uses when it replays a commit, or reverts one. */
export async function replayLabels(git: Git, commit: string, reverts = false): Promise<Sides<string>> {
  const name =
    (await git.line(["rev-list", "-1", "--no-commit-header", "--format=%h (%s)", commit, "--"])) ||
    commit.slice(0, SHORT_ID);
  return reverts
    ? { base: name, ours: "HEAD", theirs: `parent of ${name}` }
    : { base: `parent of ${name}`, ours: "HEAD", theirs: name };
}

export async function mergeBasesOf(git: Git, ours: string, theirs: string): Promise<string[]> {
  return (await git.line(["merge-base", "--all", ours, theirs], { allow: [1] })).split("\n").filter(Boolean);
}

export const emptyTree = (git: Git): Promise<string> =>
  git.line(["hash-object", "-t", "tree", "-w", "--", process.platform === "win32" ? "NUL" : "/dev/null"]);

/** Several bases are merged into one, conflict markers and all, as Git does. */
async function virtualBase(git: Git, bases: readonly string[]): Promise<string> {
  if (bases.length === 0) return emptyTree(git);
  let merged = bases[0];
  for (const next of bases.slice(1)) {
    const { tree } = await mergeByGit(git, merged, next);
    const batch = new ObjectBatch();
    const mark = batch.commit(tree, merged, next);
    merged = (await batch.write(git))(mark);
  }
  return merged;
}

/** A base that is a commit or a tree, and two commits whose merge by Git is the one requested. */
export async function commitsFor(git: Git, { bases, head, remote, isTrueMerge }: MergeRequest): Promise<Sides<string>> {
  const base = await virtualBase(git, bases);
  if (isTrueMerge) return { base, ours: head, theirs: remote };
  const [baseTree, ours, theirs] = (
    await git.line(["rev-parse", ...[base, head, remote].map((name) => `${name}^{tree}`)])
  ).split("\n");
  return graftOnBase(git, { base: baseTree, ours, theirs });
}
