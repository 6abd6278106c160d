/** Terraform reads all the files of a folder as one module, in which a name is declared once. */

import type { Document } from "../document.js";
import type { Entry } from "../lists.js";
import { folderOf } from "../modules/rules.js";
import type { Claim, ClaimRule } from "./claim.js";

/** An override file is there to repeat a name. */
const isPartOfModule = (path: string): boolean => path.endsWith(".tf") && !/(?:^|[/_])override\.tf$/.test(path);

/** What a file declares for its whole folder, by the words that name each. */
function declaredForFolder(document: Document): Map<string, Entry> {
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

export const terraform: ClaimRule = {
  scopeOf: (path) => (isPartOfModule(path) ? folderOf(path) : undefined),
  claimsOf: (files) =>
    files.flatMap(({ path, document }) =>
      [...declaredForFolder(document())].map(
        ([value, span]): Claim => ({ path, kind: "declaration", value, key: value, span, isCertain: true }),
      ),
    ),
};
