/** Reads the conflict markers that `git merge-tree` wrote, which it labels with the commits that it was given. */

import { splitLines } from "../text/lines.js";
import type { Pair, Side, Version } from "../text/sides.js";
import { SIDES } from "../text/sides.js";

/** `part` is the version that a line of a conflict belongs to, or that a marker line names. */
type Rewrite = (line: string, part: Version | undefined, isMarker: boolean) => string;

/** The file with one side's half of each conflict. */
export const withHalvesOf = (bytes: Buffer, ids: Pair<string>, side: Side): Buffer | undefined =>
  rewriteConflicts(bytes, ids, (line, part, isMarker) => (isMarker || (part ?? side) !== side ? "" : line));

export function conflictsByGit(
  bytes: Buffer,
  ids: Pair<string>,
): { halves: Pair<Buffer>; linesInConflict: number } | undefined {
  const [ours, theirs] = SIDES.map((side) => withHalvesOf(bytes, ids, side));
  let linesInConflict = 0;
  rewriteConflicts(bytes, ids, (_line, part, isMarker) => {
    if (part && part !== "base" && !isMarker) linesInConflict++;
    return "";
  });
  return ours && theirs && { halves: { ours, theirs }, linesInConflict };
}

/** Undefined if the file holds no such conflict. Bytes are read as Latin-1, so all others stay as they are. */
export function rewriteConflicts(bytes: Buffer, ids: Pair<string>, rewrite: Rewrite): Buffer | undefined {
  if (!bytes.includes(`> ${ids.theirs}`)) return undefined;
  let size = 0;
  let part: Version | undefined;
  const lines = splitLines(bytes.toString("latin1")).map((line) => {
    const [, marks = "", label] = /^(<+|\|+|=+|>+)(?: ([^:\r\n]*)|\r?\n)/.exec(line) ?? [];
    if (part === undefined && marks[0] === "<" && label === ids.ours) {
      size = marks.length;
      part = "ours";
    } else if (part === undefined || marks.length !== size) return rewrite(line, part, false);
    else if (marks[0] === "|" && part === "ours") part = "base";
    else if (marks[0] === "=" && part !== "theirs") part = "theirs";
    else if (marks[0] === ">" && label === ids.theirs) {
      part = undefined;
      return rewrite(line, "theirs", true);
    } else return rewrite(line, part, false);
    return rewrite(line, part, true);
  });
  return Buffer.from(lines.join(""), "latin1");
}
