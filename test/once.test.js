// Each thing is done once, and no shortcut changes a result.
import fs from "node:fs";
import path from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { lineChanges } from "../src/diff/line-changes.ts";
import { mergeWholeTrees } from "../src/engine/merge-trees.ts";
import { installedGrammars } from "../src/grammars/installed.ts";
import { checkSettings } from "../src/match/settings.ts";
import { DEFAULT_MARKERS } from "../src/merge/marker-style.ts";
import { Documents } from "../src/syntax/documents.ts";
import { Runtime } from "../src/syntax/tree-sitter/runtime.ts";
import { FORMS, inForm, readScenario } from "./support/scenario-files.js";

vi.mock("../src/diff/line-changes.ts", { spy: true });

function merge(texts, takesShortcuts) {
  const [base, ours, theirs] = texts.map((tree) => inForm(tree, FORMS.plain));
  const documents = new Documents(installedGrammars, takesShortcuts);
  const settings = { ...checkSettings({}), names: "repair" };
  return mergeWholeTrees({ base, ours, theirs }, { settings, documents, markers: DEFAULT_MARKERS });
}

test("in a contested file, each side is diffed against the base once, and no text is parsed twice", () => {
  const version = (imports, limit, rate) =>
    `import os\n${imports}\n\ndef fee(order):\n    return min(order.total, ${limit}) * ${rate}\n\n\ndef home():\n    return os.getcwd()\n`;
  const texts = [version("", 10, 2), version("import re\n", 20, 2), version("import sys\n", 10, 3)];
  const parse = vi.spyOn(Runtime.prototype, "parse");
  onTestFinished(() => parse.mockRestore());
  lineChanges.mockClear();
  const { files } = merge(
    texts.map((text) => new Map([["fees.py", text]])),
    true,
  );
  expect(Buffer.from(files.get("fees.py")).toString()).toBe(version("import re\nimport sys\n", 20, 3));
  const diffed = lineChanges.mock.calls.filter(([base]) => base.text === texts[0]).map(([, side]) => side.text);
  expect(diffed.toSorted()).toEqual(texts.slice(1).toSorted());
  const parsed = parse.mock.calls.map(([, text]) => text);
  expect(parsed).toEqual([...new Set(parsed)]);
  expect(parsed).toEqual(expect.arrayContaining(texts));
});

const folder = path.join(import.meta.dirname, "scenarios");

test.each(fs.readdirSync(folder))(
  "the scenarios in %s have the same results with no shortcuts",
  { timeout: 120_000 },
  (topic) => {
    for (const name of fs.readdirSync(path.join(folder, topic))) {
      const { base, left, right } = readScenario(path.join(folder, topic, name));
      expect(merge([base, left, right], false), name).toEqual(merge([base, left, right], true));
    }
  },
);
