/** Reads the conflict markers that `git merge-tree` wrote, which it labels with the commits that it was given. */
import { splitLines } from "../text/lines.js";
import type { Pair, Version } from "../text/sides.js";

/** `part` is the version that a line of a conflict belongs to, or that a marker line names. */
type Rewrite = (line: string, part: Version | undefined, isMarker: boolean) => string;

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
