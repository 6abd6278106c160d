/** Reads the changed files that the engine may work on, in a fixed number of calls. */
import { isLockFile } from "../engine/generated-files.js";
import { overLimits } from "../engine/limits.js";
import { sum } from "../text/collections.js";
import { VERSIONS } from "../text/sides.js";
import { isRegularFile, readBlobs, readSizes } from "./objects.js";
import type { Git } from "./run.js";
import { type Attributes, type Config, readAttributes } from "./settings.js";
import { type ChangedPath, changedByBoth } from "./survey.js";

/** Files that only one side changed are read at once up to this total, and beyond it only when they are needed. */
const MAX_EAGER_BYTES = 4_000_000;

export interface Stock {
  /** Regular files that Git would merge as text, lock files aside, within the limits. */
  readonly eligible: readonly ChangedPath[];
  /** Those over the limits, with the reason. */
  readonly tooLarge: ReadonlyMap<ChangedPath, string>;
  readonly attributes: ReadonlyMap<string, Attributes>;
  /** By id. */
  readonly blobs: ReadonlyMap<string, Buffer>;
  /** Whether `blobs` held every eligible file from the start. */
  readonly isComplete: boolean;
  /** Adds these files' versions to `blobs`. */
  readonly fetch: (files: readonly ChangedPath[]) => Promise<void>;
}

const idsOf = (file: ChangedPath): string[] => [...new Set(VERSIONS.flatMap((version) => file[version]?.id ?? []))];

export async function stockUp(git: Git, changed: Iterable<ChangedPath>, config: Config): Promise<Stock> {
  const regular = [...changed].filter(
    (file) => !isLockFile(file.path) && VERSIONS.every((version) => !file[version] || isRegularFile(file[version])),
  );
  const paths = regular.map(({ path }) => path);
  const [attributes, sizes] = await Promise.all([
    readAttributes(git, paths, config),
    readSizes(git, regular.flatMap(idsOf)),
  ]);
  const sizesOf = (file: ChangedPath): number[] => idsOf(file).map((id) => sizes.get(id) as number);
  const plain = regular.filter(({ path }) => attributes.get(path)?.isPlainText);
  const tooLarge = overLimits(new Map(plain.map((file) => [file, sizesOf(file)])));
  const eligible = plain.filter((file) => !tooLarge.has(file));

  const blobs = new Map<string, Buffer>();
  const fetch = async (files: readonly ChangedPath[]): Promise<void> => {
    const missing = files.flatMap(idsOf).filter((id) => !blobs.has(id));
    for (const [id, bytes] of await readBlobs(git, missing)) blobs.set(id, bytes);
  };
  const oneSided = eligible.filter((file) => !changedByBoth(file));
  const isComplete = sum(oneSided.flatMap(sizesOf), (size) => size) <= MAX_EAGER_BYTES;
  await fetch(isComplete ? eligible : eligible.filter(changedByBoth));
  return { eligible, tooLarge, attributes, blobs, isComplete, fetch };
}
