/** `--interactive`: walks through the conflicts as `git add -p` walks through hunks. Each decision is written at once. */

import { declarationAround } from "../finish/enclosing.js";
import { readWithin } from "../folders/read.js";
import type { History } from "../git/history.js";
import type { Repository } from "../git/repository.js";
import { GitFailure } from "../git/run.js";
import { edit } from "../git/stop/editor.js";
import { historyOfStop } from "../git/stop/resolutions.js";
import type { OpenConflict } from "../git/stop/status.js";
import { placeNow, Status } from "../git/stop/status.js";
import { restore, stageFiles, takingOf, writeTakings } from "../git/stop/take.js";
import type { UnmergedFile } from "../git/stop/unmerged-files.js";
import { unmergedFiles } from "../git/stop/unmerged-files.js";
import { installedGrammars } from "../grammars/installed.js";
import type { Choice } from "../merge/preferences.js";
import { counted } from "../report/phrases.js";
import type { CombinedPlace } from "../report/report.js";
import type { Shown, WalkStyle } from "../report/walk.js";
import { walkLines } from "../report/walk.js";
import { reasonOf } from "../report/wording/reasons.js";
import { quoted } from "../text/byte-names.js";
import { lazy } from "../text/collections.js";
import { decode, sameBytes } from "../text/encoding.js";
import type { CommandLine } from "./command-line.js";
import { EXIT } from "./errors.js";
import { nextStep, sidesLine } from "./finish-commands.js";
import type { Monitor } from "./monitor.js";
import { ask } from "./prompt.js";
import { holdingSignals } from "./signals.js";
import { complain, hasColour, isTerminal, paint, printLines } from "./terminal.js";
import { runVerify } from "./verify-command.js";

const KEYS: Readonly<Record<string, Choice>> = { o: "ours", t: "theirs", b: "both", s: "suggestion" };

const HELP: Readonly<Record<string, string>> = {
  o: "take ours",
  t: "take theirs",
  b: "take both, ours first",
  s: "take the suggestion",
  e: "open the editor here",
  n: "leave it for later",
  u: "undo the last decision",
  q: "quit; what was decided stays",
  "?": "print this help",
};

const DEFAULT_WIDTH = 80;
const MAX_WIDTH = 100;

/** How far the walk has come. Conflicts are found by their order, since their lines move. */
interface Progress {
  /** Those left for later, which are the first ones. */
  readonly skipped: number;
  readonly settled: number;
}

/** Asks until the answer is one of the keys. The end of input is `q`. */
function askForKey(question: string, keys: readonly string[]): string {
  for (;;) {
    const answer = ask(paint("bold", `${question} [${[...keys, "?"].join(",")}]? `)) ?? "q";
    if (keys.includes(answer[0])) return answer[0];
    printLines(
      answer[0] in HELP && answer[0] !== "?"
        ? [`Here you cannot ${HELP[answer[0]]}.`]
        : [...keys, "?"].map((key) => `${key} - ${HELP[key]}`),
    );
  }
}

class Walk {
  private progress: Progress = { skipped: 0, settled: 0 };
  private readonly undoable: { readonly file?: UnmergedFile; readonly progress: Progress }[] = [];
  private readonly style: WalkStyle;
  private readonly history: () => Promise<History | undefined>;

  constructor(
    private readonly repository: Repository,
    private readonly status: Status,
    private files: readonly UnmergedFile[],
  ) {
    const width = isTerminal(1) ? Math.min(process.stdout.columns || DEFAULT_WIDTH, MAX_WIDTH) : DEFAULT_WIDTH;
    this.style = { names: status.notes.voice.names, width, paint: hasColour() ? paint : undefined };
    // The commits are a help, and no reason to fail.
    this.history = lazy(() => historyOfStop(repository, status.notes.moves).catch(() => undefined));
  }

  get conflicts(): OpenConflict[] {
    return this.files.flatMap((file) => this.status.conflictsIn(file));
  }

  /** False if the user quit. */
  async throughConflicts(): Promise<boolean> {
    while (this.progress.skipped < this.conflicts.length) {
      await this.status.explain([this.conflicts[this.progress.skipped]]);
      const conflict = this.conflicts[this.progress.skipped];
      await this.show(conflict);
      const key = askForKey("Take", this.keysFor(conflict));
      if (key === "q") return false;
      await this.act(key, conflict).catch((error) => {
        if (!(error instanceof GitFailure)) throw error;
        complain("error", error.message);
      });
    }
    return true;
  }

  private suggestionFor(conflict: OpenConflict): OpenConflict["suggestion"] {
    return this.status.suggestionForFile(conflict.file) ?? conflict.suggestion;
  }

  private keysFor(conflict: OpenConflict): string[] {
    const isOffered = { b: conflict.marked, s: this.suggestionFor(conflict), u: this.undoable.length > 0, "?": false };
    return Object.keys(HELP).filter((key) => !(key in isOffered) || isOffered[key as keyof typeof isOffered]);
  }

