// Never worse than Git, on generated programs that share their names with a library. The programs are run.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import vm from "node:vm";
import fc from "fast-check";
import { afterAll, describe, expect, test } from "vitest";
import { mergeTrees } from "../../src/index.ts";
import { checkLaw } from "../support/laws.js";

const NAMES = ["warn", "total", "resolve"];
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "kinetic-laws-"));
afterAll(() => fs.rmSync(scratch, { recursive: true }));

const lines = (...parts) => `${parts.flat(3).join("\n")}\n`;

const JAVASCRIPT = {
  name: "JavaScript",
  extension: "js",
  project: ({ methods, functions, fromSpread }) =>
    lines(
      "class Meter {",
      methods.map(([name, id]) => [
        `  ${name}(amount) {`,
        `    return "method ${id} " + amount.toFixed(${id});`,
        "  }",
      ]),
      "}",
      functions.map(([name, id]) => [
        `function ${name}(amount) {`,
        `  return "function ${id} " + amount * ${id};`,
        "}",
      ]),
      `module.exports = { ${fromSpread ? '...require("library"), ' : ""}${["Meter", ...functions.map(([name]) => name)].join(", ")} };`,
    ),
  head: ['const library = require("library");', 'const project = require("./project");'],
  own: {
    method: (name) => `print(new project.Meter().${name}(1));`,
    function: (name) => `print(project.${name}(2));`,
    untyped: (name) => `[new project.Meter()].forEach((meter) => print(meter.${name}(3)));`,
  },
  foreign: {
    imported: (name) => `print(library.${name}(4));`,
    untyped: (name) => `[library].forEach((thing) => print(thing.${name}(5)));`,
    parsed: (name) => `print(JSON.parse('{"${name}": 6}').${name});`,
    option: (name) => `print(library.keysOf({ ${name}: 7 }));`,
  },
  run(files) {
    const output = [];
    const library = { keysOf: Object.keys, ...Object.fromEntries(NAMES.map((name) => [name, (n) => `library ${n}`])) };
    const require = (name) => {
      if (name === "library") return library;
      const module = {};
      vm.runInNewContext(files.get(`${name.slice(2)}.js`), {
        module,
        require,
        print: (text) => output.push(`${text}`),
      });
      return module.exports;
    };
    try {
      require("./main");
      return output.join("\n");
    } catch {
      return undefined;
    }
  },
};

const PYTHON = {
  name: "Python",
  extension: "py",
  isMissing: spawnSync("python3", ["--version"]).status !== 0,
  project: ({ methods, functions, fromSpread }) =>
    lines(
      fromSpread ? "from library import *" : [],
      ["class Meter:", "    unit = 1"],
      methods.map(([name, id]) => [
        `    def ${name}(self, amount):`,
        `        return "method ${id} " + str(amount + ${id})`,
      ]),
      functions.map(([name, id]) => [`def ${name}(amount):`, `    return "function ${id} " + str(amount * ${id})`]),
    ),
  head: ["import types", "import library", "import project"],
  own: {
    method: (name) => `print(project.Meter().${name}(1))`,
    function: (name) => `print(project.${name}(2))`,
    untyped: (name) => `print([meter.${name}(3) for meter in [project.Meter()]])`,
  },
  foreign: {
    imported: (name) => `print(library.${name}(4))`,
    untyped: (name) => `print([thing.${name}(5) for thing in [library]])`,
    parsed: (name) => `print(types.SimpleNamespace(**{"${name}": 6}).${name})`,
    option: (name) => `print(dict(${name}=7))`,
  },
  run(files) {
    const library = lines(NAMES.map((name) => [`def ${name}(n):`, "    return f'library {n}'"]));
    for (const [name, text] of [...files, ["library.py", library]]) fs.writeFileSync(path.join(scratch, name), text);
    const { status, stdout } = spawnSync("python3", ["-BS", "main.py"], { cwd: scratch, encoding: "utf8" });
    return status === 0 ? stdout : undefined;
  },
};

