import { hull } from "../../text/span.js";
import type { Node } from "../tree.js";
import { JVM } from "./jvm.js";
import type { ImportItem, ModuleRules } from "./rules.js";

function importsOf(statement: Node, text: string): ImportItem[] {
  const parts = statement.childOfType("qualified_identifier")?.parts ?? [];
  const nameSpan = statement.childOfType("*") ? undefined : parts.pop();
  if (parts.length === 0) return [];
  const moduleSpan = hull(parts[0], parts[parts.length - 1]);
  const name = nameSpan?.textIn(text) ?? "*";
  const local = nameSpan ? (statement.childOfType("identifier")?.textIn(text) ?? name) : "";
  const [{ start, end }, module] = [statement, text.slice(moduleSpan.start, moduleSpan.end)];
  // Functions of several packages may be imported under one name.
  return [
    {
      start,
      end,
      statement,
      module,
      moduleSpan,
      name,
      nameSpan,
      local,
      isExported: false,
      mayRepeat: !/^[A-Z]/.test(name),
    },
  ];
}

export const kotlin: ModuleRules = {
  ...JVM,
  importsOf,
  wildcards: /\.\*/,
  item: ({ name, local }) => (local === name || name === "*" ? `${name}` : `${name} as ${local}`),
  line(spec) {
    return `import ${spec.module}.${this.item(spec)}`;
  },
};
