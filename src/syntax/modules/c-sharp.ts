/** A module is a namespace, to which any file may add. */

import type { Node } from "../tree.js";
import type { FileTree, Source } from "./rules.js";
import { filesAnywhere, type ImportItem, type ModuleRules, namespacesAround } from "./rules.js";

function importsOf(statement: Node, text: string): ImportItem[] {
  const [moduleSpan, local] = [statement.parts.at(-1), statement.child("name")?.textIn(text) ?? ""];
  if (!moduleSpan) return [];
  const { start, end } = statement;
  const form = statement.childOfType("static")?.type;
  const [module, name] = [moduleSpan.textIn(text), local ? undefined : "*"];
  return [{ start, end, statement, moduleSpan, module, name, local, form, isExported: false }];
}

/** A namespace is the project's if some file opens it, or one within it. */
function locate(name: string, _from: Source, tree: FileTree): string | undefined {
  if (!/^[\w.]+$/.test(name) || /^(?:System|Microsoft)\b/.test(name)) return undefined;
  const opensIt = new RegExp(String.raw`\bnamespace\s+${name.replaceAll(".", "\\.")}\b`);
  for (const paths of filesAnywhere(name.slice(name.lastIndexOf(".") + 1), ".cs", tree))
    if (tree.textsOf(paths).some((text) => opensIt.test(text ?? ""))) return name;
  return undefined;
}

export const cSharp: ModuleRules = {
  importsNamespaces: true,
  importsOf,
  wildcards: /\busing\s+[\w.\s]+;/,
  separator: ".",
  packages: {
    filesOf: (_module, name, _from, tree) => filesAnywhere(name, ".cs", tree),
    outerOf: (module) => namespacesAround(module, "."),
    nests: true,
    opener: /\bnamespace\s+[\w.]+/g,
    isConditional: ({ text }) => /^\s*#if\b|^\s*file\s/m.test(text),
  },
  locate,
  nameFor: (module) => module || undefined,
  canImport: () => true,
  // A member with no modifier is private, unless its type's other part may be in this file.
  canReach: ({ modifiers, scope: { holder } }) =>
    !holder ||
    modifiers.has("public") ||
    modifiers.has("protected") ||
    holder.modifiers.has("interface") ||
    holder.modifiers.has("wrapped"),
  item: ({ name }) => `${name}`,
  line: ({ module, local, form }) => `using ${form ? `${form} ` : ""}${local ? `${local} = ` : ""}${module};`,
};
