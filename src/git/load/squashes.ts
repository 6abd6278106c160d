/**
 * Finds work of one side that the other has already, as a squashed commit.
 *
 * The proof: merging a commit P of one side into the parent of a commit S of the other gives exactly S's tree. Nothing
 * short of that counts. The rest of this file only picks the few pairs that are worth a merge.
 */

import { hasEqualChange } from "../../engine/alike-files.js";
import type { Squash } from "../../report/report.js";
import type { Side, Sides } from "../../text/sides.js";
import { otherSide, SIDES, seenFrom, sidesOf } from "../../text/sides.js";
import type { Logged } from "../log.js";
import { logOf } from "../log.js";
import type { EntryChange, TreeEntry } from "../objects.js";
import { commitOf, graftOnBase, sameEntry } from "../objects.js";
import type { Git } from "../run.js";
import type { ChangedPath, ChangedPaths } from "./changed-paths.js";
import { changedBy, changedByBoth, differsOnBothSides } from "./changed-paths.js";
import type { MergeInputs } from "./merge-inputs.js";
import { loadMergeInputs } from "./merge-inputs.js";
import type { GitMergeOptions } from "./merge-tree.js";
import { mergeByGit } from "./merge-tree.js";
import { mergeBasesOf } from "./request.js";

/** Older commits of either side are not looked at. */
const MAX_COMMITS = 200;
/** A squash touches all the files in which its branch made equal changes, so a few of them find it. */
const MAX_PATHS_FOLLOWED = 20;
/** Each is a merge. */
const MAX_PROOFS = 8;

/** The files in which both sides made some equal change. */
function pathsChangedAlike({ changed }: Pick<ChangedPaths, "changed">, blobs: ReadonlyMap<string, Buffer>): string[] {
  const sharesLine = (file: ChangedPath): boolean =>
    hasEqualChange(sidesOf((version) => blobs.get(file[version]?.id ?? "")));
  const shared = [...changed.values()].filter(changedByBoth);
  const same = shared.filter((file) => !differsOnBothSides(file));
  const alike =
    same.length >= MAX_PATHS_FOLLOWED
      ? same
      : [...same, ...shared.filter((file) => differsOnBothSides(file) && sharesLine(file))];
  return alike.slice(0, MAX_PATHS_FOLLOWED).map(({ path }) => path);
}

type Entries = ReadonlyMap<string, TreeEntry | undefined>;

/** For each commit of a branch, and then for the base, the entries of all the paths that the branch ever changes. */
function statesOf(commits: readonly Logged[], changed: ChangedPaths["changed"], side: Side): Entries[] {
  const state = new Map(
    [...changed.values()].filter((file) => changedBy(file, side)).map((file) => [file.path, file[side]]),
  );
  for (const { changes } of commits)
    for (const [path, { after }] of changes) if (!state.has(path)) state.set(path, after);
  const base = new Map([...state].map(([path, entry]) => [path, changed.has(path) ? changed.get(path)?.base : entry]));
  const states = commits.map(({ changes }) => {
    const own = new Map(state);
    for (const [path, { before }] of changes) state.set(path, before);
    return own;
  });
  return [...states, base];
}

/** Whether a commit can hold just the changes from one state of a branch to another. */
function mayHold(
  { changes }: Logged,
  from: Entries,
  to: Entries,
  isChangedUpstream: (path: string) => boolean,
): boolean {
  const isTaken = ([path, entry]: [string, TreeEntry | undefined]): boolean => {
    const change = changes.get(path);
    if (sameEntry(entry, from.get(path))) return !change;
    if (!change) return isChangedUpstream(path);
    return !sameEntry(change.before, from.get(path)) || sameEntry(change.after, entry);
  };
  const isExplained = ([path, { before }]: [string, EntryChange]): boolean =>
    to.has(path) ||
    (before !== undefined && isChangedUpstream(path) && [...to.keys()].some((own) => !changes.has(own)));
  return changes.size > 0 && [...to].every(isTaken) && [...changes].every(isExplained);
}

