// Holds the source to the layering that docs/architecture.md describes.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { Language, Parser } from "web-tree-sitter";

const root = path.dirname(import.meta.dirname);
const page = fs.readFileSync(path.join(root, "docs", "architecture.md"), "utf8");
const layers = [...page.matchAll(/^\| `src\/(\w+)` /gm)].map(([, folder]) => folder);

await Parser.init();

const sourcesOf = (folder) =>
  fs
    .readdirSync(path.join(root, "src", folder), { recursive: true })
    .filter((file) => file.endsWith(".ts"))
    .map((file) => ({ file, source: fs.readFileSync(path.join(root, "src", folder, file), "utf8") }));

function importsOf(folder) {
  return sourcesOf(folder).flatMap(({ file, source }) => {
    return [...source.matchAll(/(?:from |import\()"([^"]+)"/g)].map(([, target]) =>
      target.startsWith(".") ? path.join(folder, path.dirname(file), target).split(path.sep)[0] : target,
    );
  });
}

test("the page lists every folder", () => {
  expect(layers.toSorted()).toEqual(fs.readdirSync(path.join(root, "src")).filter((name) => !name.endsWith(".ts")));
});

test.each(layers)("src/%s imports only from the folders above it", (folder) => {
  const below = layers.slice(layers.indexOf(folder) + 1);
  expect(importsOf(folder).filter((target) => below.includes(target))).toEqual([]);
});

const KEYWORD =
  /\b(?:def|func|function|fn|class|struct|import|require|include|package|return|else|elif|public|private|const|var)\b/;
const COMMENT_MARK = /^(?:\/\/|\/\*|\*\/|#|<!--|"""|''')$|\\\/\\[/*]|[(|^*]#[|)]|<!--/;

test("only src/syntax matches a keyword or a comment mark", async () => {
  const parser = new Parser().setLanguage(
    await Language.load(path.join(root, "dist/grammars/tree-sitter-typescript.wasm")),
  );
  const engine = layers.slice(0, layers.indexOf("folders")).filter((folder) => !["syntax", "report"].includes(folder));
  const found = engine.flatMap(sourcesOf).flatMap(({ file, source }) => {
    const { rootNode } = parser.parse(source);
    const patterns = rootNode
      .descendantsOfType("regex_pattern")
      .filter(({ text }) => KEYWORD.test(text) || COMMENT_MARK.test(text));
    const marks = rootNode.descendantsOfType("string_fragment").filter(({ text }) => COMMENT_MARK.test(text));
    return [...patterns, ...marks].map(({ text }) => `${file}: ${text}`);
  });
  expect(found).toEqual([]);
});

test("the engine imports nothing that does I/O", () => {
  const outside = layers
    .slice(0, layers.indexOf("folders"))
    .flatMap(importsOf)
    .filter((target) => !layers.includes(target));
  const pure =
    /^(?:node:buffer|node:crypto|diff-match-patch|jsonc-parser|smol-toml|picomatch|resolve\.exports|semver)(?:\/|$)/;
  expect(outside.filter((target) => !pure.test(target))).toEqual([]);
});

test("no imports run in a circle", () => {
  const graph = new Map(
    sourcesOf(".").map(({ file, source }) => [
      file,
      [...source.matchAll(/from "(\.[^"]+)\.js"/g)].map(([, target]) => `${path.join(path.dirname(file), target)}.ts`),
    ]),
  );
  for (let size = 0; size !== graph.size; ) {
    size = graph.size;
    for (const [file, targets] of graph) if (!targets.some((target) => graph.has(target))) graph.delete(file);
  }
  expect([...graph.keys()]).toEqual([]);
});
