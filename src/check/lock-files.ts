/** A lock file that Git merged cleanly still has each entry once, and each reference leads to one. */

import type { LockEntry } from "../syntax/lock-files.js";
import { readLockFile } from "../syntax/lock-files.js";
import { doubledIn, ownVersionsIn, referencesIn } from "../syntax/lock-references.js";
import { lazy, memoized } from "../text/collections.js";
import type { Sides, Version } from "../text/sides.js";
import { SIDES } from "../text/sides.js";

export interface LockFault {
  readonly kind: "doubled" | "dangling" | "stale";
  readonly name: string;
}

function faultsOf(path: string, root: LockEntry): LockFault[] {
  return [
    ...doubledIn(root).map((name): LockFault => ({ kind: "doubled", name })),
    ...referencesIn(path, root).flatMap(({ name, targets }): LockFault | [] =>
      targets === 1 ? [] : { kind: targets === 0 ? "dangling" : "doubled", name },
    ),
  ];
}

/** A package that one side added with the version of the project's others, all of which the other side raised. */
function staleVersions(path: string, roots: (version: Version) => LockEntry, result: LockEntry): LockFault[] {
  const [base, merged] = [roots("base"), result].map((root) => ownVersionsIn(path, root));
  const isGivenUp = (version: string | undefined): boolean => {
    const holders = [...base].filter(([name, own]) => own === version && merged.has(name));
    return holders.length > 0 && holders.every(([name]) => merged.get(name) !== version);
  };
  const isOnASide = (name: string | undefined, version: string | undefined): boolean =>
    SIDES.some((side) => {
      const own = ownVersionsIn(path, roots(side));
      return own.has(name) && [...base].every(([old, had]) => had !== version || own.get(old) !== version);
    });
  return [...merged].flatMap(([name, version]) =>
    !base.has(name) && isGivenUp(version) && !isOnASide(name, version)
      ? { kind: "stale" as const, name: `${name}` }
      : [],
  );
}

/** Only the faults that neither side has. */
export function lockFaults(path: string, texts: Sides<string>, merged: string): LockFault[] {
  const roots = memoized((version: Version) => readLockFile(texts[version]));
  const result = readLockFile(merged);
  const known = lazy(() => new Set(SIDES.flatMap((side) => faultsOf(path, roots(side))).map(({ name }) => name)));
  const hasOwnPackages = ownVersionsIn(path, result).size > 1;
  return [
    ...faultsOf(path, result).filter(({ name }) => !known().has(name)),
    ...(hasOwnPackages ? staleVersions(path, roots, result) : []),
  ];
}
