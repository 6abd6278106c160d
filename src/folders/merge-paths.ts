/** Merges three files, or three folders. */

import fs from "node:fs";
import path from "node:path";
import { mergeWholeTrees } from "../engine/merge-trees.js";
import type { EngineOptions } from "../engine/settings.js";
import type { DetailedReport } from "../report/report.js";
import { changedSide, type Sides, sidesOf, VERSIONS } from "../text/sides.js";
import { type DiskFile, readFolder } from "./read.js";
import { updateFolder, writeFile, writeNewFolder } from "./write.js";

export interface PathMerge {
  readonly report: DetailedReport;
  readonly write: (output: string) => void;
}

type Folder = ReadonlyMap<string, DiskFile>;

function mergeFolders(
  folders: Sides<Folder>,
  options: EngineOptions,
): { files: Map<string, DiskFile>; report: DetailedReport } {
  const { files, report, renamed } = mergeWholeTrees(
    sidesOf((version) => new Map([...folders[version]].map(([name, { bytes }]) => [name, bytes]))),
    options,
  );
  const modeOf = (name: string): number => {
    const modes = sidesOf((version) => folders[version].get(renamed.get(name)?.[version] ?? name)?.mode);
    return modes[changedSide(modes) ?? "ours"] ?? modes.theirs ?? modes.ours ?? 0o644;
  };
  return { report, files: new Map([...files].map(([name, bytes]) => [name, { bytes, mode: modeOf(name) }])) };
}

function mergeThreeFiles(paths: Sides<string>, name: string, options: EngineOptions): PathMerge {
  const contents = sidesOf((version) => fs.readFileSync(paths[version]));
  // Git and jj pass an empty base for a file that both sides added.
  const isAdded = contents.base.length === 0 && contents.ours.length > 0 && contents.theirs.length > 0;
  const { files, report } = mergeWholeTrees(
    sidesOf((version) => new Map(version === "base" && isAdded ? [] : [[name, contents[version]]])),
    options,
  );
  const write = (output: string): void => {
    const existing = fs.statSync(output, { throwIfNoEntry: false });
    if (existing?.isDirectory()) throw new Error(`${output} is a folder, but the inputs are files`);
    const { mode } = existing ?? fs.statSync(paths.ours);
    writeFile(output, { bytes: files.get(name) ?? new Uint8Array(), mode: mode & 0o777 });
  };
  return { report, write };
}

function mergeThreeFolders(paths: Sides<string>, options: EngineOptions): PathMerge {
  const folders = sidesOf((version) => readFolder(paths[version]));
  const { files, report } = mergeFolders(folders, options);
  const isOurs = (output: string): boolean =>
    path.relative(fs.realpathSync.native(output), fs.realpathSync.native(paths.ours)) === "";
  const write = (output: string): void => {
    const existing = fs.statSync(output, { throwIfNoEntry: false });
    if (!existing) writeNewFolder(output, files);
    else if (isOurs(output)) updateFolder(output, folders.ours, files);
    else if (existing.isDirectory() && fs.readdirSync(output).length === 0) updateFolder(output, new Map(), files);
    else throw new Error(`${output} already exists; the output must be a new folder, an empty one, or ${paths.ours}`);
  };
  return { report, write };
}

/** `name` is what a single file is called in messages, and shows whether it is a lock file. */
export function mergePaths(paths: Sides<string>, name: string, options: EngineOptions): PathMerge {
  const folders = VERSIONS.filter((version) => {
    const stat = fs.statSync(paths[version], { throwIfNoEntry: false });
    if (!stat) throw new Error(`${paths[version]} does not exist`);
    return stat.isDirectory();
  });
  if (folders.length === 0) return mergeThreeFiles(paths, name, options);
  if (folders.length === VERSIONS.length) return mergeThreeFolders(paths, options);
  throw new Error("--paths takes three files or three folders, not some of each");
}
