/** Merges a lock file by its entries, where the sides touched different ones. Only its package manager can vouch for that. */

import type { Suggestion } from "../merge/chunks.js";
import type { LockEntry } from "../syntax/lock-files.js";
import { packageManagerOf, readLockFile, writeLockFile } from "../syntax/lock-files.js";
import type { Sides } from "../text/sides.js";
import { changedSide, otherSide, pairOf, sidesOf, VERSIONS } from "../text/sides.js";

const isSame = (a: LockEntry | undefined, b: LockEntry | undefined): boolean =>
  a?.head === b?.head &&
  a?.tail === b?.tail &&
  a?.entries.length === b?.entries.length &&
  (a?.entries.every((entry, at) => isSame(entry, b?.entries[at])) ?? true);

/** Our order, with each of their new keys after the one that it follows, and sorted among ours that are new there. */
function keysInOrder(lists: Sides<ReadonlyMap<string, LockEntry>>): string[] {
  const keys = [...lists.ours.keys()];
  let at = 0;
  for (const key of lists.theirs.keys())
    if (lists.ours.has(key)) at = keys.indexOf(key, at) + 1 || at;
    else {
      while (at < keys.length && !lists.theirs.has(keys[at]) && keys[at] < key) at++;
      keys.splice(at++, 0, key);
    }
  return keys;
}

function mergeEntry(versions: Sides<LockEntry | undefined>): LockEntry | undefined | "conflict" {
  const side = changedSide(versions, isSame);
  if (side) return versions[side];
  const { base, ours, theirs } = versions;
  if (ours?.role === "digest") return ours;
  if (!ours || !theirs || ours.head !== theirs.head || ours.tail !== theirs.tail) return "conflict";
  const lists = sidesOf((version) => new Map(versions[version]?.entries.map((entry) => [entry.key, entry])));
  if (VERSIONS.some((version) => lists[version].size !== (versions[version]?.entries.length ?? 0))) return "conflict";
  // One package that each side took to another release is one entry, whatever its keys.
  const added = pairOf((own) =>
    [...lists[own].values()].filter(({ key }) => !lists.base.has(key) && !lists[otherSide(own)].has(key)),
  );
  if (added.ours.some(({ name }) => added.theirs.some((other) => other.name === name))) return "conflict";
  const release = sidesOf((version) => versions[version]?.entries.find(({ role }) => role === "version")?.head);
  const isProject = /^(?:|\{|"")$/.test(ours.key);
  if (!isProject && (release.ours !== release.theirs || (!base && release.ours !== undefined))) return "conflict";
  const entries = keysInOrder(lists).flatMap((key) => mergeEntry(sidesOf((version) => lists[version].get(key))) ?? []);
  return entries.every((entry) => entry !== "conflict") ? { ...ours, entries } : "conflict";
}

export function lockFileSuggestion(path: string, texts: Sides<string>): Suggestion | undefined {
  const command = packageManagerOf(path);
  const roots = command === undefined ? undefined : sidesOf((version) => readLockFile(texts[version]));
  // A file that cannot be written back as it was has a layout that is not understood.
  const merged =
    roots && VERSIONS.every((version) => writeLockFile(roots[version]) === texts[version])
      ? mergeEntry(roots)
      : undefined;
  return typeof merged === "object" && command !== undefined
    ? { change: { kind: "entries-merged", command }, text: writeLockFile(merged) }
    : undefined;
}
