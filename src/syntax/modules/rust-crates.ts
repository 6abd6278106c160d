/** A Rust project's crates, by `Cargo.toml`, and their modules, by their `mod` lines. A module is known by its file. */

import { memoized, memoizedWeakly } from "../../text/collections.js";
import type { Manifest } from "./manifests.js";
import { entriesAt, filesAbove, listAt, manifestsIn, textAt, textsAt, valueAt } from "./manifests.js";
import type { FileTree } from "./rules.js";
import { fileNameOf, folderOf, joinPaths } from "./rules.js";

/** Cargo finds these by itself, unless the manifest says otherwise. */
const DISCOVERED = /^(?:src\/(?:lib|main)\.rs|build\.rs|(?:src\/bin|tests|examples|benches)\/[^/]+(?:\/main)?\.rs)$/;
const TARGET_KINDS = ["bin", "test", "example", "bench"];

/** A `mod` line that has no body. */
interface ModuleLine {
  readonly name: string;
  readonly path: string;
  /** `pub`, `pub(crate)` or the like, or "". */
  readonly visibility: string;
  readonly isForTests: boolean;
}

const manifestOf = (path: string, tree: FileTree): string | undefined => filesAbove(path, ["Cargo.toml"], tree)[0];

export const libraryOf = (manifest: string, tree: FileTree): string =>
  joinPaths(folderOf(manifest), textAt(manifestsIn(tree)(manifest), "lib", "path") ?? "src/lib.rs");

export const crateNameIn = (manifest: Manifest | undefined): string | undefined =>
  textAt(manifest, "lib", "name") ?? textAt(manifest, "package", "name");

const declaredRootsOf = (manifest: string, tree: FileTree): string[] => [
  libraryOf(manifest, tree),
  ...TARGET_KINDS.flatMap((kind) => listAt(manifestsIn(tree)(manifest), kind))
    .flatMap((target) => textsAt(target, "path"))
    .map((path) => joinPaths(folderOf(manifest), path)),
];

