// The package imports itself by name, so these tests see the build and its `exports`, as a user does.
import fs from "node:fs";
import path from "node:path";
import * as library from "kinetic-merge";
import { describe, expect, test } from "vitest";
import { readSample } from "../scripts/samples.js";
import { outputOf, ROOT } from "../scripts/scratch-repo.js";

const { mergeText, mergeTrees } = library;

const read = (file) => fs.readFileSync(path.join(ROOT, file), "utf8");
const tree = (files) => new Map(Object.entries(files));
const merge = (base, ours, theirs) => mergeTrees(tree(base), tree(ours), tree(theirs));
const mapContents = (files, convert) => new Map([...files].map(([name, content]) => [name, convert(content)]));
const textsOf = (files) => mapContents(files, (bytes) => new TextDecoder().decode(bytes));
const wholeFile = (path, kind) => expect.objectContaining({ path, startLine: 0, endLine: 0, kind });

const POEM = "The tide comes in\nover the flats,\nlifts every boat\nand sets it down\na little further on.\n";

test("the example in docs/library.md prints what the page says", () => {
  const [, code, printed] = /```js\n(.*?)```.*?```text\n(.*?)```/s.exec(read("docs/library.md"));
  expect(outputOf(ROOT, [process.execPath, "--input-type=module"], { input: code })).toBe(printed);
});

describe("exports", () => {
  test("are two functions", () => {
    expect(Object.keys(library).sort()).toEqual(["mergeText", "mergeTrees"]);
  });

  test("and six types", () => {
    const types = read("dist/types/index.d.ts").matchAll(/^export (?:interface|type) (?:\{(.*)\}|(\w+))/gm);
    const names = [...types].map(([, list, name]) => name ?? list.trim());
    expect(names.sort()).toEqual(["MergeOptions", "Report", "TextMerge", "TextMergeOptions", "Tree", "TreeMerge"]);
  });
});

describe("mergeTrees", () => {
  const { base, ours, theirs, expected } = readSample("file-split");

  test("follows moves, and reports them without their text", () => {
    const { clean, files, report } = mergeTrees(base, ours, theirs);
    expect(clean).toBe(true);
    expect(textsOf(files)).toEqual(expected);
    expect(report).toMatchObject({ conflicts: [], warnings: [] });
    expect(report.moves).toContainEqual({
      side: "ours",
      from: { path: "checkout.ts", startLine: 11, endLine: 15 },
      to: { path: "shipping.ts", startLine: 3, endLine: 7 },
      carried: { edits: 1, deletions: 0, insertions: 0 },
    });
  });

  test("leaves its arguments unchanged, and gives the same result twice", () => {
    const trees = [base, ours, theirs].map((files) => mapContents(files, (text) => new TextEncoder().encode(text)));
    const args = [...trees, { labels: { ours: "main" } }];
    const before = structuredClone(args);
    const first = mergeTrees(...args);
    mergeText("a\n", "b\n", "c\n", { minimumMatchSize: 1000, conflictStyle: "diff3" });
    expect(mergeTrees(...args)).toEqual(first);
    expect(args).toEqual(before);
    expect(textsOf(first.files)).toEqual(expected);
  });

  test.each([{ minimumMatchSize: 1000 }, { matchThreshold: 1 }])("sees no move with %j", (options) => {
    expect(mergeTrees(base, ours, theirs, options)).toMatchObject({ clean: false, report: { moves: [] } });
  });

  test("reads only its own part of a shared buffer", () => {
    const view = (text) => new TextEncoder().encode(`before${text}after`).subarray("before".length, -"after".length);
    const { files } = merge({ a: view("f(a, b);") }, { a: view("f(x, b);") }, { a: view("f(a, y);") });
    expect(textsOf(files)).toEqual(tree({ a: "f(x, y);" }));
  });

  test("merges empty trees", () => {
    expect(merge({}, {}, {})).toMatchObject({ clean: true, files: new Map() });
  });

  test("carries an edit through a rename", () => {
    const edited = POEM.replace("boat", "hull");
    const { clean, files } = merge({ "old.txt": POEM }, { "poems/new.txt": POEM }, { "old.txt": edited });
    expect(clean).toBe(true);
    expect(textsOf(files)).toEqual(tree({ "poems/new.txt": edited }));
  });

  test("conflicts when the sides rename one file differently", () => {
    const { clean, report } = merge({ a: POEM }, { b: POEM }, { c: POEM });
    expect(clean).toBe(false);
    expect(report.conflicts).toEqual([wholeFile("b", "renamed-file"), wholeFile("c", "renamed-file")]);
  });

  test("keeps the edit when the other side deletes the file", () => {
    const { clean, files } = merge({ a: POEM }, {}, { a: POEM.replace("boat", "hull") });
    expect(clean).toBe(false);
    expect(textsOf(files).get("a")).toContain("every hull");
  });

  test("moves a file aside for the other side's folder", () => {
    const { files, report } = merge({}, { a: "file\n" }, { "a/b": "inner\n" });
    expect(textsOf(files)).toEqual(tree({ "a~ours": "file\n", "a/b": "inner\n" }));
    expect(report.conflicts).toEqual([wholeFile("a~ours", "folder-in-the-way")]);
  });

  test("merges a lock file by whole lines only", () => {
    const isClean = (name) => merge({ [name]: "f(a, b)\n" }, { [name]: "f(x, b)\n" }, { [name]: "f(a, y)\n" }).clean;
    expect(["code.js", "yarn.lock"].map(isClean)).toEqual([true, false]);
  });

  describe("on a binary file", () => {
    const image = (last) => ({ "logo.png": Uint8Array.of(0x89, 0x50, 0, 0, 0, 0xff, last) });

    test("takes one side's change", () => {
      const { clean, files } = merge(image(1), image(1), image(2));
      expect({ clean, files }).toEqual({ clean: true, files: tree(image(2)) });
    });

    test("conflicts and keeps ours when both change it", () => {
      const { clean, files, report } = merge(image(1), image(2), image(3));
      expect({ clean, files }).toEqual({ clean: false, files: tree(image(2)) });
      expect(report.conflicts).toEqual([wholeFile("logo.png", "binary-file")]);
    });
  });
});