  private async show(conflict: OpenConflict): Promise<void> {
    const { file, marked } = conflict;
    const { skipped, settled } = this.progress;
    const suggestion = this.suggestionFor(conflict);
    const isOfFile = suggestion !== conflict.suggestion;
    const subject = { path: file.path, text: file.content?.text ?? "", conflicts: file.marked };
    const shown: Shown = {
      ...conflict,
      position: [settled + skipped + 1, settled + this.conflicts.length],
      within: marked && declarationAround(subject, marked.lines.start, installedGrammars),
      texts: conflict.texts,
      commits: conflict.commits ?? (await (await this.history())?.commitsBehind(conflict)),
      outcome: suggestion && {
        title: `suggestion${isOfFile ? " for the whole file" : ""}: ${suggestion.description}`,
        text: isOfFile ? "" : suggestion.text,
      },
    };
    printLines(walkLines(shown, this.style));
  }

  private async act(key: string, conflict: OpenConflict): Promise<void> {
    const { progress, repository } = this;
    if (key === "u") return this.undo();
    if (key === "n") {
      this.undoable.push({ progress });
      this.progress = { ...progress, skipped: progress.skipped + 1 };
      return;
    }
    const count = this.conflicts.length;
    // The file may have been saved from elsewhere while the question stood.
    if (!sameBytes(readWithin(repository.git.directory, conflict.path), conflict.file.bytes)) {
      await this.readAgain();
      throw new GitFailure(`${quoted(conflict.path)} has changed, so here it is again`);
    }
    await (key === "e" ? this.editAt(conflict) : this.take(conflict, KEYS[key]));
    await this.readAgain();
    this.undoable.push({ file: conflict.file, progress });
    this.progress = { ...progress, settled: progress.settled + count - this.conflicts.length };
  }

  private async take(conflict: OpenConflict, choice: Choice): Promise<void> {
    const isOfFile = choice === "suggestion" && this.status.suggestionForFile(conflict.file);
    const taking = takingOf(this.status, isOfFile ? this.status.conflictsIn(conflict.file) : [conflict], choice);
    await holdingSignals(() => writeTakings(this.repository, [taking]));
  }

  private async editAt({ path: name, startLine, file }: OpenConflict): Promise<void> {
    const { git } = this.repository;
    if (!(await edit(git, name, startLine))) complain("warning", "the editor failed, so the file was not staged");
    else {
      const [edited] = await unmergedFiles(git, new Set([name]));
      const isFinished = edited?.marked.length === 0 && (!sameBytes(edited.bytes, file.bytes) || !edited.isAStage);
      if (isFinished) await stageFiles(git, [name]);
    }
  }

  private async undo(): Promise<void> {
    const { file, progress } = this.undoable.pop() as (typeof this.undoable)[number];
    if (file) await holdingSignals(() => restore(this.repository, file));
    await this.readAgain();
    this.progress = progress;
  }

  private async readAgain(): Promise<void> {
    this.files = await unmergedFiles(this.repository.git);
  }

  /** Shows the places that both sides changed and the merge settled, as far as they still stand as it wrote them. */
  async throughCombined(): Promise<void> {
    const { git } = this.repository;
    const present = (): CombinedPlace[] =>
      this.status.notes.combined.flatMap((place) => placeNow(git.directory, place) ?? []);
    const count = this.status.stop.command ? present().length : 0;
    if (count === 0 || ask(`Look at the ${counted(count, "place")} that the merge combined [y,N]? `)?.[0] !== "y")
      return;
    for (const [at, original] of present().entries()) {
      const place = placeNow(git.directory, original) ?? original;
      const subject = {
        path: place.path,
        text: decode(readWithin(git.directory, place.path) ?? Buffer.alloc(0))?.text ?? "",
        conflicts: [],
      };
      const within = declarationAround(subject, place.startLine - 1, installedGrammars);
      const outcome = { title: "combined:", text: place.texts.result };
      printLines(
        walkLines(
          {
            ...place,
            position: [at + 1, count],
            within,
            reason: reasonOf({ kind: "same-lines" }, this.status.notes.voice),
            outcome,
          },
          this.style,
        ),
      );
      const key = askForKey("Next", ["n", "e", "q"]);
      if (key === "q") return;
      const isEdited = key === "e" && (await edit(git, place.path, place.startLine));
      if (isEdited && !this.files.some((file) => file.path === place.path)) await stageFiles(git, [place.path]);
    }
  }
}

export async function runInteractive(repository: Repository, line: CommandLine, monitor: Monitor): Promise<number> {
  const [status, files] = await Promise.all([Status.of(repository), unmergedFiles(repository.git)]);
  const walk = new Walk(repository, status, files);
  if (files.length > 0) printLines([sidesLine(status)]);
  if (await walk.throughConflicts()) await walk.throughCombined();
  const left = walk.conflicts.length;
  if (left > 0) {
    printLines([`${counted(left, "conflict")} left.`]);
    return EXIT.conflicts;
  }
  const code = await runVerify(repository, line, monitor);
  if (code === EXIT.merged && status.stop.command) printLines([nextStep(status)]);
  return code;
}
