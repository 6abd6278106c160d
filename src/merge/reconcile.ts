/**
 * Decides the fate of every edit in a contested region.
 *
 * Invariant: each edit of either side is in exactly one step, or is layout of text that the other side removed.
 */

import { type Edit, inOrder, isInsertion, isLayout } from "../diff/edits.js";
import type { TextDiff } from "../diff/text-diff.js";
import type { Lines } from "../text/lines.js";
import { otherSide, type Pair, pairOf, SIDES, type Side } from "../text/sides.js";
import { firstIndex, hull, type Span, sameSpan, touching } from "../text/span.js";
import { type Collision, judge, withSpaces } from "./collisions.js";
import { cutEdits } from "./cuts.js";
import type { Fault } from "./fault.js";
import type { IndentMerger } from "./reindent.js";

/** An edit as it will be applied. */
export interface Step extends Edit {
  readonly by: Side | "both";
}

export interface Reconciled {
  /** Each side's edits, cut as they were judged. */
  readonly edits: Pair<readonly Edit[]>;
  readonly steps: readonly Step[];
  readonly faults: readonly Fault[];
}

/** Their edits that could meet `edit`: those that touch it, and the next on either hand, which might slide to it. */
function rivalsOf(base: Lines, edit: Edit, theirs: readonly Edit[], inline: readonly Edit[]): Set<Edit> {
  const extent = withSpaces(base.text, hull(edit, edit.reach ?? edit));
  const next = firstIndex(inline.length, (at) => inline[at].start >= edit.start);
  return new Set([...touching(theirs, extent, (span) => span), ...inline.slice(Math.max(0, next - 1), next + 1)]);
}

export function reconcile(
  diffs: Pair<TextDiff>,
  region: Span,
  given: Pair<readonly Edit[]>,
  indents: IndentMerger,
): Reconciled {
  const { base } = diffs.ours;
  const edits = pairOf((side) => cutEdits(diffs, side, region, given));
  const reindents = pairOf((side) => edits[side].some(isLayout));
  const carried = (side: Side, edit: Edit): string | undefined =>
    reindents[otherSide(side)] ? indents.carry(side, edit) : edit.text;

  const judgePair = (pair: Pair<Edit>): Collision => {
    if (!sameSpan(pair.ours, pair.theirs) || pair.ours.kind !== pair.theirs.kind) return judge(diffs, pair);
    const indent = pair.ours.kind === "indent" ? indents.merged(base.lineAt(pair.ours.start)) : undefined;
    if (indent !== undefined) return { kind: "joined", text: indent };
    return judge(
      diffs,
      pair.ours.text === pair.theirs.text
        ? pair
        : pairOf((side) => ({ ...pair[side], text: carried(side, pair[side]) ?? pair[side].text })),
    );
  };

  const steps: Step[] = [];
  const faults: Fault[] = [];
  const decided = new Set<Edit>();
  const theirInline = edits.theirs.filter((edit) => edit.kind === "inline");
  const madeByBoth = new Set(
    edits.ours.flatMap((edit) =>
      touching(edits.theirs, edit, (span) => span)
        .filter((rival) => isSameEdit(edit, rival))
        .flatMap((rival) => [edit, rival]),
    ),
  );
  for (const ours of edits.ours) {
    for (const theirs of rivalsOf(base, ours, edits.theirs, theirInline)) {
      // An edit that both sides made already stands beside each side's other edits.
      if ((madeByBoth.has(ours) || madeByBoth.has(theirs)) && !isSameEdit(ours, theirs)) continue;
      const verdict = judgePair({ ours, theirs });
      if (verdict.kind === "moot") decided.add(verdict.side === "ours" ? ours : theirs);
      if (verdict.kind === "conflict")
        faults.push({
          ...hull(ours, theirs),
          finding: verdict.finding,
          sparesEdges: !isInsertion(ours) && !isInsertion(theirs),
        });
      if (verdict.kind === "joined") steps.push({ ...ours, text: verdict.text, by: "both" });
      if (verdict.kind === "conflict" || verdict.kind === "joined") decided.add(ours).add(theirs);
    }
  }
  for (const side of SIDES) {
    for (const edit of edits[side].filter((candidate) => !decided.has(candidate))) {
      const text = carried(side, edit);
      if (text === undefined)
        faults.push({ start: edit.start, end: edit.end, finding: { kind: "reindented", by: otherSide(side) } });
      else steps.push({ ...edit, text, by: side });
    }
  }
  return { edits, steps: steps.sort(inOrder), faults };
}

const isSameEdit = (a: Edit, b: Edit): boolean => a.kind === b.kind && sameSpan(a, b) && a.text === b.text;
