/** C and C++. A module is a namespace, of which a file sees what the headers that it includes declare. */

import { memoized, memoizedWeakly } from "../../text/collections.js";
import { mentions, offsetsOfWord } from "../../text/words.js";
import { STANDARD_NAMES } from "../built-in-names.js";
import type { Node } from "../tree.js";
import type { Source } from "./rules.js";
import {
  endsInPath,
  type FileTree,
  fileNameOf,
  folderOf,
  type ImportItem,
  joinPaths,
  type ModuleRules,
  namespacesAround,
  nearestFirst,
  routeBetween,
} from "./rules.js";

const INCLUDE = /^[ \t]*#[ \t]*include[ \t]*([<"][^>"\n]+)/gm;

const HEADER = /\.(?!c$|cc$|cpp$|cxx$)\w+$/;

/** What these declare is among the built-in names, or in `std`. */
const STANDARD_HEADER =
  /^<(?:\w+|(?:assert|ctype|errno|float|inttypes|limits|math|signal|stdarg|stdbool|stddef|stdint|stdio|stdlib|string|time)\.h)$/;

/** `include` has its opening mark. The include path is the build's to say, so the nearest file that fits is taken. */
function headerFor(include: string, from: string, tree: FileTree): string | undefined {
  const name = include.slice(1);
  const beside = joinPaths(folderOf(from), name);
  if (include[0] === '"' && tree.has(beside)) return beside;
  const tail = include[0] === '"' || name.includes("/") ? name : `include/${name}`;
  const fitting = tree.filesNamed(fileNameOf(name)).filter((path) => endsInPath(path, tail));
  return nearestFirst(fitting, from)[0];
}

interface Inclusions {
  readonly headers: string[];
  readonly unread: string[];
}

const knownInclusions = memoizedWeakly((_: FileTree) => new Map<string, Inclusions>());

/** Each include of a file that is not standard, with its header if that is the project's. */
const directIncludesIn = memoizedWeakly((tree: FileTree) =>
  memoized((file: string) =>
    [...(tree.textOf(file) ?? "").matchAll(INCLUDE)].flatMap(([, include]) =>
      STANDARD_HEADER.test(include) ? [] : { name: include.slice(1), header: headerFor(include, file, tree) },
    ),
  ),
);

/** All that a file includes, directly or not. It parses nothing, since most headers have none of the names sought. */
function inclusionsOf(path: string, tree: FileTree): Inclusions {
  const known = knownInclusions(tree).get(path);
  if (known) return known;
  const [seen, unread] = [new Set([path]), new Set<string>()];
  for (let level = [path]; level.length > 0; ) {
    // Asks for all of them in one batch.
    tree.textsOf(level);
    level = level.flatMap(directIncludesIn(tree)).flatMap(({ name, header }) => {
      if (header === undefined) unread.add(name);
      return header === undefined || seen.has(header) || !seen.add(header) ? [] : header;
    });
  }
  const inclusions = { headers: [...seen].slice(1), unread: [...unread] };
  knownInclusions(tree).set(path, inclusions);
  return inclusions;
}

function includesOf(statement: Node, text: string): ImportItem[] {
  const path = statement.child("path");
  if (!path || !'"<'.includes(text[path.start])) return [];
  const [moduleSpan, own] = [
    { start: path.start + 1, end: path.end - 1 },
    { start: statement.start, end: path.end },
  ];
  const module = text.slice(moduleSpan.start, moduleSpan.end);
  return [
    {
      ...own,
      statement: own,
      module,
      moduleSpan,
      name: undefined,
      local: "",
      form: text[path.start],
      isExported: false,
      mayRepeat: true,
    },
  ];
}

const markOf = (name: string, { text }: Source): string => (text.includes(`<${name}>`) ? "<" : '"');

function locate(name: string, from: Source, tree: FileTree): string | undefined {
  const include = markOf(name, from) + name;
  return name.includes(".") && !STANDARD_HEADER.test(include) ? headerFor(include, from.path, tree) : undefined;
}

