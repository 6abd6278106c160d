/** Redoes the step on which Git stopped, with moves followed. Whatever the user has touched since stays as it is. */
import { type DetailedConflict, type DetailedReport, EMPTY_REPORT, wholeFileConflict } from "../report/report.js";
import type { Sides } from "../text/sides.js";
import { forcePaths, stageConflicts } from "./checkout.js";
import { type Groundwork, layGroundwork } from "./groundwork.js";
import { changesBetween } from "./objects.js";
import { type PlanOptions, planOn } from "./plan.js";
import { checkUnlocked, type Repository } from "./repository.js";
import { GitFailure } from "./run.js";
import { type StoppedStep, stoppedStep } from "./stopped-step.js";
import { type Index, isIndexedAsGitLeftIt, readIndex, touchedPaths } from "./touched.js";
import { allOrNothing } from "./transaction.js";

export interface Resolution {
  readonly command: StoppedStep["command"];
  readonly labels: Sides<string>;
  /** Its conflicts are all that remain in the index. */
  readonly report: DetailedReport;
  /** Writes it, or else leaves everything as it was. Absent if there was no conflict to begin with. */
  readonly apply?: () => Promise<void>;
}

const TOUCHED = "that file has been changed since the conflict, and is not overwritten";

/** Of the merges that Git may have been making, the one that accounts for most of the conflicts. */
function likeliest(groundworks: readonly Groundwork[], index: Index, unmerged: readonly string[]): Groundwork {
  const agreement = ({ survey }: Groundwork): number =>
    unmerged.filter((name) => isIndexedAsGitLeftIt(index, survey, name)).length;
  const [best, runnerUp] = groundworks.toSorted((a, b) => agreement(b) - agreement(a));
  if (runnerUp && agreement(runnerUp) === agreement(best))
    throw new GitFailure("cannot tell which parent of this merge commit was used");
  return best;
}

/** Files whose only move is barred by a touched file. Leaving them as Git wrote them lets a later run try again. */
function waitingOnTouched({ moves, conflicts }: DetailedReport, { survey }: Groundwork): Map<string, string> {
  const inMoves = new Set(moves.flatMap(({ from, to }) => [from.path, to.path]));
  const keptItsName = (path: string): boolean => survey.changed.get(path)?.base !== undefined;
  return new Map(
    conflicts
      .filter(({ path, reason }) => reason.includes(TOUCHED) && survey.lineMerge.stages.has(path))
      .filter(({ path }) => keptItsName(path) && !inMoves.has(path))
      .map(({ path, reason }) => [path, reason]),
  );
}

/** Gives every path that stays unmerged a reason: the plan's own, unless the file is `spared` from the plan. */
function conflictsAt(
  remaining: ReadonlySet<string>,
  planned: readonly DetailedConflict[],
  spared: ReadonlyMap<string, string>,
): DetailedConflict[] {
  const explained = planned.filter(({ path }) => remaining.has(path) && !spared.has(path));
  const explainedPaths = new Set(explained.map(({ path }) => path));
  const others = [...remaining].filter((path) => !explainedPaths.has(path));
  return [...explained, ...others.map((path) => wholeFileConflict(path, spared.get(path) ?? "left as Git made it"))];
}

export async function planResolution(repository: Repository, options: PlanOptions): Promise<Resolution> {
  const { git, gitDirectory } = repository;
  checkUnlocked(repository);
  const [{ command, candidates }, index] = await Promise.all([stoppedStep(repository), readIndex(git)]);
  const unmerged = [...index].filter(([, entries]) => entries[0].stage > 0).map(([name]) => name);
  // A rebase also stops to edit a commit that is already applied, which must not be applied again.
  if (unmerged.length === 0) return { command, labels: candidates[0].labels, report: EMPTY_REPORT };

  const groundworks: Groundwork[] = [];
  options.observer?.phase?.("Merging by lines");
  for (const request of candidates) groundworks.push(await layGroundwork(git, request, options.gitConfig));
  const groundwork = likeliest(groundworks, index, unmerged);
  const { survey, config, request } = groundwork;
  const touched = await touchedPaths(git, survey, config, index);
  const frozen = new Map([...touched].map((name) => [name, TOUCHED]));
  const plan = await planOn(git, groundwork, { ...options, frozen });

  const spared = waitingOnTouched(plan.report, groundwork);
  for (const name of touched) spared.set(name, "changed since the conflict, so it was left as it is");
  const changes = await changesBetween(git, survey.lineMerge.tree, plan.tree);
  const decided = [...plan.decided].filter((name) => !spared.has(name));
  const entries = new Map(
    decided.map((name) => [name, changes.has(name) ? changes.get(name)?.after : survey.merged(name)]),
  );
  const stages = new Map([...plan.stages].filter(([name]) => entries.has(name)));
  const remaining = new Set([...unmerged.filter((name) => !entries.has(name)), ...stages.keys()]);
  const apply = (): Promise<void> =>
    allOrNothing(git, gitDirectory, decided, async () => {
      await forcePaths(git, entries, plan.tree.length);
      await stageConflicts(git, stages);
    });
  const conflicts = conflictsAt(remaining, plan.report.conflicts, spared);
  const settled = plan.report.settled.filter(({ path }) => !spared.has(path));
  return { command, labels: request.labels, report: { ...plan.report, conflicts, settled }, apply };
}
