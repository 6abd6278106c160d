// --forecast, and the examples of docs/servers.md.
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, onTestFinished, test } from "vitest";
import { findChromium, isBrowserRequired, launchChromium, measureContrast } from "../support/browser.js";
import { needs } from "../support/installed.js";
import { expectExit, isPosix, Repository, ROOT, SHELL_COMMAND } from "../support/repository.js";
import { BASE, BRANCHES, fees, inBareClone, pick, withBranches } from "./branches.js";

const page = fs.readFileSync(path.join(ROOT, "docs", "servers.md"), "utf8");
const blocksOf = (language) =>
  [...page.matchAll(new RegExp(`^\`\`\`${language}\\n([\\s\\S]*?)^\`\`\``, "gm"))].map(([, body]) => body);

function verdictsOf(run) {
  const { branches, pairs } = JSON.parse(run.stdout);
  return Object.fromEntries(
    [...branches, ...pairs]
      .map(({ name, names, verdict }) => [name ?? names.join("+"), verdict])
      .filter(([, verdict]) => verdict !== "clean"),
  );
}

test("the table is as the manual shows it, and nothing is changed", () => {
  const repo = withBranches(pick("call", "edit", "rename", "rival"));
  repo.git("branch", "-m", "main");
  repo.write({ "note.txt": "unsaved\n" });
  expect(`$ kinetic-merge --forecast\n${repo.expectUnchanged(1, () => repo.run("--forecast")).stdout}`).toBe(
    blocksOf("console")[0],
  );
});

test("each pair has its verdict, and the order lands the most", () => {
  const run = expectExit(inBareClone(withBranches())("--forecast", "--json"), 1);
  expect(verdictsOf(run)).toEqual({
    "call+rename": "breaks",
    "edit+rival": "conflicts",
    "edit+split": "settles",
    "rival+split": "settles",
  });
  expect(JSON.parse(run.stdout).order).toEqual(["call", "edit", "note", "split"]);
});

test("what a branch has with the target is told once", () => {
  const repo = withBranches(pick("call", "edit", "note", "rename", "rival"));
  repo.git("merge", "-q", "rename", "edit");
  expect(verdictsOf(repo.run("--forecast", "--json"))).toEqual({ call: "breaks", rival: "conflicts" });
});

test.each([
  [
    "one name in a package",
    { "go.mod": "module shop\n", "a.go": "package shop\n" },
    { "b.go": "package shop\n\nfunc Tax() {}\n" },
    { "c.go": "package shop\n\nfunc Tax() int { return 1 }\n" },
    "breaks",
  ],
  ["a file and a folder", BASE, { docs: "text\n" }, { "docs/a.md": "text\n" }, "conflicts"],
  [
    "a new file in a moved folder",
    { "old/a.txt": "a\n" },
    { "old/a.txt": null, "new/a.txt": "a\n" },
    { "old/b.txt": "b\n" },
    "conflicts",
  ],
  ["an import of a moved module", BASE, { "fees.py": null, "charges.py": fees() }, BRANCHES.call, "breaks"],
  [
    "one number for two migrations",
    { "db/migration/V1__a.sql": "select 1;\n" },
    { "db/migration/V2__b.sql": "select 2;\n" },
    { "db/migration/V2__c.sql": "select 3;\n" },
    "breaks",
  ],
])("branches that share no file collide over %s", (_, base, a, b, verdict) => {
  expect(verdictsOf(withBranches({ a, b }, base).run("--forecast", "--json"))).toEqual({ "a+b": verdict });
});

test("pairs that cannot collide are not merged", () => {
  const { stderr } = expectExit(
    withBranches(pick("call", "edit", "note")).run("--forecast", "--log-level", "trace"),
    0,
  );
  expect(stderr).not.toContain("merge-tree");
});

test("patterns choose branches, and one that fails does not end the run", () => {
  const repo = new Repository([
    ["ours", BASE],
    ["pr/1", BRANCHES.edit, "ours"],
    ["pr/2", BRANCHES.rival, "ours"],
    ["pr/pages", { a: "a\n" }],
    ["other", BRANCHES.rival, "ours"],
  ]);
  expect(verdictsOf(expectExit(repo.run("--forecast", "--json", "pr/*"), 1))).toEqual({
    "pr/pages": "failed",
    "pr/1+pr/2": "conflicts",
  });
  expect(expectExit(repo.run("--forecast", "mr/*"), 3).stderr).toContain("no branch matches");
});

