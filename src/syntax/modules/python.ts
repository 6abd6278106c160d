import { memoizedWeakly } from "../../text/collections.js";
import { STANDARD_MODULES } from "../built-in-names.js";
import type { Node } from "../tree.js";
import type { Manifest } from "./manifests.js";
import { filesAbove, listAt, manifestsIn, readToml, textsAt, valueAt } from "./manifests.js";
import type { Ownership, Source } from "./rules.js";
import {
  endsInPath,
  type FileTree,
  fileNameOf,
  folderOf,
  type ImportItem,
  importsTestIntoProduct,
  joinPaths,
  type ModuleRules,
  nearestFirst,
  routeBetween,
} from "./rules.js";

const INIT = "__init__.py";
const KEYWORD =
  /^(?:and|as|assert|async|await|break|class|continue|def|del|elif|else|except|finally|for|from|global|if|import|in|is|lambda|nonlocal|not|or|pass|raise|return|try|while|with|yield)$/;

/** `importlib.import_module("a.b")` */
function loadsOf(call: Node, text: string): ImportItem[] {
  const moduleSpan = call.child("arguments")?.parts[0]?.childOfType("string_content");
  const module = moduleSpan?.textIn(text) ?? "";
  if (!moduleSpan || !/^\w[\w.]*$/.test(module) || moduleSpan.parent?.parts.length !== 3) return [];
  return [
    {
      start: call.start,
      end: call.end,
      statement: call,
      module,
      moduleSpan,
      name: undefined,
      local: "",
      form: "dynamic",
      isExported: false,
    },
  ];
}

function importsOf(statement: Node, text: string): ImportItem[] {
  if (statement.type === "call") return loadsOf(statement, text);
  const from = statement.child("module_name");
  const items = statement.children.filter((child) => child.field === "name" || child.type === "wildcard_import");
  return items.map((item) => {
    const nameSpan = item.child("name") ?? item;
    const [name, alias] = [nameSpan.textIn(text), item.child("alias")?.textIn(text)];
    const place = { start: item.start, end: item.end, statement, isExported: true };
    return from
      ? {
          ...place,
          module: from.textIn(text),
          moduleSpan: from,
          name,
          nameSpan,
          local: name === "*" ? "" : (alias ?? name),
          isListed: name !== "*",
        }
      : { ...place, module: name, moduleSpan: nameSpan, name: undefined, local: alias ?? name.split(".")[0] };
  });
}

const fileAt = (stem: string, tree: FileTree): string | undefined =>
  [joinPaths(stem, INIT), `${stem}.py`].find((path) => tree.has(path));

const withoutSuffix = (path: string): string => (endsInPath(path, INIT) ? folderOf(path) : path.replace(/\.pyi?$/, ""));

/** The folder from which an absolute import of a file starts: the first above it that is no package. */
function rootOf(path: string, tree: FileTree): string {
  let root = folderOf(path);
  while (root !== "" && tree.has(`${root}/${INIT}`)) root = folderOf(root);
  return root;
}

/** The folders from which a `pyproject.toml` says that absolute imports start. */
function rootsIn(manifest: Manifest | undefined): string[] {
  const tool = valueAt(manifest, "tool");
  return [
    ...textsAt(tool, "setuptools", "package-dir", ""),
    ...textsAt(tool, "setuptools", "packages", "find", "where"),
    ...listAt(tool, "poetry", "packages").flatMap((own) => textsAt(own, "from")),
    ...textsAt(tool, "hatch", "build", "targets", "wheel", "packages").map(folderOf),
    ...textsAt(tool, "pdm", "build", "package-dir"),
    ...textsAt(tool, "uv", "build-backend", "module-root"),
    ...textsAt(tool, "maturin", "python-source"),
    ...textsAt(tool, "pytest", "ini_options", "pythonpath"),
  ];
}

/** Those of all the project's distributions, each of which may also have its code in `src`. */
const declaredRoots = memoizedWeakly((tree: FileTree): string[] => {
  const paths = tree.filesNamed("pyproject.toml");
  tree.textsOf(paths);
  return paths.flatMap((path) =>
    [...rootsIn(manifestsIn(tree)(path)), "src", ""].map((root) => joinPaths(folderOf(path), root)),
  );
});

const startOf = (stem: string, tail: string): string => stem.slice(0, -tail.length).replace(/\/$/, "");

/** A module inside a package is not found by its last name alone, so `json` is not `app/json.py`. */
const stemsFor = (tail: string, tree: FileTree): string[] =>
  [...tree.foldersNamed(fileNameOf(tail)), ...tree.filesNamed(`${fileNameOf(tail)}.py`).map(withoutSuffix)].filter(
    (stem) => endsInPath(stem, tail) && (startOf(stem, tail) === "" || !tree.has(`${startOf(stem, tail)}/${INIT}`)),
  );

/** Whether absolute imports in a file may start from a folder. A script or a test finds the modules beside it. */
const isSearched = (folder: string, from: string, tree: FileTree): boolean =>
  /^(?:src|lib|)$/.test(folder) || from.startsWith(`${folder}/`) || declaredRoots(tree).includes(folder);

