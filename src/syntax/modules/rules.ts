/** What a language with imports must say: how they are read and written, and which files a module's name stands for. */
import type { Bindings, Declaration, Import, ImportSpec } from "../bindings.js";
import type { Node } from "../tree.js";

export type ModuleHead = Pick<Bindings, "imports" | "exports" | "packageName" | "headEnd">;

/** One version of the project. Asking may have more of it read. */
export interface FileTree {
  has(path: string): boolean;
  /** A path that passes the test, a changed one if possible. */
  find(test: (path: string) => boolean): string | undefined;
  textOf(path: string): string | undefined;
}

export interface Source {
  readonly path: string;
  readonly text: string;
  readonly bindings: Bindings;
}

export interface ModuleRules {
  read(root: Node, text: string): ModuleHead;
  /** What joins the parts of a module's name, if a name can go on into a type. */
  readonly separator?: string;
  /** The module that a file is, or is part of: its path, or its package. */
  moduleOf(source: Source): string;
  /** Set where the files of a module share their names: whether a path is one of them. */
  readonly isIn?: (module: string, path: string) => boolean;
  /** The file in which a name of a package must be declared, if it is public. */
  readonly fileNameFor?: (name: string) => string;
  /** The project's module that an import in `from` names. Undefined for any other. */
  locate(name: string, from: Source, tree: FileTree): string | undefined;
  /** The module that a module holds under a name. */
  readonly submodule?: (module: string, name: string, tree: FileTree) => string | undefined;
  /** How `from` names a module, in the manner of `like` where that can be. Undefined if it cannot. */
  nameFor(module: string, from: Source, tree: FileTree, like: string | undefined): string | undefined;
  /** Whether the code in `from` may import a top-level declaration of `source`. */
  canImport(declaration: Declaration, source: Source, from: Source): boolean;
  /** Set if names are reached through their module, which is imported under this name. */
  readonly qualifierFor?: (module: string) => string;
  /** The import as an item of a list. */
  item(spec: ImportSpec): string;
  /** The import as a line beside `neighbour`, written as the imports of `into` are. */
  line(spec: ImportSpec, into: Source, neighbour: Import | undefined): string;
  /** Matches the modules' names that depend on the file in which they stand. */
  readonly relativeNames?: RegExp;
  /** Code may name a module that it does not import. */
  readonly namesModules?: boolean;
  /** Matches the object whose members a module exports. */
  readonly exportsObject?: RegExp;
  /** Imports of whole modules are sorted apart from imports of names. */
  readonly sortsByShape?: boolean;
  /** The default is 1. */
  readonly blankLinesAfterImports?: number;
  /** Modules that import each other fail when they are run. */
  readonly forbidsCycles?: boolean;
  readonly forbidsUnusedImports?: boolean;
}

export const folderOf = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf("/")));

export const fileNameOf = (path: string): string => path.slice(path.lastIndexOf("/") + 1);

export const endsInPath = (path: string, tail: string): boolean => path === tail || path.endsWith(`/${tail}`);

export function joinPaths(...paths: string[]): string {
  const parts: string[] = [];
  for (const part of paths.join("/").split("/")) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== "" && part !== ".") parts.push(part);
  }
  return parts.join("/");
}

/** How many folders to go up from `folder`, and the names to go down by, to reach `path`. */
export function routeBetween(folder: string, path: string): { up: number; down: string[] } {
  const [from, to] = [folder, path].map((own) => own.split("/").filter(Boolean));
  let shared = 0;
  while (shared < Math.min(from.length, to.length - 1) && from[shared] === to[shared]) shared++;
  return { up: from.length - shared, down: to.slice(shared) };
}

export function descendants(node: Node, types: readonly string[], found: Node[] = []): Node[] {
  if (types.includes(node.type)) found.push(node);
  else for (const child of node.children) descendants(child, types, found);
  return found;
}

/** The end of the comments and directives that a file begins with. A comment right above code belongs to that code. */
export function endOfHead(root: Node, text: string, isDirective: (node: Node) => boolean): number {
  let end = 0;
  for (const [at, node] of root.children.entries()) {
    if (!node.is("comment") && !isDirective(node)) break;
    const gap = text.slice(node.start + node.textIn(text).trimEnd().length, root.children[at + 1]?.start);
    if (isDirective(node) || gap.split("\n").length > 2) end = node.start + node.textIn(text).trimEnd().length;
  }
  return end;
}

export const NO_EXPORTS: ReadonlyMap<string, string> = new Map();
