/** Redoes the step on which Git stopped, with moves followed. Whatever the user has touched since stays as it is. */
import fs from "node:fs";
import { onDisk } from "../folders/read.js";
import { type DetailedReport, wholeFileConflict } from "../report/report.js";
import { alwaysQuoted, encodeName } from "../text/byte-names.js";
import { groupBy } from "../text/collections.js";
import type { Sides } from "../text/sides.js";
import { forcePaths, stageConflicts } from "./checkout.js";
import { checkUnlocked, type Repository } from "./hand-over.js";
import type { StageEntry } from "./line-merge.js";
import { changesBetween, type Entry, isRegularFile, readBlobs, sameEntry } from "./objects.js";
import { type Groundwork, layGroundwork, type PlanOptions, planOn } from "./plan.js";
import { type Git, GitFailure } from "./run.js";
import { type StoppedStep, stoppedStep } from "./stopped-step.js";

type Index = ReadonlyMap<string, readonly StageEntry[]>;

export interface Resolution {
  readonly command: StoppedStep["command"];
  readonly labels: Sides<string>;
  /** Its conflicts are all that remain in the index. */
  readonly report: DetailedReport;
  /** Writes it, or else leaves everything as it was. */
  readonly apply: () => Promise<void>;
}

async function readIndex(git: Git): Promise<Index> {
  const rows = (await git.fields(["ls-files", "-s", "-z"])).map((row) => {
    const [mode, id, stage] = row.slice(0, row.indexOf("\t")).split(" ");
    return { mode, id, stage: Number(stage), name: row.slice(row.indexOf("\t") + 1) };
  });
  return groupBy(rows, ({ name }) => name);
}

function indexedAsGitLeftIt(index: Index, { survey }: Groundwork, name: string): boolean {
  const merged = survey.merged(name);
  const expected = survey.lineMerge.stages.get(name) ?? (merged ? [{ ...merged, stage: 0 }] : []);
  const actual = index.get(name) ?? [];
  return (
    actual.length === expected.length &&
    actual.every((entry, at) => entry.stage === expected[at].stage && sameEntry(entry, expected[at]))
  );
}

const withoutLabels = (bytes: Buffer | undefined): string | undefined =>
  bytes?.toString("latin1").replace(/^(<{3,}|\|{3,}|>{3,}) .*/gm, "$1");

/** What the working tree holds at some paths, stored as blobs. Anything but a regular file has no id. */
async function readWorkingFiles(git: Git, names: readonly string[]): Promise<Map<string, Entry>> {
  const found = names.flatMap((name) => {
    try {
      return { name, stat: fs.lstatSync(onDisk(git.directory, name)) };
    } catch {
      return [];
    }
  });
  const regular = found.filter(({ stat }) => stat.isFile());
  const ids = (
    await git.line(["hash-object", "-w", "--stdin-paths"], {
      input: encodeName(regular.map(({ name }) => `${alwaysQuoted(name)}\n`).join("")),
    })
  ).split("\n");
  const files = new Map(found.map(({ name }) => [name, { mode: "", id: "" }]));
  for (const [at, { name, stat }] of regular.entries())
    files.set(name, { mode: stat.mode & 0o100 ? "100755" : "100644", id: ids[at] });
  return files;
}