function locate(name: string, from: { path: string }, tree: FileTree): string | undefined {
  const dots = /^\.*/.exec(name)?.[0].length ?? 0;
  const tail = name.slice(dots).replaceAll(".", "/");
  // A package needs no file of its own.
  const packageAt = (folder: string): string | undefined =>
    tree.filesIn(folder).some((path) => path.endsWith(".py")) ? joinPaths(folder, INIT) : undefined;
  if (dots > 0) {
    const stem = joinPaths(folderOf(from.path), "../".repeat(dots - 1), tail);
    return tail === "" ? joinPaths(stem, INIT) : (fileAt(stem, tree) ?? packageAt(stem));
  }
  if (STANDARD_MODULES.python.test(name.split(".")[0])) return undefined;
  const near = nearestFirst(
    stemsFor(tail, tree).filter((stem) => isSearched(startOf(stem, tail), from.path, tree)),
    from.path,
  );
  return near.flatMap((stem) => fileAt(stem, tree) ?? [])[0] ?? near.map(packageAt).find(Boolean);
}

function isOwn(name: string, from: Source, tree: FileTree): Ownership {
  const [first] = name.split(".");
  if (first === "" || locate(first, from, tree) !== undefined) return true;
  // Nothing says that its folder is on the path.
  return name.includes(".") && stemsFor(name.replaceAll(".", "/"), tree).length > 0 && "maybe";
}

/** Then it is part of a package that has no `__init__.py`, and is not run with its own folder on the path. */
function importsOwnTopFolder(from: Source, tree: FileTree): boolean {
  const [top] = from.path.split("/");
  const isNeighbour = fileAt(joinPaths(folderOf(from.path), top), tree) !== undefined;
  return !isNeighbour && from.bindings.imports.some(({ module }) => module.split(".")[0] === top);
}

/** The folder from which a file's own name starts: a declared one, one that a sample of such a name shows, or the first that is no package. */
function startFor(module: string, from: Source, tree: FileTree, like: string | undefined): string {
  const holds = (root: string): boolean => root === "" || module.startsWith(`${root}/`);
  // A package may have no __init__.py, so the name to be replaced shows best where names start.
  const first = like?.includes(".") ? module.split("/").indexOf(like.split(".")[0]) : -1;
  if (first >= 0) return module.split("/").slice(0, first).join("/");
  const root = rootOf(module, tree);
  const [declared] = declaredRoots(tree)
    .filter(holds)
    .sort((a, b) => b.length - a.length);
  const isScriptsNeighbour =
    root === folderOf(module) && root === folderOf(from.path) && declared === "" && !importsOwnTopFolder(from, tree);
  if (declared !== undefined && declared.length <= root.length && !isScriptsNeighbour) return declared;
  return root !== folderOf(module) || from.path.startsWith(`${root}/`)
    ? root
    : (/^(?:src|lib)(?=\/)/.exec(module)?.[0] ?? "");
}

function nameFor(module: string, from: Source, tree: FileTree, like: string | undefined): string | undefined {
  const isRelative =
    like === undefined ? from.bindings.imports.some((own) => own.module.startsWith(".")) : like.startsWith(".");
  const { up, down } = routeBetween(folderOf(from.path), module);
  const shared = joinPaths(folderOf(from.path), "../".repeat(up));
  const isSibling =
    up === 0 && like === undefined && tree.has(joinPaths(shared, INIT)) && from.bindings.imports.length === 0;
  const start = startFor(module, from, tree, isRelative ? undefined : like);
  // A relative import cannot leave its top package.
  const isInOnePackage = shared.length > start.length || (shared !== "" && up === 0 && isRelative);
  const [dots, path] =
    (isRelative || isSibling) && isInOnePackage ? [up + 1, down.join("/")] : [0, module.slice(start.length)];
  const parts = withoutSuffix(path).split("/").filter(Boolean);
  const isLegal = parts.every(
    (part) => /^[\p{L}_][\p{L}\d_]*$/u.test(part) && !KEYWORD.test(part) && part !== "__main__",
  );
  const distributionOf = (own: string): string | undefined => filesAbove(own, ["pyproject.toml"], tree)[0];
  const isDependedOn =
    distributionOf(module) === distributionOf(from.path) ||
    [like, ...from.bindings.imports.map((own) => own.module)].some((own) => own?.split(".")[0] === parts[0]);
  return isLegal && isDependedOn && !importsTestIntoProduct(from.path, module)
    ? ".".repeat(dots) + parts.join(".")
    : undefined;
}

export const python: ModuleRules = {
  importsOf,
  locate,
  binds: ({ name }) => (name === undefined ? "on use" : "on loading"),
  frontFiles: /(?:^|\/)__init__\.pyi?$/,
  wildcards: /\bimport\s*\*/,
  manifests: { paths: /(?:^|\/)pyproject\.toml$/, layoutIn: (text) => rootsIn(readToml(text)) },
  fixtureFiles: ({ path }, tree) => filesAbove(path, ["conftest.py"], tree),
  sortsByShape: true,
  blankLinesAfterImports: 2,
  separator: ".",
  isOwn,
  submodule: (module, name, tree) =>
    endsInPath(module, INIT) ? fileAt(joinPaths(folderOf(module), name), tree) : undefined,
  nameFor,
  canImport: () => true,
  item: ({ name, local }) => (local === name || name === "*" ? `${name}` : `${name} as ${local}`),
  line(spec) {
    const { module, name, local } = spec;
    if (name !== undefined) return `from ${module} import ${this.item(spec)}`;
    return local === module.split(".")[0] ? `import ${module}` : `import ${module} as ${local}`;
  },
};
