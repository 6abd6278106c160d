/** Presents the changed files to the engine as Git's own merge saw them. */

import { hasContestedText } from "../engine/find-moves.js";
import { isLockFile } from "../engine/generated-files.js";
import { type FileInput, type OpenFile, openFiles } from "../engine/open-files.js";
import { type Side, sidesOf } from "../text/sides.js";
import type { Groundwork } from "./groundwork.js";
import { isEndOfRename, receivesRename, renamesOf } from "./renames.js";
import { type ChangedPath, changedByBoth } from "./survey.js";

/** Every other message of Git's is about names, modes or folders, where its decision stands. */
const ABOUT_CONTENT = new Set(["Auto-merging", "CONFLICT (contents)", "CONFLICT (binary)", "CONFLICT (modify/delete)"]);

const isAddedWithTwoModes = ({ base, ours, theirs }: ChangedPath): boolean =>
  !base && !!ours && !!theirs && ours.mode !== theirs.mode;

const byPath = (a: OpenFile, b: OpenFile): number =>
  Number(a.input.path > b.input.path) - Number(a.input.path < b.input.path);

export interface Loaded {
  readonly files: readonly OpenFile[];
  readonly warnings: readonly string[];
}

/** `frozen` names paths that must stay as they are, with the reason. */
export async function loadFiles({ survey, stock }: Groundwork, frozen: ReadonlyMap<string, string>): Promise<Loaded> {
  const { stages, messages } = survey.lineMerge;
  const { tooLarge, attributes, blobs, eager } = stock;
  // Lock files are Git's, except in UTF-16, which it takes for binary and so would show only our side of.
  const seemsBinary = new Set(messages.flatMap(({ kind, paths }) => (kind === "CONFLICT (binary)" ? paths : [])));
  const eligible = stock.eligible.filter(({ path }) => !isLockFile(path) || seemsBinary.has(path));
  const isTwoSided = (file: ChangedPath): boolean => changedByBoth(file) || receivesRename(file, survey);
  const warnings = [...tooLarge].flatMap(([file, why]) =>
    isTwoSided(file) ? `${file.path} ${why}, so it got Git's line merge` : [],
  );

  const isFirst = (file: ChangedPath): boolean => eager.has(file) || isTwoSided(file);
  const first = eligible.filter(isFirst);
  await stock.fetch(first);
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
  const rest = eligible.filter((file) => !isFirst(file));
  if (rest.length === 0 || !hasContestedText(files)) return { files, warnings };
  await stock.fetch(rest);
  return { files: [...files, ...openFiles(rest.map(inputOf))].sort(byPath), warnings };
}
