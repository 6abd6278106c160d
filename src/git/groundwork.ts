/** Git's own merge of a request, and the changed files. Plans are made from these. */
import type { Sides } from "../text/sides.js";
import { type LineMerge, mergeByGit } from "./line-merge.js";
import { changesBetween, type EntryChange } from "./objects.js";
import { Relabeller } from "./relabel.js";
import { commitsFor, type MergeRequest } from "./revisions.js";
import type { Git } from "./run.js";
import { type Config, readConfig } from "./settings.js";
import { type Stock, stockUp } from "./stock.js";
import { changedPathsOf, type Survey, surveyOf } from "./survey.js";

export interface Groundwork {
  readonly request: MergeRequest;
  readonly commits: Sides<string>;
  readonly survey: Survey;
  readonly stock: Stock;
  readonly config: Config;
  readonly relabeller: Relabeller;
}

async function mergeAndCompare(
  git: Git,
  commits: Sides<string>,
  gitConfig: readonly string[],
): Promise<[LineMerge, Map<string, EntryChange>]> {
  const lineMerge = await mergeByGit(git, commits.ours, commits.theirs, gitConfig);
  return [lineMerge, await changesBetween(git, commits.ours, lineMerge.tree)];
}

/** `gitConfig` holds `key=value` settings for Git's merge, which runs while the files are being read. */
export async function layGroundwork(
  git: Git,
  request: MergeRequest,
  gitConfig: readonly string[] = [],
): Promise<Groundwork> {
  const commits = await commitsFor(git, request);
  const readFiles = async () => {
    const [ours, theirs, config] = await Promise.all([
      changesBetween(git, commits.base, commits.ours),
      changesBetween(git, commits.base, commits.theirs),
      readConfig(git),
    ]);
    const changed = changedPathsOf({ ours, theirs });
    return { changed, config, stock: await stockUp(git, changed.values(), config) };
  };
  const [byGit, { changed, config, stock }] = await Promise.all([
    mergeAndCompare(git, commits, gitConfig),
    readFiles(),
  ]);
  return {
    request,
    commits,
    config,
    stock,
    survey: surveyOf(changed, ...byGit),
    relabeller: new Relabeller(commits, request.labels),
  };
}

/** The same groundwork, with Git's merge made again under other settings. */
export async function mergedAgain(
  git: Git,
  groundwork: Groundwork,
  gitConfig: readonly string[] = [],
): Promise<Groundwork> {
  const byGit = await mergeAndCompare(git, groundwork.commits, gitConfig);
  return { ...groundwork, survey: surveyOf(groundwork.survey.changed, ...byGit) };
}