test("over 500 branches are refused", () => {
  const repo = withBranches(Object.fromEntries(Array.from({ length: 501 }, (_, at) => [`b${at}`, BRANCHES.note])));
  expect(expectExit(repo.run("--forecast"), 3).stderr).toContain("narrower pattern");
});

test("uncommitted work counts with --worktrees, and is left alone", () => {
  const repo = withBranches({});
  for (const name of ["one", "two"]) repo.git("worktree", "add", "-q", `../${name}`, "-b", name);
  repo.write({ "../one/fees.py": fees("duty"), "../two/bill.py": BRANCHES.call["bill.py"] });
  const indexes = () => ["one", "two"].map((name) => fs.readFileSync(repo.path(`.git/worktrees/${name}/index`)));
  const before = indexes();
  expect(verdictsOf(repo.run("--forecast", "--json"))).toEqual({});
  expect(verdictsOf(repo.run("--forecast", "--worktrees", "--json"))).toEqual({ "one+two": "breaks" });
  expect(indexes()).toEqual(before);
});

test.runIf(isPosix)("annotations keep users' text from making commands", () => {
  const name = "a,b:c%\n::error::x.txt";
  const repo = withBranches({ a: { [name]: "2\n" }, b: { [name]: "3\n" } }, { [name]: "1\n" });
  expect(expectExit(repo.run("--forecast", "--format", "github"), 1).stdout).toBe(
    "::error file=a%2Cb%3Ac%25%0A%3A%3Aerror%3A%3Ax.txt,line=1,endLine=5,title=b after a conflicts::both sides changed the same text\n",
  );
});

test("the manual's workflows pass actionlint", (context) => {
  needs(context, ["actionlint", "-version"]);
  const repo = withBranches({});
  const workflows = blocksOf("yaml");
  expect(workflows).toHaveLength(2);
  for (const input of workflows) expectExit(repo.spawn("actionlint", ["-"], { input }), 0);
});

test.runIf(isPosix)("the manual's pre-receive hook refuses what would break main", () => {
  const repo = withBranches(pick("call", "note", "rename"));
  repo.env.PATH = `${path.dirname(repo.script("../bin/kinetic-merge", `exec ${SHELL_COMMAND} "$@"`))}:${repo.env.PATH}`;
  repo.git("init", "-q", "--bare", "-b", "main", "../server.git");
  repo.write({ "../server.git/hooks/pre-receive": { executable: blocksOf("sh").at(-1) } });
  const push = (refs) => repo.tryGit("push", "../server.git", refs);
  expectExit(push("rename:refs/heads/main"), 0);
  expectExit(push("note"), 0);
  expect(expectExit(push("call"), 1).stderr).toContain("`tax` is now `duty`");
  repo.git("merge", "-q", "rename");
  repo.git("merge", "-q", "call");
  expect(expectExit(push("ours:main"), 1).stderr).toContain("NAME bill.py");
  expect(expectExit(repo.run("--verify", "--format", "github", "rename..ours"), 1).stdout).toMatch(
    /^::error file=bill.py,line=1,/,
  );
  expectExit(push(":note"), 0);
});

describe.runIf(findChromium() || isBrowserRequired())("the matrix in a browser", () => {
  test.each(["light", "dark"])("a cell opens its pair, in %s", async (colorScheme) => {
    const { call, ...others } = BRANCHES;
    const repo = withBranches({ "<img/src=x>call": call, ...others });
    expectExit(repo.run("--forecast", "--report", "../matrix.html"), 1);
    const browser = await launchChromium(findChromium());
    onTestFinished(() => browser.close());
    const tab = await browser.newPage({ colorScheme });
    const errors = [];
    tab.on("console", (message) => errors.push(message.text()));
    await tab.goto(pathToFileURL(repo.path("../matrix.html")).href);
    const shown = () => tab.locator("article:visible").allInnerTexts();
    expect([await tab.locator("#matrix tbody tr").count(), await tab.locator("img").count(), await shown()]).toEqual([
      6,
      0,
      [],
    ]);

    await tab.getByLabel("rival with edit: conflicts").first().click();
    expect(await shown()).toEqual([expect.stringMatching(/CONFLICT ship.py[\s\S]*99[\s\S]*55/)]);
    await tab.getByLabel("rename with <img/src=x>call: breaks").last().click();
    expect((await shown()).at(-1)).toContain("`tax` is now `duty`");
    expect(await tab.evaluate(measureContrast, 4.5)).toMatchObject({ faint: [] });
    expect(errors).toEqual([]);
  });
});
