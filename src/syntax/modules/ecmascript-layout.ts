/** Which file a JavaScript or TypeScript module's name stands for, by `tsconfig.json` and `package.json`. */

import type { Package } from "resolve.exports";
import { groupBy, memoized, memoizedWeakly } from "../../text/collections.js";
import { STANDARD_MODULES } from "../built-in-names.js";
import { globMatcher, packageExports, satisfies } from "../libraries.js";
import { entriesAt, filesAbove, listAt, manifestsIn, readJson, starIn, textAt, textsAt, valueAt } from "./manifests.js";
import type { FileTree, Ownership } from "./rules.js";
import { folderOf, joinPaths } from "./rules.js";

const EXTENSIONS = [".ts", ".tsx", ".d.ts", ".js", ".jsx", ".mjs", ".cjs", ".mts", ".cts"];
export const EXTENSION = /(?:\.d)?\.[cm]?[jt]sx?$/;
const PACKAGE_NAME = /^(?:@[\w.-]+\/)?\w[\w.:-]*/;

/** A name, perhaps with a star, and the paths that it may stand for. */
interface Alias {
  readonly pattern: string;
  readonly targets: readonly string[];
}

/** TypeScript names a module by what it compiles to. */
const SOURCES_OF: Readonly<Record<string, readonly string[]>> = {
  ".js": [".ts", ".tsx", ".d.ts", ".jsx"],
  ".jsx": [".tsx"],
  ".mjs": [".mts", ".d.mts"],
  ".cjs": [".cts", ".d.cts"],
  ".d.ts": [".ts", ".tsx"],
  ".d.mts": [".mts"],
  ".d.cts": [".cts"],
};

function fileAt(stem: string, tree: FileTree): string | undefined {
  const extension = EXTENSION.exec(stem)?.[0] ?? "";
  const sources = (SOURCES_OF[extension] ?? []).map((own) => stem.slice(0, -extension.length) + own);
  const completed = [stem, joinPaths(stem, "index")].flatMap((own) => EXTENSIONS.map((added) => own + added));
  return [stem, ...sources, ...completed].find((path) => tree.has(path));
}

/** A configuration and those that it extends, the strongest first. One from a package is not in the commits. */
function chainOf(path: string, tree: FileTree, seen: readonly string[] = []): string[] {
  const parents = textsAt(manifestsIn(tree)(path), "extends").flatMap((name) => {
    const home = name.startsWith(".") ? undefined : packageNamed(name, path, tree);
    const stem =
      home === undefined ? joinPaths(folderOf(path), name) : joinPaths(folderOf(home), name.replace(PACKAGE_NAME, ""));
    return [stem, `${stem}.json`, `${stem}/tsconfig.json`].find((file) => tree.has(file) && !seen.includes(file)) ?? [];
  });
  return [path, ...parents.reverse().flatMap((parent) => chainOf(parent, tree, [...seen, path]))];
}

/** The strongest file of a chain that sets an option. */
const setterOf = (chain: readonly string[], option: string, tree: FileTree): string | undefined =>
  chain.find((path) => valueAt(manifestsIn(tree)(path), "compilerOptions", option) !== undefined);

function folderOption(chain: readonly string[], option: string, tree: FileTree): string | undefined {
  const path = setterOf(chain, option, tree);
  return path && joinPaths(folderOf(path), textAt(manifestsIn(tree)(path), "compilerOptions", option) ?? "");
}

/** The configurations that may govern a file: the nearest, and those beside it to which that only refers. */
function configurationsOf(from: string, tree: FileTree): string[][] {
  const [nearest] = filesAbove(from, ["tsconfig.json", "jsconfig.json"], tree);
  if (nearest === undefined) return [];
  const referred = listAt(manifestsIn(tree)(nearest), "references")
    .map((reference) => joinPaths(folderOf(nearest), textAt(reference, "path") ?? ""))
    .filter((path) => folderOf(path) === folderOf(nearest) && tree.has(path));
  return [nearest, ...referred].map((path) => chainOf(path, tree));
}

