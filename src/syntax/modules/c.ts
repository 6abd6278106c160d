/** C and C++. A module is a namespace, of which a file sees what the headers that it includes declare. */
import { memoizedWeakly } from "../../text/collections.js";
import { mentions } from "../../text/words.js";
import type { Node } from "../tree.js";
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

/** All that a file includes, directly or not. It parses nothing, since most headers have none of the names sought. */
function inclusionsOf(path: string, tree: FileTree): Inclusions {
  const known = knownInclusions(tree).get(path);
  if (known) return known;
  const [seen, unread] = [new Set([path]), new Set<string>()];
  for (let level = [path]; level.length > 0; ) {
    const texts = tree.textsOf(level);
    level = level.flatMap((file, at) =>
      [...(texts[at] ?? "").matchAll(INCLUDE)].flatMap(([, include]) => {
        const header = STANDARD_HEADER.test(include) ? undefined : headerFor(include, file, tree);
        if (header === undefined && !STANDARD_HEADER.test(include)) unread.add(include.slice(1));
        return header === undefined || seen.has(header) || !seen.add(header) ? [] : header;
      }),
    );
  }
  const inclusions = { headers: [...seen].slice(1), unread: [...unread] };
  knownInclusions(tree).set(path, inclusions);
  return inclusions;
}

function importsOf(statement: Node, text: string): ImportItem[] {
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

export const c: ModuleRules = {
  importsOf,
  wildcards: /\busing\s+namespace\b/,
  separator: "::",
  packages: {
    *filesOf(_module, name, from, tree) {
      const { headers } = inclusionsOf(from.path, tree);
      yield headers;
      // Macros can hide a prototype from the grammar. The linker joins it to the one definition of that name.
      if (tree.textsOf(headers).some((text) => mentions(text ?? "", name)))
        yield tree.changedMentioning(name).filter((path) => !HEADER.test(path));
    },
    isShared: ({ kind, modifiers }, { path }) =>
      HEADER.test(path) || (kind === "function" && !modifiers.has("private")),
    outerOf: (module) => namespacesAround(module, "::"),
    unreadBy: (from, tree) => inclusionsOf(from.path, tree).unread,
    nests: true,
  },
  locate: () => undefined,
  nameFor: () => undefined,
  canImport: () => false,
  item: ({ name }) => `${name}`,
  line: ({ module, name }) => (name === "*" ? `using namespace ${module};` : `using ${module}::${name};`),
};
