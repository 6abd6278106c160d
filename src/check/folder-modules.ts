/** Each side declares one name, in different files of a folder that is one module. */

import type { TextDiff } from "../diff/text-diff.js";
import { renderVersion } from "../merge/chunks.js";
import type { Fault } from "../merge/fault.js";
import type { MergedFile } from "../merge/merged-file.js";
import { declaredForFolder, isPartOfFolderModule } from "../syntax/folder-modules.js";
import { folderOf } from "../syntax/modules/rules.js";
import { groupBy } from "../text/collections.js";
import { otherSide, type Pair, pairOf, SIDES, type Side, seenFrom } from "../text/sides.js";

interface ChangedFile {
  readonly path: string;
  readonly diffs: Pair<TextDiff>;
  readonly merged: MergedFile | undefined;
}

/** The fault is in the result as `side` reads it. */
export interface FileFault<File> {
  readonly file: File;
  readonly side: Side;
  readonly fault: Fault;
}

function clashesIn<File extends ChangedFile>(folder: readonly File[]): FileFault<File>[] {
  const changed = pairOf((side) => folder.filter(({ diffs }) => diffs[side].side !== diffs[side].base));
  if (folder.length < 2 || SIDES.some((side) => changed[side].length === 0)) return [];
  const old = new Set(folder.flatMap(({ diffs }) => [...declaredForFolder(diffs.ours.base).keys()]));
  const added = pairOf((side) =>
    changed[side].flatMap((file) => {
      const written = declaredForFolder(file.diffs[side].side);
      return [...(file.merged ? declaredForFolder(file.merged.result(side)) : [])].flatMap(([name, entry]) =>
        written.has(name) && !old.has(name) ? { file, name, entry } : [],
      );
    }),
  );
  const byName = pairOf((side) => new Map(added[side].map(({ name, file }) => [name, file])));
  return SIDES.flatMap((side) =>
    added[side].flatMap(({ file, name, entry: { start, end } }) => {
      const rival = byName[otherSide(side)].get(name);
      const reason = `both sides added ${JSON.stringify(name)} to this module, here and in ${rival?.path}`;
      const sides: Fault["sides"] = (inside) => seenFrom(side, "", renderVersion(inside, side), "");
      return rival && rival !== file ? { file, side, fault: { start, end, reason, sides } } : [];
    }),
  );
}

export function namesakesInFolders<File extends ChangedFile>(files: readonly File[]): FileFault<File>[] {
  const parts = files.filter(({ path }) => isPartOfFolderModule(path));
  return [...groupBy(parts, ({ path }) => folderOf(path)).values()].flatMap(clashesIn);
}
