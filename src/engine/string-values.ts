/** A new string of several lines keeps its value, although the code around it was indented anew. */

import type { Amendment } from "../merge/chunk-edits.js";
import { isConflict } from "../merge/chunks.js";
import { type CodeFile, changedSpans } from "../names/delta/changes.js";
import type { Results } from "../names/results.js";
import { withEach } from "../names/results.js";
import type { Merge } from "../names/side-view.js";
import type { Side } from "../text/sides.js";
import { contains } from "../text/span.js";

const withoutMargins = (text: string): string => text.replace(/\r?\n[ \t]*/g, "\n");

/** `side`'s lines may have been shifted in any file that Git would not have merged so, or carried from one. */
export function withStringsRestored({ files, provenance }: Merge, results: Results, side: Side): Results {
  const amendments: (Amendment & { file: CodeFile })[] = [];
  for (const file of files.filter(({ isContested }) => isContested)) {
    const diff = file.diffs[side];
    const { text } = diff.side;
    const written = changedSpans(diff, "side").filter((span) => diff.side.mayOpenLongString(diff.side.linesOf(span)));
    const literals = new Map(
      written.flatMap((span) => diff.side.literals(span)).map((own) => [own.start, own]),
    ).values();
    for (const literal of literals) {
      const value = text.slice(literal.start, literal.end);
      const isNew =
        written.some((span) => contains(span, { start: literal.start, end: literal.start + 1 })) &&
        !withoutMargins(diff.base.text).includes(withoutMargins(value).slice(value.indexOf("\n")));
      if (!diff.side.isCertain || !literal.keepsIndentation || !value.includes("\n") || !isNew) continue;
      for (const spot of provenance.positionsOf(file.index, side, { start: literal.start, end: literal.start + 1 })) {
        const merged = results[spot.file];
        const start = merged?.startOf(spot.side, { start: spot.start, end: spot.start + 1 }, side);
        const result = merged?.result(side).text ?? "";
        const found =
          start === undefined || result.startsWith(value, start) ? undefined : merged?.result(side).literalAt(start);
        const now = found?.start === start ? found : undefined;
        const isShifted = now && withoutMargins(result.slice(now.start, now.end)) === withoutMargins(value);
        if (isShifted && !merged?.chunksIn(now, side).some(isConflict))
          amendments.push({ file: files[spot.file], start: now.start, end: now.end, text: value });
      }
    }
  }
  return withEach(results, amendments, (merged, own) => merged.amended(side, own));
}
