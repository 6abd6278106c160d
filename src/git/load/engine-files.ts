/** Presents the changed files to the engine as Git's own merge saw them. */

import { mayShareMove } from "../../engine/alike-files.js";
import { hasContestedText } from "../../engine/find-moves.js";
import { type FileInput, type OpenFile, openFiles } from "../../engine/open-files.js";
import type { Freeze } from "../../findings/finding.js";
import type { Shortfall } from "../../findings/shortfalls.js";
import { mayClaimByPath } from "../../syntax/claims/rules.js";
import { mayBeScript } from "../../syntax/detection.js";
import type { Documents } from "../../syntax/documents.js";
import { isManifestOf } from "../../syntax/languages.js";
import { isLockFile, packageManagerOf } from "../../syntax/lock-files.js";
import { lazy } from "../../text/collections.js";
import type { Sides } from "../../text/sides.js";
import { SIDES, type Side, sidesOf, VERSIONS } from "../../text/sides.js";
import { conflictsByGit } from "../markers.js";
import { isRegularFile, sameEntry } from "../objects.js";
import type { ChangedBlobs } from "./blobs.js";
import { type ChangedPath, changedBy, changedByBoth } from "./changed-paths.js";
import type { MergeInputs } from "./merge-inputs.js";
import { pathsWithTreeConflicts, relocationsOf } from "./merge-tree.js";
import { isEndOfRename, receivesRename, renamesOf } from "./renames.js";

const isAddedWithTwoModes = ({ base, ours, theirs }: ChangedPath): boolean =>
  !base && !!ours && !!theirs && ours.mode !== theirs.mode;

const byPath = (a: OpenFile, b: OpenFile): number =>
  Number(a.input.path > b.input.path) - Number(a.input.path < b.input.path);

/** Every name that some version of the files has. */
export const pathsOf = (files: readonly OpenFile[]): Set<string> =>
  new Set(files.flatMap(({ input }) => [input.path, ...Object.values(input.paths)]));

/** Leaves out the files that both sides changed alike, unless they may be one end of a move. */
async function withoutAlikeFiles(
  { eligible, blobs, remote, fetch }: ChangedBlobs,
  needed: ReadonlySet<string>,
): Promise<readonly ChangedPath[]> {
  const isAlike = (file: ChangedPath): boolean => sameEntry(file.ours, file.theirs) && !needed.has(file.path);
  if (!eligible.some(isAlike)) return eligible;
  const bytesOf = (file: ChangedPath): Sides<Buffer | undefined> =>
    sidesOf((version) => blobs.get(file[version]?.id ?? ""));
  const others = await fetch(eligible.filter((file) => !isAlike(file) && !remote.has(file)));
  const matters = mayShareMove(others.map(bytesOf));
  return eligible.filter((file) => !isAlike(file) || matters(bytesOf(file)));
}

export interface Loaded {
  readonly files: readonly OpenFile[];
  readonly shortfalls: readonly Shortfall[];
}

