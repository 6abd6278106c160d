/** Migrations that are run in the order of their numbers. Whatever the runner, the folder's old files show whether a number may repeat. */

import { fileNameOf, folderOf } from "../modules/rules.js";
import type { ClaimRule } from "./claim.js";
import { isInDependencyGraph } from "./migration-graphs.js";

/** The runner searches all of such a folder, and its subfolders may serve different databases. */
const SEARCHED_WITH_SUBFOLDERS = /^(?:.*?\/)?db\/\w*migrat(?:e|ions?)(?=\/)/;
/** A letter for its kind, the number, and the rest. It names a file, or a folder that holds one migration. */
const NUMBERED = /^([VU]?)(\d+(?:[._-]\d+)*)(?:[_-]+|(?=\.)|$)([^./]*)/;

interface Numbered {
  readonly scope: string;
  readonly version: string;
  readonly name: string;
  /** The same for a migration's up and down files. */
  readonly holder: string;
  readonly isCertain: boolean;
}

const withoutZeros = (version: string): string =>
  version
    .split(/[._-]/)
    .map((part) => part.replace(/^0+(?=.)/, ""))
    .join(".")
    .replace(/(?:\.0)+$/, "");

function numberedAt(path: string): Numbered | undefined {
  const own = NUMBERED.test(fileNameOf(path)) || !/migrat[^/]*\/[^/]+\/[^/]+\.sql$/i.test(path) ? path : folderOf(path);
  const [, letter, number, name] = NUMBERED.exec(fileNameOf(own)) ?? [];
  const folder = folderOf(own);
  const scope = SEARCHED_WITH_SUBFOLDERS.exec(own)?.[0] ?? folder;
  const saysSo =
    /migrat/i.test(fileNameOf(scope)) || /\.(?:up|down)\.\w+$|(?:^|\/)[VU][\d._]+__[^/]*\.(?:sql|java|kt)$/.test(path);
  if (number === undefined || !(saysSo || path.endsWith(".sql"))) return undefined;
  const version = letter + withoutZeros(number);
  const bare = name.replace(/[_-]?(?:up|down|undo|rollback)$/, "");
  return {
    scope,
    version,
    name: bare,
    holder: `${folder}/${letter}${number} ${bare}`,
    isCertain: saysSo && folder === scope,
  };
}

/** Whether no two migrations have one value. */
const areDistinct = (all: readonly Numbered[], field: "version" | "name"): boolean =>
  new Set(all.map((own) => own[field])).size === new Set(all.map(({ holder }) => holder)).size;

export const numberedMigrations: ClaimRule = {
  scopeOf: (path, document) => (document && isInDependencyGraph(document) ? undefined : numberedAt(path)?.scope),
  reads: "paths",
  claimsOf(files, oldPaths) {
    const old = oldPaths.flatMap((path) => numberedAt(path) ?? []);
    const hasDistinctVersions = areDistinct(old, "version");
    return files.flatMap(({ path }) => {
      const own = numberedAt(path);
      // In Ruby a migration's name is also that of its class.
      const kinds = [
        ...(hasDistinctVersions ? ["version" as const] : []),
        ...(path.endsWith(".rb") ? ["name" as const] : []),
      ];
      return own
        ? kinds.map((kind) => ({
            path,
            holder: own.holder,
            kind,
            value: own[kind],
            key: `${kind} ${own[kind]}`,
            isCertain: own.isCertain,
          }))
        : [];
    });
  },
};
