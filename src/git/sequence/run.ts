/** The commits that a rebase or a run of cherry-picks applies next, as far as each is the child of the one before. */

import type { MergeRequest } from "../load/request.js";
import { logOf } from "../log.js";
import type { Git } from "../run.js";
import type { SequenceStep } from "./step.js";

export interface Replayed {
  readonly id: string;
  readonly parent: string;
  readonly trees: { readonly own: string; readonly parent: string };
  readonly paths: readonly string[];
  /** How many lines the to-do list has while this one is applied. */
  readonly linesLeft: number;
}

/** A longer run is taken in parts, each with a merge of its own. */
const MAX_PICKS = 500;

const APPLIES_A_COMMIT = /^(?:p|pick|r|reword|e|edit|s|squash|f|fixup)$/;
/** These leave the commits as they are. If one does not, the next step sees that its head is another. */
const IS_ASIDE = /^(?:x|exec|b|break|u|update-ref|l|label|noop)$/;

function commitsIn({ later, toDoLength }: SequenceStep): { name: string; linesLeft: number }[] {
  const commits = [];
  for (const [at, line] of later.entries()) {
    const [command, name] = line.split(/\s+/).filter((word) => !word.startsWith("-"));
    if (APPLIES_A_COMMIT.test(command) && /^[0-9a-f]+$/.test(name))
      commits.push({ name, linesLeft: toDoLength - at - 1 });
    else if (!IS_ASIDE.test(command)) break;
  }
  return commits;
}

/** It begins with the step that is being made, and is empty if that is no plain pick. */
export async function runFrom(git: Git, { remote, bases }: MergeRequest, step: SequenceStep): Promise<Replayed[]> {
  const listed = [{ name: remote, linesLeft: step.toDoLength }, ...commitsIn(step)].slice(0, MAX_PICKS);
  if (listed.length < 2 || bases.length !== 1) return [];
  const [logged, baseTree] = await Promise.all([
    logOf(git, ["--no-walk=unsorted", ...listed.map(({ name }) => name)]),
    git.line(["rev-parse", `${bases[0]}^{tree}`]),
  ]);
  const run: Replayed[] = [];
  for (const [at, { id, tree, parents, changes }] of logged.entries()) {
    const last = run.at(-1);
    if (!id.startsWith(listed[at].name) || parents.length !== 1 || parents[0] !== (last?.id ?? bases[0])) break;
    const trees = { own: tree, parent: last?.trees.own ?? baseTree };
    run.push({ id, parent: parents[0], trees, paths: [...changes.keys()], linesLeft: listed[at].linesLeft });
  }
  return run;
}
