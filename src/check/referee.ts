/** Has the last word on a merged file: checks the very text that will be written, against what its two sides were. */

import type { Amendment } from "../merge/chunk-edits.js";
import { type Chunk, isConflict, renderVersion, sourceOf } from "../merge/chunks.js";
import type { Fault } from "../merge/fault.js";
import type { MergedFile } from "../merge/merged-file.js";
import { SIDES } from "../text/sides.js";
import { hull, overlap, type Span, touch, touching } from "../text/span.js";
import { wrongCounts } from "./counts.js";
import { duplicates } from "./duplicates.js";
import { newErrors } from "./errors.js";
import { misplacedEntries } from "./headings.js";
import { brokenNesting } from "./nesting.js";
import { editsInOtherEntries } from "./owners.js";
import { type Check, type Circumstances, type RepairableFault, Review } from "./review.js";
import { changedRoles } from "./roles.js";
import { sharedValues } from "./shared-values.js";
import { unreachableCode } from "./unreachable.js";
import { unusedLocals } from "./unused-locals.js";

/** Half of a conflict can make these find a fault where no resolution will have one. */
const OF_WHOLE_TEXT: readonly Check[] = [
  changedRoles,
  brokenNesting,
  editsInOtherEntries,
  newErrors,
  wrongCounts,
  unreachableCode,
  unusedLocals,
];
const OF_ENTRIES: readonly Check[] = [duplicates, sharedValues, misplacedEntries];

const chunksAt = ({ merged, reader }: Review, span: Span): Chunk[] =>
  touching(merged.inResult(reader), span, (own) => own).map(({ chunk }) => chunk);

/** Around a conflict, a fault counts if it is in lines that the merge combined, whichever way the conflict is settled. */
export function faultsIn(merged: MergedFile, circumstances: Circumstances): RepairableFault[] {
  const [ours, theirs] = SIDES.map((reader) => new Review(merged, reader, circumstances));
  const ofEntries = OF_ENTRIES.flatMap((check) => check(ours));
  if (!merged.hasConflicts) return [...OF_WHOLE_TEXT.flatMap((check) => check(ours)), ...ofEntries];
  const isCombined = (chunk: Chunk): boolean => !isConflict(chunk) && !!chunk.isCombined;
  const settled = (merged.chunks.some(isCombined) ? OF_WHOLE_TEXT : []).flatMap((check) =>
    check(ours).filter((fault) => {
      const chunks = chunksAt(ours, fault);
      const isSameFault = (other: Fault): boolean => chunksAt(theirs, other).some((chunk) => chunks.includes(chunk));
      return chunks.some(isCombined) && !chunks.some(isConflict) && check(theirs).some(isSameFault);
    }),
  );
  return [...settled, ...ofEntries];
}

/** A fault as a conflict: in the smallest entry around it in which the sides differ, with each side's own lines. */
function asConflict({ merged, result }: Review, fault: Fault): Fault {
  const around = result.entriesAround(fault).reverse();
  const changed = merged.inResult("ours").filter(({ chunk }) => !isConflict(chunk) && chunk.text !== chunk.source.base);
  for (const span of [fault, ...around]) {
    const own = result.offsetsOf(result.linesOf(span));
    const inside = changed.filter((one) => (one.start === one.end ? touch(one, own) : overlap(one, own)));
    const chunks = inside.map(({ chunk }) => chunk);
    const [{ ours, theirs }, text] = [sourceOf(chunks), renderVersion(chunks, "ours")];
    // Unless it is one side's alone, a fault needs both sides' changes in the conflict, or one choice would keep it.
    if (ours !== theirs && (fault.isOneSided || (ours !== text && theirs !== text)))
      return {
        ...inside.reduce<Span>(hull, own),
        finding: fault.finding,
        takesDeletions: inside.at(-1)?.start === own.end,
      };
  }
  return { ...changed.reduce<Span>(hull, changed[0] ?? fault), finding: fault.finding };
}

const isInConflict = (merged: MergedFile, span: Span): boolean => merged.chunksIn(span, "ours").some(isConflict);

/** The way of a file asks about a text that it then often keeps. */
const judgements = new WeakMap<MergedFile, { circumstances: Circumstances; faults: RepairableFault[] }>();

function knownFaultsIn(merged: MergedFile, circumstances: Circumstances): RepairableFault[] {
  const known = judgements.get(merged);
  const isAsBefore = ({ written, matchesGit, isMoved }: Circumstances): boolean =>
    matchesGit === circumstances.matchesGit &&
    isMoved === circumstances.isMoved &&
    SIDES.every((side) => written[side] === circumstances.written[side]);
  const faults = known && isAsBefore(known.circumstances) ? known.faults : faultsIn(merged, circumstances);
  judgements.set(merged, { circumstances, faults });
  return faults;
}

/** Git's result is changed only on proof. */
const faultsThatCount = (merged: MergedFile, circumstances: Circumstances): RepairableFault[] =>
  knownFaultsIn(merged, circumstances).filter(
    ({ isDoubt }) => isDoubt || !circumstances.matchesGit || merged.result("ours").isCertain,
  );

/** Makes conflicts of only those faults that leave it unclear which block a line is in. */
export function withBrokenBlocksDisputed(merged: MergedFile, circumstances: Circumstances): MergedFile {
  const open = faultsThatCount(merged, circumstances).filter((fault) => !isInConflict(merged, fault));
  const ofNesting = open.filter(({ finding: { kind } }) => kind === "block-structure" || kind === "crossed-wrappings");
  // A grammar may fault all that follows a stray bracket, so a check that knows the place goes first.
  const faults = ofNesting.length > 0 ? ofNesting : open.filter(({ finding }) => finding.kind === "syntax-error");
  const review = new Review(merged, "ours", circumstances);
  return merged.disputed(
    "ours",
    faults.map((fault) => asConflict(review, fault)),
  );
}

export function refereed(merged: MergedFile, circumstances: Circumstances, mayRepair = true): MergedFile {
  const faults = faultsThatCount(merged, circumstances);
  const repairs = faults.flatMap(({ repair }) =>
    mayRepair && repair && !repair.replacements.some((own) => isInConflict(merged, own)) ? repair : [],
  );
  const removals = repairs.flatMap(({ change, replacements }) =>
    replacements.map(
      (own, at): Amendment => ({
        ...own,
        note: at === replacements.length - 1 ? { kind: "duplicate", change } : undefined,
      }),
    ),
  );
  if (removals.length > 0)
    return refereed(merged.amended("ours", removals), { ...circumstances, matchesGit: false }, false);
  const review = new Review(merged, "ours", circumstances);
  const isWarning = ({ isDoubt }: Fault): boolean => circumstances.matchesGit && !!isDoubt;
  const warnings = faults
    .filter(isWarning)
    .map(({ start, finding }): Amendment => ({ start, end: start + 1, note: { kind: "warning", finding } }));
  const conflicts = faults.flatMap((fault) =>
    isWarning(fault) || isInConflict(merged, fault) ? [] : asConflict(review, fault),
  );
  return merged.amended("ours", warnings).disputed("ours", conflicts);
}
