/** Merges each branch into a target, and then each pair of those that merge alone. It writes only unreferenced objects. */

import type { Footprint } from "../../engine/footprint.js";
import { footprintOf, mayCollide, writtenIn } from "../../engine/footprint.js";
import type { FileInput } from "../../engine/open-files.js";
import { openFiles } from "../../engine/open-files.js";
import { installedGrammars } from "../../grammars/installed.js";
import type { Forecast, MergeVerdict, Prediction } from "../../report/forecast.js";
import { landingOrder } from "../../report/landing-order.js";
import { EMPTY_REPORT } from "../../report/report.js";
import { Documents } from "../../syntax/documents.js";
import { quoted } from "../../text/byte-names.js";
import { sidesOf } from "../../text/sides.js";
import { readConfig } from "../config.js";
import { readChangedBlobs } from "../load/blobs.js";
import { type ChangedPath, changedPathsOf } from "../load/changed-paths.js";
import { mergeByGit } from "../load/merge-tree.js";
import { mergeBasesOf, mergeLabels, sharedHistoryOf } from "../load/request.js";
import { changesBetween, commitOf } from "../objects.js";
import type { Plan, PlanOptions } from "../plan.js";
import { planMerge } from "../plan.js";
import type { Git } from "../run.js";
import { GitFailure, GitKilled } from "../run.js";
import type { Branch } from "./branches.js";

/** While one merge waits for Git, another has the processor. */
const MERGES_AT_ONCE = 3;
/** The documents of this much text take some 200 MiB. Beyond it they are dropped, and made again as they are needed. */
const MAX_SHARED_CHARACTERS = 6_000_000;

/** A branch that merges alone, and the target once it has landed. */
interface Landed extends Branch {
  readonly landing: string;
  readonly isGitsResult: boolean;
}

export interface ForecastOptions extends PlanOptions {
  readonly onProgress?: (what: string, done: number, total: number) => void;
}

function verdictOf({ report, tree, byGit }: Plan): MergeVerdict {
  const stops = report.conflicts.length > 0;
  if (byGit.stops) return stops ? "conflicts" : "settles";
  return stops || tree !== byGit.tree ? "breaks" : "clean";
}

const CLEAN: Prediction = { verdict: "clean", report: EMPTY_REPORT };

function failure(error: unknown): Prediction {
  if (!(error instanceof GitFailure) || error instanceof GitKilled) throw error;
  return { verdict: "failed", report: EMPTY_REPORT, error: error.message };
}

const unreadable = (): undefined => undefined;

class Forecaster {
  private documents = new Documents(installedGrammars).shared();
  private readonly options: PlanOptions;

  constructor(
    private readonly git: Git,
    private readonly onto: Branch,
    private readonly given: ForecastOptions,
  ) {
    this.options = { ...given, observer: { debug: given.observer?.debug }, documents: () => this.sharedDocuments() };
  }

  private sharedDocuments(): Documents {
    if (this.documents.characters > MAX_SHARED_CHARACTERS) {
      this.documents.free();
      this.documents = new Documents(installedGrammars).shared();
    }
    this.documents.shortfalls.clear();
    return this.documents;
  }

  /** Gives the results in the order of the items. */
  async each<T, R>(what: string, items: readonly T[], work: (item: T) => Promise<R>): Promise<R[]> {
    const results: R[] = [];
    const queue = items.entries();
    let done = 0;
    const workOff = async (): Promise<void> => {
      for (const [at, item] of queue) {
        this.given.onProgress?.(what, done, items.length);
        results[at] = await work(item);
        done++;
      }
    };
    await Promise.all(Array.from({ length: MERGES_AT_ONCE }, workOff));
    return results;
  }

  private merge(ours: Branch, theirs: Branch, bases: readonly string[]): Promise<Plan> {
    const labels = { ...mergeLabels(bases, theirs.name), ours: ours.name };
    return planMerge(
      this.git,
      { bases, head: ours.commit, remote: theirs.commit, isTrueMerge: true, labels },
      this.options,
    );
  }

  async land(branch: Branch): Promise<Prediction & { landed?: Landed }> {
    const { git, onto } = this;
    const bases = await sharedHistoryOf(git, onto.commit, branch.commit);
    if (bases.length === 0) throw new GitFailure(`it has no history in common with ${quoted(onto.name)}`);
    if (bases.includes(branch.commit)) return CLEAN;
    const landedAs = (landing: string, isGitsResult: boolean): Landed => ({ ...branch, landing, isGitsResult });
    if (bases.includes(onto.commit)) return { ...CLEAN, landed: landedAs(branch.commit, true) };

    const plan = await this.merge(onto, branch, bases);
    const verdict = verdictOf(plan);
    const landing =
      plan.report.conflicts.length === 0 ? await commitOf(git, plan.tree, onto.commit, branch.commit) : undefined;
    return {
      verdict,
      report: plan.report,
      landed: landing === undefined ? undefined : landedAs(landing, verdict === "clean"),
    };
  }

