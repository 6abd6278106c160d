/** Reads from one trial with all suggestions accepted which of them pass, and puts those on the merge without them. */

import type { Chunk, Suggestion } from "../merge/chunks.js";
import { isConflict, renderVersion } from "../merge/chunks.js";
import type { MergedFile, Placed } from "../merge/merged-file.js";
import { accepted } from "../suggest/suggest.js";
import type { Pair } from "../text/sides.js";
import { pairOf, SIDES } from "../text/sides.js";
import type { Span } from "../text/span.js";
import { contains, overlap, sameSpan } from "../text/span.js";

/** Where a suggestion's lines came from, in each side's version. */
const sourcesOf = (suggestion: Suggestion, tried: MergedFile): Pair<Span> =>
  pairOf(
    (side) =>
      tried
        .inVersion(side)
        .find(({ chunk }) => !isConflict(chunk) && chunk.notes?.[0].suggestion === suggestion) as Span,
  );

/** Those that a new conflict touches. One that touches none counts against all. */
function faultedAmong(
  suggestions: Suggestion[],
  tried: MergedFile,
  plain: MergedFile,
  judged: MergedFile,
): Suggestion[] {
  const conflictsIn = (merged: MergedFile): Pair<Span>[] =>
    merged.chunks.flatMap((chunk, at) => (isConflict(chunk) ? pairOf((side) => merged.inVersion(side)[at]) : []));
  const meet = (a: Pair<Span>, b: Pair<Span>): boolean =>
    SIDES.some((side) => overlap(a[side], b[side]) || sameSpan(a[side], b[side]));
  const known = conflictsIn(plain);
  return conflictsIn(judged).flatMap((conflict) => {
    const touched = suggestions.filter((suggestion) => meet(sourcesOf(suggestion, tried), conflict));
    return touched.length > 0 || known.some((other) => meet(other, conflict)) ? touched : suggestions;
  });
}

function textOf(suggestion: Suggestion, tried: MergedFile, judged: MergedFile): string {
  const { ours } = sourcesOf(suggestion, tried);
  const isPiece = ({ chunk, ...span }: Placed): boolean =>
    !isConflict(chunk) && !!chunk.isSuggested && contains(ours, span);
  return renderVersion(
    judged
      .inVersion("ours")
      .filter(isPiece)
      .map(({ chunk }) => chunk),
    "ours",
  );
}

/** Maps each suggestion of a file that passed to its text once names are repaired. */
export function suggestionsThatPass(
  suggestions: Suggestion[],
  { tried, plain, judged }: Record<"tried" | "plain" | "judged", MergedFile>,
): Map<Suggestion, string> {
  const faulted = new Set(faultedAmong(suggestions, tried, plain, judged));
  return new Map(suggestions.filter((own) => !faulted.has(own)).map((own) => [own, textOf(own, tried, judged)]));
}

/** Of the `proposed` suggestions on a file's conflicts, only those that `passed` stay, or with `accepts` are applied. */
export function withPassed(
  merged: MergedFile,
  proposed: readonly Suggestion[],
  passed: ReadonlyMap<Suggestion, string>,
  accepts: boolean,
): MergedFile {
  const chunks = merged.chunks.map((chunk): Chunk => {
    if (!isConflict(chunk) || !chunk.suggestion || !proposed.includes(chunk.suggestion)) return chunk;
    const text = passed.get(chunk.suggestion);
    const suggestion = text === undefined ? undefined : { ...chunk.suggestion, text };
    return accepts && suggestion ? accepted(chunk, suggestion) : { ...chunk, suggestion };
  });
  return merged.withChunks(chunks);
}
