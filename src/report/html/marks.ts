/** Finds, line by line, the characters that the engine's diff says a diff removed or added. */
import { isLayout, sideSpan } from "../../diff/edits.js";
import type { TextDiff } from "../../diff/text-diff.js";
import { Lines } from "../../text/lines.js";
import { byPosition, intersection, type Span, sizeOf } from "../../text/span.js";

/** Characters of one line. It is empty where it stands for the whole line, or for text that only the other version has. */
export interface Mark extends Span {
  readonly kind: "tokens" | "line" | "layout";
}

/** The marks of each line that has any, in order and apart from each other. */
export type Marks = ReadonlyMap<number, readonly Mark[]>;

/** The diff takes whole lines, and a section may end within one. */
export const linesOfSection = (text: string): Lines =>
  new Lines(text === "" || text.endsWith("\n") ? text : `${text}\n`);

function marksOf(lines: Lines, changed: readonly Mark[]): Marks {
  const marks = new Map<number, Mark[]>();
  for (const { kind, ...span } of changed.toSorted(byPosition)) {
    if (kind === "line" && sizeOf(span) === 0) continue;
    const first = lines.lineAt(span.start);
    const last = Math.min(lines.lineAt(Math.max(span.start, span.end - 1)), lines.count - 1);
    for (let line = first; line <= last; line++) {
      const own = marks.get(line) ?? [];
      const room = {
        start: lines.starts[line],
        end: kind === "line" ? lines.starts[line] : lines.starts[line + 1] - 1,
      };
      const { start, end } = intersection(span, room);
      // Both sides of a conflict may have changed the same characters of the base.
      const free = Math.max(start, own.at(-1)?.end ?? 0);
      own.push({ kind, start: free, end: Math.max(free, end) });
      marks.set(line, own);
    }
  }
  return marks;
}

function changedSpans(diff: TextDiff<Lines>, version: "base" | "side"): Mark[] {
  return diff
    .changes()
    .flatMap((change) => diff.editsOf(change))
    .map((edit) => {
      const { start, end } = version === "base" ? edit : sideSpan(edit);
      return { start, end, kind: isLayout(edit) ? "layout" : edit.kind === "lines" ? "line" : "tokens" };
    });
}

/** What any of the diffs, which share a base, took out of it. */
export const removedBy = (...diffs: readonly TextDiff<Lines>[]): Marks =>
  marksOf(
    diffs[0].base,
    diffs.flatMap((diff) => changedSpans(diff, "base")),
  );

export const addedBy = (diff: TextDiff<Lines>): Marks => marksOf(diff.side, changedSpans(diff, "side"));
