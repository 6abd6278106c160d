/** Works out a whole merge as Git objects, without touching the index, the working tree or any ref. */

import type { Observer } from "../engine/find-moves.js";
import { type EngineResult, mergeFiles, NOTHING_DECIDED, resultOfFailure } from "../engine/merge-files.js";
import type { EngineSettings } from "../engine/settings.js";
import type { Freeze } from "../findings/finding.js";
import type { Shortfall } from "../findings/shortfalls.js";
import { installedGrammars } from "../grammars/installed.js";
import { DEFAULT_MARKERS } from "../merge/marker-style.js";
import type { Account } from "../report/account.js";
import { reportOf } from "../report/account.js";
import type { DetailedReport, Squash } from "../report/report.js";
import { Documents } from "../syntax/documents.js";
import { sum } from "../text/collections.js";
import { SIDES, VERSIONS } from "../text/sides.js";
import { concernsOf } from "./concerns.js";
import { type Config, conflictStyleOf } from "./config.js";
import { withCommits } from "./history.js";
import { type ChangedPaths, mergedModeOf, pathsToWrite } from "./load/changed-paths.js";
import { loadFiles, pathsOf } from "./load/engine-files.js";
import { loadMergeInputs, type MergeInputs, mergedAgain } from "./load/merge-inputs.js";
import type { GitMergeOptions, StageEntry } from "./load/merge-tree.js";
import { QUICK_SEARCH, renameSearchOf, withoutLimitWarning } from "./load/rename-limit.js";
import type { MergeRequest } from "./load/request.js";
import { voiceOf } from "./load/side-names.js";
import { afterSquash, findSquashes } from "./load/squashes.js";
import { UnchangedFilesInGit } from "./load/unchanged-files.js";
import { pathsLosingWork } from "./lost-work.js";
import { changesBetween, ObjectBatch, type TreeEntry } from "./objects.js";
import { type Git, GitFailure } from "./run.js";

export interface Plan {
  /** What the working tree is to hold, conflict markers included. */
  readonly tree: string;
  readonly stages: ReadonlyMap<string, readonly StageEntry[]>;
  /** The paths at which `tree` differs from our side. */
  readonly rewritten: readonly string[];
  readonly report: DetailedReport;
  /** The paths at which the engine's result replaces Git's. */
  readonly decided: ReadonlySet<string>;
  /** The paths of which the merge has something to say. Undefined stands for all. */
  readonly concerned: ReadonlySet<string> | undefined;
  /** Git's own merge is clean and has this very tree, and no name in it is in doubt. */
  readonly isGitsResult: boolean;
  readonly byGit: { readonly tree: string; readonly stops: boolean };
  readonly config: Config;
  /** What merge drivers printed. */
  readonly driverOutput: string;
}

export interface PlanOptions {
  readonly settings: (config: Config) => EngineSettings;
  readonly observer?: Observer;
  readonly byGit?: GitMergeOptions;
  /** Called with the size of the text, before the engine runs. */
  readonly onLoaded?: (bytes: number) => Promise<void>;
  /** Runs each of the engine's steps, which may take long and never yield. */
  readonly runStep?: <T>(step: () => T) => T;
  /** Each conflict is to name the commits behind it. */
  readonly namesCommits?: boolean;
  /** Paths that must stay as they are, with the reason. */
  readonly frozen?: ReadonlyMap<string, Freeze>;
  /** Gives documents that several merges share. */
  readonly documents?: () => Documents;
  readonly findsSquashes?: (config: Config) => boolean;
  /** In a rebase, those of its commits that its new base has already. */
  readonly squashedCommits?: () => Promise<ReadonlyMap<string, Squash>>;
  /** Whether a warning is yet to be given. The key stays the same when lines move. */
  readonly isNews?: (key: string) => boolean;
}

