/** A module is a namespace, to which any file may add. */
import type { Node } from "../tree.js";
import { filesAnywhere, type ImportItem, type ModuleRules, namespacesAround } from "./rules.js";

function importsOf(statement: Node, text: string): ImportItem[] {
  const [moduleSpan, local] = [statement.parts.at(-1), statement.child("name")?.textIn(text) ?? ""];
  if (!moduleSpan) return [];
  const { start, end } = statement;
  const form = statement.childOfType("static")?.type;
  const [module, name] = [moduleSpan.textIn(text), local ? undefined : "*"];
  return [{ start, end, statement, moduleSpan, module, name, local, form, isExported: false }];
}

export const cSharp: ModuleRules = {
  importsOf,
  wildcards: /\busing\s+[\w.\s]+;/,
  separator: ".",
  packages: {
    filesOf: (_module, name, _from, tree) => filesAnywhere(name, ".cs", tree),
    outerOf: (module) => namespacesAround(module, "."),
    nests: true,
  },
  locate: () => undefined,
  nameFor: () => undefined,
  canImport: () => true,
  item: ({ name }) => `${name}`,
  line: ({ module, local, form }) => `using ${form ? `${form} ` : ""}${local ? `${local} = ` : ""}${module};`,
};
