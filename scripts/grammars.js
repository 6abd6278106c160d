// Copies the parser, each language's grammar and its queries into dist/grammars.
import fs from "node:fs";
import path from "node:path";
import { build } from "esbuild";

/** Where a grammar's WebAssembly may be, in order. Only that file is used, and nothing of a package is run. */
const packagesFor = (name) => [
  `tree-sitter-${name}`,
  `@tree-sitter-grammars/tree-sitter-${name}`,
  "@vscode/tree-sitter-wasm/wasm",
];

async function grammarNames(root) {
  const { outputFiles } = await build({
    entryPoints: [path.join(root, "src/syntax/languages.ts")],
    bundle: true,
    format: "esm",
    write: false,
  });
  const { LANGUAGES } = await import(
    `data:text/javascript;base64,${Buffer.from(outputFiles[0].text).toString("base64")}`
  );
  return LANGUAGES.map(({ parser }) => parser).filter((parser) => typeof parser === "string");
}

/** Gives the files that it copied from packages, relative to `root`. */
export async function copyGrammars(root, target) {
  const grammars = (await grammarNames(root)).map((name) => {
    const files = packagesFor(name).map((folder) => `node_modules/${folder}/tree-sitter-${name}.wasm`);
    const file = files.find((own) => fs.existsSync(path.join(root, own)));
    if (!file) throw new Error(`no installed package has tree-sitter-${name}.wasm`);
    return file;
  });
  const files = ["node_modules/web-tree-sitter/web-tree-sitter.wasm", ...grammars];
  fs.cpSync(path.join(root, "src/syntax/queries"), target, { recursive: true });
  for (const file of files)
    fs.writeFileSync(path.join(target, path.basename(file)), fs.readFileSync(path.join(root, file)));
  return files;
}
