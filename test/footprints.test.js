// The shortcut of a forecast changes no verdict: where two footprints do not meet, the merge has nothing to say.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { footprintOf, mayCollide, writtenIn } from "../src/engine/footprint.ts";
import { openFiles } from "../src/engine/open-files.ts";
import { installedGrammars } from "../src/grammars/installed.ts";
import { mergeTrees } from "../src/index.ts";
import { Documents } from "../src/syntax/documents.ts";
import { FORMS, inForm, readScenario } from "./support/scenario-files.js";

const folder = path.join(import.meta.dirname, "scenarios");
const changedPaths = (base, side) =>
  [...new Set([...base.keys(), ...side.keys()])].filter((name) => `${base.get(name)}` !== `${side.get(name)}`);

function filesOf(base, side, documents) {
  const inputs = changedPaths(base, side).map((name) => ({
    path: name,
    paths: { base: name, ours: name, theirs: name },
    bytes: { base: base.get(name), ours: base.get(name), theirs: side.get(name) },
  }));
  return openFiles(inputs, documents);
}

function footprint(base, side, other) {
  const documents = new Documents(installedGrammars);
  const changed = changedPaths(base, side).map((name) => ({
    path: name,
    isAdded: !base.has(name),
    isDeleted: !side.has(name),
  }));
  const written = writtenIn(filesOf(base, other, documents));
  const made = footprintOf(changed, filesOf(base, side, documents), documents, (word) => written.has(word));
  documents.close();
  return made;
}

test("in every scenario whose sides share no file", () => {
  const counts = { collides: 0, apart: 0 };
  for (const name of fs.readdirSync(folder, { recursive: true }).filter((file) => file.endsWith(".txt"))) {
    const scenario = readScenario(path.join(folder, name));
    const [base, ours, theirs] = [scenario.base, scenario.left, scenario.right].map((tree) =>
      inForm(tree, FORMS.plain),
    );
    if (changedPaths(base, ours).some((file) => changedPaths(base, theirs).includes(file))) continue;
    const collides = mayCollide(footprint(base, ours, theirs), footprint(base, theirs, ours));
    counts[collides ? "collides" : "apart"]++;
    if (!collides) expect.soft(Object.values(mergeTrees(base, ours, theirs).report).flat(), name).toEqual([]);
  }
  expect(Math.min(counts.collides, counts.apart)).toBeGreaterThan(0);
});
