/** What a language with imports must say: how they are read and written, and which files a module's name stands for. */
import type { Bindings, Declaration, Exports, Import, ImportSpec, Scope } from "../bindings.js";
import type { Node } from "../tree.js";

/** One version of the project. Asking may have more of it read. */
export interface FileTree {
  has(path: string): boolean;
  filesIn(folder: string): readonly string[];
  /** By the last part of their paths. */
  filesNamed(name: string): readonly string[];
  foldersNamed(name: string): readonly string[];
  textOf(path: string): string | undefined;
  /** Has these read in one batch. */
  textsOf(paths: readonly string[]): (string | undefined)[];
  sourceOf(path: string): Source | undefined;
  /** The items of the list under a top-level key of a file of data, without their quotes. */
  listIn(path: string, key: string): string[];
  /** The files of code that have a word: those that a side changed, and all others. */
  changedMentioning(word: string): readonly string[];
  unchangedMentioning(word: string): readonly string[];
}

export interface Source {
  readonly path: string;
  readonly text: string;
  readonly bindings: Bindings;
}

/** For a language in which several files add names to one package or namespace. */
export interface PackageRules {
  /** The package that the names of a scope belong to. The default is its namespace. */
  readonly packageOf?: (source: Source, scope: Scope) => string;
  /** The files that may give a package a name, as `from` sees it. A later batch is asked for only if the earlier have none. */
  filesOf(module: string, name: string, from: Source, tree: FileTree): Iterable<readonly string[]>;
  /** Whether other files of the package can use a declaration. By default they can. */
  readonly isShared?: (declaration: Declaration, source: Source) => boolean;
  /** The packages in which a name is sought after this one. */
  readonly outerOf?: (module: string, isCall: boolean) => string[];
  /** What else `from` gets names from, that cannot be read. */
  readonly unreadBy?: (from: Source, tree: FileTree) => string[];
  /** Set if two files of one folder and package cannot both declare a name. Tells a file that is not always compiled. */
  readonly isConditional?: (source: Source) => boolean;
  /** Matches each line that may open a package, where a file can change its package and stay where it is. */
  readonly opener?: RegExp;
  /** A package is a name of the one that holds it. */
  readonly nests?: boolean;
}

export type Ownership = boolean | "maybe";

export type ImportItem = Omit<Import, "isNested" | "isTypeOnly">;

