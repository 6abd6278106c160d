/** Redoes the step on which Git stopped, with moves followed. Whatever the user has touched since stays as it is. */
import { sidelessConflict, wholeFileConflict } from "../report/account.js";
import { type DetailedConflict, type DetailedReport, EMPTY_REPORT } from "../report/report.js";
import type { Sides } from "../text/sides.js";
import { loadMergeInputs, type MergeInputs } from "./load/merge-inputs.js";
import { type Index, isIndexedAs, modifiedPaths, readIndex, type Written } from "./load/modified-paths.js";
import { nothingToResolve, type StoppedStep, stoppedStep } from "./load/stopped-step.js";
import { changesBetween } from "./objects.js";
import { type Plan, type PlanOptions, planOn } from "./plan.js";
import { checkUnlocked, type Repository } from "./repository.js";
import { type Git, GitFailure } from "./run.js";
import { forcePaths, recordAutoMerge, stageConflicts, stagedPaths } from "./write/checkout.js";
import { allOrNothing } from "./write/transaction.js";

export interface Resolution {
  readonly command: StoppedStep["command"];
  /** The stash that was applied, if that is certain. */
  readonly stash?: string;
  readonly labels: Sides<string>;
  /** Its conflicts are all that remain in the index. */
  readonly report: DetailedReport;
  /** Writes it, or else leaves everything as it was. Absent if there was no conflict to begin with. */
  readonly apply?: () => Promise<void>;
}

const byGit = ({ changes }: MergeInputs): Written => ({ merged: changes.merged, stages: changes.lineMerge.stages });

async function byPlan(git: Git, { changes }: MergeInputs, plan: Plan): Promise<Written> {
  const differences = await changesBetween(git, changes.lineMerge.tree, plan.tree);
  return {
    stages: plan.stages,
    merged: (name) => (differences.has(name) ? differences.get(name)?.after : changes.merged(name)),
  };
}

/** What a run that left conflicts may have written. */
const earlierPlan = (git: Git, inputs: MergeInputs, options: PlanOptions): Promise<Plan> =>
  planOn(git, inputs, {
    ...options,
    namesCommits: false,
    settings: (config) => ({ ...options.settings(config), favoured: undefined, accepts: false }),
  });

/** Of the merges that Git may have been making, the one that accounts for most of the conflicts, and then of the rest. */
async function likeliest(
  git: Git,
  { command, candidates }: StoppedStep,
  index: Index,
  unmerged: readonly string[],
  options: PlanOptions,
): Promise<{ inputs: MergeInputs; stash?: string }> {
  const agreement = (written: Written): number => unmerged.filter((name) => isIndexedAs(index, written, name)).length;
  const scored: { inputs: MergeInputs; stash?: string; score: number; strays: number }[] = [];
  for (const request of candidates) {
    const inputs = await loadMergeInputs(git, request, options.byGit);
    if (candidates.length === 1 && command !== "stash") return { inputs };
    // After an earlier run the conflicts are ours, and no longer Git's.
    const written =
      agreement(byGit(inputs)) > 0 ? byGit(inputs) : await byPlan(git, inputs, await earlierPlan(git, inputs, options));
    const strays = [...inputs.changes.changed.keys()].filter((name) => !isIndexedAs(index, written, name)).length;
    scored.push({ inputs, stash: request.stash, score: agreement(written), strays });
  }
  const [best, ...rest] = scored.sort((a, b) => b.score - a.score || a.strays - b.strays);
  const rivals = rest.filter(({ score }) => score === best.score);
  if (command !== "stash" && rivals.length > 0)
    throw new GitFailure("cannot tell which parent of this merge commit was used");
  if (best.score === 0 && command === "stash") throw nothingToResolve();
  // Dropping the wrong stash loses work, so one is named only if no other fits as well.
  const isSure = rivals.every(({ stash, strays }) => stash === best.stash || (best.strays === 0 && strays > 0));
  return { inputs: best.inputs, stash: isSure ? best.stash : undefined };
}

