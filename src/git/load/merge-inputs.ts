/** Git's own merge of a request, and the changed files. Plans are made from these. */
import type { Sides } from "../../text/sides.js";
import { type Config, readConfig } from "../config.js";
import { changesBetween, type EntryChange } from "../objects.js";
import type { Git } from "../run.js";
import { Relabeller } from "../write/relabel.js";
import { type ChangedBlobs, readChangedBlobs } from "./blobs.js";
import { type ChangedPaths, changedPathsOf, withGitsResult } from "./changed-paths.js";
import { type GitMergeOptions, type LineMerge, mergeByGit } from "./merge-tree.js";
import { commitsFor, type MergeRequest } from "./request.js";

export interface MergeInputs {
  readonly request: MergeRequest;
  readonly commits: Sides<string>;
  readonly changes: ChangedPaths;
  readonly contents: ChangedBlobs;
  readonly config: Config;
  readonly relabeller: Relabeller;
}

/** From this version `git merge` honours `diff.algorithm`, which `merge-tree` must be told. */
const FIRST_WITH_DIFF_ALGORITHM = "2.47";

async function mergeAndCompare(
  git: Git,
  commits: Sides<string>,
  config: Config,
  options: GitMergeOptions,
): Promise<[LineMerge, Map<string, EntryChange>]> {
  const algorithm = config.get("diff.algorithm");
  const configured =
    algorithm && (await git.isAtLeast(FIRST_WITH_DIFF_ALGORITHM)) ? [`diff-algorithm=${algorithm}`] : [];
  const strategyOptions = [...configured, ...(options.strategyOptions ?? [])];
  const lineMerge = await mergeByGit(git, commits.ours, commits.theirs, { ...options, strategyOptions });
  return [lineMerge, await changesBetween(git, commits.ours, lineMerge.tree)];
}

export async function readChanges(
  git: Git,
  commits: Sides<string>,
  configured: Promise<Config>,
): Promise<{ changed: ChangedPaths["changed"]; config: Config; contents: ChangedBlobs }> {
  const [ours, theirs, config] = await Promise.all([
    changesBetween(git, commits.base, commits.ours),
    changesBetween(git, commits.base, commits.theirs),
    configured,
  ]);
  const changed = changedPathsOf({ ours, theirs });
  return { changed, config, contents: await readChangedBlobs(git, changed.values(), config) };
}

/** Git's merge runs while the files are being read. */
export async function loadMergeInputs(
  git: Git,
  request: MergeRequest,
  options: GitMergeOptions = {},
): Promise<MergeInputs> {
  const commits = await commitsFor(git, request);
  const configured = readConfig(git);

  const [byGit, { changed, config, contents }] = await Promise.all([
    configured.then((settings) => mergeAndCompare(git, commits, settings, options)),
    readChanges(git, commits, configured),
  ]);
  return {
    request,
    commits,
    config,
    contents,
    changes: withGitsResult(changed, ...byGit),
    relabeller: new Relabeller(commits, request.labels),
  };
}

/** The same inputs, with Git's merge made again under other settings. */
export async function mergedAgain(git: Git, inputs: MergeInputs, options: GitMergeOptions): Promise<MergeInputs> {
  const byGit = await mergeAndCompare(git, inputs.commits, inputs.config, options);
  return { ...inputs, changes: withGitsResult(inputs.changes.changed, ...byGit) };
}
