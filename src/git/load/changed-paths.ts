/** What each side changed, and what Git's own merge made of it. */
import { type Pair, pairOf, SIDES, type Side, type Sides } from "../../text/sides.js";
import { type EntryChange, sameEntry, type TreeEntry } from "../objects.js";
import type { LineMerge } from "./merge-tree.js";

/** A path that either side changed. */
export interface ChangedPath extends Sides<TreeEntry | undefined> {
  readonly path: string;
}

export interface ChangedPaths {
  readonly changed: ReadonlyMap<string, ChangedPath>;
  readonly lineMerge: LineMerge;
  /** How Git's result differs from our side. */
  readonly fromOurs: ReadonlyMap<string, EntryChange>;
  /** A changed path's entry in Git's result. */
  readonly merged: (path: string) => TreeEntry | undefined;
}

type Changes = ReadonlyMap<string, EntryChange>;

export const changedBy = (file: ChangedPath, side: Side): boolean => !sameEntry(file.base, file[side]);

export const changedByBoth = (file: ChangedPath): boolean => SIDES.every((side) => changedBy(file, side));

export const differsOnBothSides = (file: ChangedPath): boolean =>
  changedByBoth(file) && !sameEntry(file.ours, file.theirs);

export function changedPathsOf(fromBase: Pair<Changes>): Map<string, ChangedPath> {
  const paths = [...new Set(SIDES.flatMap((side) => [...fromBase[side].keys()]))].sort();
  const changedPath = (path: string): ChangedPath => {
    const base = (fromBase.ours.get(path) ?? fromBase.theirs.get(path))?.before;
    return { path, base, ...pairOf((side) => (fromBase[side].has(path) ? fromBase[side].get(path)?.after : base)) };
  };
  return new Map(paths.map((path) => [path, changedPath(path)]));
}

export function withGitsResult(
  changed: ChangedPaths["changed"],
  lineMerge: LineMerge,
  fromOurs: Changes,
): ChangedPaths {
  const merged = (path: string): TreeEntry | undefined =>
    fromOurs.has(path) ? fromOurs.get(path)?.after : changed.get(path)?.ours;
  return { changed, lineMerge, fromOurs, merged };
}

/** The paths at which Git's result, with `replaced` laid over it, differs from our side. */
export function pathsToWrite(
  { changed, fromOurs }: ChangedPaths,
  replaced: ReadonlyMap<string, TreeEntry | undefined>,
): string[] {
  const ours = (path: string): TreeEntry | undefined => changed.get(path)?.ours ?? fromOurs.get(path)?.before;
  return [...new Set([...fromOurs.keys(), ...replaced.keys()])].filter(
    (path) => !replaced.has(path) || !sameEntry(ours(path), replaced.get(path)),
  );
}

/** Git's own choice, unless each side gave the file another mode and one of them is favoured. */
export function mergedModeOf({ lineMerge, merged }: ChangedPaths, path: string, favoured: Side | undefined): string {
  const [base, ours, theirs] = [1, 2, 3].map(
    (at) => lineMerge.stages.get(path)?.find(({ stage }) => stage === at)?.mode,
  );
  const isContested = ours !== undefined && theirs !== undefined && ours !== base && theirs !== base;
  return (isContested && favoured ? { ours, theirs }[favoured] : merged(path)?.mode) ?? "100644";
}
