/** JavaScript and TypeScript, with both `import` and `require`. */

import { commonLength } from "../../text/common-length.js";
import { countMentions } from "../../text/words.js";
import type { Exports } from "../bindings.js";
import type { Node } from "../tree.js";
import {
  aliasesFor,
  EXTENSION,
  isModuleFile,
  isOwnScript,
  locateScript,
  needsExtensions,
  otherPackageWith,
  scriptLayoutIn,
} from "./ecmascript-layout.js";
import type { FileTree } from "./rules.js";
import {
  descendants,
  folderOf,
  type ImportItem,
  importsTestIntoProduct,
  type ModuleRules,
  routeBetween,
  type Source,
} from "./rules.js";

const hasKeyword = (node: Node, keyword: string): boolean =>
  node.children.some((child) => !child.isNamed && child.type === keyword);

function importer(statement: Node, source: Node, text: string, form: string | undefined, isExported: boolean) {
  const moduleSpan = { start: source.start + 1, end: source.end - 1 };
  const module = text.slice(moduleSpan.start, moduleSpan.end);
  return (item: Node, name: Node | string | undefined, local: Node | undefined, isListed = false): ImportItem => ({
    ...{
      start: item.start,
      end: item.end,
      statement,
      module,
      moduleSpan,
      isExported,
      isListed,
      mayRepeat: statement.type === "variable_declaration" || statement.parent?.type === "variable_declaration",
    },
    form: hasKeyword(item, "type") && item !== statement ? "type" : form,
    name: typeof name === "object" ? name.textIn(text) : name,
    nameSpan: typeof name === "object" ? name : undefined,
    local: local?.textIn(text) ?? "",
  });
}

function importsOf(statement: Node, text: string): ImportItem[] {
  const required = statement.childOfType("import_require_clause");
  const source = (required ?? statement).child("source");
  if (!source) return [];
  const isExport = statement.type === "export_statement";
  const make = importer(
    statement,
    source,
    text,
    isExport ? "export" : hasKeyword(statement, "type") ? "type" : undefined,
    isExport,
  );
  const items = descendants(statement, [
    "import_specifier",
    "export_specifier",
    "namespace_import",
    "namespace_export",
    "identifier",
  ]);
  if (items.length === 0) return [make(statement, hasKeyword(statement, "*") ? "*" : undefined, undefined)];
  return items.map((item) => {
    const name = item.child("name");
    if (name) return make(item, name, item.child("alias") ?? name, true);
    return item.type === "identifier"
      ? make(item, required ? undefined : "default", item)
      : make(item, undefined, item.parts[0]);
  });
}

function requiresOf(declarator: Node, text: string): ImportItem[] {
  const [target, value] = [declarator.child("name"), declarator.child("value")];
  const property = value?.child("property");
  const call = property ? value?.child("object") : value;
  const source = call?.child("function")?.textIn(text) === "require" ? call.child("arguments")?.parts[0] : undefined;
  const isPlain =
    target?.type === "identifier" ||
    (!property && target?.parts.every((item) => (item.child("value") ?? item).parts.length === 0));
  if (!target || source?.type !== "string" || !isPlain) return [];
  const statement = declarator.parent?.parts.length === 1 ? declarator.parent : declarator;
  const make = importer(statement, source, text, "require", false);
  if (target.type === "identifier") return [make(declarator, property, target)];
  return target.parts.map((item) => make(item, item.child("key") ?? item, item.child("value") ?? item, true));
}

function exportsOf(root: Node, text: string): Exports {
  const names = new Map<string, string>();
  let unexplained = countMentions(text, "exports");
  const add = (name: string | undefined, local: Node | undefined): boolean => {
    const isName = name !== undefined && local?.type.endsWith("identifier") === true;
    if (isName) names.set(name, local.textIn(text));
    return isName;
  };
  for (const statement of root.parts) {
    if (statement.type === "export_statement" && !statement.child("source")) {
      add("default", statement.child("value"));
      for (const item of statement.childOfType("export_clause")?.parts ?? [])
        add((item.child("alias") ?? item).textIn(text), item.child("name"));
    }
    const assignment = statement.childOfType("assignment_expression");
    const [target = "", value] = [assignment?.child("left")?.textIn(text), assignment?.child("right")];
    if (/^(?:module\.)?exports\.[\w$]+$/.test(target)) unexplained--;
    else if (/^(?:module\.)?exports$/.test(target) && value?.type !== "object")
      add("default", value?.child("right") ?? value);
    else if (target === "module.exports" && value) {
      const added = value.parts.map((item) =>
        add((item.child("key") ?? item).textIn(text), item.child("value") ?? item),
      );
      if (added.every(Boolean)) unexplained--;
    }
  }
  // A file that says nothing of exports is a script, or describes some other module.
  const isModule = root.childOfType("export_statement") !== undefined;
  return {
    names,
    isOpen:
      root.type === "component"
        ? true
        : isModule
          ? /^export\s*=/m.test(text)
          : unexplained > 0 || /^declare\s/m.test(text),
  };
}

