/** Checks a merged file as a whole, against what its two sides were. It parses no more than its questions need. */
import type { Revision } from "../diff/revision.js";
import type { Objection } from "../merge/chunk-edits.js";
import { conflict } from "../merge/chunks.js";
import { blockBalanceOf } from "../syntax/plain/lexical.js";
import { isComment, isImport } from "../syntax/plain/shapes.js";
import { keyWordsOf } from "../syntax/plain/words.js";
import { type Pair, pairOf, SIDES, sidesOf } from "../text/sides.js";
import { hull, overlap, type Span, sameSpan } from "../text/span.js";
import { wrongCounts } from "./counts.js";
import { newErrors } from "./errors.js";
import type { Fault, Review } from "./review.js";
import { changedRoles } from "./roles.js";
import { groupsOf, type Twins, twinsIn } from "./twins.js";

const NO_TWINS: Twins = { removals: [], faults: [] };

/** Only what both sides wrote can stand twice. */
export function findTwins(review: Review): Twins {
  const written = pairOf((side) => review.revisions[side].writtenLines().filter((line) => !isComment(line)));
  const ours = new Set(written.ours.flatMap(keyWordsOf));
  const shared = new Set(written.theirs.flatMap(keyWordsOf).filter((word) => ours.has(word)));
  if (shared.size === 0) return NO_TWINS;
  // A name on a line of its own may be an item of an import.
  const mayShareImport = SIDES.every((side) =>
    written[side].some((line) => isImport(line) || /^[\w$]+(?: as \w+)?,?$/.test(line)),
  );
  const { lines, revisions } = review;
  const old = new Set(revisions.ours.base.keys);
  const isWritten = (key: number): boolean =>
    !old.has(key) || SIDES.some((side) => revisions[side].changedKeys("side").has(key));
  const excerpt = review.resultAround(
    (line) => isWritten(lines.keys[line]) && keyWordsOf(lines.content(line)).some((word) => shared.has(word)),
  );
  return groupsOf(excerpt, mayShareImport).length > 0 ? twinsIn(review, mayShareImport) : NO_TWINS;
}

/** Whether one side's changes can bear on how the other's are read, though they lie apart. */
function mayChangeRoles(revisions: Pair<Revision>): boolean {
  const { base } = revisions.ours;
  const { ours, theirs } = revisions;
  if (ours.changes().some((change) => theirs.changesTouching(base.withBlanks(change.base)).length > 0)) return true;
  // A comment or string that begins and ends among one side's own lines holds none of the other's.
  return SIDES.some((side) =>
    revisions[side].changes().some((change) => {
      const texts = [base.slice(change.base), revisions[side].side.slice(change.side)];
      return !change.layoutOnly && new Set(texts.map(blockBalanceOf)).size > 1;
    }),
  );
}

/** `isGits` says that a merge by lines gives this result, with no edit moved. */
export function findFaults(review: Review, isGits: boolean): Fault[] {
  const roles = mayChangeRoles(review.revisions) ? changedRoles(review) : [];
  return [...newErrors(review, isGits), ...roles, ...wrongCounts(review)];
}

/** A fault as a conflict: in the smallest entry around it in which the sides differ, with each side's own lines. */
export function objectionTo(review: Review, fault: Fault): Objection {
  const { lines } = review;
  const around = (review.result?.top().entriesAround(fault) ?? []).reverse();
  const objectionAt = (span: Span): Objection => {
    let own = lines.linesOf(span);
    for (let last: Span | undefined; !last || !sameSpan(last, own); ) {
      last = own;
      for (const side of SIDES)
        for (const change of review.fromResult(side).changesTouching(own))
          if (overlap(change.base, own) && !change.layoutOnly) own = hull(own, change.base);
    }
    const sides = sidesOf((version) => review.linesOf(version).slice(review.fromResult(version).linesFor(own)));
    return { ...lines.offsetsOf(own), conflict: conflict(sides, fault.reason) };
  };
  for (const span of [fault, ...around]) {
    const objection = objectionAt(span);
    const { ours, theirs } = objection.conflict.sides;
    const merged = review.text.slice(objection.start, objection.end);
    // Unless it is one side's alone, a fault needs both sides' changes in the conflict, or one choice would keep it.
    if (
      objection.end > objection.start &&
      ours !== theirs &&
      (fault.isOneSided || (ours !== merged && theirs !== merged))
    )
      return objection;
  }
  return objectionAt({ start: 0, end: review.text.length });
}
