/** Merges one file into chunks, and writes those as bytes. */

import { diffOf } from "../diff/text-diff.js";
import type { Finding } from "../findings/finding.js";
import type { Suggestion } from "../merge/chunks.js";
import { type Chunk, isConflict, renderVersion, settled } from "../merge/chunks.js";
import type { MarkerStyle } from "../merge/marker-style.js";
import { type Marked, renderMarkers } from "../merge/markers.js";
import { MergedFile } from "../merge/merged-file.js";
import type { TextFile } from "../propagate/file.js";
import type { Propagation } from "../propagate/propagation.js";
import { encodeName } from "../text/byte-names.js";
import { applyForm, type Form } from "../text/form.js";
import { otherSide, SIDES, type Side, type Sides, seenFrom, sidesOf } from "../text/sides.js";
import type { Span } from "../text/span.js";
import { strandedChanges } from "./dissolved-file.js";

export interface FileResult {
  /** What the working tree holds, with markers if in conflict. Undefined when the file is gone. */
  readonly bytes: Uint8Array | undefined;
  /** Present in a conflict: each version with everything settled already applied. */
  readonly stages?: Sides<Uint8Array | undefined>;
}

export interface FileMerge {
  /** Undefined when the file is gone. */
  readonly merged: MergedFile | undefined;
  /** As it was before the user's preference for a side settled its conflicts. */
  readonly open?: MergedFile;
  /** No widening of its conflicts lets either side be taken. */
  readonly isUnsound?: boolean;
  /** Both sides changed it, so the referee sees it even if no name in it is repaired. */
  readonly isRefereed?: boolean;
  /** A merge by lines gives the same. */
  readonly matchesGit?: boolean;
  /** Set when the file as a whole is in conflict, and so has no markers. */
  readonly finding?: Finding;
  /** For the file as a whole. */
  readonly suggestion?: Suggestion;
}

export interface Finished extends FileResult {
  readonly marked: Marked;
  readonly finding?: Finding;
}

const NOTHING: Marked = { text: "", chunkLines: [], conflicts: [], combined: [], notes: [], suggestions: [] };

/** Git writes a label as UTF-8 whatever the file holds. */
const writtenIn = ({ charset }: Form, label: string): string =>
  charset === "legacy" ? encodeName(label).toString("latin1") : label;

export const loneBracketsLike =
  ({ diffs }: TextFile) =>
  (text: string): string =>
    diffs.ours.base.part(text).loneBrackets();

export const deleterOf = ({ exists }: TextFile): Side | undefined =>
  exists.base ? SIDES.find((side) => !exists[side]) : undefined;

/** Gives a conflict the reason why its edit could not follow its code, if there is one. */
export function explained(chunk: Chunk, index: number, propagation: Propagation): Chunk {
  if (!isConflict(chunk) || chunk.sides.base.trim() === "") return chunk;
  const base = chunk.sides.base.trim();
  const textOf = ({ start, end }: Span): string => propagation.files[index].diffs.ours.base.text.slice(start, end);
  const fault = propagation.checks.faults
    .get(index)
    ?.find((own) => base.includes(textOf(own).trim()) || textOf(own).includes(base));
  return fault ? { ...chunk, finding: fault.finding } : chunk;
}

export function mergeDeletedFile(propagation: Propagation, index: number, deleter: Side): FileMerge {
  const { exists, diffs } = propagation.files[index];
  const keeper = otherSide(deleter);
  const { base, side } = diffs[keeper];
  if (!exists[keeper] || side.text === base.text) return { merged: undefined, matchesGit: true };
  const rewritten = propagation.rewrites.rewritten(index)?.[keeper];
  const finding: Finding = { kind: "deleted-file", by: deleter };
  const reappears = (text: string): boolean => propagation.checks.reappears(deleter, text);
  if (rewritten === undefined && !propagation.movedOutOf.has(index) && !reappears(base.text))
    return {
      merged: new MergedFile(diffs, () => [settled(side.text, seenFrom(keeper, base.text, side.text, ""))]),
      finding,
    };
  const rest = rewritten === undefined ? diffs[keeper] : diffOf(base)(base.revised(rewritten));
  const stranded = strandedChanges(rest, keeper, reappears, finding).map((chunk) =>
    explained(chunk, index, propagation),
  );
  return {
    merged:
      stranded.length > 0 ? new MergedFile(diffs, () => propagation.rewrites.placeholders.unfold(stranded)) : undefined,
  };
}

export function finishFile(file: TextFile, { merged, finding }: FileMerge, form: Form, markers: MarkerStyle): Finished {
  if (!merged) return { bytes: undefined, marked: NOTHING };
  const { chunks } = merged;
  const labels = sidesOf((version) => writtenIn(form, markers.labels[version]));
  const marked = renderMarkers(chunks, { ...markers, labels }, file.isGenerated ? undefined : loneBracketsLike(file));
  const bytes = applyForm(marked.text, form);
  if (marked.conflicts.length === 0 && finding === undefined) return { bytes, marked };
  const stages = sidesOf((version) => {
    const text =
      finding !== undefined && version === "base" ? file.diffs.ours.base.text : renderVersion(chunks, version);
    return version === deleterOf(file) || (text === "" && !file.exists.base && version === "base")
      ? undefined
      : applyForm(text, form);
  });
  return { bytes, stages, marked, finding };
}
