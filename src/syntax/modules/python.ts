import { memoizedWeakly } from "../../text/collections.js";
import type { Node } from "../tree.js";
import type { Manifest } from "./manifests.js";
import { filesAbove, listAt, manifestsIn, readToml, textsAt, valueAt } from "./manifests.js";
import {
  endsInPath,
  type FileTree,
  fileNameOf,
  folderOf,
  type ImportItem,
  joinPaths,
  type ModuleRules,
  nearestFirst,
  routeBetween,
} from "./rules.js";

const INIT = "__init__.py";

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
    [...rootsIn(manifestsIn(tree)(path)), "src"].map((root) => joinPaths(folderOf(path), root)),
  );
});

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
  const startOf = (stem: string): string => stem.slice(0, -tail.length).replace(/\/$/, "");
  // A module inside a package is not found by its last name alone, so `json` is not `app/json.py`.
  const stems = [
    ...tree.foldersNamed(fileNameOf(tail)),
    ...tree.filesNamed(`${fileNameOf(tail)}.py`).map(withoutSuffix),
  ]
    .filter((stem) => endsInPath(stem, tail))
    .filter((stem) => startOf(stem) === "" || !tree.has(`${startOf(stem)}/${INIT}`));
  const isNear = (stem: string): boolean =>
    /^(?:src|lib|)$/.test(startOf(stem)) ||
    from.path.startsWith(`${startOf(stem)}/`) ||
    declaredRoots(tree).includes(startOf(stem));
  const near = nearestFirst(stems.filter(isNear), from.path);
  const files = [...near, ...(tail.includes("/") ? stems : [])].flatMap((stem) => fileAt(stem, tree) ?? []);
  return files[0] ?? near.map(packageAt).find(Boolean);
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
  isOwn: (name, from, tree) => name.startsWith(".") || locate(name.split(".")[0], from, tree) !== undefined,
  submodule: (module, name, tree) =>
    endsInPath(module, INIT) ? fileAt(joinPaths(folderOf(module), name), tree) : undefined,
  nameFor(module, from, tree, like) {
    const isRelative =
      like === undefined ? from.bindings.imports.some((own) => own.module.startsWith(".")) : like.startsWith(".");
    const { up, down } = routeBetween(folderOf(from.path), module);
    const shared = joinPaths(folderOf(from.path), "../".repeat(up));
    const isSibling =
      up === 0 && like === undefined && tree.has(joinPaths(shared, INIT)) && from.bindings.imports.length === 0;
    if ((isRelative || isSibling) && shared !== "")
      return ".".repeat(up + 1) + withoutSuffix(down.join("/")).replaceAll("/", ".");
    // A package may have no __init__.py, so the name to be replaced shows best where names start.
    const first = like?.includes(".") && !isRelative ? module.split("/").indexOf(like.split(".")[0]) : -1;
    const root = first >= 0 ? module.split("/").slice(0, first).join("/") : rootOf(module, tree);
    const start =
      first >= 0 || root !== folderOf(module) || from.path.startsWith(`${root}/`)
        ? root
        : (declaredRoots(tree).find((own) => module.startsWith(`${own}/`)) ??
          /^(?:src|lib)(?=\/)/.exec(module)?.[0] ??
          "");
    return withoutSuffix(module).slice(start.length).replace(/^\//, "").replaceAll("/", ".");
  },
  canImport: () => true,
  item: ({ name, local }) => (local === name || name === "*" ? `${name}` : `${name} as ${local}`),
  line(spec) {
    const { module, name, local } = spec;
    if (name !== undefined) return `from ${module} import ${this.item(spec)}`;
    return local === module.split(".")[0] ? `import ${module}` : `import ${module} as ${local}`;
  },
};