describe("mergeText", () => {
  const clash = ["first\nsize = 1\n", "first\nsize = 2\n", "first\nsize = 3\n"];

  test("follows a move within the text", () => {
    const sample = readSample("reordered-methods");
    const [base, ours, theirs, expected] = ["base", "ours", "theirs", "expected"].map((version) =>
      sample[version].get("Account.java"),
    );
    const { clean, text, report } = mergeText(base, ours, theirs);
    expect({ clean, text }).toEqual({ clean: true, text: expected });
    expect(new Set(report.moves.map(({ to }) => to.path))).toEqual(new Set(["text"]));
  });

  test("keeps a byte order mark, CRLF and emoji, and reports a line that both changed", () => {
    const line = (first, second) => `\uFEFFshow(${first}, "🌊", ${second});\r\n`;
    expect(mergeText(line("a", "b"), line("x", "b"), line("a", "y"))).toMatchObject({
      text: line("x", "y"),
      report: { settled: [{ path: "text", startLine: 1, endLine: 1 }] },
    });
  });

  test("marks a conflict, and says where and why", () => {
    expect(mergeText(...clash)).toMatchObject({
      clean: false,
      text: "first\n<<<<<<< ours\nsize = 2\n=======\nsize = 3\n>>>>>>> theirs\n",
      report: {
        conflicts: [{ path: "text", startLine: 2, endLine: 6, reason: expect.stringContaining("both sides") }],
      },
    });
  });

  test("follows conflictStyle and labels", () => {
    expect(mergeText(...clash, { conflictStyle: "diff3", labels: { theirs: "topic" } }).text).toBe(
      "first\n<<<<<<< ours\nsize = 2\n||||||| base\nsize = 1\n=======\nsize = 3\n>>>>>>> topic\n",
    );
  });
});

describe("bad input", () => {
  const none = new Map();

  test.each([
    ["a missing tree", () => mergeTrees(none, none), /theirs must be a Map/],
    ["an object for a tree", () => mergeTrees({ a: "" }, none, none), /base must be a Map/],
    ["an array for a tree", () => mergeTrees(none, [["a", ""]], none), /ours must be a Map/],
    ["a number for content", () => merge({}, { "a.txt": 1 }, {}), /a\.txt in ours must be a string/],
    ["a missing text", () => mergeText("", "", undefined), /theirs must be a string/],
    ["half of a surrogate pair", () => mergeText("", "\ud83c", ""), /surrogate/],
    ["a Set for a tree", () => mergeTrees(new Map(), new Set(["ab"]), new Map()), /ours must be a Map/],
    ["a path that is a number", () => mergeTrees(new Map([[1, ""]]), new Map(), new Map()), /paths in base/],
    ["bytes as a text", () => mergeText(Buffer.of(0xe9), "", ""), /base must be a string/],
    ["a label of two lines", () => mergeText("", "", "", { labels: { ours: "a\nb" } }), /label for ours/],
  ])("%s is a TypeError", (_, call, message) => {
    expect(call).toThrow(TypeError);
    expect(call).toThrow(message);
  });

  test.each([
    ["conflictStyle", "union"],
    ["matchThreshold", 10],
    ["matchThreshold", "0.1"],
    ["minimumMatchSize", 0],
    ["minimumAmbiguousMatchSize", 1.5],
    ["ambiguousMatchesThreshold", Number.NaN],
  ])("%s: %o is a RangeError", (option, value) => {
    const call = () => mergeText("", "", "", { [option]: value });
    expect(call).toThrow(RangeError);
    expect(call).toThrow(`${option} must be`);
  });
});
