/** Settles conflicts by a choice. Every choice is checked before any file is written. */

import { replaceWithin } from "../../folders/write.js";
import type { MarkedConflict } from "../../merge/marked-text.js";
import { withConflictsReplaced } from "../../merge/marked-text.js";
import type { Choice } from "../../merge/preferences.js";
import { describePlace } from "../../report/phrases.js";
import type { Place } from "../../report/report.js";
import { quoted } from "../../text/byte-names.js";
import { encode } from "../../text/encoding.js";
import { isBlankText, splitLines } from "../../text/lines.js";
import { otherSide, SIDES } from "../../text/sides.js";
import type { TreeEntry } from "../objects.js";
import { isRegularFile } from "../objects.js";
import type { Repository } from "../repository.js";
import { checkUnlocked } from "../repository.js";
import type { Git } from "../run.js";
import { GitFailure, joinFields } from "../run.js";
import { forcePaths, stageConflicts } from "../write/checkout.js";
import { allOrNothing } from "../write/transaction.js";
import type { OpenConflict, Status } from "./status.js";
import type { UnmergedFile } from "./unmerged-files.js";
import { stageOf } from "./unmerged-files.js";

/** What is to become of one file: new bytes, or one of its stages. With neither it is deleted. */
export interface Taking {
  readonly file: UnmergedFile;
  readonly bytes?: Buffer;
  readonly entry?: TreeEntry;
  readonly conflictsLeft: number;
}

const refusal = (place: Place, why: string): GitFailure =>
  new GitFailure(`${describePlace({ ...place, path: quoted(place.path), endLine: 0 })} ${why}`);

function replacementOf(conflict: OpenConflict, choice: Choice): string {
  const { ours, theirs } = conflict.marked as MarkedConflict;
  if (choice !== "suggestion") return choice === "both" ? ours + theirs : { ours, theirs }[choice];
  if (!conflict.suggestion) throw refusal(conflict, "has no suggestion");
  return conflict.suggestion.text;
}

/** Markers end each line of a half, although the file's last line may have had no ending. */
function withFinalNewlineOf(
  { versions, marked, content }: UnmergedFile,
  taken: readonly OpenConflict[],
  choice: Choice,
  text: string,
): string {
  const last = taken.at(-1)?.marked;
  const endsFile = last === marked.at(-1) && last?.lines.end === splitLines(content?.text ?? "").length;
  const source = versions?.[choice === "ours" ? "ours" : "theirs"];
  const isLacking = source ? !source.endsWith("\n") : false;
  return endsFile && isLacking ? text.replace(/\r?\n$/, "") : text;
}

function takingWhole(conflict: OpenConflict, choice: Choice): Taking {
  const { file } = conflict;
  if (choice === "both" || choice === "suggestion")
    throw refusal(conflict, "has no markers, so only ours or theirs can be taken");
  const entry = stageOf(file, choice);
  if (file.isAStage) return { file, entry, conflictsLeft: 0 };
  const isOnlySide = entry && !stageOf(file, otherSide(choice));
  if (isOnlySide) return { file, bytes: file.bytes, conflictsLeft: 0 };
  throw refusal(conflict, 'has been edited and has no markers left; "git add" it if it is finished');
}

/** `taken` are some of one file's conflicts, in order. */
export function takingOf(status: Status, taken: readonly OpenConflict[], choice: Choice): Taking {
  const [{ file, marked }] = taken;
  const conflictsLeft = file.marked.length - taken.length;
  const ofFile = choice === "suggestion" && conflictsLeft <= 0 ? status.suggestionForFile(file) : undefined;
  const { text = "", charset = "utf-8" } = file.content ?? {};
  if (ofFile) return { file, bytes: encode(ofFile.text, charset), conflictsLeft: 0 };
  if (!marked) return takingWhole(taken[0], choice);

  const replacements = taken.map((own) => ({
    lines: (own.marked as MarkedConflict).lines,
    text: replacementOf(own, choice),
  }));
  const replaced = withConflictsReplaced(text, replacements, (own) => own.text).text;
  // What was left of a file that a side deleted goes with its last lines.
  const isGone = isBlankText(replaced) && SIDES.some((side) => !stageOf(file, side));
  return {
    file,
    conflictsLeft,
    bytes: isGone ? undefined : encode(withFinalNewlineOf(file, taken, choice, replaced), charset),
  };
}

export const stageFiles = (git: Git, names: readonly string[]): Promise<unknown> =>
  git.call(["update-index", "--add", "--remove", "-z", "--stdin"], { input: joinFields(names) });

/** A file is staged once it has no conflict left. */
export async function writeTakings(repository: Repository, takings: readonly Taking[]): Promise<void> {
  const { git, gitDirectory } = repository;
  checkUnlocked(repository);
  const [rewritten, replaced] = [takings.filter(({ bytes }) => bytes), takings.filter(({ bytes }) => !bytes)];
  const names = takings.map(({ file }) => file.path);
  await allOrNothing(git, gitDirectory, names, async () => {
    for (const { file, bytes } of rewritten) replaceWithin(git.directory, file.path, bytes as Buffer);
    await forcePaths(
      git,
      new Map(replaced.map(({ file, entry }) => [file.path, entry])),
      takings[0].file.stages[0].id.length,
    );
    await stageFiles(
      git,
      rewritten.flatMap(({ file, conflictsLeft }) => (conflictsLeft === 0 ? file.path : [])),
    );
  });
}

/** Puts a file back as it was read, with its conflict in the index. */
export async function restore({ git }: Repository, file: UnmergedFile): Promise<void> {
  const { path: name, bytes, stages } = file;
  const entry = stageOf(file, "ours") ?? stageOf(file, "theirs");
  if (bytes) replaceWithin(git.directory, name, bytes);
  else await forcePaths(git, new Map([[name, isRegularFile(entry) ? undefined : entry]]), stages[0].id.length);
  await stageConflicts(git, new Map([[name, stages]]));
}
