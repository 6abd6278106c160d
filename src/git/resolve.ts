/** Redoes the step on which Git stopped, with moves followed. Whatever the user has touched since stays as it is. */

import { sidelessConflict, wholeFileConflict } from "../report/account.js";
import { type DetailedConflict, type DetailedReport, EMPTY_REPORT } from "../report/report.js";
import type { Sides } from "../text/sides.js";
import type { MergeInputs } from "./load/merge-inputs.js";
import { type Index, modifiedPaths, readIndex, unmergedIn } from "./load/modified-paths.js";
import { nothingToResolve, type StoppedStep, stoppedStep } from "./load/stopped-step.js";
import { type PlanOptions, planOn } from "./plan.js";
import { checkUnlocked, type Repository } from "./repository.js";
import type { Git } from "./run.js";
import { squashedCommits } from "./sequence/squashed-commits.js";
import { byGit, earlierPlan, likeliest, writtenBy } from "./stop/likeliest.js";
import { notesOf, writeNotes } from "./stop/notes.js";
import { stopIn, voiceAt } from "./stop/stop.js";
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

/** The files that the user has worked on. An earlier run's do not count. */
async function touchedPaths(git: Git, inputs: MergeInputs, index: Index, options: PlanOptions): Promise<Set<string>> {
  const { changes, config } = inputs;
  const touched = await modifiedPaths(git, [...changes.changed.keys()], byGit(inputs), config, index);
  if (touched.size === 0) return touched;
  const earlier = await earlierPlan(git, inputs, options);
  const byUser = await modifiedPaths(git, [...touched], await writtenBy(git, inputs.changes, earlier), config, index);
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

export async function planResolution(repository: Repository, given: PlanOptions): Promise<Resolution> {
  const { git, gitDirectory } = repository;
  checkUnlocked(repository);
  const index = await readIndex(git);
  const step = await stoppedStep(repository, index);
  const { command, candidates } = step;
  const options =
    command === "rebase" ? { ...given, squashedCommits: () => squashedCommits(git, gitDirectory) } : given;
  const unmerged = unmergedIn(index);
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
  const { merged } = await writtenBy(git, inputs.changes, plan);
  const decided = [...plan.decided].filter((name) => !spared.has(name));
  const entries = new Map(decided.map((name) => [name, merged(name)]));
  const stages = new Map([...plan.stages].filter(([name]) => entries.has(name)));
  const remaining = new Set([...unmerged.filter((name) => !entries.has(name)), ...stages.keys()]);

  const conflicts = conflictsAt(remaining, plan.report.conflicts, spared);
  const suggestions = plan.report.suggestions.filter(({ path }) => !spared.has(path));
  const settled = plan.report.settled.filter(({ path }) => !spared.has(path));
  const report = { ...plan.report, conflicts, settled, suggestions };
  const apply = async (): Promise<void> => {
    await allOrNothing(git, gitDirectory, decided, async () => {
      await forcePaths(git, entries, plan.tree.length);
      await stageConflicts(git, stages);
      await recordAutoMerge(git, plan.tree);
    });
    const stop = await stopIn(repository);
    const explained = { ...report, conflicts: conflicts.filter((conflict) => !spared.has(conflict.path)) };
    writeNotes(gitDirectory, stop, notesOf(explained, plan.stages, await voiceAt(repository, stop), git.directory));
  };
  return { command, stash, labels: request.labels, report, apply };
}
