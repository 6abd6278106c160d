/** The conflicts that are left, at their present lines. The working tree is the truth, and notes only explain it. */

import type { Finding } from "../../findings/finding.js";
import { readWithin } from "../../folders/read.js";
import type { MarkedConflict } from "../../merge/marked-text.js";
import { basesOf, findingFromTexts, withLineFeeds } from "../../merge/marked-text.js";
import type { CombinedPlace, DetailedConflict } from "../../report/report.js";
import { placeOf } from "../../report/report.js";
import { reasonOf } from "../../report/wording/reasons.js";
import { lazy } from "../../text/collections.js";
import { decode } from "../../text/encoding.js";
import { asWholeLines, splitLines } from "../../text/lines.js";
import type { Pair, Sides } from "../../text/sides.js";
import { SIDES, sidesOf, VERSIONS } from "../../text/sides.js";
import { isRegularFile } from "../objects.js";
import type { Repository } from "../repository.js";
import type { NotedConflict, NotedFile, StopNotes } from "./notes.js";
import { digestOf, readNotes, signatureOf, writeNotes } from "./notes.js";
import type { Stop } from "./stop.js";
import { stopIn, voiceAt } from "./stop.js";
import type { UnmergedFile } from "./unmerged-files.js";
import { stageOf } from "./unmerged-files.js";

export interface OpenConflict extends DetailedConflict {
  readonly file: UnmergedFile;
  /** Its reason comes from its texts alone. */
  readonly isUnexplained?: boolean;
  /** Undefined if it is about the whole file. */
  readonly marked?: MarkedConflict;
  /** Its text has the file's own line endings. */
  readonly suggestion?: NotedConflict["suggestion"];
}

const keyOf = ({ ours, theirs }: Pair<string>): string => withLineFeeds(`${ours}\0${theirs}`);

function findingOfWholeFile(file: UnmergedFile): Finding {
  const missing = SIDES.filter((side) => !stageOf(file, side));
  if (missing.length === 1 && stageOf(file, "base")) return { kind: "deleted-file", by: missing[0] };
  if (missing.length > 0) return { kind: "contested-name", holder: SIDES.find((side) => stageOf(file, side)) };
  if (!file.isAStage) return { kind: "not-staged" };
  return { kind: file.stages.every(isRegularFile) && !file.versions ? "binary-file" : "left-to-git" };
}

/** A suggestion is noted with line feeds, and the file may have been checked out with CRLF. */
export function inEndingsOf({ content }: UnmergedFile, text: string): string {
  const isCrlf = !!content?.text.includes("\r\n") && !/(?<!\r)\n/.test(content.text);
  return isCrlf ? text.replace(/(?<!\r)\n/g, "\r\n") : text;
}

export class Status {
  private readonly files: Map<string, NotedFile>;

  private constructor(
    private readonly repository: Repository,
    readonly stop: Stop,
    readonly notes: StopNotes,
  ) {
    this.files = new Map(notes.files);
  }

  static async of(repository: Repository): Promise<Status> {
    const stop = await stopIn(repository);
    const notes = readNotes(repository, stop);
    const voice = notes?.voice ?? (await voiceAt(repository, stop));
    return new Status(repository, stop, notes ?? { voice, files: new Map(), combined: [], moves: [] });
  }

  private notesOn({ path, stages }: UnmergedFile): NotedFile | undefined {
    const noted = this.files.get(path);
    return noted?.stages === signatureOf(stages) ? noted : undefined;
  }

  /** One that replaces the whole file, unless that has been edited since. */
  suggestionForFile(file: UnmergedFile): NotedConflict["suggestion"] {
    const suggestion = this.notesOn(file)?.suggestion;
    return suggestion?.digest === digestOf(file.bytes)
      ? { ...suggestion, text: inEndingsOf(file, suggestion.text) }
      : undefined;
  }

  conflictsIn(file: UnmergedFile): OpenConflict[] {
    const { path, marked, versions, content } = file;
    const noted = this.notesOn(file)?.conflicts ?? [];
    const absent = VERSIONS.filter((version) => !stageOf(file, version));
    const told = (finding: Finding) => ({ finding, reason: reasonOf(finding, this.notes.voice) });
    if (marked.length === 0) {
      const hadMarkers = noted.some(({ isWhole }) => !isWhole) && file.bytes !== undefined;
      const known =
        noted.find(({ isWhole }) => isWhole) ?? told(hadMarkers ? { kind: "not-staged" } : findingOfWholeFile(file));
      return [{ ...known, path, startLine: 0, endLine: 0, texts: versions, absent, file }];
    }

    const byHalves = new Map(noted.flatMap((own) => (own.texts && !own.isWhole ? [[keyOf(own.texts), own]] : [])));
    const bases = lazy(() => basesOf(content?.text ?? "", marked, versions ?? sidesOf(() => "")));
    return marked.map((conflict, at) => {
      const known = byHalves.get(keyOf(conflict));
      const base = inEndingsOf(file, conflict.base ?? known?.texts?.base ?? bases()[at]);
      const texts = { base, ours: conflict.ours, theirs: conflict.theirs };
      return {
        ...(known ?? { ...told(findingFromTexts(texts)), isUnexplained: true }),
        ...placeOf(path, conflict.lines),
        texts,
        absent,
        file,
        marked: conflict,
        suggestion: known?.suggestion && { ...known.suggestion, text: inEndingsOf(file, known.suggestion.text) },
      };
    });
  }

  /** Has the engine look at conflicts that Git made, or that were edited, each by itself in its file, and notes what it says. */
  async explain(conflicts: readonly OpenConflict[]): Promise<void> {
    const wanted = conflicts.filter(({ isUnexplained }) => isUnexplained);
    if (wanted.length === 0) return;
    const { explainConflict } = await import("../../finish/explain.js");
    const { installedGrammars } = await import("../../grammars/installed.js");
    for (const { file, marked, texts } of wanted) {
      const subject = { path: file.path, text: file.content?.text ?? "", conflicts: file.marked };
      const { finding, suggestion } = explainConflict(
        subject,
        marked as MarkedConflict,
        texts as Sides<string>,
        installedGrammars,
      );
      const conflict: NotedConflict = { finding, reason: reasonOf(finding, this.notes.voice), texts, suggestion };
      const noted = this.notesOn(file) ?? { stages: signatureOf(file.stages), conflicts: [] };
      this.files.set(file.path, { ...noted, conflicts: [...noted.conflicts, conflict] });
    }
    writeNotes(this.repository.gitDirectory, this.stop, { ...this.notes, files: this.files });
  }
}

/** Where lines that the merge combined stand now: the nearest place that still has them. */
export function placeNow(top: string, place: CombinedPlace): CombinedPlace | undefined {
  const bytes = readWithin(top, place.path);
  const lines = splitLines(asWholeLines(withLineFeeds((bytes && decode(bytes)?.text) ?? "")));
  const own = splitLines(withLineFeeds(place.texts.result));
  const starts = lines.flatMap((_, start) => (own.every((line, at) => lines[start + at] === line) ? start : []));
  const [start] = starts.sort((a, b) => Math.abs(a + 1 - place.startLine) - Math.abs(b + 1 - place.startLine));
  return start === undefined ? undefined : { ...place, ...placeOf(place.path, { start, end: start + own.length }) };
}