async function touchedPaths(
  git: Git,
  groundwork: Groundwork,
  index: Index,
  working: ReadonlyMap<string, Entry>,
): Promise<Set<string>> {
  const { survey, config } = groundwork;
  const names = [...survey.changed.keys()];
  const hidden = new Set(
    (await git.fields(["ls-files", "-t", "-z"])).filter((row) => row[0] === "S").map((row) => row.slice(2)),
  );
  const differing = names.filter(
    (name) => working.get(name)?.id !== survey.merged(name)?.id && !(hidden.has(name) && !working.has(name)),
  );
  // Git's markers carry labels that cannot be known here.
  const marked = differing.filter(
    (name) =>
      survey.lineMerge.stages.has(name) && isRegularFile(survey.merged(name)) && isRegularFile(working.get(name)),
  );
  const idsOf = (name: string): string[] => [working.get(name)?.id, survey.merged(name)?.id] as string[];
  const blobs = await readBlobs(git, marked.flatMap(idsOf));
  const asWritten = new Set(
    marked.filter((name) => new Set(idsOf(name).map((id) => withoutLabels(blobs.get(id)))).size === 1),
  );
  const changedMode = (name: string): boolean =>
    config.get("core.filemode") !== "false" &&
    working.has(name) &&
    working.get(name)?.mode !== survey.merged(name)?.mode;
  return new Set([
    ...differing.filter((name) => !asWritten.has(name)),
    ...names.filter((name) => changedMode(name) || !indexedAsGitLeftIt(index, groundwork, name)),
  ]);
}

export async function planResolution(repository: Repository, options: PlanOptions): Promise<Resolution> {
  const { git } = repository;
  checkUnlocked(repository);
  const [{ command, candidates }, index] = await Promise.all([stoppedStep(repository), readIndex(git)]);
  const unmerged = [...index].filter(([, entries]) => entries[0].stage > 0).map(([name]) => name);
  const groundworks: Groundwork[] = [];
  for (const request of candidates) groundworks.push(await layGroundwork(git, request, options));
  const agreement = (groundwork: Groundwork): number =>
    unmerged.filter((name) => indexedAsGitLeftIt(index, groundwork, name)).length;
  const [groundwork, runnerUp] = groundworks.sort((a, b) => agreement(b) - agreement(a));
  if (runnerUp && agreement(runnerUp) === agreement(groundwork))
    throw new GitFailure("cannot tell which parent of this merge commit was used");

  const { survey, request } = groundwork;
  const working = await readWorkingFiles(git, [...survey.changed.keys()]);
  const touched = await touchedPaths(git, groundwork, index, working);
  const frozen = new Map(
    [...touched].map((name) => [name, "that file has been changed since the conflict, and is not overwritten"]),
  );
  const plan = await planOn(git, groundwork, { ...options, frozen });

  const changes = await changesBetween(git, survey.lineMerge.tree, plan.tree);
  const decided = [...plan.decided].filter((name) => !touched.has(name));
  const entries = new Map(
    decided.map((name) => [name, changes.has(name) ? changes.get(name)?.after : survey.merged(name)]),
  );
  const stages = new Map([...plan.stages].filter(([name]) => entries.has(name)));
  const remaining = new Set([...unmerged.filter((name) => !entries.has(name)), ...stages.keys()]);
  const explained = plan.report.conflicts.filter(({ path: name }) => remaining.has(name) && !touched.has(name));
  const unexplained = [...remaining].filter((name) => !explained.some((conflict) => conflict.path === name));
  const conflicts = [
    ...explained,
    ...unexplained.map((name) =>
      wholeFileConflict(
        name,
        touched.has(name) ? "changed since the conflict, so it was left as it is" : "left as Git made it",
      ),
    ),
  ];

  const write = async (files: ReadonlyMap<string, Entry | undefined>, rows: Index): Promise<void> => {
    await forcePaths(git, files, plan.tree.length);
    await stageConflicts(git, rows);
  };
  const apply = (): Promise<void> =>
    write(entries, stages).catch(async (error) => {
      const before = new Map(
        decided.map((name) => [
          name,
          working.has(name)
            ? { mode: survey.merged(name)?.mode ?? "100644", id: working.get(name)?.id as string }
            : survey.merged(name),
        ]),
      );
      await write(
        before,
        new Map(unmerged.filter((name) => entries.has(name)).map((name) => [name, index.get(name) ?? []])),
      );
      throw error;
    });
  return { command, labels: request.labels, report: { ...plan.report, conflicts }, apply };
}
