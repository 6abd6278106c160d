// Git's conflict is the floor: the five rules for what a merge leaves, over the scenarios and over generated edits.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { installedGrammars } from "../../src/grammars/installed.ts";
import { mergeTrees } from "../../src/index.ts";
import { Documents } from "../../src/syntax/documents.ts";
import { halvesIn, mergedByGit, taking } from "../support/halves.js";
import { checkLaw } from "../support/laws.js";
import { readScenario } from "../support/scenario-files.js";
import { EDITS, numbersIn, STYLES, versionsAfter } from "../support/statement-edits.js";

const SIDES = ["ours", "theirs"];
const hasPython = !spawnSync("python3", ["--version"]).error;

function parsesByGrammar(name, text) {
  const documents = new Documents(installedGrammars);
  const errors = documents.of(name, text).errors();
  documents.close();
  return errors.length === 0;
}

function parsesAsScript(text) {
  try {
    return Boolean(new Function(text));
  } catch {
    return false;
  }
}

const parsesAsPython = (text) =>
  hasPython
    ? spawnSync("python3", ["-c", "import ast,sys;ast.parse(sys.stdin.read())"], { input: text }).status === 0
    : parsesByGrammar("a.py", text);

function expectEitherSideParses(text, versions, parses) {
  for (const side of SIDES.filter((own, at) => !parses(taking(text, own)) && parses(versions[at + 1])))
    expect(parses(taking(mergedByGit(...versions), side)), `${side} of\n${text}`).toBe(false);
}

const PARSERS = { "a.js": parsesAsScript, "a.py": parsesAsPython };

// Few blocks, so that the sides often meet.
const edits = fc.array(
  fc.record({ kind: fc.constantFrom(...Object.keys(EDITS)), block: fc.nat(2), at: fc.nat(4), to: fc.nat(5) }),
  { minLength: 1, maxLength: 4 },
);
const merges = fc.tuple(fc.constantFrom(...Object.keys(STYLES)), edits, edits).map(([name, ours, theirs]) => ({
  name,
  versions: versionsAfter(name, ours, theirs),
}));

function lawOfConflicts(check) {
  const law = fc.property(merges, ({ name, versions }) => {
    const { clean, files, report } = mergeTrees(...versions.map((text) => new Map([[name, text]])));
    expect(report.warnings.join()).not.toContain("internal error");
    fc.pre(!clean);
    const [base, ours, theirs] = versions;
    check({ name, base, ours, theirs, versions, report, text: Buffer.from(files.get(name)).toString() });
  });
  checkLaw(law, 80);
}

describe("over generated edits", () => {
  test("either side can be taken", () =>
    lawOfConflicts(({ name, text, versions }) => expectEitherSideParses(text, versions, PARSERS[name])));

  test("a half holds no text of the base that its side replaced", () =>
    lawOfConflicts(({ text, base, ...sides }) => {
      for (const side of SIDES) {
        const replaced = numbersIn(base).filter((number) => !sides[side].includes(number));
        const held = halvesIn(text).flatMap((halves) => numbersIn(halves[side]));
        expect(
          held.filter((number) => replaced.includes(number)),
          text,
        ).toEqual([]);
      }
    }));

  test("with either half, every statement is still in a function", () =>
    lawOfConflicts(({ text }) => {
      for (const side of SIDES) expect(taking(text, side), text).not.toMatch(/^(?:step|note|if|work)/m);
    }));

  test("the halves of a conflict differ at both ends", () =>
    lawOfConflicts(({ text }) => {
      for (const halves of halvesIn(text)) {
        const [ours, theirs] = SIDES.map((side) => halves[side].split("\n").slice(0, -1));
        // New entries stay whole, with their closing lines.
        expect(ours.at(0) !== theirs.at(0) && (ours.at(-1) !== theirs.at(-1) || ours.at(-1).trim() === "}"), text).toBe(
          true,
        );
      }
    }));

  test("no function that every version has is said to be gone", () =>
    lawOfConflicts(({ report, text }) => {
      // That kind names the function in which an edit would land.
      const conflicts = report.conflicts.filter(({ kind }) => kind !== "other-entry");
      expect(JSON.stringify({ ...report, conflicts }), text).not.toMatch(/`work\d`/);
    }));
});

const folder = path.join(import.meta.dirname, "../scenarios");

test.each(fs.readdirSync(folder))("over the scenarios in %s", (topic) => {
  for (const file of fs.readdirSync(path.join(folder, topic))) {
    const { outcome, base, left, right } = readScenario(path.join(folder, topic, file));
    for (const [name, bytes] of outcome === "clean" ? [] : mergeTrees(base, left, right).files) {
      const text = Buffer.from(bytes).toString();
      const versions = [base, left, right].map((tree) => tree.get(name));
      expect(text, file).not.toContain("\0");
      for (const { ours, theirs } of halvesIn(text)) expect(ours, file).not.toBe(theirs);
      if (halvesIn(text).length > 0 && !versions.includes(undefined))
        expectEitherSideParses(text, versions, (own) => parsesByGrammar(name, own));
    }
  }
});
