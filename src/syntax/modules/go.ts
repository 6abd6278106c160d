/** A module is a package, by its folder. */

import type { Node } from "../tree.js";
import { filesAbove } from "./manifests.js";
import {
  descendants,
  endsInPath,
  type FileTree,
  fileNameOf,
  folderOf,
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

/** A module's folder, and the import path that it has. */
interface Root {
  readonly folder: string;
  readonly prefix: string;
}

const prefixIn = (text: string | undefined): string | undefined => /^module\s+"?([^\s"]+)/m.exec(text ?? "")?.[1];

function rootAt(folder: string, tree: FileTree): Root[] {
  const prefix = prefixIn(tree.textOf(joinPaths(folder, "go.mod")));
  return prefix === undefined ? [] : [{ folder, prefix }];
}

const rootOf = (path: string, tree: FileTree): Root | undefined =>
  filesAbove(path, ["go.mod"], tree)
    .slice(0, 1)
    .flatMap((file) => rootAt(folderOf(file), tree))[0];

/** A file's own module, those of its workspace, and those that a folder replaces. The longest path comes first. */
function rootsFor(path: string, tree: FileTree): Root[] {
  const own = rootOf(path, tree);
  if (!own) return [];
  const others = [joinPaths(own.folder, "go.mod"), ...filesAbove(path, ["go.work"], tree).slice(0, 1)].flatMap(
    (file) => {
      const text = tree.textOf(file) ?? "";
      const used = [...text.matchAll(/^\s*(?:use\s+)?"?(\.[^\s"]*|\w[\w/-]*)"?\s*(?:\/\/.*)?$/gm)].flatMap(
        ([, folder]) => (file.endsWith(".work") ? rootAt(joinPaths(folderOf(file), folder), tree) : []),
      );
      const replaced = [...text.matchAll(/^\s*(?:replace\s+)?([^\s/]\S*)(?: +v\S+)? *=> *(\.\S*)/gm)];
      return [
        ...used,
        ...replaced.map(([, prefix, folder]) => ({ prefix, folder: joinPaths(folderOf(file), folder) })),
      ];
    },
  );
  return [own, ...others].sort((a, b) => b.prefix.length - a.prefix.length);
}

/** A constraint, or a name that ends in a system or a processor, keeps a file out of some builds. */
const CONSTRAINED =
  /_(?:aix|android|darwin|dragonfly|\w+bsd|illumos|ios|js|linux|plan9|solaris|wasip1|windows|zos|386|amd64|arm\w*|loong64|mips\w*|ppc64\w*|riscv64|s390x|wasm)(?:_test)?\.go$|(?:^|\/)(?:[_.][^/]*$|testdata\/)/;

/** The tests in a folder may be a package of their own, which nothing can import. */
const TEST_PACKAGE = " tests";

const goFilesIn = (folder: string, tree: FileTree): string[] =>
  tree.filesIn(folder).filter((path) => path.endsWith(".go"));

function folderFor(name: string, from: string, tree: FileTree): string | undefined {
  const roots = rootsFor(from, tree);
  const root = roots.find(({ prefix }) => `${name}/`.startsWith(`${prefix}/`));
  if (roots.length > 0) return root && joinPaths(root.folder, name.slice(root.prefix.length));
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
    isConditional: ({ path, text }) => CONSTRAINED.test(path) || /^\/\/(?:go:| \+)build /m.test(text),
    filesOf: (module, _name, _from, tree) => [goFilesIn(module.replace(TEST_PACKAGE, ""), tree)],
  },
  locate(name, from, tree) {
    const folder = folderFor(name, from.path, tree);
    return folder !== undefined && goFilesIn(folder, tree).length > 0 ? folder : undefined;
  },
  isOwn: (name, from, tree) => folderFor(name, from.path, tree) !== undefined,
  manifests: { paths: /(?:^|\/)go\.(?:mod|work)$/, layoutIn: prefixIn },
  canReach: ({ name }, source, from) => /^\p{Lu}/u.test(name) || folderOf(source.path) === folderOf(from.path),
  nameFor(module, from, tree) {
    const home = rootOf(`${module}/_`, tree);
    const root = rootsFor(from.path, tree).find(({ folder }) => folder === home?.folder);
    const keeper = /^(?:(.*)\/)?internal(?:\/|$)/.exec(module);
    const isBarred =
      module.endsWith(TEST_PACKAGE) || (keeper?.[1] !== undefined && !from.path.startsWith(`${keeper[1]}/`));
    return root && !isBarred ? joinPaths(root.prefix, module.slice(root.folder.length)) : undefined;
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
