/** A module is a package, by its name. The default package is its folder, after a slash. */
import type { Node } from "../tree.js";
import {
  endsInPath,
  type FileTree,
  fileNameOf,
  folderOf,
  type ImportItem,
  joinPaths,
  type ModuleRules,
  nearestFirst,
} from "./rules.js";

function importsOf(statement: Node, text: string): ImportItem[] {
  const path = statement.childOfType("scoped_identifier") ?? statement.childOfType("identifier");
  const isWildcard = statement.childOfType("asterisk") !== undefined;
  const [moduleSpan, nameSpan] = isWildcard ? [path] : [path?.child("scope"), path?.child("name")];
  if (!moduleSpan) return [];
  const name = nameSpan?.textIn(text) ?? "*";
  const form = statement.childOfType("static")?.type;
  const { start, end } = statement;
  return [
    {
      start,
      end,
      statement,
      moduleSpan,
      nameSpan,
      name,
      form,
      module: moduleSpan.textIn(text),
      local: isWildcard ? "" : name,
      isExported: false,
      // Methods of several classes may be imported under one name.
      mayRepeat: form !== undefined,
    },
  ];
}

function foldersOf(module: string, tree: FileTree): readonly string[] {
  if (module.startsWith("/")) return [module.slice(1)];
  const tail = module.replaceAll(".", "/");
  return tree.foldersNamed(fileNameOf(tail)).filter((folder) => endsInPath(folder, tail));
}

export const java: ModuleRules = {
  importsOf,
  wildcards: /\.\s*\*\s*;/,
  separator: ".",
  packages: {
    packageOf: ({ path }, { namespace }) => namespace || `/${folderOf(path)}`,
    isConditional: () => false,
    // Only a public type must have a file of its own name.
    *filesOf(module, name, from, tree) {
      if (name[0] === name[0].toLowerCase()) return;
      const folders = foldersOf(module, tree);
      const named = folders.map((folder) => joinPaths(folder, `${name}.java`)).filter((path) => tree.has(path));
      yield nearestFirst(named, from.path);
      const declaresIt = new RegExp(
        String.raw`\b(?:class|interface|enum|record)(?:\s|/\*[^]*?\*/|//.*)+${name.replace(/\W/g, ".")}\b`,
      );
      yield tree
        .changedMentioning(name)
        .filter((path) => folders.includes(folderOf(path)) && declaresIt.test(tree.textOf(path) ?? ""));
    },
  },
  locate: (name, _from, tree) => (/^javax?\./.test(name) || foldersOf(name, tree).length === 0 ? undefined : name),
  nameFor: (module) => (module.startsWith("/") ? undefined : module),
  canImport: ({ modifiers }) => modifiers.has("public"),
  canReach: ({ modifiers, scope }, source, from) =>
    modifiers.has("public") ||
    modifiers.has("protected") ||
    !!scope.holder?.modifiers.has("interface") ||
    source.bindings.top.namespace === from.bindings.top.namespace,
  maySupply: ({ form }, name) => /^[A-Z](?:$|.*[a-z])/.test(name) === (form === undefined) || /^[A-Z\d]+$/.test(name),
  item: ({ name }) => `${name}`,
  line: ({ module, name, form }) => `import ${form ? `${form} ` : ""}${module}.${name};`,
};
