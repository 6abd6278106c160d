/** No entry comes to stand right after one that must be last, such as a statement that leaves their block. */

import { isConflict } from "../merge/chunks.js";
import type { Fault } from "../merge/fault.js";
import type { Document } from "../syntax/document.js";
import type { Entry } from "../syntax/lists.js";
import { SIDES } from "../text/sides.js";
import { hull, positionsIn } from "../text/span.js";
import type { Review } from "./review.js";

function deadPairsAt(document: Document, lines: readonly number[]): [Entry, Entry][] {
  const lists = new Set(
    lines
      .flatMap((line) => document.entriesAtLine(line).slice(-1))
      .flatMap((entry) => [entry.list, ...entry.lists.flatMap((own) => (own.separator ? own.withInner() : []))]),
  );
  return [...lists].flatMap(({ items }) =>
    items.flatMap((entry, at): [Entry, Entry][] =>
      at > 0 && !entry.mayFollow(items[at - 1]) ? [[items[at - 1], entry]] : [],
    ),
  );
}

export function unreachableCode(review: Review): Fault[] {
  const { merged, reader, result, diffs } = review;
  const combined = merged.inResult(reader).filter(({ chunk }) => !isConflict(chunk) && chunk.isCombined);
  const lines = combined.flatMap((span) => positionsIn(result.linesOf(span)));
  const textOf = ([exit, dead]: [Entry, Entry]): string =>
    result.text.slice(exit.code.start, dead.code.end).replace(/\s+/g, "");
  return (lines.length > 0 && result.isCertain ? deadPairsAt(result, lines) : [])
    .filter((pair) => SIDES.every((side) => !diffs[side].side.text.replace(/\s+/g, "").includes(textOf(pair))))
    .map(([exit, dead]) => ({
      ...hull(exit, dead),
      reason: `together the changes would leave ${dead.list.separator ? "an item after one that must follow it" : "a statement that is never reached"}`,
    }));
}