/** `from` is the part of the branch that an earlier squash took, if one did. */
async function isProved(git: Git, part: Logged, squash: Logged, from: Logged | undefined): Promise<boolean> {
  const [parent] = squash.parents;
  const parentTree = from && (await git.line(["rev-parse", `${parent}^{tree}`]));
  const { ours, theirs } =
    from && parentTree
      ? await graftOnBase(git, { base: from.tree, ours: parentTree, theirs: part.tree })
      : { ours: parent, theirs: part.id };
  // A partial clone may be unable to fetch what that merge needs, and then there is no proof.
  const merged = await mergeByGit(git, ours, theirs).catch(() => undefined);
  return merged?.stages.size === 0 && merged.tree === squash.tree;
}

async function squashesOf(
  git: Git,
  commits: Sides<string>,
  changed: ChangedPaths["changed"],
  paths: readonly string[],
  side: Side,
): Promise<Squash[]> {
  const other = otherSide(side);
  const [branch, upstream] = await Promise.all([
    logOf(git, [
      `--max-count=${MAX_COMMITS}`,
      "--first-parent",
      "--diff-merges=first-parent",
      commits[side],
      `^${commits[other]}`,
    ]),
    logOf(
      git,
      [
        `--max-count=${MAX_COMMITS}`,
        "--no-merges",
        "--full-history",
        "--full-diff",
        commits[other],
        `^${commits[side]}`,
      ],
      paths,
    ),
  ]);
  const states = statesOf(branch, changed, side);
  const isChangedUpstream = (path: string): boolean =>
    changed.has(path) && changedBy(changed.get(path) as ChangedPath, other);
  const squashes: Squash[] = [];
  let [taken, proofs] = [branch.length, 0];
  // A stack lands from its bottom, and each squash takes up where the last one ended.
  for (const squash of upstream.filter(({ parents }) => parents.length === 1).reverse())
    for (const [at, part] of branch.slice(0, taken).entries()) {
      const isCandidate = proofs < MAX_PROOFS && mayHold(squash, states[taken], states[at], isChangedUpstream);
      if (!isCandidate) continue;
      proofs++;
      if (!(await isProved(git, part, squash, branch[taken]))) continue;
      squashes.push({ side, upTo: part.id, count: taken - at, into: { id: squash.id, subject: squash.subject } });
      [taken, proofs] = [at, 0];
      break;
    }
  return squashes;
}

/** The squashes of the first of `sides` that has some, the earliest first. */
export async function findSquashes(
  git: Git,
  {
    commits,
    changes,
    contents,
  }: Pick<MergeInputs, "commits" | "contents"> & { changes: Pick<ChangedPaths, "changed"> },
  sides: readonly Side[] = SIDES,
): Promise<Squash[]> {
  const paths = pathsChangedAlike(changes, contents.blobs);
  for (const side of paths.length > 0 ? sides : []) {
    const squashes = await squashesOf(git, commits, changes.changed, paths, side);
    if (squashes.length > 0) return squashes;
  }
  return [];
}

/** The inputs as they would be if the last commit that was squashed were a parent of the other side. */
export async function afterSquash(
  git: Git,
  inputs: MergeInputs,
  { side, upTo }: Squash,
  options: GitMergeOptions | undefined,
): Promise<MergeInputs> {
  const { request, commits } = inputs;
  if (!request.isTrueMerge)
    return { ...(await loadMergeInputs(git, { ...request, bases: [request.remote] }, options)), request };
  const [tree, id] = (
    await git.line(["rev-parse", `${commits[otherSide(side)]}^{tree}`, commits[otherSide(side)]])
  ).split("\n");

  const { ours: head, theirs: remote } = seenFrom(side, "", commits[side], await commitOf(git, tree, id, upTo));
  return {
    ...(await loadMergeInputs(
      git,
      { ...request, head, remote, bases: await mergeBasesOf(git, head, remote) },
      options,
    )),
    request,
  };
}