/** A fault in the engine must not stop a rebase half-way, nor pass for a conflict: Git's own result stands. */
async function runEngine(git: Git, inputs: MergeInputs, options: PlanOptions): Promise<EngineResult> {
  const { request, config } = inputs;
  const { observer, runStep } = options;
  const settings = options.settings(config);
  const markers = { ...DEFAULT_MARKERS, style: conflictStyleOf(config), labels: request.labels };
  try {
    observer?.phase?.("Reading files");
    await options.onLoaded?.(sum([...inputs.contents.blobs.values()], (blob) => blob.length));
    const documents = options.documents?.() ?? new Documents(installedGrammars);
    const { files, shortfalls } = await loadFiles(
      inputs,
      options.frozen ?? new Map(),
      settings.names !== "off",
      documents,
    );

    const unchanged = new UnchangedFilesInGit(git, inputs.commits.ours, pathsOf(files), config);
    const merge = mergeFiles(files, unchanged, {
      settings,
      markers,
      documents,
      observer,
      stopsGit: inputs.changes.lineMerge.stages.size > 0,
    });
    const { results, account } = await unchanged.feed(merge, runStep);
    const count = unchanged.unreadable.size;
    const unchecked: Shortfall[] = count > 0 ? [{ kind: "needed-files-absent", count }] : [];
    return { results, account: { ...account, shortfalls: [...shortfalls, ...unchecked, ...account.shortfalls] } };
  } catch (error) {
    if (error instanceof GitFailure) throw error;
    return resultOfFailure(error, observer);
  }
}

/** Where the engine's result would lose something that Git's holds, Git's stands: first for those files, then for all. */
async function runEngineChecked(git: Git, inputs: MergeInputs, options: PlanOptions): Promise<EngineResult> {
  const { favoured, ignoredSpace } = options.settings(inputs.config);
  const result = await runEngine(git, inputs, options);
  // These options ask for changes to be dropped.
  const losing = favoured || ignoredSpace ? [] : await pathsLosingWork(git, inputs, result);
  if (losing.length === 0) return result;
  const frozen = new Map<string, Freeze>([
    ...losing.map((path) => [path, "left-to-git"] as const),
    ...(options.frozen ?? []),
  ]);
  const retried = await runEngine(git, inputs, { ...options, frozen });
  const { results, account } = (await pathsLosingWork(git, inputs, retried)).length === 0 ? retried : NOTHING_DECIDED;
  return {
    results,
    account: { ...account, shortfalls: [...account.shortfalls, { kind: "change-lost", paths: losing }] },
  };
}

/** A change of mode cannot follow text into another file, so it keeps a deleted file in conflict. */
function strandsMode({ changed }: ChangedPaths, path: string): boolean {
  const file = changed.get(path);
  return SIDES.some((side) => file?.[side] && file[side].mode !== file.base?.mode);
}

/** Git is asked for the sides' names only if there is something to say of them. */
async function told(git: Git, request: MergeRequest, account: Account): Promise<DetailedReport> {
  const isSilent = account.conflicts.length + account.doubts.length + account.shortfalls.length === 0;
  return reportOf(account, isSilent ? { names: request.labels } : await voiceOf(git, request));
}

const withOnlyNews = (account: Account, { isNews = () => true }: PlanOptions): Account => ({
  ...account,
  doubts: account.doubts.filter(({ finding, place }) => isNews(JSON.stringify([finding, place.path]))),
  shortfalls: account.shortfalls.filter((shortfall) => isNews(JSON.stringify(shortfall))),
});

const outcomeByGit = ({ changes: { lineMerge } }: MergeInputs): Plan["byGit"] => ({
  tree: lineMerge.tree,
  // A conflict over a whole folder may leave no stages.
  stops: lineMerge.stages.size > 0 || lineMerge.messages.some(({ kind }) => kind.startsWith("CONFLICT")),
});

