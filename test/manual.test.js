// Runs the examples in docs/merge-rules.md.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { mergeTrees } from "../src/index.ts";
import { ROOT } from "./support/repository.js";

const page = fs.readFileSync(path.join(ROOT, "docs", "merge-rules.md"), "utf8");
const LABEL_WIDTH = 9;

function treeOf(block, onlyName) {
  const text = block.replace(new RegExp(`^.{${LABEL_WIDTH}}`, "gm"), "");
  const files = [...text.matchAll(/^\[(\S+)\]\n((?:[^[].*\n)*)/gm)].map(([, name, content]) => [name, content]);
  return new Map(files.length > 0 ? files : [[onlyName, text]]);
}

const examples = [...page.matchAll(/^```text ?(.*)\n([^`]*)```/gm)].map(({ 1: name, 2: body, index }) => ({
  line: page.slice(0, index).split("\n").length,
  versions: body.split(/^(?=\S)/m).map((block) => treeOf(block, name || "text")),
}));

test.each(examples)("the example on line $line", ({ versions: [base, ours, theirs, result] }) => {
  const { clean, files } = mergeTrees(base, ours, theirs);
  expect(clean).toBe(![...result.values()].includes("conflict\n"));
  if (clean) expect(new Map([...files].map(([name, bytes]) => [name, Buffer.from(bytes).toString()]))).toEqual(result);
});
