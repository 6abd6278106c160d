/** A module is a file. One that is written inside a file is found as a declaration of that file. */

import type { Declaration } from "../bindings.js";
import type { Node } from "../tree.js";
import { readToml } from "./manifests.js";
import { type FileTree, folderOf, type ImportItem, type ModuleRules, type Source } from "./rules.js";
import type { Library, Step } from "./rust-crates.js";
import {
  crateNameIn,
  cratesOf,
  librariesFor,
  parentOf,
  routesTo,
  startsPathsAtRoot,
  submodule,
} from "./rust-crates.js";

/** Enough of a declaration to hold `pub(in some::path)`. */
const LONGEST_VISIBILITY = 80;

/** Within a module that is written inside a file, `super` leads to that file first. */
function fromTop(name: string, depth: number): string {
  const parts = name.split("::");
  const ups = parts.filter((part) => part === "super").length;
  return depth === 0 || ups < depth ? name : [...(ups === depth ? ["self"] : []), ...parts.slice(depth)].join("::");
}

const depthOf = ({ parent }: Node): number => (parent ? depthOf(parent) + Number(parent.type === "mod_item") : 0);

function importsOf(statement: Node, text: string): ImportItem[] {
  const isExported = statement.childOfType("visibility_modifier") !== undefined;
  const read = (item: Node, outer: Node | undefined, prefix: string[]): ImportItem[] => {
    const path = item.child("path");
    if (item.type === "use_list") return item.parts.flatMap((part) => read(part, outer, prefix));
    if (item.type === "scoped_use_list")
      return read(item.child("list") ?? item.parts[0], path ?? outer, path ? [...prefix, path.textIn(text)] : prefix);
    const named = item.type === "use_as_clause" ? (path ?? item) : item;
    const parts = [...prefix, named.textIn(text)]
      .join("::")
      .replace(/\s+/g, "")
      .replace(/::self$/, "")
      .split("::");
    const name = parts.pop() as string;
    const own = named.type === "use_wildcard" ? named.parts[0] : named.child("path");
    return [
      {
        ...{
          start: item.start,
          end: item.end,
          statement,
          isExported,
          name,
          module: fromTop(parts.join("::"), depthOf(statement)),
        },
        local: name === "*" ? "" : (item.child("alias")?.textIn(text) ?? name),
        moduleSpan: own ?? outer ?? named,
        nameSpan: named.child("name") ?? (named.type === "identifier" ? named : undefined),
        isListed: item.parent?.type === "use_list" && own === undefined && named.type !== "self",
        mayRepeat: item.child("alias")?.textIn(text) === "_",
        form: isExported ? statement.parts[0].textIn(text) : undefined,
      },
    ];
  };
  const argument = statement.child("argument");
  return argument ? read(argument, undefined, []) : [];
}

const isInside = (from: string, module: string, tree: FileTree): boolean =>
  from === module || routesTo(from, tree).some((route) => route.some(({ parent }) => parent === module));

/** Whether `from` may use what a module declares with some visibility. */
function isVisible(visibility: string, module: string, from: string, tree: FileTree): boolean {
  if (visibility === "pub" || from === module) return true;
  const crates = cratesOf(from, tree);
  // Of a file that no `mod` line is seen to bring in, nothing is known.
  if (crates.length === 0 || cratesOf(module, tree).length === 0) return true;
  if (visibility === "pub(super)") return isInside(from, parentOf(module, tree) ?? module, tree);
  if (visibility === "" || visibility === "pub(self)") return isInside(from, module, tree);
  return cratesOf(module, tree).some((crate) => crates.includes(crate));
}

function canUse({ modifiers, start }: Declaration, source: Source, from: Source, tree: FileTree): boolean {
  const restricted = /^pub\s*\([^)]*\)/
    .exec(source.text.slice(start, start + LONGEST_VISIBILITY))?.[0]
    .replace(/\s/g, "");
  return isVisible(restricted ?? (modifiers.has("public") ? "pub" : ""), source.path, from.path, tree);
}

const isTestCrate = (root: string): boolean => /(?:^|\/)(?:tests|examples|benches)\/[^/]+(?:\/main)?\.rs$/.test(root);

function locate(name: string, from: Source, tree: FileTree): string | undefined {
  const [first, ...rest] = name.split("::");
  if (/^(?:std|core|alloc|)$/.test(first)) return undefined;
  const step = (module: string | undefined, part: string): string | undefined => {
    if (module === undefined || part === "self") return module;
    return part === "crate"
      ? cratesOf(module, tree)[0]
      : part === "super"
        ? parentOf(module, tree)
        : submodule(module, part, tree);
  };
  const own =
    step(from.path, first) ?? (startsPathsAtRoot(from.path, tree) ? step(step(from.path, "crate"), first) : undefined);
  const start = own ?? librariesFor(tree)(folderOf(from.path)).get(first)?.root;
  return rest.reduce(step, start !== undefined && tree.has(start) ? start : undefined);
}

/** How every crate that holds `from` names the crate with this root. */
function crateNameFor(root: string, from: Source, tree: FileTree): string | undefined {
  const crates = cratesOf(from.path, tree);
  if (crates.includes(root)) return "crate";
  const isUsable = ({ root: own, isForTests }: Library): boolean =>
    own === root && (!isForTests || crates.every(isTestCrate));
  return crates.length > 0
    ? [...librariesFor(tree)(folderOf(from.path))].find(([, library]) => isUsable(library))?.[0]
    : undefined;
}

function nameFor(module: string, from: Source, tree: FileTree): string | undefined {
  const routes = routesTo(module, tree);
  const rootOf = (route: readonly Step[]): string => route[0]?.parent ?? module;
  const isOpen = ({ visibility, parent, path, isForTests }: Step): boolean =>
    isVisible(visibility, parent, from.path, tree) && (!isForTests || isInside(from.path, path, tree));
  const names = routes
    .filter((route) => route.every(isOpen))
    .flatMap((route) => {
      const crate = crateNameFor(rootOf(route), from, tree);
      return crate === undefined ? [] : [crate, ...route.map(({ name }) => name)].join("::");
    });
  const isInEveryCrate = cratesOf(from.path, tree).every((crate) => routes.some((route) => rootOf(route) === crate));
  return (
    names.find((name) => name.split("::")[0] === "crate" && isInEveryCrate) ??
    names.find((name) => name.split("::")[0] !== "crate")
  );
}

export const rust: ModuleRules = {
  importsOf,
  submodule,
  // An imported trait brings the names of its methods.
  wildcards: /\*\s*[;,}]|\buse\b[^;]*\b[A-Z]/,
  importsTraits: true,
  fromTop,
  manifests: { paths: /(?:^|\/)Cargo\.toml$/, layoutIn: (text) => crateNameIn(readToml(text)) },
  frontsOf: (module, _from, tree) => (routesTo(module, tree)[0] ?? []).map(({ parent }) => parent).reverse(),
  canReach: canUse,
  separator: "::",
  namesModules: true,
  isOwn: (name, from, tree) =>
    /^(?:crate|self|super)\b/.test(name) && (cratesOf(from.path, tree).length > 0 || "maybe"),
  locate,
  nameFor,
  canImport: canUse,
  item: ({ name, local }) => (local === name || name === "*" ? `${name}` : `${name} as ${local}`),
  line(spec) {
    return `${spec.form ? `${spec.form} ` : ""}use ${spec.module ? `${spec.module}::` : ""}${this.item(spec)};`;
  },
};
