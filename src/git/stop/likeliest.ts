/** Tells which merge left the conflicts in the index, where Git does not record that. */

import type { ChangedPaths } from "../load/changed-paths.js";
import type { MergeInputs } from "../load/merge-inputs.js";
import { loadMergeInputs } from "../load/merge-inputs.js";
import type { Index, Written } from "../load/modified-paths.js";
import { isIndexedAs } from "../load/modified-paths.js";
import type { StoppedStep } from "../load/stopped-step.js";
import { nothingToResolve } from "../load/stopped-step.js";
import { changesBetween } from "../objects.js";
import type { Plan, PlanOptions } from "../plan.js";
import { planOn } from "../plan.js";
import type { Git } from "../run.js";
import { GitFailure } from "../run.js";

export const byGit = ({ changes }: MergeInputs): Written => ({
  merged: changes.merged,
  stages: changes.lineMerge.stages,
});

export async function writtenBy(git: Git, changes: ChangedPaths, plan: Plan): Promise<Written> {
  const differences = await changesBetween(git, changes.lineMerge.tree, plan.tree);
  return {
    stages: plan.stages,
    merged: (name) => (differences.has(name) ? differences.get(name)?.after : changes.merged(name)),
  };
}

/** What a run that left conflicts may have written. */
export const earlierPlan = (git: Git, inputs: MergeInputs, options: PlanOptions): Promise<Plan> =>
  planOn(git, inputs, {
    ...options,
    namesCommits: false,
    settings: (config) => ({ ...options.settings(config), favoured: undefined, accepts: false }),
  });

/** Of the merges that Git may have been making, the one that accounts for most of the conflicts, and then of the rest. */
export async function likeliest(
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
      agreement(byGit(inputs)) > 0
        ? byGit(inputs)
        : await writtenBy(git, inputs.changes, await earlierPlan(git, inputs, options));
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