const usesRequire = ({ path, text, bindings }: Source): boolean =>
  /\.c[jt]s$/.test(path) ||
  (bindings.imports.every(({ form }) => form === "require") &&
    !/^export /m.test(text) &&
    /\brequire\(|\bexports\b/.test(text));

function nameFor(module: string, from: Source, tree: FileTree, like: string | undefined): string | undefined {
  if (importsTestIntoProduct(from.path, module) || (usesRequire(from) && isModuleFile(module, tree))) return undefined;
  const isRelative = (name: string): boolean => name.startsWith(".");
  const isOwn = (name: string): boolean =>
    isRelative(name) ||
    (locateScript(name, from.path, tree) !== undefined &&
      !otherPackageWith(locateScript(name, from.path, tree) ?? "", from.path, tree));
  const written = from.bindings.imports.map((item) => item.module);
  const own = like !== undefined && written.includes(like) ? [] : written.filter(isOwn);
  // An import from another file is spelt as this file's are.
  const byAlias = like === undefined || !own.some(isRelative) ? own.find((name) => !isRelative(name)) : undefined;
  const sample = like !== undefined && !isRelative(like) ? like : (byAlias ?? like ?? own[0]);
  const isRunAsItIs = !usesRequire(from) && /\.m?js$/.test(from.path);
  // The file's own relative imports show whether a bundler completes its paths.
  const ownSample = [...(like !== undefined && written.includes(like) ? [like] : []), ...written].find(isRelative);
  const isRequired =
    needsExtensions(from.path, tree) ||
    /\.[cm][jt]s$/.test(module) ||
    (isRunAsItIs && ownSample === undefined && isModuleFile(from.path, tree));
  const hasExtension = isRequired || (sample === undefined ? isRunAsItIs : EXTENSION.test(sample));
  const spell = (path: string): string => {
    if (!hasExtension) return path.replace(EXTENSION, "").replace(/(?<=\w)\/index$/, "");
    return /\.[cm]?tsx?$/.test(sample ?? "") ? path : path.replace(/(?:\.d)?\.([cm]?)tsx?$/, ".$1js");
  };
  const other = like !== undefined && isRelative(like) ? undefined : otherPackageWith(module, from.path, tree);
  const wantsAlias = other !== undefined || (sample !== undefined && !isRelative(sample));
  const likeness = (name: string): number => commonLength(name, 0, sample ?? "", 0);
  const [alias] = (wantsAlias ? aliasesFor(module, from.path, tree, spell) : []).sort(
    (a, b) => likeness(b) - likeness(a) || a.length - b.length,
  );
  // A path into another package would pass by its exports, and a name needs a dependency on it.
  if (other)
    return other.isListed || !alias?.startsWith(other.name) || like?.startsWith(other.name) ? alias : undefined;
  const { up, down } = routeBetween(folderOf(from.path), module);
  return alias ?? spell((up === 0 ? "./" : "../".repeat(up)) + down.join("/"));
}

/** Calls of `import` and `require` as expressions, which bind no name. */
function loadsOf(call: Node, text: string): ImportItem[] {
  const source = call.child("arguments")?.parts[0];
  return source?.type === "string" ? [importer(call, source, text, "dynamic", false)(call, undefined, undefined)] : [];
}

const READERS: Readonly<Record<string, typeof importsOf>> = {
  variable_declarator: requiresOf,
  call_expression: loadsOf,
};

export const ecmascript: ModuleRules = {
  exportsOf,
  exportsObject: /^(?:module\.)?exports$/,
  marksExports: true,
  importsOf: (node, text) => (READERS[node.type] ?? importsOf)(node, text),
  binds: ({ form }, into) => (form === "require" || usesRequire(into) ? "on loading" : "on use"),
  manifests: {
    paths: /(?:^|\/)(?:package|[jt]sconfig[\w.-]*)\.json$|(?:^|\/)pnpm-workspace\.yaml$/,
    layoutIn: scriptLayoutIn,
  },
  isOwn: (name, { path }, tree) => isOwnScript(name, path, tree),
  locate: (name, { path }, tree) => locateScript(name, path, tree),
  nameFor,
  frontsOf: (module, from, tree) =>
    [locateScript(otherPackageWith(module, from.path, tree)?.name ?? "node:", from.path, tree) ?? []].flat(),
  canImport: ({ name, modifiers, owner }, { bindings }) =>
    modifiers.has("public") || owner !== undefined || [...bindings.exports.names.values()].includes(name),
  item: ({ name, local, form }) => (local === name ? local : `${name}${form === "require" ? ":" : " as"} ${local}`),
  line(spec, into, neighbour) {
    const { module, name, local } = spec;
    const sample = neighbour ? into.text.slice(neighbour.statement.start, neighbour.statement.end) : "";
    const quote = /["']/.exec(sample || into.text.replace(/^\s*(?:\/\/|\/?\*).*/gm, ""))?.[0] ?? '"';
    const ending = (sample ? sample.endsWith(";") : /;\s*$/m.test(into.text)) ? ";" : "";
    const isTight = into.bindings.imports.some(({ isListed, start }) => isListed && into.text[start - 1] === "{");
    const form = spec.form === "export" ? "export" : usesRequire(into) ? "require" : spec.form;
    const listed = isTight ? `{${this.item({ ...spec, form })}}` : `{ ${this.item({ ...spec, form })} }`;
    const source = quote + module + quote;
    if (form === "require" && usesRequire(into))
      return `${/^(?:var|let)\b/.exec(sample)?.[0] ?? "const"} ${name === undefined || name === "default" ? local : listed} = require(${source})${ending}`;
    const clause =
      name === "*"
        ? "*"
        : name === undefined
          ? `* as ${local}`
          : name === "default" && form !== "export"
            ? local
            : listed;
    return `${form === "export" ? "export" : form === "type" ? "import type" : "import"} ${clause} from ${source}${ending}`;
  },
};
