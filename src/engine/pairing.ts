/** Pairs the files of three trees by name and by rename, where there is no Git to do it. */

import { findRenames } from "../diff/file-renames.js";
import type { FoundConflict } from "../report/account.js";
import { wholeFileConflict } from "../report/account.js";
import { sameBytes } from "../text/encoding.js";
import { changedSide, otherSide, pairOf, SIDES, type Sides, sidesOf, VERSIONS } from "../text/sides.js";
import type { FileInput } from "./open-files.js";

export type Tree = ReadonlyMap<string, Uint8Array>;

function inputOf(trees: Sides<Tree>, path: string, paths = sidesOf(() => path)): FileInput {
  const bytes = sidesOf((version) => trees[version].get(paths[version]));
  return { path, paths, bytes, isMerged: changedSide(bytes, sameBytes) !== undefined };
}

/** Every file of the merge, with renamed files paired. A rename that the other side contradicts is a conflict. */
export function pairFiles(trees: Sides<Tree>, conflicts: FoundConflict[]): FileInput[] {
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
      const elsewhere = side ? undefined : paths[otherSide(own)];
      conflicts.push(wholeFileConflict(paths[own], { kind: "renamed-file", by: own, from, elsewhere }));
      contradicted.add(from).add(paths[own]);
    }
  }
  for (const path of new Set(VERSIONS.flatMap((version) => [...trees[version].keys()]))) {
    if (!paired.has(path))
      inputs.push({
        ...inputOf(trees, path),
        frozen: contradicted.has(path) ? "name-in-conflict" : undefined,
      });
  }
  return inputs.sort((a, b) => Number(a.path > b.path) - Number(a.path < b.path));
}
