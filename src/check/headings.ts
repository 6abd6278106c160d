/** A new line does not pass under another heading or key. */

import type { TextDiff } from "../diff/text-diff.js";
import type { Fault } from "../merge/fault.js";
import type { Document } from "../syntax/document.js";
import type { Entry, List } from "../syntax/lists.js";
import { groupBy, lazy, memoized } from "../text/collections.js";
import { SIDES } from "../text/sides.js";
import { touching } from "../text/span.js";
import type { Review } from "./review.js";

function headingsOf({ list }: Entry): string[] {
  return list.holder ? [...headingsOf(list.holder), list.holder.traits.key ?? ""] : [];
}

const entriesOf = (document: Document): Entry[] =>
  document
    .top()
    .withInner()
    .flatMap(({ items }) => items);

/** The entries with no list in them that stand where a side changed lines. */
function changedLeavesOf(diff: TextDiff): Entry[] {
  const changed = diff.changes().map((change) => diff.side.offsetsOf(change.side));
  const within = ({ items }: List): Entry[] =>
    items
      .filter((entry) => touching(changed, entry, (span) => span).length > 0)
      .flatMap((entry) => (entry.lists.length === 0 ? entry : entry.lists.flatMap(within)));
  return changed.length > 0 ? within(diff.side.top()) : [];
}

function titleOf({ list: { holder, text } }: Entry): string | undefined {
  return holder && text.slice(holder.code.start, holder.code.end).split("\n")[0].trim();
}

export function misplacedEntries(review: Review): Fault[] {
  const { result } = review;
  const { written } = review.circumstances;
  const kind = result.language?.headings;
  if (!kind) return [];
  const inResult = lazy(() => entriesOf(result));
  const byKey = lazy(() => groupBy(inResult(), ({ traits }) => traits.key));
  const leavesUnder = memoized((key: string | undefined) =>
    groupBy(
      byKey()
        .get(key)
        ?.filter(({ lists }) => lists.length === 0) ?? [],
      ({ normalized }) => normalized,
    ),
  );
  const places = lazy(() => new Set(inResult().map((entry) => [...headingsOf(entry), entry.traits.key].join("\n"))));
  const old = lazy(() => new Set(entriesOf(written.ours.base).map(({ normalized }) => normalized)));
  return SIDES.flatMap((side) =>
    changedLeavesOf(written[side]).flatMap((entry) => {
      const found = leavesUnder(entry.traits.key).get(entry.normalized) ?? [];
      if (found.length !== 1) return [];
      const [had, has] = [headingsOf(entry), headingsOf(found[0])];
      // Where a heading may be renamed, an entry is astray only if its own is still there, beside the one that it has now.
      const isAstray =
        had.at(-1) !== has.at(-1) && (kind === "fixed" || (had.length === has.length && places().has(had.join("\n"))));
      const { start, end } = found[0];
      return isAstray && !old().has(entry.normalized)
        ? {
            start,
            end,
            isOneSided: true,
            isDoubt: true,
            finding: { kind: "other-heading", written: titleOf(entry), found: titleOf(found[0]) },
          }
        : [];
    }),
  );
}
