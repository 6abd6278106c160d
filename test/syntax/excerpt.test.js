// Only as much is parsed as a question needs, and the answer is that of the whole text.
import { expect, test, vi } from "vitest";
import { installedGrammars } from "../../src/grammars/installed.ts";
import { mergeTrees } from "../../src/index.ts";
import { lineNumbersMentioning } from "../../src/names/mentions.ts";
import { qualifiedName } from "../../src/syntax/bindings.ts";
import { Outlines } from "../../src/syntax/outline.ts";

const around = (path, text, word) =>
  new Outlines(installedGrammars, expect.unreachable).around(path, text, (lines) => lineNumbersMentioning(lines, word));

const NAMES = Array.from({ length: 12 }, (_, at) => `step${at}`);
const TEXTS = {
  "a.py": `class Job:\n${NAMES.map((name) => `    @logged\n    def ${name}(self):\n        run("""\n\ndef quoted(): pass\n\n""")\n\n        return 1\n`).join("\n")}`,
  "A.java": `class Job {\n${NAMES.map((name) => `  /**\n\n   * Runs.\n   */\n  int ${name}() {\n    run();\n\n    return 1;\n  }\n`).join("\n")}}\n`,
  "a.rb": `class Job\n${NAMES.map((name) => `  def ${name}\n    run\n\n  rescue\n    1\n  end\n`).join("\n")}end\n`,
};

test.each(Object.entries(TEXTS))("an excerpt of %s has a method within its class, and little else", (path, text) => {
  for (const name of NAMES) {
    const outline = around(path, text, name);
    expect(outline.bindings().declarations.map(qualifiedName)).toContain(`Job.${name}`);
    expect(outline.text.length).toBeLessThan(text.length / 4);
  }
});

test("where layout misleads, the whole text is parsed", () => {
  const text = `const first = 1;\n\nfunction outer() {\n${"run();\n".repeat(9)}\nconst inner = 1;\n}\n`;
  expect(around("a.js", text, "inner").text).toBe(text);
});

test("a common member's name does not have every file that a side changed parsed", () => {
  const model = (at, value) => `class Model${at}:\n    def name(self):\n        return ${value}\n`;
  const models = (value) => Object.fromEntries(Array.from({ length: 200 }, (_, at) => [`m${at}.py`, model(at, value)]));
  const rest = {
    "gone.py": "class Gone:\n    def name(self):\n        return 0\n",
    "use.py": "def show(row):\n    pass\n",
  };
  const parses = vi.spyOn(installedGrammars, "run");
  const [base, ours, theirs] = [
    { ...models(1), ...rest },
    { ...models(2), "use.py": rest["use.py"] },
    { ...models(1), ...rest, "use.py": "def show(row):\n    print(row.name())\n" },
  ].map((tree) => new Map(Object.entries(tree)));
  mergeTrees(base, ours, theirs);
  expect(parses.mock.calls.length).toBeGreaterThan(0);
  expect(parses.mock.calls.length).toBeLessThan(20);
});