/** `frozen` names paths that must stay as they are, with the reason. Those in `needed` are loaded in any case. */
export async function loadFiles(
  { changes, contents, commits }: MergeInputs,
  frozen: ReadonlyMap<string, Freeze>,
  checksNames: boolean,
  documents: Documents,
  needed: ReadonlySet<string> = new Set(),
): Promise<Loaded> {
  const { stages, messages } = changes.lineMerge;
  const { tooLarge, attributes, blobs, eager, remote } = contents;
  // Lock files are Git's, except in UTF-16, which it takes for binary and so would show only our side of.
  const seemsBinary = new Set(messages.flatMap(({ kind, paths }) => (kind === "CONFLICT (binary)" ? paths : [])));
  const eligible = (await withoutAlikeFiles(contents, needed)).filter(
    ({ path }) =>
      !isLockFile(path) || seemsBinary.has(path) || ((stages.get(path)?.length ?? 3) === 3 && packageManagerOf(path)),
  );
  const isTwoSided = (file: ChangedPath): boolean => changedByBoth(file) || receivesRename(file, changes);
  const shortfalls = [...tooLarge].flatMap(([file, limit]): Shortfall | [] =>
    isTwoSided(file) ? { kind: "too-large", path: file.path, limit, isMergedByGit: true } : [],
  );

  const claimers = lazy(() => eligible.filter(({ path }) => mayClaimByPath(path)));
  const isFirst = (file: ChangedPath): boolean =>
    eager.has(file) ||
    needed.has(file.path) ||
    isTwoSided(file) ||
    (mayClaimByPath(file.path) && SIDES.every((side) => claimers().some((other) => changedBy(other, side)))) ||
    (mayBeScript(file.path) && !remote.has(file)) ||
    attributes.get(file.path)?.language !== undefined;
  const wanted = eligible.filter(isFirst);
  const resultOf = (file: ChangedPath): string[] => {
    const entry = isTwoSided(file) ? changes.merged(file.path) : undefined;
    return entry && isRegularFile(entry) ? [entry.id] : [];
  };
  const first = await contents.fetch(wanted, wanted.flatMap(resultOf));
  const renames = renamesOf(first, changes, blobs);
  const oldNames = new Set(renames.values());
  const decidedByGit = pathsWithTreeConflicts(changes.lineMerge);

  const relocations = relocationsOf(changes.lineMerge);

  const inputOf = (file: ChangedPath): FileInput => {
    const { path } = file;
    const relocated = file.base || (file.ours && file.theirs) ? undefined : relocations.get(path);
    if (
      relocated !== undefined &&
      !changes.changed.has(relocated) &&
      sameEntry(changes.merged(relocated), file.ours ?? file.theirs)
    ) {
      const bytes = sidesOf((version) => blobs.get(file[version]?.id ?? ""));
      return {
        path: relocated,
        paths: sidesOf(() => path),
        bytes,
        isMerged: true,
        isRelocated: true,
        frozen: frozen.get(relocated),
      };
    }
    const old = renames.get(path);
    const byGit = blobs.get(resultOf(file)[0]);
    const holder = (version: "base" | Side): ChangedPath => (old?.[version] ? old : file);
    // Where a rename collides with another file, a stage holds text that Git has merged already.
    const hasOtherStages = stages
      .get(path)
      ?.some(({ stage, id }) => holder(VERSIONS[stage - 1])[VERSIONS[stage - 1]]?.id !== id);
    const lacksTrueBase = hasOtherStages || (!old && (isEndOfRename(file, changes) || isAddedWithTwoModes(file)));
    const isLeftToGit = lacksTrueBase || decidedByGit.has(path) || (old !== undefined && decidedByGit.has(old.path));
    return {
      path,
      paths: sidesOf((version) => holder(version).path),
      bytes: sidesOf((version) => blobs.get(holder(version)[version]?.id ?? "")),
      isMerged: !stages.has(path),
      keepsGitConflict: isLockFile(path) && !seemsBinary.has(path),
      merged: stages.has(path) ? undefined : byGit,
      conflictedByGit: byGit && stages.has(path) ? () => conflictsByGit(byGit, commits) : undefined,
      frozen: frozen.get(path) ?? (isLeftToGit ? "name-or-kind" : undefined),
      markerSize: attributes.get(path)?.markerSize,
      language: attributes.get(path)?.language,
    };
  };
  const files = openFiles(first.filter((file) => !oldNames.has(file)).map(inputOf), documents);
  const [ours, theirs] = SIDES.map(
    (side) => new Set(eligible.flatMap((file) => (changedBy(file, side) ? (documents.familyOf(file.path) ?? []) : []))),
  );
  const either = new Set([...ours, ...theirs]);
  const hasManifest = eligible.some(({ path }) => isManifestOf(either, path));
  const sharesNames = ({ path }: ChangedPath): boolean =>
    checksNames &&
    ([ours, theirs].every((families) => families.has(documents.familyOf(path) ?? "")) ||
      isManifestOf(either, path) ||
      (hasManifest && either.has(documents.familyOf(path) ?? "")));
  const later = eligible.filter((file) => !isFirst(file));
  const rest = later.every(sharesNames) || hasContestedText(files) ? later : later.filter(sharesNames);
  const second = await contents.fetch(rest);
  const unread = wanted.length + rest.length - first.length - second.length;
  if (unread > 0) shortfalls.push({ kind: "changed-files-absent", count: unread });
  return { files: [...files, ...openFiles(second.map(inputOf), documents)].sort(byPath), shortfalls };
}
