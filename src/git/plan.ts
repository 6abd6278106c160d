/** Works out a whole merge as Git objects, without touching the index, the working tree or any ref. */

import type { Observer } from "../engine/find-moves.js";
import { type EngineResult, mergeFiles, resultOfFailure } from "../engine/merge-files.js";
import type { MatchSettings } from "../match/settings.js";
import { DEFAULT_MARKERS } from "../merge/markers.js";
import type { DetailedReport } from "../report/report.js";
import { sum } from "../text/collections.js";
import { SIDES, VERSIONS } from "../text/sides.js";
import { type Groundwork, layGroundwork, mergedAgain } from "./groundwork.js";
import type { StageEntry } from "./line-merge.js";
import { loadFiles } from "./loader.js";
import { type Entry, ObjectBatch } from "./objects.js";
import { QUICK_SEARCH, renameSearchOf, withoutLimitWarning } from "./rename-search.js";
import type { MergeRequest } from "./revisions.js";
import { type Git, GitFailure } from "./run.js";
import { type Config, conflictStyleOf } from "./settings.js";
import { pathsToWrite, type Survey } from "./survey.js";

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
  /** Called with the size of the text, before the engine runs. */
  readonly onLoaded?: (bytes: number) => Promise<void>;
  /** Paths that must stay as they are, with the reason. */
  readonly frozen?: ReadonlyMap<string, string>;
}

/** A fault in the engine must not stop a rebase half-way, nor pass for a conflict: Git's own result stands. */
async function runEngine(groundwork: Groundwork, options: PlanOptions): Promise<EngineResult> {
  const { request, config } = groundwork;
  const settings = options.settings(config);
  const markers = { ...DEFAULT_MARKERS, style: conflictStyleOf(config), labels: request.labels };
  try {
    options.observer?.phase?.("Reading files");
    await options.onLoaded?.(sum([...groundwork.stock.blobs.values()], (blob) => blob.length));
    const { files, warnings } = await loadFiles(groundwork, options.frozen ?? new Map());
    const { results, report } = mergeFiles(files, { settings, markers, observer: options.observer });
    return { results, report: { ...report, warnings: [...warnings, ...report.warnings] } };
  } catch (error) {
    if (error instanceof GitFailure) throw error;
    return resultOfFailure(error, options.observer);
  }
}

/** A change of mode cannot follow text into another file, so it keeps a deleted file in conflict. */
function strandsMode({ changed }: Survey, path: string): boolean {
  const file = changed.get(path);
  return SIDES.some((side) => file?.[side] && file[side].mode !== file.base?.mode);
}

export async function planOn(git: Git, groundwork: Groundwork, options: PlanOptions): Promise<Plan> {
  const { survey, config, relabeller } = groundwork;
  const { results, report } = await runEngine(groundwork, options);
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

export async function planMerge(git: Git, request: MergeRequest, options: PlanOptions): Promise<Plan> {
  const { gitConfig = [] } = options;
  options.observer?.phase?.("Merging by lines");
  // With several bases Git merges those first, and their renames cannot be counted here.
  if (request.bases.length > 1) return planOn(git, await layGroundwork(git, request, gitConfig), options);
  const groundwork = await layGroundwork(git, request, [...gitConfig, QUICK_SEARCH]);
  const search = renameSearchOf(groundwork);
  const plan = search === "needed" ? undefined : await planOn(git, groundwork, options);
  if (plan && (search === "complete" || plan.report.conflicts.length === 0))
    return { ...plan, chatter: withoutLimitWarning(plan.chatter) };
  options.observer?.phase?.("Finding renamed files");
  return planOn(git, await mergedAgain(git, groundwork, gitConfig), options);
}
