/** Merges three whole trees with no repository, doing for itself what Git does otherwise: renames, binaries, limits. */

import { diffsOf } from "../diff/text-diff.js";
import type { Finding } from "../findings/finding.js";
import { renderMarkers } from "../merge/markers.js";
import { mergeDiffs } from "../merge/merge-text.js";
import { withPreferences } from "../merge/preferences.js";
import type { UnchangedFiles } from "../names/project/project.js";
import type { FoundConflict } from "../report/account.js";
import { reportOf, wholeFileConflict } from "../report/account.js";
import type { DetailedReport } from "../report/report.js";
import { languageOf } from "../syntax/detection.js";
import { lazy, memoized } from "../text/collections.js";
import { decode, sameBytes } from "../text/encoding.js";
import { applyForm, openVersions } from "../text/form.js";
import { changedSide, otherSide, SIDES, type Sides, sidesOf, VERSIONS } from "../text/sides.js";
import { mentions } from "../text/words.js";
import { mayShareMove } from "./alike-files.js";
import { overLimits } from "./limits.js";
import { type EngineResult, mergeFiles, resultOfFailure } from "./merge-files.js";
import { type FileInput, openFiles } from "./open-files.js";
import { pairFiles, type Tree } from "./pairing.js";
import { conflictsIn } from "./reporting.js";
import type { EngineOptions } from "./settings.js";

export interface MergedTree {
  readonly files: Map<string, Uint8Array>;
  readonly report: DetailedReport;
  /** Each merged file's name in the three trees, where a rename makes them differ. */
  readonly renamed: ReadonlyMap<string, Sides<string>>;
}

/** What Git would make of a file that both sides changed. */
function mergeByLines(
  { path, bytes }: FileInput,
  isTooLarge: boolean,
  options: EngineOptions,
  conflicts: FoundConflict[],
): Uint8Array | undefined {
  const opened = bytes.ours && bytes.theirs && !isTooLarge ? openVersions(bytes) : undefined;
  if (!opened) {
    const deleter = SIDES.find((side) => !bytes[side]);
    const finding: Finding = deleter
      ? { kind: "deleted-file", by: deleter }
      : { kind: isTooLarge ? "large-file" : "binary-file" };
    conflicts.push(wholeFileConflict(path, finding));
    return bytes.ours ?? bytes.theirs;
  }
  const texts = sidesOf((version) => opened.texts[version] ?? "");
  const marked = renderMarkers(
    withPreferences(mergeDiffs(diffsOf(options.documents.of(path, texts.base), texts), "lines"), options.settings),
    options.markers,
  );
  for (const conflict of conflictsIn(path, marked)) conflicts.push(conflict);
  return applyForm(marked.text, opened.form);
}

/** A file where the other side has a folder moves aside, as in Git. */
function moveAsideFromFolders(trees: Sides<Tree>, files: Map<string, Uint8Array>, conflicts: FoundConflict[]): void {
  const folders = new Set(
    [...files.keys()].flatMap((path) => [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index))),
  );
  for (const [path, bytes] of [...files].filter(([name]) => folders.has(name))) {
    const owner = trees.ours.has(path) ? "ours" : "theirs";
    let aside = `${path}~${owner}`;
    while (files.has(aside) || folders.has(aside)) aside += "_";
    files.delete(path);
    files.set(aside, bytes);
    conflicts.push(wholeFileConflict(aside, { kind: "folder-in-the-way", by: otherSide(owner), path }));
  }
}

function unchangedAmong(inputs: readonly FileInput[]): UnchangedFiles {
  const files = new Map(inputs.filter(({ bytes }) => bytes.ours).map(({ path, bytes }) => [path, bytes.ours]));
  const textOf = memoized((path: string) => {
    const bytes = files.get(path);
    return bytes && decode(bytes)?.text;
  });
  const paths = new Set(files.keys());
  const mentioning = (word: string): string[] =>
    [...paths].filter((path) => languageOf(path)?.names && mentions(textOf(path) ?? "", word));
  return { paths: () => paths, textOf, mentioning: memoized(mentioning) };
}

function tryEngine(inputs: readonly FileInput[], others: readonly FileInput[], options: EngineOptions): EngineResult {
  try {
    // All files are at hand, so the engine never has to pause.
    return mergeFiles(openFiles(inputs, options.documents), unchangedAmong(others), options).next()
      .value as EngineResult;
  } catch (error) {
    return resultOfFailure(error, options.observer);
  }
}

export function mergeWholeTrees(trees: Sides<Tree>, options: EngineOptions): MergedTree {
  const conflicts: FoundConflict[] = [];
  const inputs = pairFiles(trees, conflicts);
  const isAlike = ({ bytes, path, paths }: FileInput): boolean =>
    path === paths.base && sameBytes(bytes.ours, bytes.theirs);
  const sharesMove = lazy(() => mayShareMove(inputs.filter((input) => !isAlike(input)).map(({ bytes }) => bytes)));
  const isUnchanged = memoized(
    (input: FileInput): boolean =>
      isAlike(input) &&
      (sameBytes(input.bytes.base, input.bytes.ours) ||
        (options.documents.takesShortcuts && !sharesMove()(input.bytes))),
  );
  const changed = inputs.filter((input) => !isUnchanged(input));
  const tooLarge = overLimits(
    new Map(changed.map((input) => [input, VERSIONS.map((version) => input.bytes[version]?.length ?? 0)])),
  );
  const { results, account } = tryEngine(
    changed.filter((input) => !tooLarge.has(input)),
    inputs.filter(isUnchanged),
    options,
  );

  const files = new Map<string, Uint8Array>();
  const shortfalls = [...account.shortfalls];
  for (const input of inputs) {
    const side = changedSide(input.bytes, sameBytes);
    const limit = side ? undefined : tooLarge.get(input);
    if (limit) shortfalls.push({ kind: "too-large", path: input.path, limit, isMergedByGit: false });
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
  const whole = { ...account, conflicts: [...account.conflicts, ...conflicts], shortfalls };
  return { files, renamed, report: reportOf(whole, { names: options.markers.labels }) };
}
