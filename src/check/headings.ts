/** A new line does not pass under another heading or key. */

import type { Fault } from "../merge/fault.js";
import type { Document } from "../syntax/document.js";
import type { Entry } from "../syntax/lists.js";
import { groupBy } from "../text/collections.js";
import { SIDES } from "../text/sides.js";
import type { Review } from "./review.js";

function headingsOf({ list }: Entry): string[] {
  return list.holder ? [...headingsOf(list.holder), list.holder.traits.key ?? ""] : [];
}

const entriesOf = (document: Document): Entry[] =>
  document
    .top()
    .withInner()
    .flatMap(({ items }) => items);

function titleOf({ list: { holder, text } }: Entry): string | undefined {
  return holder && text.slice(holder.code.start, holder.code.end).split("\n")[0].trim();
}

export function misplacedEntries(review: Review): Fault[] {
  const { result } = review;
  const { written } = review.circumstances;
  const kind = result.language?.headings;
  if (!kind) return [];
  const merged = groupBy(
    entriesOf(result).filter(({ lists }) => lists.length === 0),
    ({ normalized }) => normalized,
  );
  const places = new Set(entriesOf(result).map((entry) => [...headingsOf(entry), entry.traits.key].join("\n")));
  const old = new Set(entriesOf(written.ours.base).map(({ normalized }) => normalized));
  return SIDES.flatMap((side) =>
    entriesOf(written[side].side).flatMap((entry) => {
      const found = old.has(entry.normalized) ? [] : (merged.get(entry.normalized) ?? []);
      const had = headingsOf(entry);
      if (found.length !== 1) return [];
      const has = headingsOf(found[0]);
      // Where a heading may be renamed, an entry is astray only if its own is still there, beside the one that it has now.
      const isAstray =
        had.at(-1) !== has.at(-1) && (kind === "fixed" || (had.length === has.length && places.has(had.join("\n"))));
      const { start, end } = found[0];
      return isAstray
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
