/** Names the three versions of a merge in the forms that Git's plumbing takes. */

import { shortId } from "../../report/phrases.js";
import type { Pair, Sides } from "../../text/sides.js";
import { rewriteConflicts } from "../markers.js";
import {
  changesBetween,
  commitOf,
  graftOnBase,
  isRegularFile,
  ObjectBatch,
  readBlobs,
  type TreeEntry,
} from "../objects.js";
import type { Git } from "../run.js";
import { GitFailure } from "../run.js";
import { type LineMerge, mergeByGit } from "./merge-tree.js";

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

export function mergeLabels(bases: readonly string[], theirs: string): Sides<string> {
  const base = bases.length === 1 ? shortId(bases[0]) : bases.length === 0 ? "empty tree" : "merged common ancestors";
  return { base, ours: "HEAD", theirs };
}

/** The labels that Git uses when it replays a commit, or reverts one. */
export async function replayLabels(git: Git, commit: string, reverts = false): Promise<Sides<string>> {
  const name =
    (await git.line(["rev-list", "-1", "--no-commit-header", "--format=%h (%s)", commit, "--"])) || shortId(commit);
  return reverts
    ? { base: name, ours: "HEAD", theirs: `parent of ${name}` }
    : { base: `parent of ${name}`, ours: "HEAD", theirs: name };
}

export async function mergeBasesOf(git: Git, ours: string, theirs: string): Promise<string[]> {
  return (await git.line(["merge-base", "--all", ours, theirs], { allow: [1] })).split("\n").filter(Boolean);
}

export const isShallow = async (git: Git): Promise<boolean> =>
  (await git.line(["rev-parse", "--is-shallow-repository"])) === "true";

export const tooShallow = (): GitFailure =>
  new GitFailure(
    'this clone is too shallow to hold the history that the merge needs; run "git fetch --unshallow", or "git fetch --deepen=100" until it does',
  );

/** The merge bases. To find none in a shallow clone does not show that there are none. */
export async function sharedHistoryOf(git: Git, ours: string, theirs: string): Promise<string[]> {
  const bases = await mergeBasesOf(git, ours, theirs);
  if (bases.length === 0 && (await isShallow(git))) throw tooShallow();
  return bases;
}

export const emptyTree = (git: Git): Promise<string> =>
  git.line(["hash-object", "-t", "tree", "-w", "--", process.platform === "win32" ? "NUL" : "/dev/null"]);

/** The tree of an inner merge, with Git's labels and its markers made longer, so that none can pass for an outer one. */
async function withNestedMarkers(git: Git, { tree, stages }: LineMerge, ids: Pair<string>): Promise<string> {
  if (stages.size === 0) return tree;
  const changed = [...(await changesBetween(git, ids.ours, tree))].flatMap(([path, { after }]) =>
    after && isRegularFile(after) && stages.has(path) ? { path, ...after } : [],
  );
  const blobs = await readBlobs(
    git,
    changed.map(({ id }) => id),
  );
  const batch = new ObjectBatch();
  const entries = changed.flatMap(({ path, mode, id }): [string, TreeEntry][] => {
    const nested = rewriteConflicts(blobs.get(id) as Buffer, ids, (line, _part, isMarker) =>
      isMarker
        ? line[0].repeat(2) +
          line.replace(ids.ours, "Temporary merge branch 1").replace(ids.theirs, "Temporary merge branch 2")
        : line,
    );
    return nested ? [[path, { mode, id: batch.blob(nested) }]] : [];
  });
  const mark = batch.tree(tree, new Map(entries));
  return (await batch.write(git))(mark);
}

/** Several bases are merged into one, conflict markers and all, as Git does. */
async function virtualBase(git: Git, bases: readonly string[]): Promise<string> {
  if (bases.length === 0) return emptyTree(git);
  let merged = bases[0];
  for (const next of bases.slice(1)) {
    const tree = await withNestedMarkers(git, await mergeByGit(git, merged, next), { ours: merged, theirs: next });
    merged = await commitOf(git, tree, merged, next);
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
