/** Gathers the files that the engine may work on, as Git's own merge saw them, in a fixed number of calls. */
import { isLockFile } from "../engine/generated-files.js";
import { overLimits } from "../engine/limits.js";
import { type FileInput, hasContestedText, type OpenFile, openFiles } from "../engine/merge-files.js";
import { findRenames } from "../engine/renames.js";
import { sum } from "../text/collections.js";
import { otherSide, type Pair, pairOf, SIDES, type Side, type Sides, sidesOf, VERSIONS } from "../text/sides.js";
import type { LineMerge } from "./line-merge.js";
import { type Entry, type EntryChange, isRegularFile, readBlobs, readSizes, sameEntry } from "./objects.js";
import type { Git } from "./run.js";
import { type Config, readAttributes } from "./settings.js";

/** A path that either side changed. */
export interface ChangedPath extends Sides<Entry | undefined> {
  readonly path: string;
}

export interface Survey {
  readonly changed: ReadonlyMap<string, ChangedPath>;
  readonly lineMerge: LineMerge;
  /** A path's entry in Git's result. */
  readonly merged: (path: string) => Entry | undefined;
}

/** Files that only one side changed are read at once up to this total, and beyond it only if some text is contested. */
const MAX_EAGER_BYTES = 4_000_000;

/** Every other message of Git's is about names, modes or folders, where its decision stands. */
const ABOUT_CONTENT = new Set(["Auto-merging", "CONFLICT (contents)", "CONFLICT (binary)", "CONFLICT (modify/delete)"]);

export function changedPathsOf(changes: Pair<ReadonlyMap<string, EntryChange>>): Map<string, ChangedPath> {
  const paths = [...new Set(SIDES.flatMap((side) => [...changes[side].keys()]))].sort();
  return new Map(
    paths.map((path) => {
      const base = (changes.ours.get(path) ?? changes.theirs.get(path))?.before;
      return [
        path,
        { path, base, ...pairOf((side) => (changes[side].has(path) ? changes[side].get(path)?.after : base)) },
      ];
    }),
  );
}

const idsOf = (file: ChangedPath): string[] => [...new Set(VERSIONS.flatMap((version) => file[version]?.id ?? []))];
const changedBy = (file: ChangedPath, side: Side): boolean => !sameEntry(file.base, file[side]);

/** Git's merge put something at this path that the one side which changed it did not: it is the new name of a file. */
function receivesRename(file: ChangedPath, { lineMerge, merged }: Survey): boolean {
  const side = SIDES.find((own) => changedBy(file, own) && !changedBy(file, otherSide(own)));
  return side !== undefined && (lineMerge.stages.has(file.path) || !sameEntry(merged(file.path), file[side]));
}

/** One side deleted it and the other changed it, yet Git saw no conflict: it is the old name of a file. */
const wasRenamed = (file: ChangedPath, { lineMerge }: Survey): boolean =>
  file.base !== undefined &&
  SIDES.every((side) => changedBy(file, side)) &&
  !file.ours !== !file.theirs &&
  !lineMerge.stages.has(file.path);

/** Git does not say which renames it used, but its result shows their two ends. Maps each new name to the old. */
function renamesOf(
  files: readonly ChangedPath[],
  survey: Survey,
  blobs: ReadonlyMap<string, Buffer>,
): Map<string, ChangedPath> {
  const renames = new Map<string, ChangedPath>();
  const pair = (sources: ChangedPath[], targets: ChangedPath[], side: Side, minSimilarity: number): void => {
    const contents = (list: ChangedPath[], version: "base" | Side): Map<string, Buffer> =>
      new Map(list.map((file) => [file.path, blobs.get(file[version]?.id as string) as Buffer]));
    for (const [from, to] of findRenames(contents(sources, "base"), contents(targets, side), minSimilarity)) {
      const source = survey.changed.get(from) as ChangedPath;
      const ancestor = survey.lineMerge.stages.get(to)?.find(({ stage }) => stage === 1);
      if (survey.lineMerge.stages.has(to) ? ancestor?.id === source.base?.id : true) renames.set(to, source);
    }
  };
  for (const side of SIDES) {
    const sources = files.filter((file) => wasRenamed(file, survey) && !file[side]);
    pair(
      sources,
      files.filter((file) => !file.base && file[side] && receivesRename(file, survey)),
      side,
      0,
    );
  }
  pair(
    files.filter((file) => !file.ours && !file.theirs),
    files.filter((file) => !file.base && file.ours && file.theirs),
    "ours",
    0.5,
  );
  return renames;
}

