import type { Node } from "../tree.js";
import { JVM } from "./jvm.js";
import type { ImportItem, ModuleRules } from "./rules.js";

const LONGEST_CLAUSE = 400;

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

export const java: ModuleRules = {
  importsOf,
  wildcards: /\.\s*\*\s*;/,
  ...JVM,
  canReach: ({ modifiers, scope }, source, from) =>
    modifiers.has("public") ||
    modifiers.has("protected") ||
    !!scope.holder?.modifiers.has("interface") ||
    source.bindings.top.namespace === from.bindings.top.namespace,
  maySupply: ({ form }, name) => /^[A-Z](?:$|.*[a-z])/.test(name) === (form === undefined) || /^[A-Z\d]+$/.test(name),
  item: ({ name }) => `${name}`,
  line: ({ module, name, form }) => `import ${form ? `${form} ` : ""}${module}.${name};`,
};

/** Those in a method's `throws` clause, by their last names. */
export function checkedExceptionsOf(method: string): string[] {
  const clause = /\)\s*throws\s+([\w$.,\s]+)[{;]/.exec(
    method.slice(0, method.search(/\)\s*(?:throws[\w$.,\s]+)?[{;]/) + LONGEST_CLAUSE),
  )?.[1];
  return clause?.split(",").map((name) => name.trim().replace(/.*\./, "")) ?? [];
}
