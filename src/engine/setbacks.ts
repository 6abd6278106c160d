/** What a merge has to give up, so that no conflict that it leaves is worse than Git's. */

import { linesOf } from "../match/section.js";
import { isConflict, renderVersion } from "../merge/chunks.js";
import type { MergedFile } from "../merge/merged-file.js";
import { linesInConflict } from "../merge/narrowing.js";
import { keyOf } from "../propagate/migration-checks.js";
import { isPlaceholder } from "../propagate/placeholders.js";
import type { Migration, Propagation } from "../propagate/propagation.js";
import { Lines } from "../text/lines.js";
import { otherSide, SIDES } from "../text/sides.js";
import { touching } from "../text/span.js";
import type { FileMerge } from "./file-result.js";
import { deleterOf, loneBracketsLike } from "./file-result.js";
import { lineMergeOf } from "./line-merge.js";
import type { OpenFile } from "./open-files.js";
import type { EngineOptions } from "./settings.js";

/** Whole entries take more lines than Git's conflicts do, but not this many more. */
const [MAX_GROWTH, MAX_LINES_ADDED] = [1.5, 10];

/** Whether a conflict holds the editor's carried lines in the mover's half only, so that taking the editor's side would lose them. */
function isBuried(
  { mover, section: { target }, result }: Migration,
  merged: MergedFile,
  propagation: Propagation,
  accepts: boolean,
): boolean {
  const editor = otherSide(mover);
  const { start, text } = propagation.rewrites.draft(target.file, mover).placeOf(target);
  const moved = new Set(target.text.contents(linesOf(target)));
  const carried = new Lines(renderVersion(result, editor)).contents().filter((line) => !moved.has(line));
  return touching(merged.inVersion(mover), { start, end: start + text.length }, (placed) => placed).some(
    ({ chunk }) => {
      if (!isConflict(chunk) || (accepts && chunk.suggestion) || isPlaceholder(chunk.source[mover])) return false;
      const isLost = (line: string): boolean =>
        chunk.sides[mover].includes(line) && !chunk.sides[editor].includes(line);
      return chunk.source[mover].includes("\0") || carried.some(isLost);
    },
  );
}

export class Setbacks {
  /** The sections that are to carry nothing, by `keyOf`. */
  readonly withheld = new Set<string>();
  private current: readonly OpenFile[];

  constructor(
    files: readonly OpenFile[],
    private readonly options: EngineOptions,
  ) {
    this.current = files;
  }

  /** Those that are left to Git are frozen. */
  get files(): readonly OpenFile[] {
    return this.current;
  }

  /** Takes note of what is wrong with a merge. True if it has to be made again. */
  review(merges: readonly FileMerge[], propagation: Propagation): boolean {
    const { settings, observer } = this.options;
    const buried = propagation.migrations.filter((migration) => {
      const { merged, open = merged, isUnsound } = merges[migration.section.target.file];
      const isNew = migration.edits.length > 0 && !this.withheld.has(keyOf(migration.section));
      if (!isNew || !open?.hasConflicts) return false;
      return (
        (isUnsound && migration.result.some(isConflict)) || isBuried(migration, open, propagation, !!settings.accepts)
      );
    });
    for (const { section } of buried) this.withheld.add(keyOf(section));
    if (buried.length > 0) return true;

    let needsRetry = false;
    this.current = this.current.map((file, index) => {
      const why = file.frozen === undefined ? this.shortfallOf(file, merges[index]) : undefined;
      if (why === undefined) return file;
      observer?.debug?.("left to Git", { path: file.input.path, why });
      needsRetry ||= propagation.rewrites.isRewritten(index);
      return { ...file, frozen: "left-to-git" };
    });
    return needsRetry;
  }

  /** Where Git is clean, its result would hide the fault that our conflict is about. */
  private shortfallOf(file: OpenFile, { merged, isUnsound }: FileMerge): string | undefined {
    if (!merged || deleterOf(file) || file.isGenerated || !(isUnsound || merged.hasConflicts)) return undefined;
    const gits = lineMergeOf(file).linesInConflict;
    if (gits === 0) return undefined;
    if (isUnsound) return "a side cannot be taken";
    // A conflict that followed its code here, or that is about a name, stands for one that Git has elsewhere or misses.
    const own = merged.chunks.filter(
      (chunk) =>
        isConflict(chunk) && !chunk.isAgainstNothing && !SIDES.some((side) => isPlaceholder(chunk.source[side])),
    );
    return linesInConflict(own, loneBracketsLike(file)) > MAX_GROWTH * gits + MAX_LINES_ADDED
      ? "the conflicts are larger than Git's"
      : undefined;
  }
}
