/**
 * What a merge knew about the conflicts that it left, kept under `.git` so that listing them needs no second merge.
 *
 * It is only a cache. It counts while HEAD and the commit being merged are the same, and a file's part of it while that
 * file has the same index stages. Whatever cannot be read is taken for absent.
 */

import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { readWithin } from "../../folders/read.js";
import { writeFile } from "../../folders/write.js";
import type { CombinedPlace, DetailedConflict, DetailedReport, Move } from "../../report/report.js";
import { publicReport, suggestionFor } from "../../report/report.js";
import type { Voice } from "../../report/wording/voice.js";
import { groupBy } from "../../text/collections.js";
import type { StageEntry } from "../load/merge-tree.js";
import type { Index } from "../load/modified-paths.js";
import { type Repository, readState } from "../repository.js";
import type { Stop } from "./stop.js";

/** Raised with any change to the shape, so that another release's notes are passed over. */
const FORMAT = 1;

/**
 * Plain Git may conclude the merge, and would leave a file beside `MERGE_HEAD` there for good. An old `tmp_` file in the
 * object store is removed by `git gc`. That store is shared, so each linked worktree has a name of its own.
 */
function fileIn(gitDirectory: string): string {
  const common = readState({ gitDirectory }, "commondir")?.trim();
  const name = common === undefined ? "tmp_kinetic_stop" : `tmp_kinetic_stop_${path.basename(gitDirectory)}`;
  return path.resolve(gitDirectory, common ?? ".", "objects", name);
}

export interface NotedConflict extends Pick<DetailedConflict, "finding" | "reason" | "texts" | "commits" | "need"> {
  readonly suggestion?: { readonly description: string; readonly text: string };
  /** It is about the file as a whole, and has no markers. */
  readonly isWhole?: boolean;
}

export interface NotedFile {
  readonly stages: string;
  readonly conflicts: readonly NotedConflict[];
  /** One for the whole file, which holds only for the content with this digest. */
  readonly suggestion?: { readonly description: string; readonly text: string; readonly digest: string };
}

export interface StopNotes {
  readonly voice: Voice;
  /** They come from our own merge, and not only from looking at Git's conflicts. */
  readonly isOfMerge?: boolean;
  readonly files: ReadonlyMap<string, NotedFile>;
  readonly combined: readonly CombinedPlace[];
  /** Where the code in a conflict may have come from. */
  readonly moves: readonly Move[];
}

export const signatureOf = (stages: readonly StageEntry[]): string =>
  stages.map(({ stage, mode, id }) => `${stage} ${mode} ${id}`).join();

export const digestOf = (bytes: Uint8Array | undefined): string =>
  createHash("sha256")
    .update(bytes ?? "")
    .digest("hex");

export function readNotes({ gitDirectory }: Repository, stop: Stop): StopNotes | undefined {
  try {
    const { format, head, commit, files, ...rest } = JSON.parse(fs.readFileSync(fileIn(gitDirectory), "utf8"));
    const isCurrent = format === FORMAT && head === stop.head && (stop.commit ?? commit) === commit;
    return isCurrent ? { ...rest, files: new Map(files) } : undefined;
  } catch {
    return undefined;
  }
}

export function writeNotes(gitDirectory: string, { head, commit }: Omit<Stop, "command">, notes: StopNotes): void {
  const bytes = Buffer.from(JSON.stringify({ format: FORMAT, head, commit, ...notes, files: [...notes.files] }));
  try {
    writeFile(fileIn(gitDirectory), { bytes, mode: 0o644 });
  } catch {
    // Without notes the conflicts are still listed.
  }
}

/** To be called once the files are in the working tree at `top`. */
export function notesOf(report: DetailedReport, stages: Index, voice: Voice, top: string): StopNotes {
  const offered = groupBy(report.suggestions, (suggestion) => suggestion.path);
  const noted = (conflict: DetailedConflict): NotedConflict => {
    const { finding, reason, texts, commits, need, startLine } = conflict;
    const suggestion = suggestionFor(conflict, offered.get(conflict.path) ?? []);
    return { finding, reason, texts, commits, need, suggestion, isWhole: startLine === 0 };
  };
  const files = [...groupBy(report.conflicts, (conflict) => conflict.path)].map(([name, own]): [string, NotedFile] => {
    const whole = offered.get(name)?.find(({ startLine, isAccepted }) => startLine === 0 && !isAccepted);
    const suggestion = whole && {
      description: whole.description,
      text: whole.text,
      digest: digestOf(readWithin(top, name)),
    };
    return [name, { stages: signatureOf(stages.get(name) ?? []), conflicts: own.map(noted), suggestion }];
  });
  return { voice, isOfMerge: true, files: new Map(files), combined: report.settled, moves: publicReport(report).moves };
}
