/** A module is a package, by its name. The default package is its folder, after a slash. */
import type { Import } from "../bindings.js";
import type { Node } from "../tree.js";
import { endOfHead, endsInPath, folderOf, type ModuleRules, NO_EXPORTS } from "./rules.js";

function importOf(statement: Node, text: string): Import[] {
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
    },
  ];
}

const isIn = (module: string, path: string): boolean =>
  path.endsWith(".java") &&
  (module.startsWith("/")
    ? folderOf(path) === module.slice(1)
    : endsInPath(folderOf(path), module.replaceAll(".", "/")));

export const java: ModuleRules = {
  separator: ".",
  isIn,
  read: (root, text) => ({
    imports: root.parts.flatMap((node) => (node.type === "import_declaration" ? importOf(node, text) : [])),
    exports: NO_EXPORTS,
    packageName: root.childOfType("package_declaration")?.parts.at(-1),
    headEnd: endOfHead(root, text, ({ type }) => type === "package_declaration"),
  }),
  moduleOf: ({ path, text, bindings: { packageName } }) =>
    packageName ? text.slice(packageName.start, packageName.end) : `/${folderOf(path)}`,
  fileNameFor: (name) => `${name}.java`,
  locate: (name, _from, tree) =>
    /^javax?\./.test(name) || tree.find((path) => isIn(name, path)) === undefined ? undefined : name,
  nameFor: (module) => (module.startsWith("/") ? undefined : module),
  canImport: ({ modifiers }) => modifiers.has("public"),
  item: ({ name }) => `${name}`,
  line: ({ module, name, form }) => `import ${form ? `${form} ` : ""}${module}.${name};`,
};
