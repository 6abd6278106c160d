// Holds our own linking of the parser, and our reading of queries, to tree-sitter's.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { Language, Parser, Query } from "web-tree-sitter";
import { installedGrammars } from "../../src/grammars/installed.ts";
import { languageOf } from "../../src/syntax/detection.ts";
import { LANGUAGES } from "../../src/syntax/languages.ts";
import { MAX_DEPTH } from "../../src/syntax/tree.ts";
import { LiveTrees, ParsedText } from "../../src/syntax/tree-sitter/parsed-text.ts";
import { ROOT } from "../support/repository.js";
import { readScenario } from "../support/scenario-files.js";

await Parser.init();
const installed = (name) => fs.readFileSync(path.join(ROOT, "dist", "grammars", name));
const withGrammars = LANGUAGES.filter(({ parser }) => typeof parser === "string");

const folder = path.join(ROOT, "test", "scenarios");
const samples = fs
  .readdirSync(folder, { recursive: true })
  .flatMap((name) => (name.endsWith(".txt") ? [...readScenario(path.join(folder, name)).base] : []));

test.each(withGrammars)("$name: the queries are valid for the grammar", async ({ parser, queries = [parser] }) => {
  const source = queries.map((name) => installed(`${name}.scm`)).join("\n");
  const grammar = await Language.load(installed(`tree-sitter-${parser}.wasm`));
  expect(new Query(grammar, source).captureNames).toContain("comment");
});

test("the source reads every capture that a query makes", () => {
  const textsIn = (name, pattern) =>
    fs
      .readdirSync(path.join(ROOT, name), { recursive: true })
      .flatMap((file) => (pattern.test(file) ? fs.readFileSync(path.join(ROOT, name, file), "utf8") : []))
      .join("\n");
  const source = textsIn("src/syntax", /\.ts$/);
  const captures = new Set(textsIn("src/syntax/queries", /\.scm$/).match(/(?<=\s@)[a-z][\w.-]*/g));
  expect([...captures].filter((name) => !source.includes(`"${name}"`))).toEqual([]);
});

test.each(withGrammars)("$name: trees are those of tree-sitter's own wrapper", async (language) => {
  const { parser: name } = language;
  const parser = new Parser().setLanguage(await Language.load(installed(`tree-sitter-${name}.wasm`)));
  const ours = (node) => [node.type, node.start, node.end, node.unmarkedChildren.map(ours)];
  const theirs = (node) => [node.type, node.startIndex, node.endIndex, node.children.map(theirs)];
  // Nodes below the greatest depth that is read are left out of our trees.
  const isShallow = (node, depth) =>
    depth < MAX_DEPTH / 2 && node.children.every((child) => isShallow(child, depth + 1));
  const texts = samples.flatMap(([file, text]) =>
    languageOf(file) === language && isShallow(parser.parse(text).rootNode, 0) ? text : [],
  );
  for (const text of ["é = '😀' (\n", texts.join("\n")]) {
    const query = () => installedGrammars.queryOf(language);
    const trees = new LiveTrees();
    const { root, errors } = installedGrammars.run(
      name,
      (runtime, grammar) => new ParsedText(runtime, grammar, query, trees, text, text, []),
    );
    // The rest of a tree that was freed half-way comes from a new parse.
    root.unmarkedChildren.at(0)?.unmarkedChildren;
    trees.freeAll();
    const { rootNode } = parser.parse(text);
    expect(ours(root)).toEqual(theirs(rootNode));
    expect(errors.length > 0).toBe(rootNode.hasError);
  }
});
