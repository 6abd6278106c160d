/**
 * An edit stays in the entry that it was made in. From `a=1` to `a=2, b=1`, a diff may see the `1` pass to `b`, and
 * would take an edit of it along.
 */

import type { Edit } from "../diff/edits.js";
import type { LineChange } from "../diff/line-changes.js";
import type { TextDiff } from "../diff/text-diff.js";
import type { Fault } from "../merge/fault.js";
import type { Document } from "../syntax/document.js";
import type { Entry } from "../syntax/lists.js";
import { isKeyword } from "../syntax/stock-words.js";
import { memoizedWeakly } from "../text/collections.js";
import { otherSide, SIDES, type Side } from "../text/sides.js";
import { hull, positionsIn, type Span, sizeOf } from "../text/span.js";
import { wordsOf } from "../text/words.js";
import type { Review } from "./review.js";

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
  const namesakes = namesakesBeside(now, identityOf(own));
  return namesakes.length > namesakesBeside(own, identityOf(own)).length
    ? [{ ...hull(now, namesakes[0]), finding: { kind: "reused-text", by: otherSide(side) } }]
    : [];
}

/** Whether a side took a declaration's first line from its place and wrote it elsewhere. */
const reordersDeclarations = ({ base, changes, changedKeys }: TextDiff): boolean =>
  changes().some((change) =>
    positionsIn(change.base).some((line) => changedKeys("side").has(base.keys[line]) && base.looksLikeHeader(line)),
  );

const writesHeader = memoizedWeakly(({ side, changes }: TextDiff): boolean =>
  changes().some((change) => positionsIn(change.side).some((line) => side.looksLikeHeader(line))),
);

/** What was written in `own` is found in `now`, although the result has `own`'s `namesake`. */
const faultOfTwins = (own: Entry, now: Entry, namesake: Entry): Fault => ({
  ...hull(now, namesake),
  finding: { kind: "other-entry", written: `${own.traits.name}`, found: `${now.traits.name}` },
});

/** The line by which an insertion's place is known. A lone bracket would be found in any declaration. */
function anchorAbove(base: Document, insertedAt: number): Span {
  let line = insertedAt - 1;
  while (line > 0 && wordsOf(base.content(line)).length === 0) line--;
  return { start: line, end: line + 1 };
}

/** The declaration of the base in which a change was made. */
const declarationChangedBy = ({ base }: TextDiff, change: LineChange): Entry | undefined =>
  base.declarationAt(
    base.contentStart(
      sizeOf(change.base) > 0 ? base.filledFrom(change.base.start) : Math.max(0, change.base.start - 1),
    ),
  );

/** A diff of two like declarations that changed places pairs each with the other, and Git then edits the wrong one. */
function inOtherDeclaration(review: Review, side: Side, change: LineChange): Fault[] {
  const [diff, other, { result }] = [review.diffs[side], review.diffs[otherSide(side)], review];
  // A deletion leaves no text of its own, so the line above it stands for it.
  const line =
    sizeOf(change.side) > 0 ? diff.side.filledFrom(change.side.start) : diff.side.filledBefore(change.side.start);
  const start = line < 0 ? undefined : diff.side.contentStart(line);
  const place = start === undefined ? undefined : review.offsetOf(side, start);
  if (start === undefined || place === undefined) return [];
  const [own, now] = [diff.side.declarationAt(start), result.declarationAt(place)];
  const old = declarationChangedBy(diff, change);
  if (!own || !now || old?.traits.key !== own.traits.key || now.traits.key === own.traits.key) return [];
  const namesake = now.list.items.find(({ traits }) => traits.key === own.traits.key);
  const oldLines = diff.base.contents(
    sizeOf(change.base) > 0 ? change.base : anchorAbove(diff.base, change.base.start),
  );
  const stillHasThem =
    namesake &&
    oldLines.length > 0 &&
    oldLines.every((text) => result.text.slice(namesake.start, namesake.end).includes(text));
  const changedPlaces =
    own.list.items.some(({ traits }) => traits.key === now.traits.key) &&
    other.isChanged(diff.base.lineAt(old?.head ?? 0));
  return stillHasThem && changedPlaces ? [faultOfTwins(own, now, namesake)] : [];
}

/**
 * Git may have paired lines otherwise than we do, and then no chunk says where a change went. It went astray if its
 * declaration is still as the base has it, and another that neither side changed is not.
 */
function inUntouchedDeclaration(review: Review, side: Side, change: LineChange): Fault[] {
  const { diffs, result } = review;
  const old = declarationChangedBy(diffs[side], change);
  const start = old && !diffs[side].side.text.includes(old.text) ? result.text.indexOf(old.text) : -1;
  const namesake = old && start >= 0 ? result.declarationAt(start + old.head - old.start) : undefined;
  if (!old || !namesake) return [];
  const isChangedByMergeAlone = (entry: Entry): boolean =>
    entry.traits.name !== undefined &&
    !result.text.includes(entry.text) &&
    SIDES.every((own) => diffs[own].side.text.includes(entry.text));
  const twin = old.list.items.find(isChangedByMergeAlone);
  const now = twin && namesake.list.items.find(({ traits }) => traits.key === twin.traits.key);
  return now ? [faultOfTwins(old, now, namesake)] : [];
}

/** A new comment or decorator stays above its declaration, also where a diff takes another for that one renamed. */
function aboveOtherDeclaration(review: Review, side: Side, change: LineChange): Fault[] {
  const [own, { result }] = [review.diffs[side].side, review];
  if (review.circumstances.matchesGit || sizeOf(change.side) === 0 || own.isBlank(change.side.end - 1)) return [];
  const start = own.contentStart(change.side.end - 1);
  const place = review.offsetOf(side, start);
  if (place === undefined || !review.isCombined(place)) return [];
  // With no grammar a declaration is known by its shape alone, which spares reading a huge file's entries.
  const mayHaveNewHeader = own.isWorthReading(() => own.isCertain || writesHeader(review.diffs[otherSide(side)]));
  if (!mayHaveNewHeader || own.roleOf(change.side.end - 1) !== "lead-in") return [];
  const [led, now] = [own.declarationAt(start), result.declarationAt(place)];
  if (!led || !now || led.head < start || led.traits.name === now.traits.name) return [];
  const namesake = now.list.items.find(({ traits }) => traits.name === led.traits.name);
  return namesake ? [faultOfTwins(led, now, namesake)] : [];
}

export const editsInOtherEntries = (review: Review): Fault[] =>
  SIDES.flatMap((side) => {
    const edits = review.circumstances.matchesGit ? [] : review.editsOf(side).filter(({ kind }) => kind === "inline");
    const mayBeAstray = reordersDeclarations(review.diffs[otherSide(side)]);
    const changes = mayBeAstray ? review.diffs[side].changes().filter(({ layoutOnly }) => !layoutOnly) : [];
    const astray = changes.flatMap((change) => {
      const traced = inOtherDeclaration(review, side, change);
      const isUntraced = traced.length === 0 && review.circumstances.matchesGit && review.merged.chunks.length === 1;
      return isUntraced ? inUntouchedDeclaration(review, side, change) : traced;
    });
    return [
      ...edits.flatMap((edit) => passedOn(review, side, edit)),
      ...astray.map((fault) => ({ ...fault, isDoubt: !review.result.isCertain })),
      ...review.diffs[side].changes().flatMap((change) => aboveOtherDeclaration(review, side, change)),
    ];
  });