async function planWithEngine(git: Git, inputs: MergeInputs, options: PlanOptions): Promise<Plan> {
  const { changes, config, relabeller } = inputs;
  const { results, account } = await runEngineChecked(git, inputs, options);
  options.observer?.phase?.("Writing the result");
  const { favoured } = options.settings(config);
  const batch = new ObjectBatch();
  const entries = new Map<string, TreeEntry | undefined>();
  const stages = new Map<string, readonly StageEntry[]>();
  const mended = new Map<string, TreeEntry>();
  for (const [{ path, isRelocated }, result] of results) {
    if (!result.bytes && strandsMode(changes, path)) continue;
    const mode = mergedModeOf(changes, path, favoured);
    entries.set(path, result.bytes && { mode, id: batch.blob(result.bytes) });
    const ownMode = (stage: number): string =>
      changes.lineMerge.stages.get(path)?.find((entry) => entry.stage === stage)?.mode ?? mode;
    const rows = VERSIONS.flatMap((version, at) =>
      result.stages?.[version] ? { mode: ownMode(at + 1), id: batch.blob(result.stages[version]), stage: at + 1 } : [],
    );
    if (rows.length > 0) stages.set(path, rows);
    // Whether a new file belongs in the folder that the other side moved is still the user's to say.
    else if (isRelocated) mended.set(path, entries.get(path) as TreeEntry);
  }

  const decided = new Set(entries.keys());
  const settled = new Set([...decided].filter((path) => !mended.has(path)));
  const left = await relabeller.conflictsLeft(git, inputs, settled, batch, favoured);
  for (const [path, entry] of left.entries) entries.set(path, entry);
  for (const [path, rows] of left.stages)
    stages.set(
      path,
      rows.map((row) => ({ ...row, ...mended.get(path) })),
    );
  const complete = { ...account, conflicts: [...account.conflicts, ...left.conflicts] };
  const worded = await told(git, inputs.request, withOnlyNews(complete, options));
  const whole = {
    byGit: outcomeByGit(inputs),
    decided,
    concerned: concernsOf(
      changes,
      complete,
      [...results.keys()].flatMap(({ path, paths }) => [path, ...Object.values(paths)]),
    ),
    config,
    driverOutput: changes.lineMerge.driverOutput,
    report: options.namesCommits ? await withCommits(git, inputs, worded) : worded,
  };
  const isGitsResult = (tree: string): boolean =>
    tree === changes.lineMerge.tree && changes.lineMerge.stages.size === 0 && !account.hasDoubtedNames;
  if (entries.size === 0) {
    const { tree } = changes.lineMerge;
    return { ...whole, tree, isGitsResult: isGitsResult(tree), stages, rewritten: pathsToWrite(changes, entries) };
  }
  const tree = batch.tree(changes.lineMerge.tree, entries);
  const idOf = await batch.write(git);
  const stored = <T extends TreeEntry>(entry: T): T => ({ ...entry, id: idOf(entry.id) });
  return {
    ...whole,
    tree: idOf(tree),
    isGitsResult: isGitsResult(idOf(tree)),
    stages: new Map([...stages].map(([path, rows]) => [path, rows.map(stored)])),
    rewritten: pathsToWrite(changes, new Map([...entries].map(([path, entry]) => [path, entry && stored(entry)]))),
  };
}

async function squashesFor(git: Git, inputs: MergeInputs, options: PlanOptions): Promise<Squash[]> {
  const { request, config } = inputs;
  if (!options.findsSquashes?.(config) || request.bases.length !== 1) return [];
  if (request.isTrueMerge) return findSquashes(git, inputs);
  return [(await options.squashedCommits?.())?.get(request.remote) ?? []].flat();
}

/** Work that the other side has already is no change. */
export async function planOn(git: Git, inputs: MergeInputs, options: PlanOptions): Promise<Plan> {
  const squashes = await squashesFor(git, inputs, options);
  const last = squashes.at(-1);
  if (!last) return planWithEngine(git, inputs, options);

  const plan = await planWithEngine(git, await afterSquash(git, inputs, last, options.byGit), options);
  const { tree, stages } = inputs.changes.lineMerge;
  const differing = await changesBetween(git, tree, plan.tree);
  const isGitsResult = plan.isGitsResult && differing.size === 0 && stages.size === 0;
  // Where it makes no difference, it is not worth a line.
  if (isGitsResult && inputs.request.isTrueMerge) return plan;
  const decided = new Set([...plan.decided, ...differing.keys(), ...stages.keys()]);
  return {
    ...plan,
    byGit: outcomeByGit(inputs),
    decided,
    isGitsResult: isGitsResult || !inputs.request.isTrueMerge,
    report: { ...plan.report, squashes },
  };
}

export async function planMerge(git: Git, request: MergeRequest, options: PlanOptions): Promise<Plan> {
  const { byGit = {} } = options;
  options.observer?.phase?.("Merging by lines");
  // With several bases Git merges those first, and their renames cannot be counted here.
  if (request.bases.length > 1) return planOn(git, await loadMergeInputs(git, request, byGit), options);
  const inputs = await loadMergeInputs(git, request, { ...byGit, config: [...(byGit.config ?? []), QUICK_SEARCH] });
  const search = renameSearchOf(inputs);
  const plan = search === "needed" ? undefined : await planOn(git, inputs, options);
  if (plan && (search === "complete" || plan.report.conflicts.length === 0))
    return { ...plan, driverOutput: withoutLimitWarning(plan.driverOutput) };
  options.observer?.phase?.("Finding renamed files");
  return planOn(git, await mergedAgain(git, inputs, byGit), options);
}
