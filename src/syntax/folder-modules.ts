/** Terraform reads all the files of a folder as one module, in which a name is declared once. */

import type { Document } from "./document.js";
import type { Entry } from "./lists.js";

/** An override file is there to repeat a name. */
export const isPartOfFolderModule = (path: string): boolean =>
  path.endsWith(".tf") && !/(?:^|[/_])override\.tf$/.test(path);

/** What a file declares for its whole folder, by the words that name each. */
export function declaredForFolder(document: Document): Map<string, Entry> {
  const bodies = document.errors().length === 0 && document.isCertain ? document.top().items : [];
  const blocks = bodies.flatMap(({ lists }) => lists[0]?.items ?? []);
  const uniqueAmong = (entries: readonly Entry[], prefix: string): [string, Entry][] =>
    entries.flatMap((entry): [string, Entry][] =>
      entry.traits.isUnique ? [[prefix + entry.traits.key?.replaceAll('"', ""), entry]] : [],
    );
  const locals = blocks.filter(({ code }) => document.text.startsWith("locals", code.start));
  return new Map([
    ...uniqueAmong(blocks, ""),
    ...locals.flatMap(({ lists }) => uniqueAmong(lists[0]?.items ?? [], "local ")),
  ]);
}
