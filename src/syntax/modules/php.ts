/** A module is a namespace, to which any file may add. */
import type { Node } from "../tree.js";
import { descendants, filesAnywhere, type ImportItem, type ModuleRules } from "./rules.js";

/** `\A\B` names a class as an import does, and binds nothing. */
function qualifiedIn(node: Node, text: string): ImportItem[] {
  const [moduleSpan, nameSpan] = [node.childOfType("namespace_name"), node.childOfType("name")];
  if (text[node.start] !== "\\" || !moduleSpan || !nameSpan) return [];
  const [module, name] = [moduleSpan, nameSpan].map((own) => own.textIn(text));
  return [
    {
      start: node.start,
      end: node.end,
      statement: node,
      module,
      moduleSpan,
      name,
      nameSpan,
      local: "",
      form: "qualified",
      isExported: false,
    },
  ];
}

function importsOf(statement: Node, text: string): ImportItem[] {
  if (statement.type === "qualified_name") return qualifiedIn(statement, text);
  const group = statement.childOfType("namespace_name");
  const form = /^use\s+(function|const)\b/.exec(statement.textIn(text))?.[1];
  return descendants(statement, ["namespace_use_clause"]).map((item) => {
    const [path] = item.parts;
    const parts = [group, path].flatMap((own) => own?.textIn(text).split("\\").filter(Boolean) ?? []);
    const name = parts.pop() as string;
    return {
      ...{
        start: item.start,
        end: item.end,
        statement,
        name,
        form,
        module: parts.join("\\"),
        isExported: false,
        mayRepeat: form !== undefined,
      },
      moduleSpan: group ?? path.childOfType("namespace_name") ?? path,
      nameSpan: { start: path.end - name.length, end: path.end },
      local: item.child("alias")?.textIn(text) ?? name,
    };
  });
}

export const php: ModuleRules = {
  importsOf,
  separator: "\\",
  packages: {
    filesOf: (_module, name, _from, tree) => (name.startsWith("$") ? [] : filesAnywhere(name, ".php", tree)),
    // Only a file that is loaded declares anything, and one with no namespace may be a script of its own.
    isConditional: ({ bindings }) => bindings.namespaces.every(({ namespace }) => !namespace),
    opener: /\bnamespace\s+[\w\\]+/g,
    // A class is never sought outside its namespace.
    outerOf: (module, isCall) => (isCall && module !== "" ? [""] : []),
  },
  locate: () => undefined,
  nameFor: (module) => module,
  canImport: () => true,
  item: ({ name, local }) => (local === name ? `${name}` : `${name} as ${local}`),
  line(spec) {
    if (spec.form === "qualified") return ["", spec.module || [], spec.name].flat().join("\\");
    return `use ${spec.form ? `${spec.form} ` : ""}${spec.module ? `${spec.module}\\` : ""}${this.item(spec)};`;
  },
};
