/** Reads the files in which a project says where its modules are. They are data, and nothing in them is run. */

import type { ParseError } from "jsonc-parser";
import { memoized, memoizedWeakly } from "../../text/collections.js";
import { jsonc, toml } from "../libraries.js";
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
  const errors: ParseError[] = [];
  const value: unknown = jsonc().parse(text, errors, { allowTrailingComma: true });
  return errors.length === 0 && isTable(value) ? value : undefined;
}

export function readToml(text: string): Manifest | undefined {
  try {
    return toml().parse(text);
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
