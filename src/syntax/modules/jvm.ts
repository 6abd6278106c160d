/** Java, Kotlin and Scala share packages. A module is a package, by its name. The default one is its folder, after a slash. */

import { offsetsOfWord } from "../../text/words.js";
import type { FileTree, ModuleRules, Source } from "./rules.js";
import { endsInPath, fileNameOf, filesAnywhere, folderOf, joinPaths, nearestFirst } from "./rules.js";

const isJava = (path: string): boolean => path.endsWith(".java");

function foldersOf(module: string, tree: FileTree): readonly string[] {
  if (module.startsWith("/")) return [module.slice(1)];
  const tail = module.replaceAll(".", "/");
  return tree.foldersNamed(fileNameOf(tail)).filter((folder) => endsInPath(folder, tail));
}

/** The paths whose text has a name after a word that may declare it. */
function declaring(name: string, paths: readonly string[], tree: FileTree): string[] {
  const word = name.replace(/\W/g, ".");
  const inJava = new RegExp(String.raw`\b(?:class|interface|enum|record)(?:\s|/\*[^]*?\*/|//.*)+${word}\b`);
  const elsewhere = new RegExp(
    String.raw`\b(?:class|interface|enum|object|trait|type(?:alias)?|fun|def|va[lr]|given)\b.*\b${word}\b`,
  );
  const texts = tree.textsOf(paths);
  const linesWithName = (text: string): string[] =>
    offsetsOfWord(text, name).map((start) => text.slice(text.lastIndexOf("\n", start) + 1, start + name.length));
  return paths.filter((path, at) =>
    isJava(path) ? inJava.test(texts[at] ?? "") : linesWithName(texts[at] ?? "").some((line) => elsewhere.test(line)),
  );
}

/** Outside Java, a package's files may be in any folder. One that begins as the file's own does may be the project's. */
function locate(name: string, from: Source, tree: FileTree): string | undefined {
  if (/^javax?\./.test(name)) return undefined;
  if (foldersOf(name, tree).length > 0) return name;
  const rootOf = (module = ""): string => module.split(".").slice(0, 2).join(".");
  if (!/^[a-z\d_.]+$/.test(name) || rootOf(name) !== rootOf(from.bindings.top.namespace)) return undefined;
  const opensIt = new RegExp(String.raw`^package\s+${name.replaceAll(".", "\\.")}(?![\w.])`, "m");
  for (const paths of filesAnywhere(name.slice(name.lastIndexOf(".") + 1), ".kt", tree))
    if (tree.textsOf(paths.filter((path) => !isJava(path))).some((text) => opensIt.test(text ?? ""))) return name;
  return undefined;
}

/** Maven, Gradle and sbt compile the main sources without those of any test. */
const sourceSetOf = (path: string): string | undefined =>
  /(?:^|\/)src\/(\w+)\/(?:java|kotlin|scala)[^/]*\//.exec(path)?.[1];

export const JVM = {
  separator: ".",
  sees: (from, path) =>
    !/^main$|Main$/.test(sourceSetOf(from) ?? "") || !/^(?:test|it)|Test$/.test(sourceSetOf(path) ?? ""),
  packages: {
    packageOf: ({ path }, { namespace }) => namespace || `/${folderOf(path)}`,
    isConditional: () => false,
    opener: /^package\s+[\w.]+/gm,
    // Only a public type of Java's must have a file of its own name.
    *filesOf(module, name, from, tree) {
      if (isJava(from.path) && !/^\p{Lu}/u.test(name)) return;
      const folders = foldersOf(module, tree);
      const named = folders.flatMap((folder) =>
        [".java", ".kt", ".scala"].map((extension) => joinPaths(folder, name + extension)),
      );
      yield nearestFirst(
        named.filter((path) => tree.has(path)),
        from.path,
      );
      yield declaring(
        name,
        tree.changedMentioning(name).filter((path) => !isJava(path) || folders.includes(folderOf(path))),
        tree,
      );
      const near = [...folders, ...(from.bindings.top.namespace === module ? [folderOf(from.path)] : [])];
      const others =
        folders.length > 0 || isJava(from.path)
          ? near.flatMap((folder) => tree.filesIn(folder))
          : tree.unchangedMentioning(name);
      yield declaring(
        name,
        others.filter((path) => /\.(?:kt|scala)$/.test(path)),
        tree,
      );
    },
  },
  locate,
  accessorNamesOf(name) {
    const property = /^(?:get|set)([A-Z].*)/.exec(name)?.[1];
    return property
      ? [property[0].toLowerCase() + property.slice(1)]
      : ["get", "set"].map((verb) => verb + name.charAt(0).toUpperCase() + name.slice(1));
  },
  nameFor: (module) => (module.startsWith("/") ? undefined : module),
  canImport: ({ modifiers }) => modifiers.has("public") && !modifiers.has("private"),
} satisfies Partial<ModuleRules>;
