/** Has the referee and the check of names read the files that a person wrote, as they would read ours. */

import { duplicates } from "../check/duplicates.js";
import { newErrors } from "../check/errors.js";
import { Review } from "../check/review.js";
import { diffOf } from "../diff/text-diff.js";
import { rivalFileFaults } from "../engine/across-files.js";
import { migratedDiffs, moveFollower } from "../engine/follow-moves.js";
import type { OpenFile } from "../engine/open-files.js";
import type { EngineOptions } from "../engine/settings.js";
import type { Finding } from "../findings/finding.js";
import type { ResolutionFault, ResolutionNote } from "../findings/resolution.js";
import { withLineFeeds } from "../merge/marked-text.js";
import { chunksOf } from "../merge/merge-text.js";
import { MergedFile } from "../merge/merged-file.js";
import type { NameFault } from "../names/check/faults.js";
import type { CodeFile } from "../names/delta/changes.js";
import { nameFaults, questionsIn } from "../names/judge.js";
import type { Reading, UnchangedFiles } from "../names/project/project.js";
import type { Results } from "../names/results.js";
import { Merge } from "../names/side-view.js";
import { Provenance } from "../propagate/provenance.js";
import type { Located, Place } from "../report/report.js";
import { placeOf } from "../report/report.js";
import type { Document } from "../syntax/document.js";
import { groupBy } from "../text/collections.js";
import { decode } from "../text/encoding.js";
import { withoutForm } from "../text/form.js";
import { asWholeLines } from "../text/lines.js";
import { SIDES } from "../text/sides.js";
import type { Span } from "../text/span.js";
import { sizeOf, touch } from "../text/span.js";

export interface Judgement {
  readonly faults: readonly Located<ResolutionFault>[];
  readonly notes: readonly Located<ResolutionNote>[];
}

/** A resolved file. While it has markers, nothing in it is judged, and no name that leads into it. */
export interface ResolvedFile {
  readonly bytes: Uint8Array;
  readonly hasMarkers: boolean;
}

function textIn({ form }: OpenFile, bytes: Uint8Array): string | undefined {
  const resaved = (): string | undefined => {
    const text = decode(bytes)?.text;
    return text && asWholeLines(withLineFeeds(text));
  };
  return withoutForm(bytes, form) ?? resaved();
}

const placeIn = (path: string, merged: MergedFile, span: Span): Place =>
  placeOf(path, merged.result("ours").linesOf(span));

/** An error may span a whole file. Its cause is likely where the resolution first differs from both sides. */
function whereJoined({ diffs }: OpenFile, result: Document, error: Span): Span {
  const [ours, theirs] = SIDES.map((side) => diffOf(diffs[side].side)(result).changesBringing(result.linesOf(error)));
  const joined = ours.find(({ side }) => theirs.some((other) => touch(side, other.side)));
  return joined && sizeOf(joined.side) > 0 ? result.offsetsOf(joined.side) : error;
}

function refereeFaults(file: OpenFile, merged: MergedFile): Located<ResolutionFault>[] {
  const { text } = merged.result("ours");
  const isASide = SIDES.some((side) => file.diffs[side].side.text === text);
  if (isASide || file.isGenerated || !merged.result("ours").isCertain) return [];
  const review = new Review(merged, "ours", { written: file.diffs, matchesGit: true });
  const at = (span: Span): Place => placeIn(file.input.path, merged, span);
  const [error] = newErrors(review);
  if (error) return [{ ...at(whereJoined(file, merged.result("ours"), error)), finding: { kind: "syntax" } }];
  const proved = duplicates(review).filter(({ isDoubt }) => !isDoubt);
  const lastOfEach = new Map(proved.map((fault) => [JSON.stringify(fault.finding), fault]));
  return [...lastOfEach.values()].map((fault) => ({
    ...at(fault),
    finding: { kind: "duplicate", cause: fault.finding },
  }));
}

function isProof({ finding, isDoubt, isNotice }: NameFault): boolean {
  // Where new code now stands, and what it means there, is the person's to decide.
  const isDeliberate = finding.kind === "displaced" || finding.kind === "name-captured";
  return !isDoubt && !isNotice && !isDeliberate;
}

/** A use that both sides wrote is judged for each of them. */
const onePerUse = (faults: readonly NameFault[]): NameFault[] =>
  [...groupBy(faults, ({ file, at }) => `${file.index} ${at.start}`).values()].map(
    (own) => own.find(isProof) ?? own[0],
  );

function* faultsAcrossFiles(merge: Merge, results: Results): Reading<Judgement> {
  const at = (file: CodeFile, span: Span): Place => placeIn(file.path, results[file.index] as MergedFile, span);
  const [faults, notes]: [Located<ResolutionFault>[], Located<ResolutionNote>[]] = [[], []];
  const weigh = (kind: "name" | "duplicate", place: Place, cause: Finding, isProved: boolean): void => {
    if (isProved) faults.push({ ...place, finding: { kind, cause } });
    else notes.push({ ...place, finding: { kind: "doubt", cause } });
  };
  const found: NameFault[] = [];
  for (const writer of SIDES)
    found.push(...(yield* nameFaults(merge.viewOf(results, writer), questionsIn(merge)[writer])));
  for (const fault of onePerUse(found)) weigh("name", at(fault.file, fault.at), fault.finding, isProof(fault));
  for (const fault of (yield* rivalFileFaults(merge, results, false)).flatMap((own) => own.faults))
    weigh(
      fault.finding.kind === "rival-files" ? "duplicate" : "name",
      at(fault.file, fault),
      fault.finding,
      !fault.isDoubt,
    );
  return { faults, notes };
}

/** `unchanged` gives the resolution's other files. */
export function* judgeResolution(
  files: readonly OpenFile[],
  resolved: (path: string) => ResolvedFile | undefined,
  unchanged: UnchangedFiles,
  { settings, documents }: Pick<EngineOptions, "settings" | "documents">,
): Reading<Judgement> {
  try {
    // An edit that was carried by hand is known again by where we would have carried it.
    const propagation = moveFollower(files, { settings, warn: () => {} })(files, new Set());
    const results = files.map((file, index) => {
      const own = resolved(file.input.path);
      const text = own && textIn(file, own.bytes);
      const diffs = migratedDiffs(propagation, index);
      return text === undefined ? undefined : new MergedFile(diffs, () => chunksOf(text, diffs), text);
    });
    const hasMarkers = ({ input }: OpenFile): boolean => !!resolved(input.path)?.hasMarkers;
    const ofFiles = files.flatMap((file, index) => {
      const merged = results[index];
      return merged && file.frozen === undefined && !hasMarkers(file) ? refereeFaults(file, merged) : [];
    });
    if (settings.names === "off") return { faults: ofFiles, notes: [] };

    const broken = new Set(ofFiles.flatMap(({ finding, path }) => (finding.kind === "syntax" ? path : [])));
    const code = files.map((file, index): CodeFile => {
      const { path } = file.input;
      const isUnreadable = hasMarkers(file) || broken.has(path);
      const isFixed = file.frozen !== undefined || isUnreadable;
      return { ...file, index, path, isFixed, isUnreadable, isContested: false, isDissolved: false };
    });
    const merge = new Merge(code, new Provenance(propagation), documents, unchanged, false);
    const { faults, notes } = yield* faultsAcrossFiles(merge, results);
    return { faults: [...ofFiles, ...faults], notes };
  } finally {
    documents.close();
  }
}