export interface Loaded {
  readonly files: readonly OpenFile[];
  readonly warnings: readonly string[];
}

/** `frozen` names paths that must stay as they are, with the reason. */
export async function loadFiles(
  git: Git,
  survey: Survey,
  config: Config,
  frozen: ReadonlyMap<string, string>,
): Promise<Loaded> {
  const { stages, messages } = survey.lineMerge;
  const regular = [...survey.changed.values()].filter(
    (file) => !isLockFile(file.path) && VERSIONS.every((version) => !file[version] || isRegularFile(file[version])),
  );
  const [attributes, sizes] = await Promise.all([
    readAttributes(
      git,
      regular.map(({ path }) => path),
      config,
    ),
    readSizes(git, regular.flatMap(idsOf)),
  ]);
  const sizesOf = (file: ChangedPath): number[] => idsOf(file).map((id) => sizes.get(id) as number);
  const plain = regular.filter(({ path }) => attributes.get(path)?.isPlainText);
  const tooLarge = overLimits(new Map(plain.map((file) => [file, sizesOf(file)])));
  const isTwoSided = (file: ChangedPath): boolean =>
    SIDES.every((side) => changedBy(file, side)) || receivesRename(file, survey);
  const warnings = [...tooLarge].flatMap(([file, why]) =>
    isTwoSided(file) ? `${file.path} ${why}, so it got Git's line merge` : [],
  );

  const eligible = plain.filter((file) => !tooLarge.has(file));
  const oneSided = eligible.filter((file) => !isTwoSided(file));
  const isEager = sum(oneSided.flatMap(sizesOf), (size) => size) <= MAX_EAGER_BYTES;
  const first = isEager ? eligible : eligible.filter(isTwoSided);
  const blobs = await readBlobs(git, first.flatMap(idsOf));
  const renames = renamesOf(first, survey, blobs);
  const oldNames = new Set(renames.values());
  const decidedByGit = new Set(messages.flatMap(({ kind, paths }) => (ABOUT_CONTENT.has(kind) ? [] : paths)));

  const inputOf = (file: ChangedPath): FileInput => {
    const { path } = file;
    const old = renames.get(path);
    const holder = (version: "base" | Side): ChangedPath => (old?.[version] ? old : file);
    const isPuzzling =
      !old &&
      (receivesRename(file, survey) ||
        wasRenamed(file, survey) ||
        (!file.base &&
          file.ours &&
          file.theirs &&
          (file.ours.mode !== file.theirs.mode ||
            stages.get(path)?.[0].stage === 1 ||
            (!stages.has(path) && file.ours.id !== file.theirs.id))));
    const isGits = isPuzzling || decidedByGit.has(path) || (old !== undefined && decidedByGit.has(old.path));
    return {
      path,
      paths: sidesOf((version) => holder(version).path),
      bytes: sidesOf((version) => blobs.get(holder(version)[version]?.id ?? "")),
      isMerged: !stages.has(path),
      frozen: frozen.get(path) ?? (isGits ? "that file's name or kind is in question" : undefined),
      markerSize: attributes.get(path)?.markerSize,
    };
  };
  const files = openFiles(first.filter((file) => !oldNames.has(file)).map(inputOf));
  if (isEager || !hasContestedText(files)) return { files, warnings };
  for (const [id, bytes] of await readBlobs(git, oneSided.flatMap(idsOf))) blobs.set(id, bytes);
  return {
    files: [...files, ...openFiles(oneSided.map(inputOf))].sort(
      (a, b) => Number(a.input.path > b.input.path) - Number(a.input.path < b.input.path),
    ),
    warnings,
  };
}
