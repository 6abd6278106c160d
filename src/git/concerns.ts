/** The files of which a merge has something to say. A commit of their side that touches none has no part in that. */

import type { Finding } from "../findings/finding.js";
import type { Account } from "../report/account.js";
import type { ChangedPaths } from "./load/changed-paths.js";
import { changedBy } from "./load/changed-paths.js";

/** These are found between two edits of one file, or in the place of a file. Any other may have its cause elsewhere. */
const LOCAL_KINDS = new Set<Finding["kind"]>([
  "same-lines",
  "same-text",
  "same-value",
  "same-spot",
  "touching",
  "edited-and-deleted",
  "added-to-deleted",
  "deleted-file",
  "binary-file",
  "left-to-git",
]);

/** Undefined if some of the merge could not be looked at. */
export function concernsOf(
  { changed }: ChangedPaths,
  account: Account,
  decided: Iterable<string>,
): Set<string> | undefined {
  const { moves, repairs, conflicts, doubts, shortfalls } = account;
  if (shortfalls.some((shortfall) => !("path" in shortfall))) return undefined;
  const ofNames = [
    ...repairs,
    ...doubts.map(({ place }) => place),
    ...conflicts.filter(({ finding }) => !LOCAL_KINDS.has(finding.kind)),
  ];
  // Our code may be at fault through any declaration that their side changed, and a finding does not always say where.
  const isInOurCode = ofNames.some(({ path }) => {
    const file = changed.get(path);
    return !file || changedBy(file, "ours");
  });
  const theirEdits = [...changed.values()].filter((file) => file.base && changedBy(file, "theirs"));
  const places = [
    ...moves.flatMap(({ from, to }) => [from, to]),
    ...ofNames,
    ...conflicts,
    ...shortfalls.flatMap((shortfall) => ("path" in shortfall ? shortfall : [])),
    ...(isInOurCode ? theirEdits : []),
  ];
  return new Set([...decided, ...places.map(({ path }) => path)]);
}
