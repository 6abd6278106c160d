/** Wording that the terminal summary and the HTML page share. */
import type { Pair } from "../text/sides.js";
import type { CommitBehind, Move, Place } from "./report.js";

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** A replayed commit's label ends in its subject, which is too long to repeat. */
export const withoutSubject = (label: string): string => label.replace(/ \(.*\)$/s, "");

/** `path:10-42`, `path:7`, or the path alone for a whole file. */
export function describePlace({ path, startLine, endLine }: Place): string {
  if (startLine === 0) return path;
  return `${path}:${startLine}${endLine > startLine ? `-${endLine}` : ""}`;
}

/** `2 edits, 1 insertion` */
export function describeCarried({ edits, deletions, insertions }: Move["carried"]): string {
  const counts = [
    [edits, "edit"],
    [deletions, "deletion"],
    [insertions, "insertion"],
  ] as const;
  return counts.flatMap(([count, noun]) => (count > 0 ? counted(count, noun) : [])).join(", ") || "a change of layout";
}

/** As long as Git's default abbreviation. */
const SHORT_ID = 7;

export const shortId = (id: string): string => id.slice(0, SHORT_ID);

export function describeCommit({ side, role, id, subject }: CommitBehind, labels: Pair<string>): string {
  const commit = `${shortId(id)}  ${subject}`;
  return role === "needed"
    ? `pick this first, which added what is missing: ${commit}`
    : `last written on ${withoutSubject(labels[side])} by ${commit}`;
}