export interface ModuleRules {
  /** What a node with the capture `imports` imports. */
  importsOf(statement: Node, text: string): ImportItem[];
  readonly exportsOf?: (root: Node, text: string) => Exports;
  /** What joins the parts of a module's name, if a name can go on into a type. */
  readonly separator?: string;
  /** Without these, a module is a file, and is known by its path. */
  readonly packages?: PackageRules;
  /** The project's module that an import in `from` names. */
  locate(name: string, from: Source, tree: FileTree): string | undefined;
  /** Whether a module that cannot be located would be the project's, and not a third party's. */
  readonly isOwn?: (name: string, from: Source, tree: FileTree) => Ownership;
  /** The files that say where modules are, and the part of one that does. */
  readonly manifests?: { readonly paths: RegExp; readonly layoutIn: (text: string, path: string) => unknown };
  /** The modules that may offer a module's names to a file that cannot import it. */
  readonly frontsOf?: (module: string, from: Source, tree: FileTree) => string[];
  /** What a module's name stands for so many modules deep in a file, said as from the file's top. */
  readonly fromTop?: (name: string, depth: number) => string;
  /** Set if an import loads a file and binds no name. Gives the kind of import that `from` would load one with. */
  readonly loadsFiles?: (name: string, from: Source) => string;
  /** Whether a third party's file is known to declare a name, or known not to. */
  readonly declares?: (file: string, name: string) => boolean | undefined;
  /** An import may begin with a name that is in scope. */
  readonly importsFromScope?: boolean;
  /** What the other languages of its family may call a member, as `getSize` for `size`. */
  accessorNamesOf?(name: string): string[];
  /** A type is imported with its whole namespace. */
  readonly importsNamespaces?: boolean;
  /** A trait's methods can be called only where it is imported. */
  readonly importsTraits?: boolean;
  /** Whether `from` may use a declaration of `source` that it has found. By default only `private` bars that. */
  readonly canReach?: (declaration: Declaration, source: Source, from: Source, tree: FileTree) => boolean;
  /** Whether the build unit of `from` holds a file, or depends on one that does. By default it does. */
  readonly sees?: (from: string, path: string) => boolean;
  /** The files, the nearest first, whose fixtures a test may ask for by name. */
  readonly fixtureFiles?: (from: Source, tree: FileTree) => string[];
  /** The module that a module holds under a name. */
  readonly submodule?: (module: string, name: string, tree: FileTree) => string | undefined;
  /** How `from` names a module, in the manner of `like` where that can be. Undefined if it may not import it. */
  nameFor(module: string, from: Source, tree: FileTree, like: string | undefined): string | undefined;
  /** Whether code in another module may use a declaration of `source`. */
  canImport(declaration: Declaration, source: Source, from: Source, tree: FileTree): boolean;
  /** Whether a wildcard import can bring a name of this kind. */
  readonly maySupply?: (wildcard: ImportSpec, name: string) => boolean;
  /** Set if names are reached through their module, which is imported under this name. `module` is given if it is the project's. */
  readonly qualifierFor?: (name: string, module: string | undefined, tree: FileTree) => string;
  /** The import as an item of a list. */
  item(spec: ImportSpec): string;
  /** The import as a line beside `neighbour`, written as the imports of `into` are. */
  line(spec: ImportSpec, into: Source, neighbour: Import | undefined): string;
  /** Code may name a module that it does not import. */
  readonly namesModules?: boolean;
  /** Matches the object whose members a module exports. */
  readonly exportsObject?: RegExp;
  /** Matches the files whose imports are what their package offers. */
  readonly frontFiles?: RegExp;
  /** Matches any text that has an import of all of a module's names. */
  readonly wildcards?: RegExp;
  /** Only what is marked as exported can be imported. */
  readonly marksExports?: boolean;
  /** Imports of whole modules are sorted apart from imports of names. */
  readonly sortsByShape?: boolean;
  /** The default is 1. */
  readonly blankLinesAfterImports?: number;
  /** Whether an import takes a name's value as its module loads, or each time that the name is used. */
  readonly binds?: (spec: ImportSpec, into: Source) => "on loading" | "on use";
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
export function endOfHead(root: Node, text: string): number {
  const isDirective = (node: Node): boolean => node.is("directive");
  let end = 0;
  const first = root.children.findIndex((child) => child.is("head"));
  for (const [at, node] of root.children.entries()) {
    if (at < first) continue;
    if (!node.is("comment") && !isDirective(node)) break;
    const gap = text.slice(node.start + node.textIn(text).trimEnd().length, root.children[at + 1]?.start);
    if (isDirective(node) || gap.split("\n").length > 2) end = node.start + node.textIn(text).trimEnd().length;
  }
  return end;
}

/** The paths in order of how many folders they share with `path`, the most first. */
export const nearestFirst = (paths: readonly string[], path: string): string[] =>
  paths.toSorted((a, b) => routeBetween(folderOf(path), a).up - routeBetween(folderOf(path), b).up);

/** A folder and those above it, up to the top of the project. */
export const foldersUpFrom = (folder: string): string[] =>
  folder === "" ? [""] : [folder, ...foldersUpFrom(folderOf(folder))];

const TEST_FILE = /(?:^|\/)(?:tests?|__tests__|spec)\/|(?:^|\/)(?:test_[^/]*|conftest\.py)$|[._](?:test|spec)\.\w+$/;

/** Tests are seldom shipped, so no import of one is written into other code. */
export const importsTestIntoProduct = (from: string, path: string): boolean =>
  TEST_FILE.test(path) && !TEST_FILE.test(from);

/** For a language in which any file may add to any namespace. */
export function* filesAnywhere(name: string, extension: string, tree: FileTree): Iterable<readonly string[]> {
  yield tree.changedMentioning(name);
  yield tree.filesNamed(name + extension);
  yield tree.unchangedMentioning(name);
}

/** The namespaces that hold one, the innermost first. */
export function namespacesAround(module: string, separator: string): string[] {
  const parts = module === "" ? [] : module.split(separator);
  return parts.map((_, at) => parts.slice(0, parts.length - at - 1).join(separator));
}
