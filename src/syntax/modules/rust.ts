/** A module is a file. One that is written inside a file is found as a declaration of that file. */

import { memoized, memoizedWeakly } from "../../text/collections.js";
import type { Node } from "../tree.js";
import type { Manifest } from "./manifests.js";
import { entriesAt, filesAbove, manifestsIn, readToml, textAt, valueAt } from "./manifests.js";
import {
  type FileTree,
  fileNameOf,
  folderOf,
  foldersUpFrom,
  type ImportItem,
  joinPaths,
  type ModuleRules,
  type Source,
} from "./rules.js";

const ROOT_FILES = ["lib.rs", "main.rs"];

/** Within a module that is written inside a file, `super` leads to that file first. */
function fromTop(name: string, depth: number): string {
  const parts = name.split("::");
  const ups = parts.filter((part) => part === "super").length;
  return depth === 0 || ups < depth ? name : [...(ups === depth ? ["self"] : []), ...parts.slice(depth)].join("::");
}

const depthOf = ({ parent }: Node): number => (parent ? depthOf(parent) + Number(parent.type === "mod_item") : 0);

function importsOf(statement: Node, text: string): ImportItem[] {
  const isExported = statement.childOfType("visibility_modifier") !== undefined;
  const read = (item: Node, outer: Node | undefined, prefix: string[]): ImportItem[] => {
    const path = item.child("path");
    if (item.type === "use_list") return item.parts.flatMap((part) => read(part, outer, prefix));
    if (item.type === "scoped_use_list")
      return read(item.child("list") ?? item.parts[0], path ?? outer, path ? [...prefix, path.textIn(text)] : prefix);
    const named = item.type === "use_as_clause" ? (path ?? item) : item;
    const parts = [...prefix, named.textIn(text)]
      .join("::")
      .replace(/\s+/g, "")
      .replace(/::self$/, "")
      .split("::");
    const name = parts.pop() as string;
    const own = named.type === "use_wildcard" ? named.parts[0] : named.child("path");
    return [
      {
        ...{
          start: item.start,
          end: item.end,
          statement,
          isExported,
          name,
          module: fromTop(parts.join("::"), depthOf(statement)),
        },
        local: name === "*" ? "" : (item.child("alias")?.textIn(text) ?? name),
        moduleSpan: own ?? outer ?? named,
        nameSpan: named.child("name") ?? (named.type === "identifier" ? named : undefined),
        isListed: item.parent?.type === "use_list" && own === undefined && named.type !== "self",
        mayRepeat: item.child("alias")?.textIn(text) === "_",
        form: isExported ? statement.parts[0].textIn(text) : undefined,
      },
    ];
  };
  const argument = statement.child("argument");
  return argument ? read(argument, undefined, []) : [];
}

/** The folder that holds a module's submodules. */
const folderFor = (module: string): string =>
  [...ROOT_FILES, "mod.rs"].includes(fileNameOf(module)) ? folderOf(module) : module.replace(/\.rs$/, "");

const submodule = (module: string, name: string, tree: FileTree): string | undefined => {
  const stem = joinPaths(folderFor(module), name);
  return /^[a-z_]/.test(name) ? [`${stem}.rs`, `${stem}/mod.rs`].find((path) => tree.has(path)) : undefined;
};

function crateOf(path: string, tree: FileTree): string | undefined {
  if (ROOT_FILES.includes(fileNameOf(path))) return path;
  const roots = foldersUpFrom(folderOf(path)).flatMap((folder) => ROOT_FILES.map((name) => joinPaths(folder, name)));
  return roots.find((file) => tree.has(file));
}

function parentOf(module: string, tree: FileTree): string | undefined {
  const folder = folderOf(folderFor(module));
  return [`${folder}.rs`, ...["mod.rs", ...ROOT_FILES].map((name) => joinPaths(folder, name))].find((path) =>
    tree.has(path),
  );
}

const libraryOf = (manifest: string, tree: FileTree): string =>
  joinPaths(folderOf(manifest), textAt(manifestsIn(tree)(manifest), "lib", "path") ?? "src/lib.rs");

const crateNameIn = (manifest: Manifest | undefined): string | undefined =>
  textAt(manifest, "lib", "name") ?? textAt(manifest, "package", "name");

