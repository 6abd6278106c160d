/** Where a list's old entries all differ in something beside their names, the two sides' new ones must too. */

import type { Finding } from "../findings/finding.js";
import type { Fault } from "../merge/fault.js";
import type { Distinction } from "../syntax/distinctions.js";
import { distinctionsOf, literalsOn } from "../syntax/distinctions.js";
import type { Entry } from "../syntax/lists.js";
import { groupBy } from "../text/collections.js";
import type { Side } from "../text/sides.js";
import { otherSide, pairOf } from "../text/sides.js";
import { positionsIn } from "../text/span.js";
import type { Review } from "./review.js";

interface NewEntry {
  /** In the result. */
  readonly entry: Entry;
  readonly distinction: Distinction;
}

/** The entries that begin on a line that a side added, and that have one of some literals. */
function newEntries(review: Review, side: Side, literals: ReadonlySet<string>): NewEntry[] {
  const { result } = review;
  const diff = review.diffs[side];
  const lines = diff.changes().flatMap((change) => (change.layoutOnly ? [] : positionsIn(change.side)));
  const entries = lines.flatMap((line) => {
    const mayShare = result.isWorthReading(() => literalsOn(diff.side.content(line)).some((own) => literals.has(own)));
    const start = mayShare && !diff.side.isBlank(line) ? diff.side.contentStart(line) : undefined;
    const place = start === undefined ? undefined : review.offsetOf(side, start);
    return place === undefined ? [] : result.entriesAround({ start: place, end: place + 1 }).slice(-1);
  });
  const isNew = ({ head, code }: Entry): boolean =>
    !review.diffs[otherSide(side)].side.text.includes(result.text.slice(head, code.end));
  return [...new Set(entries)].flatMap((entry) => {
    const distinctions = distinctionsOf(result, entry);
    return distinctions.length > 0 && isNew(entry) ? distinctions.map((distinction) => ({ entry, distinction })) : [];
  });
}

/** Numbers that count up, or double, up to a last one. Others, such as sizes and timeouts, may be equal by chance. */
function isNextOf(last: number, others: readonly number[]): boolean {
  return [last - 1, last / 2, last + 1].some((neighbour) => neighbour !== last && others.includes(neighbour));
}

function clash({ result }: Review, ours: NewEntry, theirs: NewEntry): boolean {
  const { slot, value, number } = ours.distinction;
  if (ours.entry === theirs.entry || ours.entry.list !== theirs.entry.list) return false;
  if (theirs.distinction.slot !== slot || theirs.distinction.value !== value) return false;
  const [one, other] = [ours, theirs].map(({ entry }) => entry);
  const isDuplicate =
    one.normalized === other.normalized || (one.traits.key !== undefined && one.traits.key === other.traits.key);
  if (isDuplicate || one.traits.condition !== other.traits.condition) return false;

  const siblings = one.list.items.filter((entry) => entry !== one && entry !== other);
  const old = siblings.flatMap((entry) => distinctionsOf(result, entry).filter((own) => own.slot === slot));
  const allDiffer = old.length > 0 && new Set([value, ...old.map((own) => own.value)]).size > old.length;
  return (
    allDiffer &&
    (number === undefined ||
      (old.length > 1 &&
        isNextOf(
          number,
          old.map((own) => own.number as number),
        )))
  );
}

export function sharedValues(review: Review): Fault[] {
  const written = pairOf((side) => new Set(review.diffs[side].writtenLines().flatMap(literalsOn)));
  const shared = new Set([...written.ours].filter((literal) => written.theirs.has(literal)));
  if (!review.result.isWorthReading(() => shared.size > 0)) return [];
  const keyOf = ({ entry, distinction }: NewEntry): string => `${entry.list.start} ${distinction.value}`;
  const theirs = groupBy(newEntries(review, "theirs", shared), keyOf);
  return (theirs.size > 0 ? newEntries(review, "ours", shared) : []).flatMap((ours) => {
    const rival = theirs.get(keyOf(ours))?.find((other) => clash(review, ours, other));
    const finding: Finding = { kind: "shared-value", value: ours.distinction.value };
    return rival
      ? [ours, rival].map(({ entry: { start, end } }) => ({ start, end, finding, isDoubt: true, isOneSided: true }))
      : [];
  });
}
