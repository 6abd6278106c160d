/** Finds new lines that lack the comment mark, quote mark or trailing backslash which the other side gave their neighbours. */
import { isInsertion, sideSpan } from "../diff/edits.js";
import type { Revision } from "../diff/revision.js";
import { isBlankText } from "../text/lines.js";
import { otherSide, type Pair, SIDES } from "../text/sides.js";
import { REASONS } from "./reasons.js";
import { locatedEdits, type Suspicion } from "./suspicion.js";

const MARGINS: readonly ((line: string) => string)[] = [
  (line) => /^[#/*>;%!|+-]+(?=\s|$)|^\/\//.exec(line)?.[0] ?? "",
  (line) => (line.endsWith("\\") ? "\\" : ""),
];

/** The line of the side that holds the end of a base line, or else its start. */
function twinOf(revision: Revision, line: number): string | undefined {
  const { base, side } = revision;
  if (line < 0 || line >= base.count) return undefined;
  const offset = revision.offsetOf(base.contentEnd(line) - 1) ?? revision.offsetOf(base.contentStart(line));
  return offset === undefined ? undefined : side.content(side.lineAt(offset));
}

export function linesOutOfMargin(revisions: Pair<Revision>): Suspicion[] {
  const { base } = revisions.ours;
  return SIDES.flatMap((side) =>
    locatedEdits(revisions[side]).flatMap((located) => {
      const { edit } = located;
      if (!isInsertion(edit) || isBlankText(edit.text)) return [];
      const neighbours = [base.filledBefore(base.lineAt(edit.start)), base.filledFrom(base.lineAt(edit.start))];
      const other = revisions[otherSide(side)];
      if (!neighbours.some((line) => other.isChanged(line))) return [];
      const [above, below] = neighbours.map((line) => twinOf(other, line));
      if (above === undefined || below === undefined) return [];
      const { side: own } = revisions[side];
      const added = own.contents(own.linesOf(sideSpan(edit)));
      const isLeftOut = MARGINS.some((marginOf) => {
        const margin = marginOf(below);
        const old = neighbours.map((line) => marginOf(base.content(line))).find((mark) => mark !== margin);
        return marginOf(above) === margin && old !== undefined && added.some((line) => marginOf(line) === old);
      });
      return isLeftOut ? { edits: [located], reason: REASONS.margin } : [];
    }),
  );
}
