/** Each file's merged text at some step of the last stages, by the file's index. A step gives new results, and changes none. */

import type { MergedFile } from "../merge/merged-file.js";
import { groupBy } from "../text/collections.js";
import type { CodeFile } from "./delta/changes.js";

export type Results = readonly (MergedFile | undefined)[];

/** The same results if nothing changes, so that what was looked up in them still serves. */
export function withResults(results: Results, changed: ReadonlyMap<CodeFile, MergedFile | undefined>): Results {
  const differing = [...changed].filter(([{ index }, merged]) => merged !== results[index]);
  const next = [...results];
  for (const [{ index }, merged] of differing) next[index] = merged;
  return differing.length > 0 ? next : results;
}

/** Changes each file that has items, by those items. */
export function withEach<Item extends { readonly file: CodeFile }>(
  results: Results,
  items: readonly Item[],
  change: (merged: MergedFile, items: Item[], file: CodeFile) => MergedFile | undefined,
): Results {
  const changed = [...groupBy(items, ({ file }) => file)].map(([file, own]) => {
    const merged = results[file.index];
    return [file, merged && change(merged, own, file)] as const;
  });
  return withResults(results, new Map(changed));
}
