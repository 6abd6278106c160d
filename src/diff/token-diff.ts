/** Aligns two short runs of tokens exactly, with diff-match-patch. */
import DiffMatchPatch from "diff-match-patch";
import { Interner } from "../text/hashing.js";
import { diffSequences, type Hunk, hunkOf, pushHunk } from "./sequence.js";

/** The exact search is quadratic. Longer runs are split at anchors instead. */
const MAX_EXACT_TOKENS = 3000;

export function diffTokens(a: Int32Array, b: Int32Array): Hunk[] {
  if (a.length + b.length > MAX_EXACT_TOKENS) return diffSequences(a, b);
  // The library compares characters, so each distinct token becomes one.
  const interner = new Interner();
  const spell = (keys: Int32Array): string => String.fromCharCode(...keys.map((key) => interner.intern(key)));
  const differ = new DiffMatchPatch();
  differ.Diff_Timeout = 0; // Any other value makes the result depend on the clock.
  const hunks: Hunk[] = [];
  let x = 0;
  let y = 0;
  for (const [operation, { length }] of differ.diff_main(spell(a), spell(b), false)) {
    const nextX = operation === DiffMatchPatch.DIFF_INSERT ? x : x + length;
    const nextY = operation === DiffMatchPatch.DIFF_DELETE ? y : y + length;
    if (operation !== DiffMatchPatch.DIFF_EQUAL) pushHunk(hunks, hunkOf(x, nextX, y, nextY));
    x = nextX;
    y = nextY;
  }
  return hunks;
}
