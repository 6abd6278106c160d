/** A top-level constant is seen by every file, once any has loaded it. */

import type { Node } from "../tree.js";
import type { FileTree, ImportItem, ModuleRules, Source } from "./rules.js";
import { filesAnywhere, folderOf, foldersUpFrom, joinPaths, routeBetween } from "./rules.js";

function importsOf(call: Node, text: string): ImportItem[] {
  const parts = call.child("arguments")?.parts[0]?.parts ?? [];
  if (parts.length !== 1 || parts[0].type !== "string_content") return [];
  const [{ start, end }, [moduleSpan]] = [call, parts];
  const form = call.child("method")?.textIn(text);
  return [
    {
      start,
      end,
      statement: call,
      moduleSpan,
      module: moduleSpan.textIn(text),
      name: undefined,
      local: "",
      form,
      isExported: false,
      mayRepeat: true,
    },
  ];
}

/** A gem's `lib` is on the load path. A name that no import has yet is relative unless it leads there. */
const formOf = (name: string, { bindings }: Source): string =>
  bindings.imports.find(({ module }) => module === name)?.form ?? "require_relative";

function locate(name: string, from: Source, tree: FileTree): string | undefined {
  const file = `${name.replace(/\.rb$/, "")}.rb`;
  const isNew = !from.bindings.imports.some(({ module }) => module === name);
  const isRelative = formOf(name, from) === "require_relative";
  const libraries =
    isRelative && !isNew ? [] : foldersUpFrom(folderOf(from.path)).map((folder) => joinPaths(folder, "lib"));
  return [...(isRelative ? [folderOf(from.path)] : []), ...libraries]
    .map((folder) => joinPaths(folder, file))
    .find((path) => tree.has(path));
}

function nameFor(module: string, from: Source, tree: FileTree, like: string | undefined): string | undefined {
  const { up, down } = routeBetween(folderOf(from.path), module);
  const isByLoadPath = like !== undefined && formOf(like, from) === "require";
  const name = isByLoadPath ? /(?:^|\/)lib\/(.*)/.exec(module)?.[1] : "../".repeat(up) + down.join("/");
  return tree.has(module) ? name?.replace(/\.rb$/, "") : undefined;
}

export const ruby: ModuleRules = {
  importsOf,
  loadsFiles: formOf,
  wildcards: /\brequire(?:_relative)?\b/,
  // By custom a library is named after its module.
  declares: (file, name) => file.split("/").includes(name.toLowerCase()) || undefined,
  packages: {
    filesOf: (_module, name, _from, tree) =>
      /^\p{Lu}/u.test(name) ? filesAnywhere(name, ".rb", tree) : [tree.changedMentioning(name)],
  },
  locate,
  nameFor,
  canImport: () => true,
  item: ({ name }) => `${name}`,
  line({ module, form }, { text }, neighbour) {
    const quote = neighbour ? text[neighbour.moduleSpan.start - 1] : '"';
    return `${form} ${quote}${module}${quote}`;
  },
};
