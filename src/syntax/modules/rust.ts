/** A module is a file. One that is written inside a file is found as a declaration of that file. */
import type { Import } from "../bindings.js";
import type { Node } from "../tree.js";
import {
  descendants,
  endOfHead,
  endsInPath,
  type FileTree,
  fileNameOf,
  folderOf,
  joinPaths,
  type ModuleRules,
  NO_EXPORTS,
} from "./rules.js";

const ROOT_FILES = ["lib.rs", "main.rs"];

function importsOf(statement: Node, text: string): Import[] {
  const isExported = statement.childOfType("visibility_modifier") !== undefined;
  const read = (item: Node, outer: Node | undefined, prefix: string[]): Import[] => {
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
        ...{ start: item.start, end: item.end, statement, isExported, name, module: parts.join("::") },
        local: name === "*" ? "" : (item.child("alias")?.textIn(text) ?? name),
        moduleSpan: own ?? outer ?? named,
        nameSpan: named.child("name") ?? (named.type === "identifier" ? named : undefined),
        isListed: item.parent?.type === "use_list" && own === undefined && named.type !== "self",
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
  return /^[a-z_]/.test(name) ? tree.find((path) => path === `${stem}.rs` || path === `${stem}/mod.rs`) : undefined;
};

function crateOf(path: string, tree: FileTree): string | undefined {
  for (let folder = folderOf(path); ; folder = folderOf(folder)) {
    const root = ROOT_FILES.map((name) => joinPaths(folder, name)).find((file) => tree.has(file));
    if (root !== undefined || folder === "") return ROOT_FILES.includes(fileNameOf(path)) ? path : root;
  }
}

function parentOf(module: string, tree: FileTree): string | undefined {
  const folder = folderOf(folderFor(module));
  return [`${folder}.rs`, ...["mod.rs", ...ROOT_FILES].map((name) => joinPaths(folder, name))].find((path) =>
    tree.has(path),
  );
}

export const rust: ModuleRules = {
  separator: "::",
  namesModules: true,
  relativeNames: /^(?:self|super)\b/,
  submodule,
  read: (root, text) => ({
    imports: descendants(root, ["use_declaration"]).flatMap((statement) => importsOf(statement, text)),
    exports: NO_EXPORTS,
    headEnd: endOfHead(
      root,
      text,
      (node) => node.type === "inner_attribute_item" || text.startsWith("//!", node.start),
    ),
  }),
  moduleOf: ({ path }) => path,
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
    const isSibling = (path: string): boolean => endsInPath(path.replaceAll("-", "_"), `${first}/src/lib.rs`);
    return rest.reduce(step, start ?? tree.find(isSibling));
  },
  nameFor(module, from, tree, like) {
    const root = crateOf(module, tree);
    if (root === undefined) return undefined;
    const isOwn = folderOf(root) === folderOf(crateOf(from.path, tree) ?? "/?/");
    const crate = isOwn ? "crate" : like?.split("::").find((part) => part !== "self");
    return crate && [crate, ...folderFor(module).slice(folderOf(root).length).split("/").filter(Boolean)].join("::");
  },
  canImport: ({ modifiers }, source, from) =>
    modifiers.has("public") || from.path.startsWith(`${folderFor(source.path)}/`),
  item: ({ name, local }) => (local === name || name === "*" ? `${name}` : `${name} as ${local}`),
  line(spec) {
    return `${spec.form ? `${spec.form} ` : ""}use ${spec.module ? `${spec.module}::` : ""}${this.item(spec)};`;
  },
};
