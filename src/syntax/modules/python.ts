import type { Import } from "../bindings.js";
import type { Node } from "../tree.js";
import {
  descendants,
  endOfHead,
  endsInPath,
  type FileTree,
  folderOf,
  joinPaths,
  type ModuleRules,
  NO_EXPORTS,
  routeBetween,
} from "./rules.js";

const STATEMENTS = ["import_statement", "import_from_statement"];
const INIT = "__init__.py";

function importsOf(statement: Node, text: string): Import[] {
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
  tree.find((path) => path === `${stem}.py` || path === joinPaths(stem, INIT));

const withoutSuffix = (path: string): string => (endsInPath(path, INIT) ? folderOf(path) : path.replace(/\.pyi?$/, ""));

/** The folder from which an absolute import of a file starts: the first above it that is no package. */
function rootOf(path: string, tree: FileTree): string {
  let root = folderOf(path);
  while (root !== "" && tree.has(`${root}/${INIT}`)) root = folderOf(root);
  return root;
}

export const python: ModuleRules = {
  forbidsCycles: true,
  sortsByShape: true,
  blankLinesAfterImports: 2,
  relativeNames: /^\./,
  separator: ".",
  read: (root, text) => ({
    imports: descendants(root, STATEMENTS).flatMap((statement) => importsOf(statement, text)),
    exports: NO_EXPORTS,
    headEnd: endOfHead(
      root,
      text,
      (node) =>
        node.type === "future_import_statement" ||
        node.parts[0]?.type === "string" ||
        /^#(?:!|.*coding[:=])/.test(node.textIn(text)),
    ),
  }),
  moduleOf: ({ path }) => path,
  locate(name, from, tree) {
    const dots = /^\.*/.exec(name)?.[0].length ?? 0;
    const tail = name.slice(dots).replaceAll(".", "/");
    if (dots > 0) {
      const stem = joinPaths(folderOf(from.path), "../".repeat(dots - 1), tail);
      return tail === "" ? joinPaths(stem, INIT) : fileAt(stem, tree);
    }
    const isNamed = (path: string): boolean => path.endsWith(".py") && endsInPath(withoutSuffix(path), tail);
    const startOf = (path: string): string => withoutSuffix(path).slice(0, -tail.length).replace(/\/$/, "");
    // A module inside a package is not found by its last name alone, so `json` is not `app/json.py`.
    const isRooted = (path: string): boolean =>
      isNamed(path) && (startOf(path) === "" || !tree.has(`${startOf(path)}/${INIT}`));
    const isNear = (path: string): boolean =>
      /^(?:src|lib|)$/.test(startOf(path)) || from.path.startsWith(`${startOf(path)}/`);
    return (
      tree.find((path) => isRooted(path) && isNear(path)) ?? (tail.includes("/") ? tree.find(isRooted) : undefined)
    );
  },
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
        : (/^(?:src|lib)(?=\/)/.exec(module)?.[0] ?? "");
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
