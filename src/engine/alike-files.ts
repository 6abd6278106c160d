/** A file that both sides changed alike is as good as unchanged, unless code moved between it and one that differs. */

import { differingLines } from "../text/differing-lines.js";
import { decode } from "../text/encoding.js";
import type { Sides } from "../text/sides.js";
import { pairOf, SIDES, sidesOf } from "../text/sides.js";

type Versions = Sides<Uint8Array | undefined>;

/** One stock line in common shows no move. */
const MIN_SHARED_LINES = 2;

/** The lines that have a word, without the white space around them. */
const linesOf = (text: string): Set<string> =>
  new Set(text.split("\n").flatMap((line) => (/[\w\u0080-\uffff]/.test(line) ? line.trim() : [])));

const textIn = (bytes: Uint8Array | undefined): string => (bytes && decode(bytes)?.text) ?? "";

const linesIn = (bytes: Uint8Array | undefined): Set<string> => linesOf(textIn(bytes));

/** Whether some line is among those that differ from the base on both sides, as new lines or as old ones. */
function sharesDifferingLine(texts: Sides<string>): boolean {
  const differences = pairOf((side) => differingLines(texts.base, texts[side]));
  return (["base", "side"] as const).some((version) => {
    const { ours, theirs } = pairOf((side) => {
      const text = version === "base" ? texts.base : texts[side];
      return linesOf(differences[side].map(({ [version]: { start, end } }) => text.slice(start, end)).join(""));
    });
    return [...ours].some((line) => theirs.has(line));
  });
}

/** Whether both sides added one line to a file, or took one out. */
export function hasEqualChange(file: Versions): boolean {
  const texts = sidesOf((version) => textIn(file[version]));
  if (!sharesDifferingLine(texts)) return false;
  const { base, ours, theirs } = sidesOf((version) => linesOf(texts[version]));
  const isAddedByBoth = [...ours].some((line) => theirs.has(line) && !base.has(line));
  // Two edits of one line both take the old one away, which makes them no equal change.
  const isShortened = ours.size > 0 && theirs.size > 0 && Math.min(ours.size, theirs.size) < base.size;
  return isAddedByBoth || (isShortened && [...base].some((line) => !ours.has(line) && !theirs.has(line)));
}

const lacking = (lines: Set<string>, others: Set<string>): string[] => [...lines].filter((line) => !others.has(line));

/** Tells whether a file that both changed alike lost lines that one of `others` gained, or the reverse. */
export function mayShareMove(others: readonly Versions[]): (alike: Versions) => boolean {
  const [gained, lost] = [new Set<string>(), new Set<string>()];
  for (const file of others) {
    const base = linesIn(file.base);
    for (const own of SIDES.filter((side) => file[side] !== file.base).map((side) => linesIn(file[side]))) {
      for (const line of lacking(own, base)) gained.add(line);
      for (const line of lacking(base, own)) lost.add(line);
    }
  }
  return (alike) => {
    const [base, both] = [linesIn(alike.base), linesIn(alike.ours)];
    const isShared = (lines: string[], among: Set<string>): boolean =>
      lines.length > 0 && lines.filter((line) => among.has(line)).length >= Math.min(MIN_SHARED_LINES, lines.length);
    return isShared(lacking(base, both), gained) || isShared(lacking(both, base), lost);
  };
}