  /** What a branch changes as it lands. */
  private async read({ landing }: Landed): Promise<{ changed: ChangedPath[]; inputs: FileInput[] }> {
    const { git, onto } = this;
    const [theirs, config] = await Promise.all([changesBetween(git, onto.commit, landing), readConfig(git)]);
    const changed = [...changedPathsOf({ ours: new Map(), theirs }).values()];
    const { eligible, attributes, blobs, fetch } = await readChangedBlobs(git, changed, config);
    const inputs = (await fetch(eligible)).map(
      (file): FileInput => ({
        path: file.path,
        paths: sidesOf(() => file.path),
        bytes: sidesOf((version) => blobs.get(file[version]?.id ?? "")),
        isMerged: true,
        language: attributes.get(file.path)?.language,
      }),
    );
    return { changed, inputs };
  }

  /** A branch that cannot be read has none. */
  async footprintsOf(branches: readonly Landed[]): Promise<(Footprint | undefined)[]> {
    const written = await this.each("Reading branches", branches, (branch) =>
      this.read(branch)
        .then(({ inputs }) => writtenIn(openFiles(inputs, this.sharedDocuments())))
        .catch(unreadable),
    );
    const writers = new Map<string, number>();
    for (const word of written.flatMap((words) => [...(words ?? [])])) writers.set(word, (writers.get(word) ?? 0) + 1);

    return this.each("Reading declarations", [...branches.entries()], ([at, branch]) =>
      this.read(branch)
        .then(({ changed, inputs }) => {
          const documents = this.sharedDocuments();
          const paths = changed.map(({ path, base, theirs }) => ({ path, isAdded: !base, isDeleted: !theirs }));
          const isWrittenElsewhere = (word: string): boolean =>
            (writers.get(word) ?? 0) > Number(!!written[at]?.has(word));
          return written[at] && footprintOf(paths, openFiles(inputs, documents), documents, isWrittenElsewhere);
        })
        .catch(unreadable),
    );
  }

  /** What the second had to do with the target itself has been told, so it too is taken as it would land. */
  async pair(first: Landed, second: Landed): Promise<Prediction> {
    const { git } = this;
    const [ours, landed] = [first, second].map(({ name, landing }) => ({ name, commit: landing }));
    const plan = await this.merge(ours, landed, await mergeBasesOf(git, ours.commit, landed.commit));
    if (!second.isGitsResult || second.landing === second.commit)
      return { verdict: verdictOf(plan), report: plan.report };

    // That merge is much the smaller. It stands for the one that a forge would make, unless Git tells them apart.
    const { tree, stages } = await mergeByGit(git, ours.commit, second.commit, this.options.byGit);
    const isSame = stages.size > 0 ? plan.byGit.stops : !plan.byGit.stops && tree === plan.byGit.tree;
    const exact = isSame ? plan : await this.merge(ours, second, await mergeBasesOf(git, ours.commit, second.commit));
    return { verdict: verdictOf(exact), report: exact.report };
  }
}

export async function forecast(
  git: Git,
  onto: Branch,
  branches: readonly Branch[],
  options: ForecastOptions,
): Promise<Forecast> {
  const forecaster = new Forecaster(git.withObjectCache(), onto, options);
  const alone = await forecaster.each("Merging branches", branches, (branch) =>
    forecaster.land(branch).catch((error): Prediction & { landed?: Landed } => failure(error)),
  );
  const landed = alone.flatMap((own) => own.landed ?? []);

  const footprints = landed.length > 1 ? await forecaster.footprintsOf(landed) : [];
  // A branch that cannot be read is paired with all.
  const isWorthMerging = (a: Footprint | undefined, b: Footprint | undefined): boolean => !a || !b || mayCollide(a, b);
  const candidates = landed.flatMap((first, i) =>
    landed.flatMap((second, j) => (i < j && isWorthMerging(footprints[i], footprints[j]) ? { first, second } : [])),
  );
  const pairs = await forecaster.each("Merging pairs", candidates, async ({ first, second }) => ({
    names: [first.name, second.name] as const,
    ...(await forecaster.pair(first, second).catch(failure)),
  }));

  const predictions = alone.map(({ landed: _, ...prediction }, at) => ({ name: branches[at].name, ...prediction }));
  const told = pairs.filter(({ verdict, report }) => verdict !== "clean" || report.warnings.length > 0);
  return { onto: onto.name, branches: predictions, pairs: told, order: landingOrder(predictions, told) };
}