/** From a folder that the file's other includes show to be on the include path, or else from the file's own. */
function nameFor(header: string, from: Source, tree: FileTree, like: string | undefined): string | undefined {
  if (!HEADER.test(header) || !tree.has(header)) return undefined;
  const parts = header.split("/");
  const tails = parts.map((_, at) => parts.slice(at).join("/")).reverse();
  const rootOf = (name: string): string | undefined => locate(name, from, tree)?.slice(0, -name.length);
  const roots = from.bindings.imports.flatMap(({ module }) => rootOf(module) ?? []);
  const { up, down } = routeBetween(folderOf(from.path), header);
  const names = [
    ...tails.filter((tail) => like?.includes("/") && tail.split("/")[0] === like.split("/")[0]),
    ...tails.filter((tail) =>
      [...roots, ...(/^(?:.*\/)?include\//.exec(header) ?? [])].includes(header.slice(0, -tail.length)),
    ),
    "../".repeat(up) + down.join("/"),
  ];
  return names.find((name) => headerFor(`"${name}`, from.path, tree) === header);
}

function importsOf(statement: Node, text: string): ImportItem[] {
  if (statement.type === "preproc_include") return includesOf(statement, text);
  const { start, end } = statement;
  const path = statement.parts[0];
  const parts = path?.textIn(text).split("::") ?? [];
  const name = statement.childOfType("namespace") ? "*" : parts.pop();
  const own = {
    start,
    end,
    statement,
    moduleSpan: path,
    module: parts.join("::"),
    isExported: false,
    mayRepeat: true,
    form: "using",
  };
  return name === undefined ? [] : [{ ...own, name, local: name === "*" ? "" : name }];
}

/** C has no namespaces to indent a function, so one is defined at the margin. */
function mayDefine(path: string, name: string, tree: FileTree): boolean {
  const text = tree.textOf(path) ?? "";
  const isAtMargin = (offset: number): boolean => /\S/.test(text[text.lastIndexOf("\n", offset) + 1]);
  const hasParameters = (offset: number): boolean =>
    text
      .slice(offset + name.length)
      .trimStart()
      .startsWith("(");
  return (
    !path.endsWith(".c") || offsetsOfWord(text, name).some((offset) => isAtMargin(offset) && hasParameters(offset))
  );
}

export const c: ModuleRules = {
  importsOf,
  wildcards: /\busing\s+namespace\b|#\s*include\b/,
  loadsFiles: markOf,
  frontFiles: HEADER,
  declares: (header, name) =>
    STANDARD_HEADER.test(`<${header}`)
      ? (STANDARD_NAMES[header.replace(/^c(?=[a-z]{4})(?!hrono|type\.)|\.h$/g, "")]?.test(name) ?? header === name)
      : undefined,
  separator: "::",
  sortsByShape: true,
  packages: {
    *filesOf(_module, name, from, tree) {
      const { headers } = inclusionsOf(from.path, tree);
      yield headers;
      // Macros can hide a prototype from the grammar. The linker joins it to the one definition of that name.
      if (tree.textsOf(headers).some((text) => mentions(text ?? "", name)))
        yield tree.changedMentioning(name).filter((path) => !HEADER.test(path) && mayDefine(path, name, tree));
    },
    isShared: ({ kind, modifiers }, { path }) =>
      HEADER.test(path) || (kind === "function" && !modifiers.has("private")),
    outerOf: (module) => namespacesAround(module, "::"),
    unreadBy: (from, tree) => inclusionsOf(from.path, tree).unread,
    nests: true,
  },
  locate,
  nameFor,
  canImport: (_, { path }) => HEADER.test(path),
  item: ({ name }) => `${name}`,
  line({ module, name, form }) {
    if (name === undefined) return form === "<" ? `#include <${module}>` : `#include "${module}"`;
    return name === "*" ? `using namespace ${module};` : `using ${module}::${name};`;
  },
};
