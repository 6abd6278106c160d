/** A file that both sides changed alike is as good as unchanged, unless code moved between it and one that differs. */

import { decode } from "../text/encoding.js";
import type { Sides } from "../text/sides.js";
import { SIDES } from "../text/sides.js";

type Versions = Sides<Uint8Array | undefined>;

/** One stock line in common shows no move. */
const MIN_SHARED_LINES = 2;

/** The lines that have a word, without the white space around them. */
export function linesIn(bytes: Uint8Array | undefined): Set<string> {
  const text = (bytes && decode(bytes)?.text) ?? "";
  return new Set(text.split("\n").flatMap((line) => (/[\w\u0080-\uffff]/.test(line) ? line.trim() : [])));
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
