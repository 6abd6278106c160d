/** Finds the resolutions to verify: the index during a stop, or merge commits. */

import { statWithin } from "../../folders/read.js";
import { shortId } from "../../report/phrases.js";
import type { Move } from "../../report/report.js";
import { wholeFile } from "../../report/report.js";
import type { Verification } from "../../report/verification.js";
import { quoted } from "../../text/byte-names.js";
import { splitLines } from "../../text/lines.js";
import { History } from "../history.js";
import { loadMergeInputs } from "../load/merge-inputs.js";
import type { Index } from "../load/modified-paths.js";
import { hashFiles, readIndex, unmergedIn } from "../load/modified-paths.js";
import { isShallow, mergeLabels, sharedHistoryOf, tooShallow } from "../load/request.js";
import { stoppedStep } from "../load/stopped-step.js";
import type { TreeEntry } from "../objects.js";
import { isRegularFile, ObjectBatch } from "../objects.js";
import type { Commit } from "../patches.js";
import type { PlanOptions } from "../plan.js";
import type { Repository } from "../repository.js";
import { commitNamed, hasState, readRef } from "../repository.js";
import type { Git } from "../run.js";
import { GitFailure } from "../run.js";
import { stagedPaths } from "../write/checkout.js";
import { likeliest } from "./likeliest.js";
import { stopIn } from "./stop.js";
import { verifyTree } from "./verify.js";

/** The index as a tree. A file that is still unmerged counts as it is in the working tree. */
async function treeOfIndex({ git }: Repository, index: Index): Promise<string> {
  const [staged, head] = await Promise.all([stagedPaths(git, "HEAD"), git.line(["rev-parse", "HEAD^{tree}"])]);
  const unmerged = unmergedIn(index);
  const onDisk = await hashFiles(
    git,
    unmerged.filter((name) => statWithin(git.directory, name)?.isFile()),
  );
  const entryOf = (name: string): TreeEntry | undefined => {
    const entries = index.get(name) ?? [];
    if (entries[0]?.stage === 0) return entries[0];
    return onDisk.get(name) ?? entries.find((entry) => entry.stage > 1 && !isRegularFile(entry));
  };
  const batch = new ObjectBatch();
  const tree = batch.tree(head, new Map([...staged, ...unmerged].map((name) => [name, entryOf(name)])));
  return (await batch.write(git))(tree);
}

/** Undefined if nothing has stopped here. */
export async function verifyStop(repository: Repository, options: PlanOptions): Promise<Verification | undefined> {
  const { git } = repository;
  const [stop, index, resolvedBefore] = await Promise.all([
    stopIn(repository),
    readIndex(git),
    readIndex(git, "--resolve-undo"),
  ]);
  const unmerged = unmergedIn(index);
  // Of a stash that conflicted, Git keeps only the stages, and a tree that goes with the next commit.
  const wasStash = async (): Promise<boolean> => resolvedBefore.size > 0 && (await readRef(git, "AUTO_MERGE")) !== "";
  if (!stop.command && unmerged.length === 0 && (hasState(repository, "SQUASH_MSG") || !(await wasStash())))
    return undefined;

  const atStop = new Map([...index, ...[...resolvedBefore].filter(([name]) => !unmerged.includes(name))]);
  const { inputs } = await likeliest(git, await stoppedStep(repository, atStop), atStop, unmergedIn(atStop), options);
  const verification = await verifyTree(git, inputs, await treeOfIndex(repository, index), options);
  const marked = new Set(verification.faults.flatMap(({ finding, path }) => (finding.kind === "marker" ? path : [])));
  const open = unmerged
    .filter((name) => !marked.has(name))
    .map((name) => ({ ...wholeFile(name), finding: { kind: "unmerged" as const } }));
  return { ...verification, notes: [...open, ...verification.notes] };
}

export interface MergeCommit extends Commit {
  readonly parents: readonly string[];
}

/** At the edge of a shallow clone a commit seems to have no parents, and so to be no merge. */
async function checkNotCutOff(git: Git, range: string): Promise<void> {
  const roots = await git.line(["rev-list", "--max-parents=0", "--end-of-options", range, "--"], { allow: [128] });
  if (roots !== "" && (await isShallow(git))) throw tooShallow();
}

/** The merge commits in a range, the oldest first, or the one commit that is named if it is a merge. */
export async function mergeCommitsIn(git: Git, revision: string): Promise<MergeCommit[]> {
  const commit = await commitNamed(git, revision);
  await checkNotCutOff(git, commit ? `${commit}^!` : revision);
  const listing = ["rev-list", "--merges", "--reverse", "--no-commit-header", "--format=%H %P%x09%s"];
  const { code, bytes } = await git.call(
    [...listing, "--end-of-options", ...(commit ? [`${commit}^!`] : [revision]), "--"],
    { allow: [128] },
  );
  if (code !== 0) throw new GitFailure(`${quoted(revision)} is neither a commit nor a range`);
  return splitLines(bytes.toString()).map((row) => {
    const [id, ...parents] = row.slice(0, row.indexOf("\t")).split(" ");
    return { id, parents, subject: row.slice(row.indexOf("\t") + 1).trimEnd() };
  });
}

/** For a merge of two parents. */
export async function verifyCommit(
  git: Git,
  { id, subject, parents: [head, remote] }: MergeCommit,
  options: PlanOptions,
): Promise<Verification> {
  const bases = await sharedHistoryOf(git, head, remote);
  const labels = { ...mergeLabels(bases, shortId(remote)), ours: shortId(head) };
  const inputs = await loadMergeInputs(git, { bases, head, remote, isTrueMerge: true, labels }, options.byGit);
  return { ...(await verifyTree(git, inputs, id, options)), merge: { id, subject } };
}

/** Tells the commits behind the conflicts of the stop. It needs Git's own merge, and not ours. */
export async function historyOfStop(repository: Repository, moves: readonly Move[]): Promise<History | undefined> {
  const { git } = repository;
  const { candidates } = await stoppedStep(repository, await readIndex(git));
  if (candidates.length > 1) return undefined;
  const inputs = await loadMergeInputs(git, candidates[0]);
  const sources = new Set(moves.flatMap(({ from, to }) => [from.path, to.path]));
  await inputs.contents.fetch(inputs.contents.eligible.filter((file) => sources.has(file.path)));
  return new History(git, inputs, moves);
}