const use = fc.oneof(
  fc.record({
    owner: fc.constant("own"),
    form: fc.constantFrom(...Object.keys(JAVASCRIPT.own)),
    name: fc.constantFrom(...NAMES),
  }),
  fc.record({
    owner: fc.constant("foreign"),
    form: fc.constantFrom(...Object.keys(JAVASCRIPT.foreign)),
    name: fc.constantFrom(...NAMES),
  }),
);

const merges = fc.record({
  oldUses: fc.array(use, { maxLength: 4 }),
  newUses: fc.array(use, { minLength: 1, maxLength: 3 }),
  change: fc.record({
    kind: fc.constantFrom("methods", "functions"),
    name: fc.constantFrom(...NAMES),
    how: fc.constantFrom("rename", "delete", "take from the library"),
  }),
});

/** One side changes a declaration with its old uses, and the other writes new ones. */
function treesOf(language, { oldUses, newUses, change }) {
  const declared = NAMES.map((name, at) => [name, at + 1]);
  const before = { methods: declared, functions: declared };
  const isChanged = ({ owner, form, name }) =>
    owner === "own" && name === change.name && (form === "function") === (change.kind === "functions");
  const renamed = `${change.name}_again`;
  const after = {
    ...before,
    [change.kind]: declared.flatMap(([name, id]) =>
      name !== change.name ? [[name, id]] : change.how === "rename" ? [[renamed, id]] : [],
    ),
    fromSpread: change.how === "take from the library",
  };
  const changedUses = oldUses.flatMap((own) =>
    !isChanged(own) ? own : change.how === "rename" ? { ...own, name: renamed } : [],
  );
  const write = (uses) => uses.map(({ owner, form, name }) => language[owner][form](name));
  const tree = (project, uses, added) =>
    new Map([
      [`project.${language.extension}`, language.project(project)],
      [`main.${language.extension}`, lines(language.head, write(uses), "print(0)", "print(0)", write(added))],
    ]);
  return {
    trees: [tree(before, oldUses, []), tree(after, changedUses, []), tree(before, oldUses, newUses)],
    libraryUses: write(newUses.filter(({ owner }) => owner === "foreign")),
  };
}

function mergedByUs(trees) {
  const { clean, files, report } = mergeTrees(...trees);
  expect(report.warnings.join()).not.toContain("internal error");
  return { clean, files: new Map([...files].map(([name, bytes]) => [name, Buffer.from(bytes).toString()])) };
}

/** Undefined if Git conflicts. */
function mergedByGit(trees) {
  const files = [...trees[0].keys()].map((name) => {
    for (const [at, tree] of trees.entries()) fs.writeFileSync(path.join(scratch, `${at}`), tree.get(name));
    return [name, spawnSync("git", ["merge-file", "-p", "1", "0", "2"], { cwd: scratch, encoding: "utf8" })];
  });
  return files.every(([, { status }]) => status === 0)
    ? new Map(files.map(([name, { stdout }]) => [name, stdout]))
    : undefined;
}

describe.each([JAVASCRIPT, PYTHON])("in $name", (language) => {
  test("no text of a library's use ever changes", () => {
    const law = fc.property(merges, (merge) => {
      const { trees, libraryUses } = treesOf(language, merge);
      const main = mergedByUs(trees).files.get(`main.${language.extension}`);
      const newLines = main.slice(main.lastIndexOf("print(0)")).split("\n");
      for (const line of libraryUses) expect(newLines).toContain(line);
    });
    checkLaw(law, 200);
  });

  test.skipIf(language.isMissing)("where Git is clean and its result runs, ours gives the same output", () => {
    let compared = 0;
    const law = fc.property(merges, (merge) => {
      const { trees } = treesOf(language, merge);
      const gits = mergedByGit(trees);
      const output = gits && language.run(gits);
      if (output === undefined) return;
      compared++;
      const { clean, files } = mergedByUs(trees);
      expect(clean).toBe(true);
      expect(language.run(files)).toBe(output);
    });
    checkLaw(law, 80);
    expect(compared).toBeGreaterThan(40);
  });
});
