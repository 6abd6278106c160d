/** Git does not say which renames its merge used, but its result shows their two ends. */
import { findRenames } from "../../diff/file-renames.js";
import { otherSide, SIDES, type Side } from "../../text/sides.js";
import { sameEntry } from "../objects.js";
import { type ChangedPath, type ChangedPaths, changedBy, changedByBoth } from "./changed-paths.js";

/** Git has already judged these files to be renames, so only their pairing is in doubt. */
const ANY_SIMILARITY = 0;
/** Git's own default, for a rename that leaves no trace in the result because both sides made it. */
const GITS_SIMILARITY = 0.5;

const addedByBoth = ({ base, ours, theirs }: ChangedPath): boolean => !base && !!ours && !!theirs;

/** Git's merge put something at this path that the one side which changed it did not: it is the new name of a file. */
export function receivesRename(file: ChangedPath, { lineMerge, merged }: ChangedPaths): boolean {
  const side = SIDES.find((own) => changedBy(file, own) && !changedBy(file, otherSide(own)));
  return side !== undefined && (lineMerge.stages.has(file.path) || !sameEntry(merged(file.path), file[side]));
}

/** One side deleted it and the other changed it, yet Git saw no conflict: it is the old name of a file. */
const wasRenamed = (file: ChangedPath, { lineMerge }: ChangedPaths): boolean =>
  file.base !== undefined && changedByBoth(file) && !file.ours !== !file.theirs && !lineMerge.stages.has(file.path);

/** Both sides have a new file here, and Git merged the two against an ancestor with another name. */
function receivesRenameFromBoth(file: ChangedPath, { lineMerge }: ChangedPaths): boolean {
  const stages = lineMerge.stages.get(file.path);
  return addedByBoth(file) && (stages ? stages[0].stage === 1 : file.ours?.id !== file.theirs?.id);
}

export const isEndOfRename = (file: ChangedPath, changes: ChangedPaths): boolean =>
  receivesRename(file, changes) || wasRenamed(file, changes) || receivesRenameFromBoth(file, changes);

/** Maps each new name to the old. */
export function renamesOf(
  files: readonly ChangedPath[],
  changes: ChangedPaths,
  blobs: ReadonlyMap<string, Buffer>,
): Map<string, ChangedPath> {
  const renames = new Map<string, ChangedPath>();
  const contents = (list: ChangedPath[], version: "base" | Side): Map<string, Buffer> =>
    new Map(list.map((file) => [file.path, blobs.get(file[version]?.id as string) as Buffer]));
  const pair = (sources: ChangedPath[], targets: ChangedPath[], side: Side, minSimilarity: number): void => {
    for (const [from, to] of findRenames(contents(sources, "base"), contents(targets, side), minSimilarity)) {
      const source = changes.changed.get(from) as ChangedPath;
      const stages = changes.lineMerge.stages.get(to);
      const gitAgrees = !stages || stages.find(({ stage }) => stage === 1)?.id === source.base?.id;
      if (gitAgrees) renames.set(to, source);
    }
  };
  for (const side of SIDES) {
    const sources = files.filter((file) => wasRenamed(file, changes) && !file[side]);
    const targets = files.filter((file) => !file.base && file[side] && receivesRename(file, changes));
    pair(sources, targets, side, ANY_SIMILARITY);
  }
  const deletedByBoth = files.filter((file) => !file.ours && !file.theirs);
  pair(deletedByBoth, files.filter(addedByBoth), "ours", GITS_SIMILARITY);
  return renames;
}
