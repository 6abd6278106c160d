import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { expectExit, Repository, ROOT } from "../support/repository.js";
import { readScenario } from "../support/scenario-files.js";

const forked = (base, ours, theirs) =>
  new Repository([
    ["base", base],
    ["theirs", theirs, "base"],
    ["ours", ours, "base"],
  ]);

test("the manual has the table that --languages prints", () => {
  const { output } = forked({ a: "a\n" }, {}, {}).run("--languages");
  const [table] = output.split("\n\n");
  const page = fs.readFileSync(path.join(ROOT, "docs", "merge-rules.md"), "utf8");
  expect(/^```console\n\$ kinetic-merge --languages\n([^`]*)\n```/m.exec(page)?.[1]).toBe(table);
});

// Only a grammar shows that the two functions have no order.
const withFunctions = (first, ...names) =>
  `${first}\n\n${names.map((name) => `function M.${name}()\n  return 1\nend\n\n`).join("")}return M\n`;

test.each([
  ["a shebang", "garden", "#!/usr/bin/env lua5.4", ""],
  ["linguist-language", "garden.conf", "local M = {}", "*.conf linguist-language=Lua\n"],
  ["linguist-language, against the name,", "garden.css", "local M = {}", "garden.css linguist-language=lua\n"],
])("%s tells a file's language", (_, name, first, attributes) => {
  const version = (...names) => ({ [name]: withFunctions(first, "water", ...names) });
  const repository = forked({ ...version(), ".gitattributes": attributes }, version("sow"), version("reap"));
  expectExit(repository.run("theirs"), 0);
  expect(repository.git("show", `HEAD:${name}`).trim()).toBe(version("sow", "reap")[name].trim());
});

test("a language that is not known makes a file plain text", () => {
  const version = (...lines) => ({ "a.json": `{\n${lines.map((line) => `  ${line},\n`).join("")}  "z": 0\n}\n` });
  const keys = ['"b": 1', '"c": 1', '"d": 1'];
  const sides = [version('"a": 1', ...keys), version(...keys, '"a": 2')];
  expect(forked(version(...keys), ...sides).run("theirs").output).toContain('both sides added "a"');
  expectExit(
    forked({ ...version(...keys), ".gitattributes": "* linguist-language=Text\n" }, ...sides).run("theirs"),
    0,
  );
});

test("two new migrations of one version stop a merge that Git finishes", () => {
  const [ours, theirs] = ["db/migration/V2__shade.sql", "db/migration/V2__soil.sql"];
  const repository = forked({ a: "a\n" }, { [ours]: "ALTER TABLE bed;\n" }, { [theirs]: "CREATE TABLE soil;\n" });
  const run = repository.run("theirs");
  expectExit(run, 1);
  expect(run.output).toContain("both take the version");
  expect(repository.git("diff", "--name-only", "--diff-filter=U").trim().split("\n")).toEqual([ours, theirs]);
});

test.each(["ours", "theirs"])("-X %s keeps two such migrations whole, with a warning", (side) => {
  const files = [
    { "db/migration/V2__a.sql": "ALTER TABLE bed;\n" },
    { "db/migration/V2__b.sql": "CREATE TABLE soil;\n" },
  ];
  const repository = forked({ a: "a\n" }, ...files);
  const run = repository.run("-X", side, "theirs");
  expectExit(run, 0);
  expect(run.output).toMatch(/warning: .*both take the version/);
  for (const [name, text] of files.flatMap(Object.entries))
    expect(repository.git("show", `HEAD:${name}`).trim()).toBe(text.trim());
});

test("-X ours keeps a new use of a deleted name whole, with a warning", () => {
  const [kept, use] = ["LIMIT = 1\n", "from rows import parse\n\nprint(parse(1))\n"];
  const repository = forked(
    { "rows.py": `${kept}\ndef parse(line):\n    return line\n` },
    { "rows.py": kept },
    { "use.py": use },
  );
  const run = repository.run("-X", "ours", "theirs");
  expectExit(run, 0);
  expect(run.output).toMatch(/warning: .*`parse` was deleted/);
  expect(repository.git("show", "HEAD:use.py").trim()).toBe(use.trim());
});

test("a new type that Git's own merge puts inside a class does not pass", () => {
  const name = "a-new-last-type-stays-outside-the-class-when-the-namespace-becomes-file-scoped.txt";
  const { base, left, right } = readScenario(path.join(ROOT, "test", "scenarios", "projects", name));
  const run = forked(...[base, left, right].map((tree) => Object.fromEntries(tree))).run("theirs");
  expectExit(run, 1);
  expect(run.output).toMatch(/CONFLICT .*`Fuel` was written after `Van`/);
});
