/** Proposes what most people would do about a conflict. The names stage and the referee have yet to pass it. */

import type { Chunk, Conflict, Suggestion } from "../merge/chunks.js";
import { isConflict, settled } from "../merge/chunks.js";
import type { MergedFile } from "../merge/merged-file.js";
import { SIDES, seenFrom } from "../text/sides.js";
import { byEntries, byWholeLines, cleanMerge } from "./additions.js";
import type { InContext } from "./fitting.js";
import { fits } from "./fitting.js";
import { withHigherVersions } from "./versions.js";

/** Each costs a few parses of its file, and a file with more is beyond the help of likely answers. */
const MAX_CONFLICTS_TRIED = 25;

function suggestionFor(conflict: Conflict, context: InContext): Suggestion | undefined {
  const sides = withHigherVersions(conflict.sides);
  const { kind } = conflict.finding;
  const raisesVersion = sides.base !== conflict.sides.base;
  const merged = raisesVersion ? cleanMerge(context.ours.part(""), sides) : undefined;
  if (merged !== undefined) return { change: { kind: "higher-version" }, text: merged };
  if (!raisesVersion && kind !== "same-spot" && kind !== "added-to-deleted") return undefined;
  const orders = { ours: sides, theirs: seenFrom("theirs", sides.base, sides.ours, sides.theirs) };
  for (const first of SIDES)
    for (const combine of [byEntries, byWholeLines]) {
      const text = combine({ ...context, sides: orders[first] });
      if (text === undefined || !fits({ ...context, sides }, text)) continue;
      return {
        change: { kind: "lines-kept", first: kind === "added-to-deleted" ? undefined : first, raisesVersion },
        text,
      };
    }
  return undefined;
}

/** The file with a suggestion on each conflict that has one. */
export function withSuggestions(merged: MergedFile): MergedFile {
  if (merged.chunks.filter(isConflict).length > MAX_CONFLICTS_TRIED) return merged;
  const ours = merged.result("ours");
  const chunks = merged.inResult("ours").map(({ chunk, start, end }) => {
    if (!isConflict(chunk)) return chunk;
    const suggestion = suggestionFor(chunk, {
      ours,
      above: ours.text.slice(0, start),
      below: ours.text.slice(end),
      sides: chunk.sides,
    });
    return suggestion ? { ...chunk, suggestion } : chunk;
  });
  return merged.withChunks(chunks);
}

export const suggestionsIn = (merged: MergedFile | undefined): Suggestion[] =>
  merged?.hasConflicts ? merged.chunks.flatMap((chunk) => (isConflict(chunk) && chunk.suggestion) || []) : [];

export function accepted({ sides, source }: Pick<Conflict, "sides" | "source">, suggestion: Suggestion): Chunk {
  const note = {
    kind: "accepted",
    change: suggestion.change,
    before: sides.ours + sides.theirs,
    suggestion,
  } as const;
  return { ...settled(suggestion.text, source, true), isSuggested: true, notes: [note] };
}

export const withAccepted = (merged: MergedFile): MergedFile =>
  merged.withChunks(
    merged.chunks.map((chunk) => (isConflict(chunk) && chunk.suggestion ? accepted(chunk, chunk.suggestion) : chunk)),
  );
