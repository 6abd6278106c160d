/** Reads the files in which a project says where its modules are. They are data, and nothing in them is run. */

import { memoized, memoizedWeakly } from "../../text/collections.js";
import type { FileTree } from "./rules.js";
import { folderOf, foldersUpFrom, joinPaths } from "./rules.js";

/** Undefined stands for a file that cannot be read. */
export type Manifest = Readonly<Record<string, unknown>>;

const isTable = (value: unknown): value is Manifest =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export const valueAt = (root: unknown, ...keys: string[]): unknown =>
  keys.reduce((value, key) => (isTable(value) && Object.hasOwn(value, key) ? value[key] : undefined), root);

export function textAt(root: unknown, ...keys: string[]): string | undefined {
  const value = valueAt(root, ...keys);
  return typeof value === "string" ? value : undefined;
}

export const listAt = (root: unknown, ...keys: string[]): unknown[] => [valueAt(root, ...keys) ?? []].flat();

export const textsAt = (root: unknown, ...keys: string[]): string[] =>
  listAt(root, ...keys).filter((value) => typeof value === "string");

export function entriesAt(root: unknown, ...keys: string[]): [string, unknown][] {
  const value = valueAt(root, ...keys);
  return isTable(value) ? Object.entries(value) : [];
}

/** JSON, with the comments and trailing commas that TypeScript allows. */
export function readJson(text: string): Manifest | undefined {
  const bare = text
    .replace(/("(?:[^"\\]|\\.)*")|\/\/.*|\/\*[\s\S]*?\*\//g, "$1")
    .replace(/("(?:[^"\\]|\\.)*")|,(?=\s*[\]}])/g, "$1");
  try {
    const value: unknown = JSON.parse(bare);
    return isTable(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

const TOML_TOKEN = /"""[\s\S]*?"""|\x27{3}[\s\S]*?\x27{3}|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|#.*|\n|[^\s"'#=,.[\]{}]+|\S/g;

/** TOML's tables, arrays and strings. Any other value is kept as its text. */
export function readToml(text: string): Manifest | undefined {
  const tokens = (text.match(TOML_TOKEN) ?? []).filter((token) => token[0] !== "#").reverse();
  const take = (...wanted: string[]): boolean => wanted.includes(tokens.at(-1) as string) && !!tokens.pop();
  const next = (): string => {
    const token = tokens.pop();
    if (token === undefined || /^[\n=,[\]{}"']$/.test(token)) throw new SyntaxError("not TOML");
    return token.replace(/^(["'])\1\1([\s\S]*)\1\1\1$|^["']([\s\S]*)["']$/, "$2$3");
  };
  const dotted = (): string[] => {
    const first = next();
    return [first, ...(take(".") ? dotted() : [])];
  };
  type Table = Record<string, unknown>;
  const within = (table: Table, keys: readonly string[]): Table =>
    keys.reduce((own, key) => {
      own[key] ??= Object.create(null);
      return own[key] as Table;
    }, table);
  const pairInto = (table: Table): void => {
    const keys = dotted();
    if (!take("=")) throw new SyntaxError("not TOML");
    within(table, keys.slice(0, -1))[keys[keys.length - 1]] = value();
  };
  const value = (): unknown => {
    const [items, table]: [unknown[], Table] = [[], Object.create(null)];
    const closer = take("[") ? "]" : take("{") ? "}" : undefined;
    if (!closer) return dotted().join(".");
    while (!take(closer))
      if (take("\n", ",")) continue;
      else if (closer === "]") items.push(value());
      else pairInto(table);
    return closer === "]" ? items : table;
  };
  try {
    const root: Table = Object.create(null);
    for (let table = root; tokens.length > 0; ) {
      if (take("\n")) continue;
      // Nothing that is asked for stands in an array of tables.
      if (take("[")) table = within(take("[") ? Object.create(null) : root, dotted());
      else pairInto(table);
      while (tokens.length > 0 && !take("\n")) tokens.pop();
    }
    return root;
  } catch {
    return undefined;
  }
}

/** A file of one version, which is read once. */
export const manifestsIn = memoizedWeakly((tree: FileTree) =>
  memoized((path: string) => (path.endsWith(".toml") ? readToml : readJson)(tree.textOf(path) ?? "?")),
);

/** The files of these names in a path's folder and in those above it, the nearest first. */
export const filesAbove = (path: string, names: readonly string[], tree: FileTree): string[] =>
  foldersUpFrom(folderOf(path))
    .flatMap((folder) => names.map((name) => joinPaths(folder, name)))
    .filter((file) => tree.has(file));

/** What the star of a pattern stands for in a text: "" if it has none, and undefined if the text does not fit. */
export function starIn(pattern: string, text: string): string | undefined {
  const [head, tail] = pattern.split("*");
  if (tail === undefined) return pattern === text ? "" : undefined;
  const fits = text.length >= head.length + tail.length && text.startsWith(head) && text.endsWith(tail);
  return fits ? text.slice(head.length, text.length - tail.length) : undefined;
}
