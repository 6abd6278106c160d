import type { Finding } from "../findings/finding.js";
import { distinctiveWordsOf } from "../syntax/stock-words.js";
import { commonLength } from "../text/common-length.js";
import { splitLines } from "../text/lines.js";
import type { Side } from "../text/sides.js";
import { SIDES } from "../text/sides.js";
import type { Conflict } from "./chunks.js";

/** Keeps a conflict's finding true of its three texts. */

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

/** A finding is made for two edits, and the conflict around them may hold more. This says only what is true of all of it. */
export function trueFindingOf({ finding, sides }: Pick<Conflict, "finding" | "sides">): Finding {
  const removes = (side: Side): boolean =>
    distinctiveWordsOf(sides[side]).length <= distinctiveWordsOf(sides.base).length &&
    !onlyAddsTo(sides.base, sides[side]);
  const isFalse =
    finding.kind === "same-spot"
      ? !SIDES.every((side) => onlyAddsTo(sides.base, sides[side]))
      : (finding.kind === "added-to-deleted" || finding.kind === "edited-and-deleted") && !removes(finding.by);
  return isFalse ? { kind: "same-lines", movedFrom: finding.movedFrom } : finding;
}
