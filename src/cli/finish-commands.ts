/** `--status` and `--take`. Neither merges again. */

import fs from "node:fs";
import path from "node:path";
import type { Repository } from "../git/repository.js";
import { GitFailure } from "../git/run.js";
import type { OpenConflict } from "../git/stop/status.js";
import { Status } from "../git/stop/status.js";
import { takingOf, writeTakings } from "../git/stop/take.js";
import type { UnmergedFile } from "../git/stop/unmerged-files.js";
import { unmergedFiles } from "../git/stop/unmerged-files.js";
import type { Choice } from "../merge/preferences.js";
import { jsonDocument } from "../report/json.js";
import { counted } from "../report/phrases.js";
import type { DetailedReport } from "../report/report.js";
import { EMPTY_REPORT, wholeFile } from "../report/report.js";
import { conflictLines, placeName } from "../report/summary.js";
import { quoted } from "../text/byte-names.js";
import { groupBy } from "../text/collections.js";
import { pairOf } from "../text/sides.js";
import type { CommandLine } from "./command-line.js";
import { EXIT } from "./errors.js";
import { holdingSignals } from "./signals.js";
import { paint, print, printLines, WALK_ADVICE } from "./terminal.js";

/** Git's own conflicts are explained one by one, at about this many characters of their files a second. */
const MAX_CHARACTERS_EXPLAINED = 200_000;
const MAX_CONFLICTS_EXPLAINED = 25;

/** In a rebase "ours" is not the user's own branch, which is the commonest way to take the wrong side. */
export function sidesLine({ stop, notes }: Status): string {
  const { ours, theirs } = pairOf((side) => quoted(notes.voice.names[side]));
  return stop.command === "rebase"
    ? `In this rebase "ours" is ${ours}, and "theirs" is your commit ${theirs}.`
    : `"ours" is ${ours}, and "theirs" is ${theirs}.`;
}

function withinBudget(conflicts: readonly OpenConflict[]): OpenConflict[] {
  let left = MAX_CHARACTERS_EXPLAINED;
  return conflicts.slice(0, MAX_CONFLICTS_EXPLAINED).filter(({ file }) => {
    const cost = file.bytes?.length ?? 0;
    if (cost > left) return false;
    left -= cost;
    return true;
  });
}

function reportOfStatus(status: Status, files: readonly UnmergedFile[]): DetailedReport {
  const conflicts = files.flatMap((file) => status.conflictsIn(file));
  const offered = [
    ...conflicts,
    ...files.map((file) => ({ ...wholeFile(file.path), suggestion: status.suggestionForFile(file) })),
  ];
  const suggestions = offered.flatMap(({ path, startLine, endLine, suggestion }) =>
    suggestion
      ? { path, startLine, endLine, description: suggestion.description, text: suggestion.text, isAccepted: false }
      : [],
  );
  return { ...EMPTY_REPORT, conflicts, suggestions };
}

export function nextStep({ stop }: Status): string {
  return stop.command
    ? 'No conflicts remain. Run "kinetic-merge --continue" to check the result and go on.'
    : "No conflicts remain.";
}

export async function runStatus(repository: Repository, line: CommandLine): Promise<number> {
  const [status, files] = await Promise.all([Status.of(repository), unmergedFiles(repository.git)]);
  await status.explain(withinBudget(files.flatMap((file) => status.conflictsIn(file))));
  const report = reportOfStatus(status, files);
  const isOpen = report.conflicts.length > 0;
  if (line.json) print(jsonDocument(isOpen ? "conflicts" : "merged", report, { sides: status.notes.voice.names }));
  else if (line.strategy.verbosity !== "quiet") {
    const listed = conflictLines(report, { paint, verbose: true, labels: status.notes.voice.names });
    const redo = status.notes.isOfMerge
      ? []
      : ['"kinetic-merge --resolve" redoes this step with moves followed, and may settle some.'];
    const left = `${counted(report.conflicts.length, "conflict")} left. ${WALK_ADVICE}`;
    printLines(isOpen ? [sidesLine(status), ...listed, ...redo, left] : [nextStep(status)]);
  }
  return isOpen ? EXIT.conflicts : EXIT.merged;
}

interface Target {
  /** From the top of the working tree. */
  readonly path: string;
  readonly line?: number;
}

/** A file's name may itself end in a colon and digits. */
function targetOf(argument: string, top: string, unmerged: ReadonlyMap<string, unknown>): Target {
  const fromTop = (name: string): string =>
    path.relative(fs.realpathSync(top), path.resolve(name)).split(path.sep).join("/");
  const [, name, line] = /^(.+):(\d+)(?:-\d+)?$/s.exec(argument) ?? [];
  return name === undefined || unmerged.has(fromTop(argument))
    ? { path: fromTop(argument) }
    : { path: fromTop(name), line: Number(line) };
}

function conflictsAt(conflicts: readonly OpenConflict[], { path: name, line }: Target): readonly OpenConflict[] {
  if (line === undefined) return conflicts;
  const found = conflicts.filter(({ startLine, endLine }) => startLine <= line && line <= endLine);
  if (found.length > 0) return found;
  const places = conflicts.map((conflict) => placeName(conflict)).join(", ");
  throw new GitFailure(`${quoted(name)} has no conflict at line ${line}; it has ${places}`);
}

export async function runTake(repository: Repository, line: CommandLine): Promise<number> {
  const choice = line.take as Choice;
  const [status, files] = await Promise.all([Status.of(repository), unmergedFiles(repository.git)]);
  const byPath = new Map(files.map((file) => [file.path, file]));
  const targets = line.positionals.map((argument) => targetOf(argument, repository.git.directory, byPath));
  const chosen = (): OpenConflict[][] =>
    [...groupBy(targets, (target) => target.path)].map(([name, own]) => {
      const file = byPath.get(name);
      if (!file) throw new GitFailure(`${quoted(name)} has no conflict`);
      const all = status.conflictsIn(file);
      const wanted = new Set(own.flatMap((target) => conflictsAt(all, target)));
      return all.filter((conflict) => wanted.has(conflict));
    });
  if (choice === "suggestion") await status.explain(chosen().flat());
  const takings = chosen().map((conflicts) => takingOf(status, conflicts, choice));
  await holdingSignals(() => writeTakings(repository, takings));

  if (line.json) {
    const report = reportOfStatus(status, await unmergedFiles(repository.git));
    print(
      jsonDocument(report.conflicts.length > 0 ? "conflicts" : "merged", report, { sides: status.notes.voice.names }),
    );
  } else if (line.strategy.verbosity !== "quiet") {
    const { names } = status.notes.voice;
    const what =
      choice === "ours" || choice === "theirs"
        ? `${choice} (${quoted(names[choice])})`
        : { both: "both", suggestion: "the suggestion" }[choice];
    const isDone = takings.length === files.length && takings.every(({ conflictsLeft }) => conflictsLeft === 0);
    const told = takings.map(
      ({ file, conflictsLeft }) =>
        `Took ${what} in ${quoted(file.path)}, ${conflictsLeft > 0 ? `which has ${counted(conflictsLeft, "conflict")} left` : "and staged it"}.`,
    );
    printLines([...told, ...(isDone ? [nextStep(status)] : [])]);
  }
  return EXIT.merged;
}