export function isRoot(path: string, tree: FileTree): boolean {
  const manifest = manifestOf(path, tree);
  if (manifest === undefined) return /(?:^|\/)(?:lib|main)\.rs$/.test(path);
  const inPackage = path.slice(folderOf(manifest).length).replace(/^\//, "");
  return DISCOVERED.test(inPackage) || declaredRootsOf(manifest, tree).includes(path);
}

/** Some stand in a macro, such as `cfg_if!`, where the grammar sees only tokens. So they are read from the text. */
const MODULE_LINE = /^[ \t]*((?:#\[.*\]\s*)*)(pub(?:\s*\([^)]*\))?\s+)?mod\s+(?:r#)?(\w+)\s*;/gm;

const moduleLinesIn = memoizedWeakly((tree: FileTree) =>
  memoized((module: string): ModuleLine[] => {
    const folder =
      isRoot(module, tree) || fileNameOf(module) === "mod.rs" ? folderOf(module) : module.replace(/\.rs$/, "");
    return [...(tree.textOf(module) ?? "").matchAll(MODULE_LINE)].flatMap(([, attributes, visibility = "", name]) => {
      const given = /\bpath\s*=\s*"([^"]+)"/.exec(attributes)?.[1];
      const paths = given
        ? [joinPaths(folderOf(module), given)]
        : [joinPaths(folder, `${name}.rs`), joinPaths(folder, name, "mod.rs")];
      const path = paths.find((own) => tree.has(own));
      return path === undefined
        ? []
        : { name, path, visibility: visibility.replace(/\s/g, ""), isForTests: attributes.includes("cfg(test)") };
    });
  }),
);

/** Undefined also where several files answer to the name, each under a condition. */
export function submodule(module: string, name: string, tree: FileTree): string | undefined {
  const paths = new Set(moduleLinesIn(tree)(module).flatMap((line) => (line.name === name ? line.path : [])));
  return paths.size === 1 ? [...paths][0] : undefined;
}

/** The files whose `mod` lines may bring a file in, the likeliest first. Without a `path` attribute no other could. */
function* possibleParents(module: string, tree: FileTree): Iterable<readonly string[]> {
  const folder = fileNameOf(module) === "mod.rs" ? folderOf(folderOf(module)) : folderOf(module);
  const beside = tree.filesIn(folder).filter((path) => path.endsWith(".rs"));
  const roots = beside.filter((path) => isRoot(path, tree));
  const first = [`${folder}.rs`, joinPaths(folder, "mod.rs")].filter((path) => tree.has(path));
  yield [...first, ...roots.toSorted((a, b) => Number(b.endsWith("lib.rs")) - Number(a.endsWith("lib.rs")))];
  const manifest = manifestOf(module, tree);
  yield manifest === undefined
    ? beside
    : [
        ...beside,
        ...[libraryOf(manifest, tree), joinPaths(folderOf(manifest), "src/main.rs")].filter((path) => tree.has(path)),
      ];
}

export interface Step extends ModuleLine {
  readonly parent: string;
}

/** Each way from a crate's root down to a file. A file that several crates declare has several, and a stray one has none. */
export function routesTo(module: string, tree: FileTree, seen: readonly string[] = []): Step[][] {
  if (isRoot(module, tree)) return [[]];
  for (const candidates of seen.includes(module) ? [] : possibleParents(module, tree)) {
    tree.textsOf(candidates);
    const steps = candidates.flatMap((parent) =>
      moduleLinesIn(tree)(parent).flatMap((line) => (line.path === module ? { ...line, parent } : [])),
    );
    if (steps.length > 0)
      return steps.flatMap((step) => routesTo(step.parent, tree, [...seen, module]).map((route) => [...route, step]));
  }
  return manifestOf(module, tree) === undefined ? routesByCustom(module, tree) : [];
}

/** With no manifest, nothing says that a file is left out of the crate whose root stands beside it. */
function routesByCustom(path: string, tree: FileTree): Step[][] {
  const parent = ["lib.rs", "main.rs"].map((name) => joinPaths(folderOf(path), name)).find((root) => tree.has(root));
  return parent === undefined
    ? []
    : [[{ parent, path, name: fileNameOf(path).replace(/\.rs$/, ""), visibility: "", isForTests: false }]];
}

/** The roots of the crates that a file is part of. */
export const cratesOf = (module: string, tree: FileTree): string[] => [
  ...new Set(routesTo(module, tree).map((route) => route[0]?.parent ?? module)),
];

export const parentOf = (module: string, tree: FileTree): string | undefined =>
  routesTo(module, tree)[0]?.at(-1)?.parent;

const workspaceOf = (manifest: string, tree: FileTree): string =>
  filesAbove(manifest, ["Cargo.toml"], tree).find((path) => valueAt(manifestsIn(tree)(path), "workspace")) ?? manifest;

/** Before the 2018 edition, a path in a `use` began at the crate's root. */
export function startsPathsAtRoot(path: string, tree: FileTree): boolean {
  const manifest = manifestOf(path, tree);
  return manifest === undefined || (valueAt(manifestsIn(tree)(manifest), "package", "edition") ?? "2015") === "2015";
}

export interface Library {
  readonly root: string;
  /** Only tests, examples and benchmarks can use it. */
  readonly isForTests: boolean;
}

/** The project's libraries that a folder's code can name: its own package's, and those that it depends on by path. */
export const librariesFor = memoizedWeakly((tree: FileTree) =>
  memoized((folder: string): Map<string | undefined, Library> => {
    const read = manifestsIn(tree);
    const own = manifestOf(joinPaths(folder, "_"), tree);
    if (own === undefined) return new Map();
    const workspace = workspaceOf(own, tree);
    const libraryAt = (
      name: string | undefined,
      manifest: string,
      isForTests: boolean,
    ): [string | undefined, Library] => [name?.replaceAll("-", "_"), { root: libraryOf(manifest, tree), isForTests }];
    const dependencies = ["dev-dependencies", "build-dependencies", "dependencies"].flatMap((kind) =>
      entriesAt(read(own), kind).flatMap(([key, value]) => {
        const [holder, said] = valueAt(value, "workspace")
          ? [workspace, valueAt(read(workspace), "workspace", "dependencies", key)]
          : [own, value];
        const manifests = textsAt(said, "path").map((path) => joinPaths(folderOf(holder), path, "Cargo.toml"));
        return manifests.map((manifest) =>
          libraryAt(
            textAt(said, "package") ? key : (crateNameIn(read(manifest)) ?? key),
            manifest,
            kind !== "dependencies",
          ),
        );
      }),
    );
    return new Map([libraryAt(crateNameIn(read(own)), own, false), ...dependencies]);
  }),
);
