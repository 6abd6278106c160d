/** A module is a package, by its folder. */

import { directivesIn } from "../parsers/go-modules.js";
import type { Node } from "../tree.js";
import { filesAbove } from "./manifests.js";
import type { Source } from "./rules.js";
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

/** A third party's package clause cannot be read. By custom it has the path's last part, less any major version. */
const customaryName = (module: string): string =>
  fileNameOf(module.replace(/\/v(?![01]$)\d+$|\.v\d+$/, "")).replace(/^go-|[-.]go$/g, "");

function importOf(spec: Node, text: string): ImportItem {
  const path = spec.child("path") ?? spec;
  const moduleSpan = { start: path.start + 1, end: path.end - 1 };
  const module = text.slice(moduleSpan.start, moduleSpan.end);
  const alias = spec.child("name")?.textIn(text) ?? customaryName(module);
  const isGrouped = spec.parent?.type === "import_spec_list";
  return {
    ...{ start: spec.start, end: spec.end, module, moduleSpan, isExported: false },
    isNamedByModule: spec.child("name") === undefined,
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

const prefixIn = (text: string | undefined): string | undefined => directivesIn(text ?? "", "module")[0]?.[0];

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
      const used = directivesIn(text, "use").flatMap(([folder]) => rootAt(joinPaths(folderOf(file), folder), tree));
      const replaced = directivesIn(text, "replace").flatMap((words) => {
        const target = words[words.indexOf("=>") + 1];
        return target.startsWith(".") ? { prefix: words[0], folder: joinPaths(folderOf(file), target) } : [];
      });
      return [...used, ...replaced];
    },
  );
  return [own, ...others].sort((a, b) => b.prefix.length - a.prefix.length);
}

/** A constraint, or a name that ends in a system or a processor, keeps a file out of some builds. */
const CONSTRAINED =
  /_(?:aix|android|darwin|dragonfly|\w+bsd|illumos|ios|js|linux|plan9|solaris|wasip1|windows|zos|386|amd64|arm\w*|loong64|mips\w*|ppc64\w*|riscv64|s390x|wasm)(?:_test)?\.go$|(?:^|\/)(?:[_.][^/]*$|testdata\/)/;

const isConditional = ({ path, text }: Source): boolean =>
  CONSTRAINED.test(path) || /^\/\/(?:go:| \+)build /m.test(text);

/** The tests in a folder may be a package of their own, which nothing can import. */
const TEST_PACKAGE = " tests";

const goFilesIn = (folder: string, tree: FileTree): string[] =>
  tree.filesIn(folder).filter((path) => path.endsWith(".go"));

/** The name in the package clauses of a folder. A program that is run by itself may stand among them. */
function packageNameIn(folder: string, tree: FileTree): string | undefined {
  const files = goFilesIn(folder, tree).filter((path) => !path.endsWith("_test.go"));
  const names = tree.textsOf(files).flatMap((text) => /^package\s+(\w+)/m.exec(text ?? "")?.[1] ?? []);
  return names.find((name) => name !== "main") ?? names[0];
}

function folderFor(name: string, from: string, tree: FileTree): string | undefined {
  const roots = rootsFor(from, tree);
  const root = roots.find(({ prefix }) => `${name}/`.startsWith(`${prefix}/`));
  const folder = root && joinPaths(root.folder, name.slice(root.prefix.length));
  // A folder with a go.mod of its own is no part of the module around it.
  const isNested =
    folder !== undefined && folderOf(filesAbove(joinPaths(folder, "_"), ["go.mod"], tree)[0] ?? "") !== root?.folder;
  if (roots.length > 0) return isNested ? undefined : folder;
  // With no go.mod, a project's path ends in its folders.
  return /^[^/]*\./.test(name) ? tree.foldersNamed(fileNameOf(name)).find((own) => endsInPath(name, own)) : undefined;
}

export const go: ModuleRules = {
  qualifierFor: (name, module, tree) => (module !== undefined && packageNameIn(module, tree)) || customaryName(name),
  sees: (from, path) => !path.endsWith("_test.go") || (from.endsWith("_test.go") && folderOf(from) === folderOf(path)),
  forbidsCycles: true,
  forbidsUnusedImports: true,
  importsOf: (statement, text) => descendants(statement, ["import_spec"]).map((spec) => importOf(spec, text)),
  packages: {
    packageOf: ({ path }, { namespace }) => folderOf(path) + (namespace?.endsWith("_test") ? TEST_PACKAGE : ""),
    isConditional,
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
    const name = root && joinPaths(root.prefix, module.slice(root.folder.length));
    const own = rootOf(from.path, tree);
    const importer = own && joinPaths(own.prefix, folderOf(from.path).slice(own.folder.length));
    const keeper = /^(.*)\/internal(?:\/|$)/.exec(name ?? "")?.[1];
    const isKeptOut = keeper !== undefined && !`${importer}/`.startsWith(`${keeper}/`);
    const isBarred = module.endsWith(TEST_PACKAGE) || isKeptOut || packageNameIn(module, tree) === "main";
    return isBarred ? undefined : name;
  },
  canImport: ({ name }, source) => /^\p{Lu}/u.test(name) && !isConditional(source),
  item: ({ module, name, local }) =>
    `${name === "*" ? ". " : local === customaryName(module) ? "" : `${local} `}"${module}"`,
  line(spec, { text }, neighbour) {
    return neighbour && !text.startsWith("import", neighbour.statement.start)
      ? this.item(spec)
      : `import ${this.item(spec)}`;
  },
};
