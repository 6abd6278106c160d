/** Works out a whole merge as Git objects, without touching the index, the working tree or any ref. */
import type { FileResult } from "../engine/file-result.js";
import type { Observer } from "../engine/follow-moves.js";
import { type FileInput, mergeFiles } from "../engine/merge-files.js";
import type { MatchSettings } from "../match/settings.js";
import { DEFAULT_MARKERS } from "../merge/markers.js";
import { type DetailedReport, EMPTY_REPORT } from "../report/report.js";
import { SIDES, VERSIONS } from "../text/sides.js";
import { type LineMerge, mergeByGit, type StageEntry } from "./line-merge.js";
import { loadFiles } from "./loader.js";
import { changesBetween, type Entry, type EntryChange, ObjectBatch } from "./objects.js";
import { Relabeller } from "./relabel.js";
import { commitsFor, type MergeRequest } from "./revisions.js";
import { type Git, GitFailure } from "./run.js";
import { type Config, conflictStyleOf, readConfig } from "./settings.js";
import { pathsToWrite, type Survey, surveyOf } from "./survey.js";

export interface Plan {
  /** What the working tree is to hold, conflict markers included. */
  readonly tree: string;
  readonly stages: ReadonlyMap<string, readonly StageEntry[]>;
  /** The paths at which `tree` differs from our side. */
  readonly rewritten: readonly string[];
  readonly report: DetailedReport;
  /** The paths at which the engine's result replaces Git's. */
  readonly decided: ReadonlySet<string>;
  readonly config: Config;
  /** What merge drivers printed. */
  readonly chatter: string;
}

export interface PlanOptions {
  readonly settings: (config: Config) => MatchSettings;
  readonly observer?: Observer;
  /** `key=value` settings for Git's own merge. */
  readonly gitConfig?: readonly string[];
  /** Paths that must stay as they are, with the reason. */
  readonly frozen?: ReadonlyMap<string, string>;
}

/** Git's own merge of a request, from which plans are made. */
export interface Groundwork {
  readonly request: MergeRequest;
  readonly survey: Survey;
  readonly config: Config;
  readonly relabeller: Relabeller;
}

export async function layGroundwork(
  git: Git,
  request: MergeRequest,
  { observer, gitConfig }: PlanOptions,
): Promise<Groundwork> {
  observer?.phase?.("Merging by lines");
  const commits = await commitsFor(git, request);
  const byGit = async (): Promise<[LineMerge, Map<string, EntryChange>]> => {
    const lineMerge = await mergeByGit(git, commits.ours, commits.theirs, gitConfig);
    return [lineMerge, await changesBetween(git, commits.ours, lineMerge.tree)];
  };
  const [[lineMerge, fromOurs], config, ours, theirs] = await Promise.all([
    byGit(),
    readConfig(git),
    changesBetween(git, commits.base, commits.ours),
    changesBetween(git, commits.base, commits.theirs),
  ]);
  return {
    request,
    config,
    survey: surveyOf({ ours, theirs }, lineMerge, fromOurs),
    relabeller: new Relabeller(commits, request.labels),
  };
}

interface Decided {
  readonly results: ReadonlyMap<FileInput, FileResult>;
  readonly report: DetailedReport;
}

/** A fault in the engine must not stop a rebase half-way, nor pass for a conflict: Git's own result stands. */
async function runEngine(git: Git, { request, survey, config }: Groundwork, options: PlanOptions): Promise<Decided> {
  const settings = options.settings(config);
  const markers = { ...DEFAULT_MARKERS, style: conflictStyleOf(config), labels: request.labels };
  try {
    options.observer?.phase?.("Reading files");
    const { files, warnings } = await loadFiles(git, survey, config, options.frozen ?? new Map());
    const { results, report } = mergeFiles(files, { settings, markers, observer: options.observer });
    return { results, report: { ...report, warnings: [...warnings, ...report.warnings] } };
  } catch (error) {
    if (error instanceof GitFailure) throw error;
    options.observer?.debug?.("engine failure", { err: error });
    const warning = `internal error (${error instanceof Error ? error.message : error}); this is Git's own merge, with no moves followed`;
    return { results: new Map(), report: { ...EMPTY_REPORT, warnings: [warning] } };
  }
}

/** A change of mode cannot follow text into another file, so it keeps a deleted file in conflict. */
function strandsMode({ changed }: Survey, path: string): boolean {
  const file = changed.get(path);
  return SIDES.some((side) => file?.[side] && file[side].mode !== file.base?.mode);
}

export async function planOn(git: Git, groundwork: Groundwork, options: PlanOptions): Promise<Plan> {
  const { survey, config, relabeller } = groundwork;
  const { results, report } = await runEngine(git, groundwork, options);
  options.observer?.phase?.("Writing the result");
  const batch = new ObjectBatch();
  const entries = new Map<string, Entry | undefined>();
  const stages = new Map<string, readonly StageEntry[]>();
  for (const [{ path }, result] of results) {
    if (!result.bytes && strandsMode(survey, path)) continue;
    const mode = survey.merged(path)?.mode ?? "100644";
    entries.set(path, result.bytes && { mode, id: batch.blob(result.bytes) });
    const ownMode = (stage: number): string =>
      survey.lineMerge.stages.get(path)?.find((entry) => entry.stage === stage)?.mode ?? mode;
    const rows = VERSIONS.flatMap((version, at) =>
      result.stages?.[version] ? { mode: ownMode(at + 1), id: batch.blob(result.stages[version]), stage: at + 1 } : [],
    );
    if (rows.length > 0) stages.set(path, rows);
  }

  const decided = new Set(entries.keys());
  const left = await relabeller.conflictsLeft(git, survey, decided, batch);
  for (const [path, entry] of left.entries) entries.set(path, entry);
  for (const [path, rows] of left.stages) stages.set(path, rows);
  const whole = {
    decided,
    config,
    chatter: survey.lineMerge.chatter,
    report: { ...report, conflicts: [...report.conflicts, ...left.conflicts] },
  };
  if (entries.size === 0)
    return { ...whole, tree: survey.lineMerge.tree, stages, rewritten: pathsToWrite(survey, entries) };
  const tree = batch.tree(survey.lineMerge.tree, entries);
  const idOf = await batch.write(git);
  const stored = <T extends Entry>(entry: T): T => ({ ...entry, id: idOf(entry.id) });
  return {
    ...whole,
    tree: idOf(tree),
    stages: new Map([...stages].map(([path, rows]) => [path, rows.map(stored)])),
    rewritten: pathsToWrite(survey, new Map([...entries].map(([path, entry]) => [path, entry && stored(entry)]))),
  };
}

export const planMerge = async (git: Git, request: MergeRequest, options: PlanOptions): Promise<Plan> =>
  planOn(git, await layGroundwork(git, request, options), options);
