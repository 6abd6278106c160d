/** What the entries of a lock file refer to, and which entries each reference leads to. */

import { groupBy } from "../text/collections.js";
import { satisfies } from "./libraries.js";
import type { LockEntry } from "./lock-files.js";
import { fileNameOf, foldersUpFrom, joinPaths } from "./modules/rules.js";

export interface LockReference {
  /** As the file spells it. */
  readonly name: string;
  /** How many entries it leads to. */
  readonly targets: number;
}

const unquoted = (text: string): string =>
  text
    .trim()
    .replace(/,$/, "")
    .replace(/^["']|["']$/g, "");
const nameOf = ({ key }: LockEntry): string => unquoted(key.replace(/:$/, ""));
const valueIn = ({ head, key }: LockEntry): string =>
  unquoted(
    head
      .trim()
      .slice(key.length)
      .replace(/^\s*[:=]?/, ""),
  );
const child = (entry: LockEntry | undefined, name: string): LockEntry | undefined =>
  entry?.entries.find((own) => nameOf(own) === name);
const childrenOf = (entry: LockEntry | undefined, ...names: string[]): LockEntry[] =>
  names.flatMap((name) => child(entry, name)?.entries ?? []);
const fieldOf = (entry: LockEntry | undefined, name: string): string | undefined => {
  const field = child(entry, name);
  return field && valueIn(field);
};

/** A package is sought in the nearest `node_modules`, as Node seeks it. */
function ofNpm(root: LockEntry): LockReference[] {
  const packages = new Map(childrenOf(root.entries[0], "packages").map((entry) => [nameOf(entry), entry]));
  const fits = (entry: LockEntry, range: string): boolean => {
    const version = fieldOf(entry, "version");
    return version === undefined || satisfies(version, range) !== false;
  };
  return [...packages].flatMap(([path, entry]) =>
    childrenOf(entry, "dependencies", ...(path.includes("node_modules") ? [] : ["devDependencies"])).map(
      (dependency) => {
        const [name, range] = [nameOf(dependency), valueIn(dependency)];
        const found = foldersUpFrom(path).flatMap(
          (folder) => packages.get(joinPaths(folder, "node_modules", name)) ?? [],
        )[0];
        return { name: `${name}@${range}`, targets: Number(found !== undefined && fits(found, range)) };
      },
    ),
  );
}

/** An entry's first line lists every range that it answers. */
function ofYarn({ entries }: LockEntry): LockReference[] {
  const bare = (descriptor: string): string => descriptor.trim().replace("@npm:", "@");
  const descriptors = groupBy(
    entries.flatMap(({ head }) => head.trim().replace(/"|:$/g, "").split(",").map(bare)),
    (own) => own,
  );
  const wanted = entries
    .flatMap((entry) => childrenOf(entry, "dependencies"))
    .map((own) => bare(`${nameOf(own)}@${valueIn(own)}`));
  return [...descriptors.keys(), ...wanted].map((name) => ({ name, targets: descriptors.get(name)?.length ?? 0 }));
}

/** Each version of the format spells a package's key in another way. */
function ofPnpm(root: LockEntry): LockReference[] {
  const packages = childrenOf(root, child(root, "snapshots") ? "snapshots" : "packages");
  const keys = new Set(packages.map((entry) => nameOf(entry).replace(/^\//, "")));
  const holders = [root, ...childrenOf(root, "importers"), ...packages];
  return holders
    .flatMap((holder) => childrenOf(holder, "dependencies", "devDependencies", "optionalDependencies"))
    .flatMap((dependency) => {
      const [name, version] = [nameOf(dependency), fieldOf(dependency, "version") ?? valueIn(dependency)];
      const isThere = [`${name}@${version}`, `${name}/${version}`].some((key) => keys.has(key));
      return /^\d/.test(version) ? { name: `${name}@${version}`, targets: Number(isThere) } : [];
    });
}

const packagesOf = ({ entries }: LockEntry): LockEntry[] => entries.filter(({ head }) => head.trim() === "[[package]]");

/** Cargo's, uv's and Poetry's. A reference gives the version only where the name alone would not do. */
function ofTomlPackages(root: LockEntry): LockReference[] {
  const canonical = (name = ""): string => name.toLowerCase().replace(/[-_.]+/g, "-");
  const byName = groupBy(packagesOf(root), (entry) => canonical(fieldOf(entry, "name")));
  return packagesOf(root).flatMap((entry) => {
    const listed = childrenOf(entry, "dependencies").map(({ head }) => {
      const [, name, version] =
        /name = "([^"]+)"(?:, version = "([^"]+)")?/.exec(head) ?? /"(\S+?)(?: (\S+?))?(?: .*)?"/.exec(head) ?? [];
      const named = byName.get(canonical(name)) ?? [];
      const targets =
        version === undefined ? named.length : Number(named.some((own) => fieldOf(own, "version") === version));
      return { name: [name, version].filter(Boolean).join(" "), targets };
    });
    // Poetry may lock several versions of one name, and leaves out what its markers exclude.
    const required = childrenOf(entry, "[package.dependencies]").filter(
      ({ head }) => !/markers|optional|python =|\[\s*$/.test(head),
    );
    return [
      ...listed,
      ...required.map((own) => ({ name: nameOf(own), targets: Number(byName.has(canonical(nameOf(own)))) })),
    ];
  });
}

export function referencesIn(path: string, root: LockEntry): LockReference[] {
  const name = fileNameOf(path);
  if (name.endsWith(".json")) return ofNpm(root);
  return name === "yarn.lock" ? ofYarn(root) : name.endsWith(".yaml") ? ofPnpm(root) : ofTomlPackages(root);
}

/** The keys that stand twice among their siblings, each after those of the entries around it. */
export function doubledIn({ entries }: LockEntry, above = ""): string[] {
  // Only such entries have keys. The others are items of a list, or comments.
  const isKeyed = (entry: LockEntry): boolean => entry.key !== entry.head.trim() || /:$|^\[[^[]/.test(entry.key);
  const byKey = groupBy(
    entries.filter((entry) => isKeyed(entry) || entry.key === "{"),
    nameOf,
  );
  return [...byKey].flatMap(([key, all]) =>
    all.length > 1 && !key.startsWith("{ ")
      ? `${above}${key}`
      : doubledIn(all[0], /^(?:\{|packages|snapshots)$/.test(key) ? above : `${above}${key} `),
  );
}

/** The version of each package that is the project's own, by its name. */
export const ownVersionsIn = (path: string, root: LockEntry): Map<string | undefined, string | undefined> =>
  new Map(
    (fileNameOf(path) === "Cargo.lock" ? packagesOf(root) : []).flatMap((entry) =>
      child(entry, "source") ? [] : [[fieldOf(entry, "name"), fieldOf(entry, "version")]],
    ),
  );
