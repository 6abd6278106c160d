/** Merges three files, or three folders. */
import fs from "node:fs";
import path from "node:path";
import type { EngineOptions } from "../engine/merge-files.js";
import { mergeWholeTrees } from "../engine/merge-trees.js";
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

/** `name` is what a single file is called in messages, and shows whether it is a lock file. */
export function mergePaths(paths: Sides<string>, name: string, options: EngineOptions): PathMerge {
  const stats = sidesOf((version) => {
    const stat = fs.statSync(paths[version], { throwIfNoEntry: false });
    if (!stat) throw new Error(`${paths[version]} does not exist`);
    return stat;
  });
  const folderCount = VERSIONS.filter((version) => stats[version].isDirectory()).length;
  if (folderCount === 0) {
    const single = sidesOf((version): Folder => {
      const bytes = fs.readFileSync(paths[version]);
      // Git and jj pass an empty base for a file that both sides added.
      return new Map(version === "base" && bytes.length === 0 ? [] : [[name, { bytes, mode: 0 }]]);
    });
    const { files, report } = mergeFolders(single, options);
    const write = (output: string): void => {
      const existing = fs.statSync(output, { throwIfNoEntry: false });
      if (existing?.isDirectory()) throw new Error(`${output} is a folder, but the inputs are files`);
      writeFile(output, {
        bytes: files.get(name)?.bytes ?? new Uint8Array(),
        mode: (existing ?? stats.ours).mode & 0o777,
      });
    };
    return { report, write };
  }
  if (folderCount < VERSIONS.length) throw new Error("--paths takes three files or three folders, not some of each");

  const folders = sidesOf((version) => readFolder(paths[version]));
  const { files, report } = mergeFolders(folders, options);
  const write = (output: string): void => {
    const existing = fs.statSync(output, { throwIfNoEntry: false });
    if (existing && path.relative(fs.realpathSync.native(output), fs.realpathSync.native(paths.ours)) === "")
      updateFolder(output, folders.ours, files);
    else if (existing && (!existing.isDirectory() || fs.readdirSync(output).length > 0))
      throw new Error(`${output} already exists; the output must be a new folder, an empty one, or ${paths.ours}`);
    else if (existing) updateFolder(output, new Map(), files);
    else writeNewFolder(output, files);
  };
  return { report, write };
}
