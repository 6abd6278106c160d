/** Finds edits that do not fit the marks which the other side put at the start or end of a line. */
import { isInsertion, sideSpan } from "../../diff/edits.js";
import type { TextDiff } from "../../diff/text-diff.js";
import { isCommentMark, isTrailingComment, MARGINS } from "../../syntax/plain/marks.js";
import { isBlankText } from "../../text/lines.js";
import { otherSide, type Pair, SIDES } from "../../text/sides.js";
import { sizeOf, touching } from "../../text/span.js";
import { REASONS } from "../reasons.js";
import { type Located, locatedEdits, type Suspicion } from "./suspicion.js";

/** The line of the side that holds the end of a base line, or else its start. */
function counterpartOf(diff: TextDiff, line: number): string | undefined {
  const { base, side } = diff;
  if (line < 0 || line >= base.count) return undefined;
  const offset = diff.offsetOf(base.contentEnd(line) - 1) ?? diff.offsetOf(base.contentStart(line));
  return offset === undefined ? undefined : side.content(side.lineAt(offset));
}

/** New lines that lack the comment mark, quote mark or trailing backslash which the other side gave their neighbours. */
export function linesOutOfMargin(diffs: Pair<TextDiff>): Suspicion[] {
  const { base } = diffs.ours;
  return SIDES.flatMap((side) =>
    locatedEdits(diffs[side]).flatMap((located) => {
      const { edit } = located;
      if (!isInsertion(edit) || isBlankText(edit.text)) return [];
      const neighbours = [base.filledBefore(base.lineAt(edit.start)), base.filledFrom(base.lineAt(edit.start))];
      const other = diffs[otherSide(side)];
      if (!neighbours.some((line) => other.isChanged(line))) return [];
      const [above, below] = neighbours.map((line) => counterpartOf(other, line));
      if (above === undefined || below === undefined) return [];
      const { side: own } = diffs[side];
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

const MAX_MARK_LENGTH = 3;
/** Enough of a line to see whether a word comes before the mark. */
const MAX_LEAD_READ = 200;

/** Edits of a line that the other side commented out, and joins of a line that it ended with a comment. */
export function editsCommentedOut(diffs: Pair<TextDiff>): Suspicion[] {
  const { base } = diffs.ours;
  return SIDES.flatMap((side) =>
    locatedEdits(diffs[side]).flatMap((marking) => {
      const { edit } = marking;
      if (edit.kind !== "inline" || sizeOf(edit) > MAX_MARK_LENGTH) return [];
      const line = base.lineAt(edit.start);
      const rest = { start: edit.start, end: base.contentEnd(line) };
      const lead = base.text.slice(base.starts[line], Math.min(edit.start, base.starts[line] + MAX_LEAD_READ));
      const old = base.text.slice(edit.start, edit.end);
      const startsComment =
        !/\w/.test(lead + old) && edit.text.startsWith(old) && isCommentMark(edit.text.slice(old.length));
      const endsInComment = edit.start === rest.end && isTrailingComment(edit.text);
      if (!startsComment && !endsInComment) return [];
      const isSwallowed = ({ edit: other }: Located): boolean =>
        startsComment
          ? other.kind === "inline" && other.text !== edit.text
          : other.kind !== "lines" && other.end >= base.starts[line + 1] && !other.text.includes("\n");
      return touching(locatedEdits(diffs[otherSide(side)]), rest, (other) => other.edit)
        .filter(isSwallowed)
        .map((other) => ({ edits: [other, marking], reason: REASONS.context }));
    }),
  );
}
