/** Gathers the files that the engine may work on, as Git's own merge saw them, in a fixed number of calls. */
import { isLockFile } from "../engine/generated-files.js";
import { overLimits } from "../engine/limits.js";
import { type FileInput, hasContestedText, type OpenFile, openFiles } from "../engine/merge-files.js";
import { sum } from "../text/collections.js";
import { type Side, sidesOf, VERSIONS } from "../text/sides.js";
import { isRegularFile, readBlobs, readSizes } from "./objects.js";
import { isEndOfRename, receivesRename, renamesOf } from "./renames.js";
import type { Git } from "./run.js";
import { type Config, readAttributes } from "./settings.js";
import { type ChangedPath, changedByBoth, type Survey } from "./survey.js";

/** Files that only one side changed are read at once up to this total, and beyond it only if some text is contested. */
const MAX_EAGER_BYTES = 4_000_000;

/** Every other message of Git's is about names, modes or folders, where its decision stands. */
const ABOUT_CONTENT = new Set(["Auto-merging", "CONFLICT (contents)", "CONFLICT (binary)", "CONFLICT (modify/delete)"]);

const idsOf = (file: ChangedPath): string[] => [...new Set(VERSIONS.flatMap((version) => file[version]?.id ?? []))];

const isAddedWithTwoModes = ({ base, ours, theirs }: ChangedPath): boolean =>
  !base && !!ours && !!theirs && ours.mode !== theirs.mode;

const byPath = (a: OpenFile, b: OpenFile): number =>
  Number(a.input.path > b.input.path) - Number(a.input.path < b.input.path);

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
  const isTwoSided = (file: ChangedPath): boolean => changedByBoth(file) || receivesRename(file, survey);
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
    const lacksTrueBase = !old && (isEndOfRename(file, survey) || isAddedWithTwoModes(file));
    const isLeftToGit = lacksTrueBase || decidedByGit.has(path) || (old !== undefined && decidedByGit.has(old.path));
    return {
      path,
      paths: sidesOf((version) => holder(version).path),
      bytes: sidesOf((version) => blobs.get(holder(version)[version]?.id ?? "")),
      isMerged: !stages.has(path),
      frozen: frozen.get(path) ?? (isLeftToGit ? "that file's name or kind is in question" : undefined),
      markerSize: attributes.get(path)?.markerSize,
    };
  };
  const files = openFiles(first.filter((file) => !oldNames.has(file)).map(inputOf));
  if (isEager || !hasContestedText(files)) return { files, warnings };
  for (const [id, bytes] of await readBlobs(git, oneSided.flatMap(idsOf))) blobs.set(id, bytes);
  return { files: [...files, ...openFiles(oneSided.map(inputOf))].sort(byPath), warnings };
}
