/** Proposes what most people would do about a conflict. The names stage and the referee have yet to pass it. */

import type { Chunk, Conflict, Suggestion } from "../merge/chunks.js";
import { isConflict, settled } from "../merge/chunks.js";
import type { MergedFile } from "../merge/merged-file.js";
import { REASONS } from "../merge/reasons.js";
import { SIDES, seenFrom } from "../text/sides.js";
import { byEntries, byWholeLines, cleanMerge } from "./additions.js";
import type { InContext } from "./fitting.js";
import { fits } from "./fitting.js";
import { withHigherVersions } from "./versions.js";

/** Each costs a few parses of its file, and a file with more is beyond the help of likely answers. */
const MAX_CONFLICTS_TRIED = 25;

const OF_ADDITIONS: readonly string[] = [REASONS.sameSpot, REASONS.besideDeleted];

function suggestionFor(conflict: Conflict, context: InContext): Suggestion | undefined {
  const sides = withHigherVersions(conflict.sides);
  const higher = sides.base === conflict.sides.base ? [] : ["take the higher version"];
  const merged = higher.length > 0 ? cleanMerge(context.ours.part(""), sides) : undefined;
  if (merged !== undefined) return { description: higher[0], text: merged };
  if (higher.length === 0 && !OF_ADDITIONS.some((reason) => conflict.reason.startsWith(reason))) return undefined;
  const orders = { ours: sides, theirs: seenFrom("theirs", sides.base, sides.ours, sides.theirs) };
  for (const first of SIDES)
    for (const combine of [byEntries, byWholeLines]) {
      const text = combine({ ...context, sides: orders[first] });
      if (text === undefined || !fits({ ...context, sides }, text)) continue;
      const dropsOld = conflict.reason.startsWith(REASONS.besideDeleted);
      return {
        description: [...higher, dropsOld ? "keep only the new lines" : `keep both, ${first} first`].join(", and "),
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

export function accepted({ sides, source }: Conflict, suggestion: Suggestion): Chunk {
  const note = {
    kind: "accepted",
    description: suggestion.description,
    before: sides.ours + sides.theirs,
    suggestion,
  } as const;
  return { ...settled(suggestion.text, source, true), isSuggested: true, notes: [note] };
}

export const withAccepted = (merged: MergedFile, chosen: Pick<ReadonlySet<Suggestion>, "has">): MergedFile =>
  merged.withChunks(
    merged.chunks.map((chunk) =>
      isConflict(chunk) && chunk.suggestion && chosen.has(chunk.suggestion) ? accepted(chunk, chunk.suggestion) : chunk,
    ),
  );
