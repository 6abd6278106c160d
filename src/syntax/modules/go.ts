/** A module is a package, by its folder. */
import type { Import } from "../bindings.js";
import type { Node } from "../tree.js";
import {
  descendants,
  endOfHead,
  type FileTree,
  fileNameOf,
  folderOf,
  joinPaths,
  type ModuleRules,
  NO_EXPORTS,
} from "./rules.js";

/** A package's name is not in its path, but by custom is its last part, less any version. */
const qualifierFor = (module: string): string =>
  fileNameOf(module.replace(/[/.]v\d+$/, "")).replace(/^go-|[-.]go$/g, "");

function importOf(spec: Node, text: string): Import {
  const path = spec.child("path") ?? spec;
  const moduleSpan = { start: path.start + 1, end: path.end - 1 };
  const module = text.slice(moduleSpan.start, moduleSpan.end);
  const alias = spec.child("name")?.textIn(text) ?? qualifierFor(module);
  const isGrouped = spec.parent?.type === "import_spec_list";
  return {
    ...{ start: spec.start, end: spec.end, module, moduleSpan, isExported: false },
    statement:
      isGrouped && (spec.parent?.parts.length ?? 0) > 1
        ? spec
        : ((isGrouped ? spec.parent?.parent : spec.parent) ?? spec),
    name: alias === "." ? "*" : undefined,
    local: alias === "." || alias === "_" ? "" : alias,
  };
}

/** The folder of the nearest go.mod, and the import path that it gives that folder. */
function rootOf(path: string, tree: FileTree): { folder: string; prefix: string } | undefined {
  for (let folder = folderOf(path); ; folder = folderOf(folder)) {
    const prefix = /^module\s+"?([^\s"]+)/m.exec(tree.textOf(joinPaths(folder, "go.mod")) ?? "")?.[1];
    if (prefix) return { folder, prefix };
    if (folder === "") return undefined;
  }
}

const isIn = (module: string, path: string): boolean => path.endsWith(".go") && folderOf(path) === module;

export const go: ModuleRules = {
  isIn,
  qualifierFor,
  forbidsCycles: true,
  forbidsUnusedImports: true,
  read: (root, text) => ({
    imports: root.parts
      .filter(({ type }) => type === "import_declaration")
      .flatMap((node) => descendants(node, ["import_spec"]).map((spec) => importOf(spec, text))),
    exports: NO_EXPORTS,
    packageName: root.childOfType("package_clause")?.parts[0],
    headEnd: endOfHead(root, text, ({ type }) => type === "package_clause"),
  }),
  moduleOf: ({ path }) => folderOf(path),
  locate(name, from, tree) {
    const root = rootOf(from.path, tree);
    if (root && !`${name}/`.startsWith(`${root.prefix}/`)) return undefined;
    const folder = root && joinPaths(root.folder, name.slice(root.prefix.length));
    const isNamed = (path: string): boolean =>
      folder === undefined ? /^[^/]*\./.test(name) && name.endsWith(`/${folderOf(path)}`) : isIn(folder, path);
    const file = tree.find((path) => path.endsWith(".go") && isNamed(path));
    return file === undefined ? undefined : folderOf(file);
  },
  nameFor(module, from, tree) {
    const root = rootOf(from.path, tree);
    return root && joinPaths(root.prefix, module.slice(root.folder.length));
  },
  canImport: ({ name }) => /^\p{Lu}/u.test(name),
  item: ({ module, name, local }) =>
    `${name === "*" ? ". " : local === qualifierFor(module) ? "" : `${local} `}"${module}"`,
  line(spec, { text }, neighbour) {
    return neighbour && !text.startsWith("import", neighbour.statement.start)
      ? this.item(spec)
      : `import ${this.item(spec)}`;
  },
};
