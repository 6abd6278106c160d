import { hull } from "../../text/span.js";
import type { Node } from "../tree.js";
import { JVM } from "./jvm.js";
import type { ImportItem, ModuleRules } from "./rules.js";

function importsOf(statement: Node, text: string): ImportItem[] {
  const clauses: Node[][] = [[]];
  for (const child of statement.children)
    if (child.type === ",") clauses.push([]);
    else if (child.isNamed && !child.is("comment")) clauses[clauses.length - 1].push(child);
  return clauses.flatMap((parts) => {
    const last = parts.pop();
    if (!last || parts.length === 0) return [];
    const moduleSpan = hull(parts[0], parts[parts.length - 1]);
    const module = text.slice(moduleSpan.start, moduleSpan.end).replace(/^_root_\./, "");
    const isListed = last.type === "namespace_selectors";
    return (isListed ? last.parts : [last]).flatMap((item): ImportItem | [] => {
      const isWildcard = item.type === "namespace_wildcard";
      const nameSpan = isWildcard ? undefined : (item.child("name") ?? item);
      const name = nameSpan?.textIn(text) ?? "*";
      const local = isWildcard ? "" : (item.child("alias")?.textIn(text) ?? name);
      const { start, end } = isListed ? item : clauses.length > 1 ? hull(moduleSpan, item) : statement;
      const own = {
        start,
        end,
        statement,
        module,
        moduleSpan,
        name,
        nameSpan,
        local,
        isListed,
        isExported: false,
        mayRepeat: true,
      };
      // Neither `given` nor `A => _` brings a name.
      return local === "_" || item.textIn(text) === "given" ? [] : own;
    });
  });
}

export const scala: ModuleRules = {
  ...JVM,
  importsOf,
  importsFromScope: true,
  wildcards: /[.{, ][_*]\s*(?:[},]|$)/m,
  item: ({ name, local }) => (local === name || name === "*" ? `${name}` : `${name} => ${local}`),
  line({ module, name, local }, { text }) {
    const wildcard = /^\s*import .*\.\*$/m.test(text) ? "*" : "_";
    return `import ${module}.${name === "*" ? wildcard : local === name ? name : `{${name} => ${local}}`}`;
  },
};