function aliasesOfCompiler(chain: readonly string[], tree: FileTree): Alias[] {
  const [setter, baseUrl] = [setterOf(chain, "paths", tree), folderOption(chain, "baseUrl", tree)];
  const paths = setter === undefined ? [] : entriesAt(manifestsIn(tree)(setter), "compilerOptions", "paths");
  const aliases = paths.map(([pattern, targets]) => ({
    pattern,
    targets: textsAt(targets).map((target) => joinPaths(baseUrl ?? folderOf(setter ?? ""), target)),
  }));
  return [...aliases, ...(baseUrl === undefined ? [] : [{ pattern: "*", targets: [joinPaths(baseUrl, "*")] }])];
}

/** The paths under all conditions, since each is a build of the same source. */
const targetsOf = (value: unknown): string[] =>
  typeof value === "string"
    ? [value]
    : [...listAt(Array.isArray(value) ? value : []), ...entriesAt(value).map(([, own]) => own)].flatMap(targetsOf);

/** Paths of a package, each with the source that the compiler builds it from. */
function inPackage(manifest: string, targets: readonly string[], tree: FileTree): string[] {
  const [chain = []] = configurationsOf(manifest, tree);
  const [output, root] = ["outDir", "rootDir"].map((option) => folderOption(chain, option, tree));
  const included = chain.length > 0 ? textsAt(manifestsIn(tree)(chain[0]), "include") : [];
  const source =
    root ?? (included.length === 1 ? joinPaths(folderOf(chain[0]), included[0].replace(/\*.*/, "")) : undefined);
  return targets
    .map((target) => joinPaths(folderOf(manifest), target))
    .flatMap((path) =>
      output && source !== undefined && path.startsWith(`${output}/`)
        ? [joinPaths(source, path.slice(output.length)), path]
        : path,
    );
}

function aliasesOfPackage(path: string, tree: FileTree): Alias[] {
  const manifest = manifestsIn(tree)(path);
  const [name, exported] = [textAt(manifest, "name") ?? "", valueAt(manifest, "exports")];
  const subpaths = entriesAt(exported).filter(([key]) => key.startsWith("."));
  const entry = [...["source", "types", "module", "main"].flatMap((key) => textsAt(manifest, key)), "index"];
  const offered: [string, unknown][] =
    exported === undefined
      ? [
          [".", entry],
          ["./*", "*"],
        ]
      : subpaths.length > 0
        ? subpaths
        : [[".", exported]];
  return offered.map(([key, value]) => ({
    pattern: name + key.slice(1),
    targets: inPackage(path, targetsOf(value), tree),
  }));
}

/** The patterns of the folders that the nearest workspace holds, if there is one. */
function workspacesAround(from: string, tree: FileTree): string[] | undefined {
  for (const path of filesAbove(from, ["pnpm-workspace.yaml", "package.json"], tree)) {
    const workspaces = path.endsWith(".json")
      ? valueAt(manifestsIn(tree)(path), "workspaces")
      : tree.listIn(path, "packages");
    const globs = textsAt(valueAt(workspaces, "packages") ?? workspaces);
    if (globs.length > 0)
      return globs.map((glob) =>
        glob.startsWith("!") ? `!${joinPaths(folderOf(path), glob.slice(1))}` : joinPaths(folderOf(path), glob),
      );
  }
  return undefined;
}

function isInWorkspace(folder: string, globs: readonly string[]): boolean {
  const ignore = globs.flatMap((glob) => (glob.startsWith("!") ? glob.slice(1) : []));
  return globMatcher()(
    globs.filter((glob) => glob !== "" && !glob.startsWith("!")),
    { ignore },
  )(folder);
}