/** The project's libraries that a folder's code can name: its own package's, and those that it depends on by path. */
const cratesFor = memoizedWeakly((tree: FileTree) =>
  memoized((folder: string): Map<string | undefined, string> => {
    const read = manifestsIn(tree);
    const [own, ...outer] = filesAbove(joinPaths(folder, "_"), ["Cargo.toml"], tree);
    if (own === undefined) return new Map();
    const workspace = [own, ...outer].find((path) => valueAt(read(path), "workspace")) ?? own;
    const dependencies = ["dependencies", "dev-dependencies", "build-dependencies"]
      .flatMap((kind) => entriesAt(read(own), kind))
      .flatMap(([key, value]): [string | undefined, string][] => {
        const [holder, said] = valueAt(value, "workspace")
          ? [workspace, valueAt(read(workspace), "workspace", "dependencies", key)]
          : [own, value];
        const path = textAt(said, "path");
        const manifest = path === undefined ? undefined : joinPaths(folderOf(holder), path, "Cargo.toml");
        return manifest === undefined
          ? []
          : [[textAt(said, "package") ? key : (crateNameIn(read(manifest)) ?? key), manifest]];
      });
    return new Map(
      [[crateNameIn(read(own)), own] as const, ...dependencies].map(([name, manifest]) => [
        name?.replaceAll("-", "_"),
        libraryOf(manifest, tree),
      ]),
    );
  }),
);

const isInside = (from: Source, module: string): boolean =>
  from.path === module || folderFor(module) === "" || from.path.startsWith(`${folderFor(module)}/`);

/** A module that is not `pub` can be named only from within the one that declares it. */
function isReachable(module: string, from: Source, tree: FileTree): boolean {
  const parent = ROOT_FILES.includes(fileNameOf(module)) ? undefined : parentOf(module, tree);
  const bindings = parent === undefined ? undefined : tree.sourceOf(parent)?.bindings;
  if (parent === undefined || !bindings) return true;
  const [line] = bindings.declarationsNamed(fileNameOf(folderFor(module))).filter(({ kind }) => kind === "type");
  return (isInside(from, parent) || (line?.modifiers.has("public") ?? false)) && isReachable(parent, from, tree);
}

export const rust: ModuleRules = {
  importsOf,
  submodule,
  // An imported trait brings the names of its methods.
  wildcards: /\*\s*[;,}]|\buse\b[^;]*\b[A-Z]/,
  importsTraits: true,
  fromTop,
  manifests: { paths: /(?:^|\/)Cargo\.toml$/, layoutIn: (text) => crateNameIn(readToml(text)) },
  frontsOf(module, from, tree) {
    const parent = ROOT_FILES.includes(fileNameOf(module)) ? undefined : parentOf(module, tree);
    return parent === undefined ? [] : [parent, ...(this.frontsOf?.(parent, from, tree) ?? [])];
  },
  canReach: ({ modifiers }, source, from) => modifiers.has("public") || isInside(from, source.path),
  separator: "::",
  namesModules: true,
  isOwn: (name) => /^(?:crate|self|super)\b/.test(name),
  locate(name, from, tree) {
    const [first, ...rest] = name.split("::");
    if (/^(?:std|core|alloc|)$/.test(first)) return undefined;
    const step = (module: string | undefined, part: string): string | undefined => {
      if (module === undefined || part === "self") return module;
      return part === "crate"
        ? crateOf(module, tree)
        : part === "super"
          ? parentOf(module, tree)
          : submodule(module, part, tree);
    };
    // Before the 2018 edition a path began at the crate's root.
    const start = step(from.path, first) ?? step(crateOf(from.path, tree), first);
    const library = start ?? cratesFor(tree)(folderOf(from.path)).get(first);
    return rest.reduce(step, library !== undefined && tree.has(library) ? library : undefined);
  },
  nameFor(module, from, tree, like) {
    const root = crateOf(module, tree);
    if (root === undefined || !isReachable(module, from, tree)) return undefined;
    // A binary beside a library names it as other crates do.
    const isByName = cratesFor(tree)(folderOf(from.path)).has(like?.split("::")[0] ?? "");
    const isOwn = !isByName && folderOf(root) === folderOf(crateOf(from.path, tree) ?? "/?/");
    const crate = isOwn
      ? "crate"
      : [...cratesFor(tree)(folderOf(from.path))].find(([, library]) => library === root)?.[0];
    return crate && [crate, ...folderFor(module).slice(folderOf(root).length).split("/").filter(Boolean)].join("::");
  },
  canImport: ({ modifiers }, source, from) => modifiers.has("public") || isInside(from, source.path),
  item: ({ name, local }) => (local === name || name === "*" ? `${name}` : `${name} as ${local}`),
  line(spec) {
    return `${spec.form ? `${spec.form} ` : ""}use ${spec.module ? `${spec.module}::` : ""}${this.item(spec)};`;
  },
};
