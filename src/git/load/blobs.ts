/** Reads the changed files that the engine may work on, in a fixed number of calls. */

import { MAX_FILE_BYTES, overLimits } from "../../engine/limits.js";
import type { SizeLimit } from "../../findings/shortfalls.js";
import { isLockFile } from "../../syntax/lock-files.js";
import { sum } from "../../text/collections.js";
import { SIDES, VERSIONS } from "../../text/sides.js";
import { type Attributes, type Config, readAttributes } from "../config.js";
import { isRegularFile, readBlobs, readSizes, type TreeEntry } from "../objects.js";
import type { Git } from "../run.js";
import { type ChangedPath, changedByBoth, differsOnBothSides } from "./changed-paths.js";
import { fetchMissing, missingAmong } from "./partial-clone.js";

/**
 * A file that only one side changed matters if some text is contested, and is read then. Before that it is read only
 * if it grew enough to hold a block that the other side added too, and only up to a total.
 */
const MIN_EAGER_GROWTH = 80;
const MAX_EAGER_BYTES = 4_000_000;

/** Git unpacks blobs on one core. Beyond this much, a second process repays its start. */
const MIN_BYTES_WORTH_TWO_READERS = 2_000_000;

export interface ChangedBlobs {
  /** Regular files that Git would merge as text, within the limits. A lock file only if both sides changed it. */
  readonly eligible: readonly ChangedPath[];
  /** Those over the limits, with the reason. */
  readonly tooLarge: ReadonlyMap<ChangedPath, SizeLimit>;
  readonly attributes: ReadonlyMap<string, Attributes>;
  /** By id. */
  readonly blobs: ReadonlyMap<string, Buffer>;
  /** The files that `blobs` held from the start. */
  readonly eager: ReadonlySet<ChangedPath>;
  /** The files of a partial clone that only one side changed, and that are not here. Git's merge would not fetch them. */
  readonly remote: ReadonlySet<ChangedPath>;
  /** Adds these files' versions, and any other blobs, to `blobs`. Gives the files that could be had. */
  readonly fetch: (files: readonly ChangedPath[], others?: readonly string[]) => Promise<ChangedPath[]>;
}

const idsOf = (file: ChangedPath): string[] => [...new Set(VERSIONS.flatMap((version) => file[version]?.id ?? []))];

export async function readChangedBlobs(
  git: Git,
  changed: Iterable<ChangedPath>,
  config: Config,
): Promise<ChangedBlobs> {
  const regular = [...changed].filter(
    (file) =>
      (!isLockFile(file.path) || changedByBoth(file)) &&
      VERSIONS.every((version) => !file[version] || isRegularFile(file[version])),
  );
  const paths = regular.map(({ path }) => path);
  await fetchMissing(git, config, regular.filter(differsOnBothSides).flatMap(idsOf));
  const absent = await missingAmong(git, config, regular.flatMap(idsOf));
  const remote = new Set(regular.filter((file) => idsOf(file).some((id) => absent.has(id))));
  const [attributes, sizes] = await Promise.all([
    readAttributes(git, paths, config),
    readSizes(
      git,
      regular.flatMap(idsOf).filter((id) => !absent.has(id)),
    ),
  ]);
  const sizesOf = (file: ChangedPath): number[] => idsOf(file).map((id) => sizes.get(id) ?? 0);
  const plain = regular.filter(({ path }) => attributes.get(path)?.isPlainText);
  const tooLarge = overLimits(new Map(plain.map((file) => [file, sizesOf(file)])));
  const eligible = plain.filter((file) => !tooLarge.has(file));

  const blobs = new Map<string, Buffer>();
  const bringHere = async (files: readonly ChangedPath[]): Promise<ChangedPath[]> => {
    const wanted = files.filter((file) => remote.has(file)).flatMap(idsOf);
    const refused = await fetchMissing(git, config, wanted);
    for (const [id, size] of await readSizes(
      git,
      wanted.filter((id) => !refused.has(id)),
    ))
      sizes.set(id, size);
    return files.filter((file) =>
      idsOf(file).every((id) => (sizes.get(id) ?? Number.POSITIVE_INFINITY) <= MAX_FILE_BYTES),
    );
  };
  const fetch = async (wanted: readonly ChangedPath[], others: readonly string[] = []): Promise<ChangedPath[]> => {
    const files = await bringHere(wanted);
    const missing = [...files.flatMap(idsOf), ...others].filter((id) => !blobs.has(id));
    const half = sum(missing, (id) => sizes.get(id) ?? 0) < MIN_BYTES_WORTH_TWO_READERS ? 0 : missing.length >> 1;
    for (const read of await Promise.all(
      [missing.slice(0, half), missing.slice(half)].map((ids) => readBlobs(git, ids)),
    ))
      for (const [id, bytes] of read) blobs.set(id, bytes);
    return files;
  };
  const sizeOf = (entry: TreeEntry | undefined): number => (entry ? (sizes.get(entry.id) as number) : 0);
  const hasGrown = (file: ChangedPath): boolean =>
    SIDES.some((side) => sizeOf(file[side]) - sizeOf(file.base) >= MIN_EAGER_GROWTH);
  const local = eligible.filter((file) => !remote.has(file));
  const grown = local.filter((file) => !changedByBoth(file) && hasGrown(file));
  const fits = sum(grown.flatMap(sizesOf), (size) => size) <= MAX_EAGER_BYTES;
  const eager = new Set([...local.filter(changedByBoth), ...(fits ? grown : [])]);
  await fetch([...eager]);
  return { eligible, tooLarge, attributes, blobs, eager, remote, fetch };
}
