/** Merges three whole trees with no repository, doing for itself what Git does otherwise: renames, binaries, lock files. */
import { renderMarkers } from "../merge/markers.js";
import { mergeStrings } from "../merge/merge-text.js";
import { type DetailedConflict, type DetailedReport, EMPTY_REPORT, wholeFileConflict } from "../report/report.js";
import { sameBytes } from "../text/encoding.js";
import { applyForm, openVersions } from "../text/form.js";
import { changedSide, otherSide, pairOf, SIDES, type Sides, sidesOf, VERSIONS } from "../text/sides.js";
import { isLockFile } from "./generated-files.js";
import { overLimits } from "./limits.js";
import { type EngineOptions, type EngineResult, type FileInput, mergeFiles, openFiles } from "./merge-files.js";
import { findRenames } from "./renames.js";

export type Tree = ReadonlyMap<string, Uint8Array>;

export interface MergedTree {
  readonly files: Map<string, Uint8Array>;
  readonly report: DetailedReport;
  /** Each merged file's name in the three trees, where a rename makes them differ. */
  readonly renamed: ReadonlyMap<string, Sides<string>>;
}

function inputOf(trees: Sides<Tree>, path: string, paths = sidesOf(() => path)): FileInput {
  const bytes = sidesOf((version) => trees[version].get(paths[version]));
  return { path, paths, bytes, isMerged: changedSide(bytes, sameBytes) !== undefined };
}

/** Every file of the merge, with renamed files paired. A rename that the other side contradicts is a conflict. */
function pairFiles(trees: Sides<Tree>, conflicts: DetailedConflict[]): FileInput[] {
  const { base } = trees;
  const renames = pairOf((side) => {
    const matters = ([path, bytes]: [string, Uint8Array]): boolean =>
      !trees[side].has(path) && !sameBytes(bytes, trees[otherSide(side)].get(path));
    return findRenames(
      new Map([...base].filter(matters)),
      new Map([...trees[side]].filter(([path]) => !base.has(path))),
    );
  });
  const inputs: FileInput[] = [];
  const paired = new Set<string>();
  const contradicted = new Set<string>();
  for (const from of new Set(SIDES.flatMap((side) => [...renames[side].keys()]))) {
    const paths = { base: from, ...pairOf((side) => renames[side].get(from) ?? from) };
    const side = changedSide(paths);
    if (side && SIDES.every((own) => trees[own].has(paths[own]))) {
      // Where the other side has a file of the new name too, the two meet as additions.
      if (paths.ours !== paths.theirs && trees[otherSide(side)].has(paths[side])) continue;
      inputs.push(inputOf(trees, paths[side], paths));
      paired.add(from).add(paths[side]);
      continue;
    }
    for (const own of SIDES.filter((candidate) => paths[candidate] !== from)) {
      const fate = side ? "deleted it" : `renamed it to ${paths[otherSide(own)]}`;
      conflicts.push(wholeFileConflict(paths[own], `${own} renamed ${from} to this, and ${otherSide(own)} ${fate}`));
      contradicted.add(from).add(paths[own]);
    }
  }
  for (const path of new Set(VERSIONS.flatMap((version) => [...trees[version].keys()]))) {
    if (!paired.has(path))
      inputs.push({
        ...inputOf(trees, path),
        frozen: contradicted.has(path) ? "that file's name is in conflict" : undefined,
      });
  }
  return inputs.sort((a, b) => Number(a.path > b.path) - Number(a.path < b.path));
}

/** What Git would make of a file that both sides changed. */
function mergeByLines(
  { path, bytes }: FileInput,
  isTooLarge: boolean,
  options: EngineOptions,
  conflicts: DetailedConflict[],
): Uint8Array | undefined {
  const opened = bytes.ours && bytes.theirs && !isTooLarge ? openVersions(bytes) : undefined;
  if (!opened) {
    const kind = isTooLarge ? "file, which is too large to merge" : "binary file";
    conflicts.push(
      wholeFileConflict(
        path,
        bytes.ours && bytes.theirs
          ? `both sides changed this ${kind}; ours is kept`
          : "one side deleted this file and the other changed it",
      ),
    );
    return bytes.ours ?? bytes.theirs;
  }
  const marked = renderMarkers(
    mergeStrings(
      sidesOf((version) => opened.texts[version] ?? ""),
      "lines",
    ),
    options.markers,
  );
  for (const { lines, conflict } of marked.conflicts)
    conflicts.push({
      path,
      startLine: lines.start + 1,
      endLine: lines.end,
      reason: conflict.reason,
      texts: conflict.sides,
    });
  return applyForm(marked.text, opened.form);
}

/** A file where the other side has a folder moves aside, as in Git. */
function moveAsideFromFolders(trees: Sides<Tree>, files: Map<string, Uint8Array>, conflicts: DetailedConflict[]): void {
  const folders = new Set(
    [...files.keys()].flatMap((path) => [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index))),
  );
  for (const [path, bytes] of [...files].filter(([name]) => folders.has(name))) {
    let aside = `${path}~${trees.ours.has(path) ? "ours" : "theirs"}`;
    while (files.has(aside) || folders.has(aside)) aside += "_";
    files.delete(path);
    files.set(aside, bytes);
    conflicts.push(wholeFileConflict(aside, `the other side has a folder at ${path}`));
  }
}

function tryEngine(inputs: readonly FileInput[], options: EngineOptions): EngineResult {
  try {
    return mergeFiles(openFiles(inputs), options);
  } catch (error) {
    options.observer?.debug?.("engine failure", { err: error });
    const warning = `internal error (${error instanceof Error ? error.message : error}); merged by lines, with no moves followed`;
    return { results: new Map(), report: { ...EMPTY_REPORT, warnings: [warning] } };
  }
}

export function mergeWholeTrees(trees: Sides<Tree>, options: EngineOptions): MergedTree {
  const conflicts: DetailedConflict[] = [];
  const inputs = pairFiles(trees, conflicts);
  const changed = inputs.filter(({ bytes }) => !SIDES.every((side) => sameBytes(bytes.base, bytes[side])));
  const tooLarge = overLimits(
    new Map(changed.map((input) => [input, VERSIONS.map((version) => input.bytes[version]?.length ?? 0)])),
  );
  const { results, report } = tryEngine(
    changed.filter((input) => !tooLarge.has(input) && !isLockFile(input.path)),
    options,
  );

  const files = new Map<string, Uint8Array>();
  const warnings = [...report.warnings];
  for (const input of inputs) {
    const side = changedSide(input.bytes, sameBytes);
    if (!side && tooLarge.has(input)) warnings.push(`${input.path} ${tooLarge.get(input)}, so it was not merged`);
    const bytes = results.has(input)
      ? results.get(input)?.bytes
      : side
        ? input.bytes[side]
        : mergeByLines(input, tooLarge.has(input), options, conflicts);
    if (bytes) files.set(input.path, bytes);
  }
  moveAsideFromFolders(trees, files, conflicts);
  const renamed = new Map(
    inputs.filter(({ path, paths }) => path !== paths.base).map(({ path, paths }) => [path, paths]),
  );
  return { files, renamed, report: { ...report, conflicts: [...report.conflicts, ...conflicts], warnings } };
}
