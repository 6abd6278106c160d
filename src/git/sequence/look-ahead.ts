/**
 * Has a rebase pay once. One merge of all the commits that remain says which files need the engine. Each step that
 * Git finishes and that touches none of them is then worked out ahead, and `libexec/git-merge-kinetic` applies it
 * without starting Node.
 *
 * All of that holds only for the to-do list and the trees that it was worked out for. Any other starts it anew.
 */

import type { Squash } from "../../report/report.js";
import { EMPTY_REPORT } from "../../report/report.js";
import { fileNameOf } from "../../syntax/modules/rules.js";
import type { Config } from "../config.js";
import { readConfig } from "../config.js";
import { mergeByGit } from "../load/merge-tree.js";
import type { MergeRequest } from "../load/request.js";
import { changesBetween, graftOnBase } from "../objects.js";
import type { Plan, PlanOptions } from "../plan.js";
import { planMerge } from "../plan.js";
import type { Git } from "../run.js";
import type { Replayed } from "./run.js";
import { runFrom } from "./run.js";
import type { SequenceStep } from "./step.js";

/** What the merge of a whole run found. */
interface Outlook {
  /** The last commit of the run. */
  readonly tip: string;
  /** The files of which it had something to say. Null stands for all. */
  readonly concerned: readonly string[] | null;
  /** The step at which the work ahead ended, and the tree that it is to start from. */
  readonly next?: { readonly id: string; readonly head: string };
}

interface Prepared {
  readonly step: Replayed;
  readonly head: string;
  readonly tree: string;
}

const isAttributes = (path: string): boolean => fileNameOf(path) === ".gitattributes";

export class LookAhead {
  private outlook: Outlook | undefined;

  constructor(
    private readonly git: Git,
    private readonly step: SequenceStep,
    private readonly options: PlanOptions,
  ) {}

  /** This step's plan, with the steps after it prepared. */
  async plan(request: MergeRequest): Promise<Plan> {
    const { git, options, step } = this;
    step.memory.writeText("steps", "");
    const [run, head, config] = await Promise.all([
      runFrom(git, request, step),
      git.line(["rev-parse", `${request.head}^{tree}`]),
      readConfig(git),
    ]);
    if (run.length < 2) return planMerge(git, request, options);
    const known = step.memory.read<Outlook>("outlook");
    if (known?.tip === run.at(-1)?.id && known?.next?.id === request.remote && known.next.head === head)
      this.outlook = known;
    const squashed = options.findsSquashes?.(config) ? await options.squashedCommits?.() : undefined;

    const tree = squashed?.has(request.remote) ? undefined : await this.plainResult(run, head, request);
    const plan =
      tree === undefined ? await planMerge(git, request, options) : await gitsOwnPlan(git, head, tree, config);
    if (plan.report.conflicts.length === 0) await this.prepare(run, plan.tree, request, squashed);
    return plan;
  }

  /** Git's result for the first step of a run, if that step has no need of the engine. */
  private async plainResult(
    run: readonly Replayed[],
    head: string,
    request: MergeRequest,
  ): Promise<string | undefined> {
    const [{ trees, paths }] = run;
    const isConcerned = ({ concerned }: Outlook): boolean =>
      concerned === null || paths.some((path) => concerned.includes(path));
    if (this.outlook ? isConcerned(this.outlook) : run.length < 2) return undefined;
    const { ours, theirs } = await graftOnBase(this.git, { base: trees.parent, ours: head, theirs: trees.own });
    const { tree, messages, driverOutput } = await mergeByGit(this.git, ours, theirs, this.options.byGit);
    if (driverOutput !== "" || messages.some(({ kind }) => kind !== "Auto-merging")) return undefined;
    this.outlook ??= await this.outlookFor(run, head, request);
    return isConcerned(this.outlook) ? undefined : tree;
  }

  private async outlookFor(run: readonly Replayed[], head: string, request: MergeRequest): Promise<Outlook> {
    const tip = run[run.length - 1].id;
    const whole = { ...request, bases: [run[0].parent], head, remote: tip };
    const settings: PlanOptions["settings"] = (config) => ({ ...this.options.settings(config), accepts: false });
    const plan = await planMerge(this.git, whole, {
      ...this.options,
      settings,
      namesCommits: false,
      isNews: undefined,
      findsSquashes: undefined,
    });
    return { tip, concerned: plan.concerned ? [...plan.concerned] : null };
  }

  private async prepare(
    run: readonly Replayed[],
    start: string,
    request: MergeRequest,
    squashed: ReadonlyMap<string, Squash> | undefined,
  ): Promise<void> {
    const prepared: Prepared[] = [];
    let head = start;
    for (const [at, step] of run.slice(1).entries()) {
      const isTold = squashed?.has(step.id) && squashed.get(step.id)?.upTo === squashed.get(request.remote)?.upTo;
      // Git merges under the attributes of the working tree, which an earlier step may change.
      const isKnowable = !squashed?.has(step.id) && !run[at].paths.some(isAttributes);
      const tree = isTold ? head : isKnowable ? await this.plainResult(run.slice(at + 1), head, request) : undefined;
      if (tree === undefined) break;
      prepared.push({ step, head, tree });
      head = tree;
    }
    const next = run[prepared.length + 1];
    this.step.memory.write("outlook", { ...this.outlook, next: this.outlook && next && { id: next.id, head } });
    const rows = prepared.map(({ step, head: from, tree }) =>
      [step.id, step.parent, step.linesLeft, from, tree].join(" "),
    );
    this.step.memory.writeText("steps", [this.step.later.map(startOfLine).join(""), ...rows, ""].join("\n"));
  }
}

/** As the script reads a line of the to-do list: its first two words. */
function startOfLine(line: string): string {
  const [command, argument = ""] = line.split(/[ \t]+/);
  return `${command}:${argument}:`;
}

async function gitsOwnPlan(git: Git, head: string, tree: string, config: Config): Promise<Plan> {
  const rewritten = [...(await changesBetween(git, head, tree)).keys()];
  const nothing = { stages: new Map(), decided: new Set<string>(), concerned: new Set<string>() };
  return {
    ...nothing,
    byGit: { tree, stops: false },
    tree,
    rewritten,
    config,
    report: EMPTY_REPORT,
    isGitsResult: true,
    driverOutput: "",
  };
}