const packagesIn = memoizedWeakly((tree: FileTree) => {
  const paths = tree.filesNamed("package.json").filter((path) => !/(?:^|\/)node_modules\//.test(path));
  tree.textsOf(paths);
  return groupBy(paths, (path) => textAt(manifestsIn(tree)(path), "name"));
});

const packageOf = (path: string, tree: FileTree): string | undefined => filesAbove(path, ["package.json"], tree)[0];

function dependencyOn(name: string, from: string, tree: FileTree): string | undefined {
  const manifest = manifestsIn(tree)(packageOf(from, tree) ?? "package.json");
  return ["dependencies", "devDependencies", "peerDependencies"]
    .map((kind) => textAt(manifest, kind, name))
    .find(Boolean);
}

/** The manifest of the project's own package that a module's name begins with. */
function packageNamed(specifier: string, from: string, tree: FileTree): string | undefined {
  const name = PACKAGE_NAME.exec(specifier)?.[0];
  const named = name === undefined ? [] : (packagesIn(tree).get(name) ?? []);
  const globs = named.length > 0 ? workspacesAround(from, tree) : undefined;
  const range = dependencyOn(name ?? "", from, tree);
  // Where the workspace's version does not fit the range, the release is installed.
  const fitsRange = (path: string): boolean =>
    satisfies(textAt(manifestsIn(tree)(path), "version") ?? "0.0.0", range ?? "*") !== false;
  const isLinked = (path: string): boolean =>
    globs
      ? isInWorkspace(folderOf(path), globs) && fitsRange(path)
      : /^(?:file:|link:|workspace:)/.test(range ?? "file:");
  const own = named.filter((path) => path === packageOf(from, tree) || isLinked(path));
  return own.length === 1 ? own[0] : undefined;
}

/** The aliases that hold in a folder, in the order in which they are tried: the longest head first. */
const aliasesIn = memoizedWeakly((tree: FileTree) =>
  memoized((folder: string): Alias[] => {
    const from = joinPaths(folder, "_");
    const manifest = packageOf(from, tree);
    const imports = (manifest === undefined ? [] : entriesAt(manifestsIn(tree)(manifest), "imports")).map(
      ([pattern, value]) => ({
        pattern,
        targets: inPackage(
          manifest ?? "",
          targetsOf(value).filter((target) => target.startsWith(".")),
          tree,
        ),
      }),
    );
    return byPrecedence([
      ...configurationsOf(from, tree).flatMap((chain) => aliasesOfCompiler(chain, tree)),
      ...imports,
    ]);
  }),
);

const byPrecedence = (aliases: readonly Alias[]): Alias[] =>
  aliases.toSorted((a, b) => (b.pattern.indexOf("*") >>> 0) - (a.pattern.indexOf("*") >>> 0));

function fileByAlias(name: string, aliases: readonly Alias[], tree: FileTree): string | undefined {
  for (const { pattern, targets } of aliases) {
    const star = starIn(pattern, name);
    const file =
      star === undefined
        ? undefined
        : targets
            .map((target) =>
              fileAt(
                target.replaceAll("*", () => star),
                tree,
              ),
            )
            .find(Boolean);
    if (file) return file;
  }
  return undefined;
}

/** Each is a build of the same source, so any that leads to a file will do. */
const CONDITIONS = [
  ["source"],
  ["types", "import"],
  ["types", "require"],
  ["import", "node"],
  ["require", "node"],
  ["browser", "import"],
];

/** The file behind a name, by the `exports` of the package that it begins with. */
function fileByExports(name: string, manifest: string, tree: FileTree): string | undefined {
  const read = manifestsIn(tree)(manifest);
  if (valueAt(read, "exports") === undefined) return fileByAlias(name, aliasesOfPackage(manifest, tree), tree);
  const targets = CONDITIONS.flatMap((conditions) => {
    try {
      return packageExports().exports(read as Package, name, { conditions, unsafe: true }) ?? [];
    } catch {
      return [];
    }
  });
  return inPackage(manifest, targets, tree)
    .map((target) => fileAt(target, tree))
    .find(Boolean);
}

/** Whether Node runs a file as an ES module. */
export const isModuleFile = (path: string, tree: FileTree): boolean =>
  /\.m[jt]s$/.test(path) ||
  (!/\.c[jt]s$/.test(path) && textAt(manifestsIn(tree)(packageOf(path, tree) ?? "package.json"), "type") === "module");

/** Whether the compiler holds a file to Node's rule, by which an ES module's imports are whole paths. */
export function needsExtensions(path: string, tree: FileTree): boolean {
  const [chain = []] = configurationsOf(path, tree);
  const setting = ["moduleResolution", "module"].flatMap((option) =>
    textsAt(manifestsIn(tree)(setterOf(chain, option, tree) ?? "tsconfig.json"), "compilerOptions", option),
  )[0];
  return /^node(?:next|1[6-9]|2\d)$/i.test(setting ?? "") && isModuleFile(path, tree);
}

const isBuiltIn = (name: string): boolean => name.startsWith("node:") || STANDARD_MODULES.node.test(name);

export function locateScript(name: string, from: string, tree: FileTree): string | undefined {
  if (name.startsWith(".")) return fileAt(joinPaths(folderOf(from), name), tree);
  if (isBuiltIn(name)) return undefined;
  const aliased = fileByAlias(name, aliasesIn(tree)(folderOf(from)), tree);
  const home = aliased ? undefined : packageNamed(name, from, tree);
  return home === undefined ? aliased : fileByExports(name, home, tree);
}

/** For a name that leads to no file. A bundler's alias, a build's output or a file that cannot be read may explain it. */
export function isOwnScript(name: string, from: string, tree: FileTree): Ownership {
  if (name.startsWith(".") || isBuiltIn(name)) return name.startsWith(".");
  const isAliased = aliasesIn(tree)(folderOf(from)).some(
    ({ pattern }) => pattern !== "*" && starIn(pattern, name) !== undefined,
  );
  const isUnread = configurationsOf(from, tree)
    .flat()
    .some((path) => !manifestsIn(tree)(path));
  const isListed = dependencyOn(PACKAGE_NAME.exec(name)?.[0] ?? "", from, tree) !== undefined;
  return isAliased || !PACKAGE_NAME.test(name) || (isUnread && !isListed) || packageNamed(name, from, tree)
    ? "maybe"
    : false;
}

/** The names, other than a relative path, that lead from one file to another. `spell` gives a path its extension, or none. */
export function aliasesFor(module: string, from: string, tree: FileTree, spell: (path: string) => string): string[] {
  const home = packageOf(module, tree);
  const aliases = [...aliasesIn(tree)(folderOf(from)), ...(home === undefined ? [] : aliasesOfPackage(home, tree))];
  const names = aliases.flatMap(({ pattern, targets }) =>
    targets.flatMap((target) =>
      [spell(module), module].map((path) => pattern.replace("*", () => starIn(target, path) ?? "\0")),
    ),
  );
  return [...new Set(names)].filter((name) => locateScript(name, from, tree) === module);
}

/** The name of another package of the project that holds a module, and whether `from` says that it depends on it. */
export function otherPackageWith(
  module: string,
  from: string,
  tree: FileTree,
): { name: string; isListed: boolean } | undefined {
  const home = packageOf(module, tree);
  const name =
    home === undefined || home === packageOf(from, tree) ? undefined : textAt(manifestsIn(tree)(home), "name");
  if (
    name === undefined ||
    packageNamed(name, from, tree) !== home ||
    from.startsWith(`${folderOf(home ?? "")}/`) ||
    home === "package.json"
  )
    return undefined;
  return { name, isListed: dependencyOn(name, from, tree) !== undefined };
}

/** What a manifest says about where modules are. */
export function scriptLayoutIn(text: string): unknown {
  const manifest = readJson(text);
  const options = ["paths", "baseUrl"].map((key) => valueAt(manifest, "compilerOptions", key));
  return [options, ...["name", "exports", "imports", "main", "extends"].map((key) => valueAt(manifest, key))];
}