/** The files that the user has worked on. An earlier run's do not count. */
async function touchedPaths(git: Git, inputs: MergeInputs, index: Index, options: PlanOptions): Promise<Set<string>> {
  const { changes, config } = inputs;
  const touched = await modifiedPaths(git, [...changes.changed.keys()], byGit(inputs), config, index);
  if (touched.size === 0) return touched;
  const earlier = await earlierPlan(git, inputs, options);
  const byUser = await modifiedPaths(git, [...touched], await byPlan(git, inputs, earlier), config, index);
  // The files of a move go together, or else an edit could be made twice or not at all.
  const isInMove = earlier.report.moves.some(({ from, to }) => byUser.has(from.path) || byUser.has(to.path));
  return isInMove ? touched : byUser;
}

/** Files whose only move is barred by a touched file. Leaving them as Git wrote them lets a later run try again. */
function waitingOnTouched(
  { moves, conflicts }: DetailedReport,
  { changes }: MergeInputs,
): Map<string, DetailedConflict> {
  const inMoves = new Set(moves.flatMap(({ from, to }) => [from.path, to.path]));
  const keptItsName = (path: string): boolean => changes.changed.get(path)?.base !== undefined;
  return new Map(
    conflicts
      .filter(({ finding }) => finding.kind === "cannot-follow" && finding.obstacle === "touched")
      .filter(({ path }) => changes.lineMerge.stages.has(path))
      .filter(({ path }) => keptItsName(path) && !inMoves.has(path))
      .map(({ path, finding, reason }) => [path, { ...wholeFileConflict(path, finding), reason }]),
  );
}

/** Gives every path that stays unmerged a reason: the plan's own, unless the file is `spared` from the plan. */
function conflictsAt(
  remaining: ReadonlySet<string>,
  planned: readonly DetailedConflict[],
  spared: ReadonlyMap<string, DetailedConflict>,
): DetailedConflict[] {
  const explained = planned.filter(({ path }) => remaining.has(path) && !spared.has(path));
  const explainedPaths = new Set(explained.map(({ path }) => path));
  const others = [...remaining].filter((path) => !explainedPaths.has(path));
  return [...explained, ...others.map((path) => spared.get(path) ?? sidelessConflict(path, "left-to-git"))];
}

export async function planResolution(repository: Repository, options: PlanOptions): Promise<Resolution> {
  const { git, gitDirectory } = repository;
  checkUnlocked(repository);
  const index = await readIndex(git);
  const step = await stoppedStep(repository, index);
  const { command, candidates } = step;
  const unmerged = [...index].filter(([, entries]) => entries[0].stage > 0).map(([name]) => name);
  if (command === "stash" && unmerged.length === 0 && (await stagedPaths(git, "HEAD")).length === 0)
    throw nothingToResolve();
  // A rebase also stops to edit a commit that is already applied, which must not be applied again.
  if (unmerged.length === 0) return { command, labels: candidates[0].labels, report: EMPTY_REPORT };

  options.observer?.phase?.("Merging by lines");
  const { inputs, stash } = await likeliest(git, step, index, unmerged, options);
  const { request } = inputs;
  const touched = await touchedPaths(git, inputs, index, options);
  const frozen = new Map([...touched].map((name) => [name, "touched" as const]));
  const plan = await planOn(git, inputs, { ...options, frozen });

  const spared = waitingOnTouched(plan.report, inputs);
  for (const name of touched) spared.set(name, sidelessConflict(name, "touched"));
  const { merged } = await byPlan(git, inputs, plan);
  const decided = [...plan.decided].filter((name) => !spared.has(name));
  const entries = new Map(decided.map((name) => [name, merged(name)]));
  const stages = new Map([...plan.stages].filter(([name]) => entries.has(name)));
  const remaining = new Set([...unmerged.filter((name) => !entries.has(name)), ...stages.keys()]);
  const apply = (): Promise<void> =>
    allOrNothing(git, gitDirectory, decided, async () => {
      await forcePaths(git, entries, plan.tree.length);
      await stageConflicts(git, stages);
      await recordAutoMerge(git, plan.tree);
    });
  const conflicts = conflictsAt(remaining, plan.report.conflicts, spared);
  const suggestions = plan.report.suggestions.filter(({ path }) => !spared.has(path));
  const settled = plan.report.settled.filter(({ path }) => !spared.has(path));
  return { command, stash, labels: request.labels, report: { ...plan.report, conflicts, settled, suggestions }, apply };
}
