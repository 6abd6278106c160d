import { distinctiveWordsOf } from "../syntax/stock-words.js";
import { commonLength } from "../text/common-length.js";
import { splitLines } from "../text/lines.js";
import type { Side } from "../text/sides.js";
import { SIDES } from "../text/sides.js";
import type { Conflict } from "./chunks.js";

/** Why text is in conflict, in the words that the user reads. */
export const REASONS = {
  sameLines: "both sides changed these lines",
  sameText: "both sides changed the same text",
  sameValue: "both sides changed the same value",
  touching: "the two sides' changes touch",
  sameSpot: "both sides added different text at one spot",
  editedAndDeleted: "one side changed text that the other deleted",
  besideDeleted: "one side added text to what the other deleted",
  spacing: "the two sides' changes leave different white space at one spot",
  rewrapped: "one side wrapped or spaced differently the text that the other changed",
  indentation: "one side re-indented the lines around the other's change, so its depth is unclear",
  swapped: "one side swapped two things that are nearly alike, and the other changed one of them",
  repeated: "both sides added the same text, at different spots",
} as const;

function isSubsequence(part: readonly string[], whole: readonly string[]): boolean {
  let at = 0;
  for (const item of whole) if (item === part[at]) at++;
  return at >= part.length;
}

/** Whether a text is another with whole lines added, or with one piece put in. Separators come and go with entries. */
function onlyAddsTo(base: string, text: string): boolean {
  const [old, own] = [base, text].map((one) =>
    splitLines(one)
      .map((line) => line.replace(/[\s,;]+/g, ""))
      .filter(Boolean),
  );
  const [before, after] = [old.join(""), own.join("")];
  const head = commonLength(before, 0, after, 0);
  return isSubsequence(old, own) || (after.length >= before.length && after.endsWith(before.slice(head)));
}

/** A reason is found for two edits, and the conflict around them may hold more. This says only what is true of all of it. */
export function reasonFor({ reason, sides }: Pick<Conflict, "reason" | "sides">): string {
  const removes = (side: Side): boolean =>
    distinctiveWordsOf(sides[side]).length <= distinctiveWordsOf(sides.base).length &&
    !onlyAddsTo(sides.base, sides[side]);
  const claims: readonly [string, () => boolean][] = [
    [REASONS.sameSpot, () => SIDES.every((side) => onlyAddsTo(sides.base, sides[side]))],
    [REASONS.besideDeleted, () => SIDES.some(removes)],
    [REASONS.editedAndDeleted, () => SIDES.some(removes)],
  ];
  const [claim, holds] = claims.find(([text]) => reason.startsWith(text)) ?? [];
  return claim && !holds?.() ? reason.replace(claim, REASONS.sameLines) : reason;
}
