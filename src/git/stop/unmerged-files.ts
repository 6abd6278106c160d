/** The files that are still in conflict, as they are in the working tree now. */

import { readWithin } from "../../folders/read.js";
import type { MarkedConflict } from "../../merge/marked-text.js";
import { conflictsMarkedIn, withLineFeeds } from "../../merge/marked-text.js";
import { DEFAULT_MARKERS } from "../../merge/marker-style.js";
import type { Decoded } from "../../text/encoding.js";
import { decode, sameBytes } from "../../text/encoding.js";
import type { Sides, Version } from "../../text/sides.js";
import { sidesOf, VERSIONS } from "../../text/sides.js";
import { readAttributes } from "../config.js";
import type { StageEntry } from "../load/merge-tree.js";
import { readIndex } from "../load/modified-paths.js";
import { isRegularFile, readBlobs } from "../objects.js";
import type { Git } from "../run.js";

export interface UnmergedFile {
  readonly path: string;
  readonly stages: readonly StageEntry[];
  /** Each stage's text: "" if it is missing, and undefined for all if one is no text. */
  readonly versions: Sides<string> | undefined;
  readonly bytes: Buffer | undefined;
  readonly content: Decoded | undefined;
  readonly marked: readonly MarkedConflict[];
  /** It is one of its stages, or is gone, so nothing of the user's is in it. */
  readonly isAStage: boolean;
}

export const stageOf = ({ stages }: Pick<UnmergedFile, "stages">, version: Version): StageEntry | undefined =>
  stages.find(({ stage }) => stage === VERSIONS.indexOf(version) + 1);

/** With `only`, just those paths. */
export async function unmergedFiles(git: Git, only?: ReadonlySet<string>): Promise<UnmergedFile[]> {
  const unmerged = [...(await readIndex(git, "--unmerged"))].filter(([name]) => only?.has(name) ?? true);
  const regular = unmerged.flatMap(([, stages]) => stages.filter(isRegularFile));
  const [attributes, blobs] = await Promise.all([
    readAttributes(
      git,
      unmerged.map(([name]) => name),
      new Map(),
    ),
    readBlobs(
      git,
      regular.map(({ id }) => id),
    ),
  ]);
  return unmerged.map(([name, stages]) => {
    const texts = sidesOf((version) => {
      const entry = stageOf({ stages }, version);
      const blob = entry && blobs.get(entry.id);
      return entry ? blob && decode(blob)?.text : "";
    });
    const versions = VERSIONS.every((version) => texts[version] !== undefined) ? (texts as Sides<string>) : undefined;
    const bytes = readWithin(git.directory, name);
    const content = bytes && decode(bytes);
    const size = attributes.get(name)?.markerSize ?? DEFAULT_MARKERS.size;
    // Where a rename collides with another file, Git's markers are one longer.
    const marked = [size, size + 1]
      .map((own) => conflictsMarkedIn(content?.text ?? "", own, versions))
      .find((own) => own.length > 0);
    const isStage = ({ id }: StageEntry): boolean => sameBytes(blobs.get(id), bytes);
    const isConverted = (version: Version): boolean =>
      !!versions &&
      !!content &&
      !!stageOf({ stages }, version) &&
      withLineFeeds(versions[version]) === withLineFeeds(content.text);
    const isAStage = !bytes || stages.some(isStage) || VERSIONS.some(isConverted);
    return { path: name, stages, versions, bytes, content, marked: marked ?? [], isAStage };
  });
}
