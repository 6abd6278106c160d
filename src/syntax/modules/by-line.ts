/**
 * PHP's `use` and C#'s `using`. Their namespaces are not traced to files, so every import counts as a third party's:
 * it can be kept or copied, but not redirected.
 */
import type { Import, ImportSpec } from "../bindings.js";
import type { Node } from "../tree.js";
import { descendants, endOfHead, type ModuleRules, NO_EXPORTS } from "./rules.js";

const UNTRACED: Omit<ModuleRules, "read" | "line"> = {
  moduleOf: ({ path }) => path,
  locate: () => undefined,
  nameFor: () => undefined,
  canImport: () => false,
  item: ({ name }) => `${name}`,
};

function phpImportsOf(statement: Node, text: string): Import[] {
  const prefix = statement.childOfType("namespace_name")?.textIn(text);
  const form = /^use\s+(function|const)\b/.exec(statement.textIn(text))?.[1];
  return descendants(statement, ["namespace_use_clause"]).map((item) => {
    const parts = [...(prefix ? [prefix] : []), ...item.parts[0].textIn(text).split("\\")];
    const name = parts.pop() as string;
    const nameSpan = { start: item.parts[0].end - name.length, end: item.parts[0].end };
    const local = item.child("alias")?.textIn(text) ?? name;
    return {
      start: item.start,
      end: item.end,
      statement,
      moduleSpan: item,
      nameSpan,
      module: parts.join("\\"),
      name,
      local,
      form,
      isExported: false,
    };
  });
}

export const php: ModuleRules = {
  ...UNTRACED,
  read: (root, text) => ({
    imports: descendants(root, ["namespace_use_declaration"]).flatMap((statement) => phpImportsOf(statement, text)),
    exports: NO_EXPORTS,
    headEnd: endOfHead(
      root,
      text,
      (node) => /^(?:php_tag|declare_statement|namespace_definition)$/.test(node.type) && !node.child("body"),
    ),
  }),
  line: ({ module, name, local, form }: ImportSpec) =>
    `use ${form ? `${form} ` : ""}${module ? `${module}\\` : ""}${name}${local === name ? "" : ` as ${local}`};`,
};

export const cSharp: ModuleRules = {
  ...UNTRACED,
  read: (root, text) => ({
    imports: descendants(root, ["using_directive"]).flatMap((statement) => {
      const [moduleSpan, local] = [statement.parts.at(-1), statement.child("name")?.textIn(text) ?? ""];
      const { start, end } = statement;
      const form = statement.childOfType("static")?.type;
      return moduleSpan
        ? {
            start,
            end,
            statement,
            moduleSpan,
            module: moduleSpan.textIn(text),
            name: local ? undefined : "*",
            local,
            form,
            isExported: false,
          }
        : [];
    }),
    exports: NO_EXPORTS,
    headEnd: endOfHead(root, text, () => false),
  }),
  line: ({ module, local, form }) => `using ${form ? `${form} ` : ""}${local ? `${local} = ` : ""}${module};`,
};
