/** No statement comes to stand right after one that leaves their block. */

import { isConflict } from "../merge/chunks.js";
import type { Fault } from "../merge/fault.js";
import type { Document } from "../syntax/document.js";
import type { Entry } from "../syntax/lists.js";
import { SIDES } from "../text/sides.js";
import { hull, positionsIn } from "../text/span.js";
import type { Review } from "./review.js";

function deadPairsAt(document: Document, lines: readonly number[]): [Entry, Entry][] {
  const lists = new Set(lines.flatMap((line) => document.entriesAtLine(line).slice(-1)).map(({ list }) => list));
  return [...lists].flatMap(({ items }) =>
    items.flatMap((entry, at): [Entry, Entry][] =>
      items[at - 1]?.isExit && !entry.isEntryPoint ? [[items[at - 1], entry]] : [],
    ),
  );
}

export function unreachableCode(review: Review): Fault[] {
  const { merged, reader, result, diffs } = review;
  const combined = merged.inResult(reader).filter(({ chunk }) => !isConflict(chunk) && chunk.isCombined);
  const lines = combined.flatMap((span) => positionsIn(result.linesOf(span)));
  const textOf = ([exit, dead]: [Entry, Entry]): string =>
    result.text.slice(exit.code.start, dead.code.end).replace(/\s+/g, "");
  return deadPairsAt(result, lines)
    .filter((pair) => SIDES.every((side) => !diffs[side].side.text.replace(/\s+/g, "").includes(textOf(pair))))
    .map(([exit, dead]) => ({
      ...hull(exit, dead),
      reason: "together the changes would leave a statement that is never reached",
    }));
}
