/** A new line does not pass under another heading or key. */
import type { Entry } from "../syntax/lists.js";
import type { Outline } from "../syntax/outline.js";
import { groupBy } from "../text/collections.js";
import { SIDES } from "../text/sides.js";
import type { Fault, Review } from "./review.js";

function headingsOf({ list }: Entry): string[] {
  return list.holder ? [...headingsOf(list.holder), list.holder.traits.key ?? ""] : [];
}

const entriesOf = (outline: Outline | undefined): Entry[] =>
  outline
    ?.top()
    .withInner()
    .flatMap(({ items }) => items) ?? [];

function titleOf({ list: { holder, text } }: Entry): string {
  return holder ? JSON.stringify(text.slice(holder.code.start, holder.code.end).split("\n")[0].trim()) : "no heading";
}

export function misplacedEntries(review: Review): Fault[] {
  const { result, written, outlineOf } = review;
  const kind = result?.language.headings;
  if (!kind) return [];
  const merged = groupBy(
    entriesOf(result).filter(({ lists }) => lists.length === 0),
    ({ normalized }) => normalized,
  );
  const places = new Set(entriesOf(result).map((entry) => [...headingsOf(entry), entry.traits.key].join("\n")));
  const old = new Set(entriesOf(outlineOf(written.ours.base.text)).map(({ normalized }) => normalized));
  return SIDES.flatMap((side) =>
    entriesOf(outlineOf(written[side].side.text)).flatMap((entry) => {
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
            reason: `this was written under ${titleOf(entry)}, and would stand under ${titleOf(found[0])}`,
          }
        : [];
    }),
  );
}
