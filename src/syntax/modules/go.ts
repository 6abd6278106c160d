/** A module is a package, by its folder. */
import type { Node } from "../tree.js";
import {
  descendants,
  endsInPath,
  type FileTree,
  fileNameOf,
  folderOf,
  foldersUpFrom,
  type ImportItem,
  joinPaths,
  type ModuleRules,
} from "./rules.js";

/** A package's name is not in its path, but by custom is its last part, less any version. */
const qualifierFor = (module: string): string =>
  fileNameOf(module.replace(/[/.]v\d+$/, "")).replace(/^go-|[-.]go$/g, "");

function importOf(spec: Node, text: string): ImportItem {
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
  const folder = foldersUpFrom(folderOf(path)).find((own) => tree.has(joinPaths(own, "go.mod")));
  const text = folder === undefined ? undefined : tree.textOf(joinPaths(folder, "go.mod"));
  const prefix = /^module\s+"?([^\s"]+)/m.exec(text ?? "")?.[1];
  return folder === undefined || prefix === undefined ? undefined : { folder, prefix };
}

/** The tests in a folder may be a package of their own, which nothing can import. */
const TEST_PACKAGE = " tests";

const goFilesIn = (folder: string, tree: FileTree): string[] =>
  tree.filesIn(folder).filter((path) => path.endsWith(".go"));

function folderFor(name: string, from: string, tree: FileTree): string | undefined {
  const root = rootOf(from, tree);
  if (root)
    return `${name}/`.startsWith(`${root.prefix}/`)
      ? joinPaths(root.folder, name.slice(root.prefix.length))
      : undefined;
  // With no go.mod, a project's path ends in its folders.
  return /^[^/]*\./.test(name) ? tree.foldersNamed(fileNameOf(name)).find((own) => endsInPath(name, own)) : undefined;
}

export const go: ModuleRules = {
  qualifierFor,
  forbidsCycles: true,
  forbidsUnusedImports: true,
  importsOf: (statement, text) => descendants(statement, ["import_spec"]).map((spec) => importOf(spec, text)),
  packages: {
    packageOf: ({ path }, { namespace }) => folderOf(path) + (namespace?.endsWith("_test") ? TEST_PACKAGE : ""),
    filesOf: (module, _name, _from, tree) => [goFilesIn(module.replace(TEST_PACKAGE, ""), tree)],
  },
  locate(name, from, tree) {
    const folder = folderFor(name, from.path, tree);
    return folder !== undefined && goFilesIn(folder, tree).length > 0 ? folder : undefined;
  },
  isOwn: (name, from, tree) => folderFor(name, from.path, tree) !== undefined,
  nameFor(module, from, tree) {
    const root = rootOf(from.path, tree);
    const keeper = /^(?:(.*)\/)?internal(?:\/|$)/.exec(module);
    const isBarred =
      module.endsWith(TEST_PACKAGE) || (keeper?.[1] !== undefined && !from.path.startsWith(`${keeper[1]}/`));
    const isInModule = root !== undefined && rootOf(`${module}/.`, tree)?.folder === root.folder;
    return isInModule && !isBarred ? joinPaths(root.prefix, module.slice(root.folder.length)) : undefined;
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
