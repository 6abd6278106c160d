/** A section as the editor left it. */
import { applyEdits, type Edit, isDeletion } from "../diff/edits.js";
import type { Extent } from "../match/section.js";
import { Lines } from "../text/lines.js";
import type { Cargo } from "./cargo.js";

const withoutLeadingBlanks = (text: string): string => text.replace(/^(?:[ \t\r]*\n)+/, "");

function withoutTrailingBlanks(text: string): string {
  const lines = new Lines(text);
  return lines.slice({ start: 0, end: lines.filledBefore(lines.count) + 1 });
}

/** `textOf` gives an edit's text as it now stands, which may have received edits of its own. */
export function editedVersion(source: Extent, cargo: Cargo, textOf: (edit: Edit) => string): string {
  const apply = (start: number, end: number, edits: readonly Edit[]): string =>
    applyEdits(
      source.text.text,
      { start, end },
      edits.map((edit) => ({ ...edit, text: textOf(edit) })),
    );
  let body = apply(source.start, source.end, cargo.inside);
  // A deletion at an edge takes the blank lines that set it off from the rest.
  const deletions = cargo.inside.filter(isDeletion);
  if (deletions.some(({ start }) => start === source.start)) body = withoutLeadingBlanks(body);
  if (deletions.some(({ end }) => end === source.end)) body = withoutTrailingBlanks(body);
  const before = apply(cargo.before[0]?.start ?? source.start, source.start, cargo.before);
  const after = apply(source.end, cargo.after.at(-1)?.end ?? source.end, cargo.after);
  return withoutLeadingBlanks(before) + body + withoutTrailingBlanks(after);
}
