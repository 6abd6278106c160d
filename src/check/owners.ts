/**
 * An edit stays in the entry that it was made in. From `a=1` to `a=2, b=1`, a diff may see the `1` pass to `b`, and
 * would take an edit of it along.
 */

import type { Edit } from "../diff/edits.js";
import type { Fault } from "../merge/fault.js";
import type { Entry } from "../syntax/lists.js";
import { isKeyword } from "../syntax/stock-words.js";
import { otherSide, SIDES, type Side } from "../text/sides.js";
import { hull } from "../text/span.js";
import { wordsOf } from "../text/words.js";
import type { Review } from "./review.js";

const REASON = "one side changed an entry, and the other gave its old text to another entry";

/** Enough of an entry to hold its keywords and a name. */
const LONGEST_HEAD = 200;

/** With no key, an entry is known by its first name. */
const identityOf = ({ traits, list, head, code }: Entry): string | undefined =>
  traits.key ??
  wordsOf(list.text.slice(head, Math.min(code.end, head + LONGEST_HEAD))).find((word) => !isKeyword(word));

/** Many entries may begin with one word, so only its neighbours count for an entry with no key. */
function namesakesBeside(entry: Entry, identity: string | undefined): Entry[] {
  const { items } = entry.list;
  const at = items.indexOf(entry);
  const near = entry.traits.key === undefined ? items.slice(Math.max(0, at - 1), at + 2) : items;
  return near.filter((other) => other !== entry && identityOf(other) === identity);
}

function passedOn(review: Review, side: Side, edit: Edit): Fault[] {
  const [start, other] = [edit.sideStart, review.diffs[otherSide(side)]];
  const line = other.base.lineAt(edit.start);
  // An entry begins on the edit's line, or on one that this is indented under.
  const mayHaveNewHead = other.isChanged(line) || other.isChanged(other.base.parent(line));
  const place = mayHaveNewHead ? review.offsetOf(side, start) : undefined;
  if (place === undefined || !review.isCombined(place)) return [];
  const own = review.diffs[side].side.entriesAround({ start, end: start + 1 }).at(-1);
  const now = review.result.entriesAround({ start: place, end: place + 1 }).at(-1);
  // A function may hand its body to a new one, and keep its name.
  if (!own || !now || own.traits.name !== undefined || identityOf(own) === identityOf(now)) return [];
  const heirs = namesakesBeside(now, identityOf(own));
  return heirs.length > namesakesBeside(own, identityOf(own)).length
    ? [{ ...hull(now, heirs[0]), reason: REASON }]
    : [];
}

export const editsInOtherEntries = (review: Review): Fault[] =>
  SIDES.flatMap((side) =>
    review.circumstances.matchesGit
      ? []
      : review.editsOf(side).flatMap((edit) => (edit.kind === "inline" ? passedOn(review, side, edit) : [])),
  );
