// Rarer set-ups and histories, in which the result must be as good as Git's.
import { execFileSync } from "node:child_process";
import path from "node:path";
import { expect, test } from "vitest";
import { checkNamesDiffer } from "../../src/folders/write.ts";
import { expectExit, Folder, isPosix, Repository } from "../support/repository.js";
import { clash, fork, MOTION_MERGED, motion, motionClash, shipping, TOTAL, together, words } from "./histories.js";

const hasReftable = /--ref-format/.test(execFileSync("sh", ["-c", "git init -h 2>&1 || true"]).toString());

test.each(["theirs", "--resolve"])("an edit survives a rename that collides with another file: %s", (argument) => {
  const repo = new Repository(
    fork(
      together(),
      { "orders.py": null, "new.py": together()["orders.py"] },
      { ...together(987), "new.py": "VERSION = 2\n" },
    ),
  );
  if (argument === "--resolve") repo.tryGit("merge", "theirs");
  expectExit(repo.run(argument), 1);
  expect(repo.read("new.py")).toContain("> 987");
  expect(repo.blob(":2:new.py")).toContain("> 987");
});

test("a dissolved file holds only what had nowhere to go, between markers", () => {
  const tax = (rate) => `def sales_tax(net):\n    return round(net * ${rate}, 2)\n`;
  const whole = (limit, rate) => ({ "orders.py": `${TOTAL}\n\n${tax(rate)}\n\n${shipping(limit)}` });
  const split = { "orders.py": null, "totals.py": TOTAL, "shipping.py": shipping() };
  const repo = new Repository(fork(whole(20, 0.2), split, whole(25, 0.3)), { config: { "merge.renames": "false" } });
  const { conflicts } = JSON.parse(expectExit(repo.run("--json", "theirs"), 1).stdout);
  expect(conflicts).toMatchObject([{ startLine: expect.any(Number) }]);
  const everything = Object.values(repo.files()).join("");
  for (const text of ["def order_total", "> 25", "0.3"]) expect(everything.split(text), text).toHaveLength(2);
  expect(repo.read(conflicts[0].path)).toContain(`<<<<<<< HEAD\n=======\n${tax(0.3)}`);
});

test.runIf(isPosix).each(["read answer; cp %B %A", "sleep 8 >&2 & echo $! >../sleeper; cp %B %A"])(
  "the merge does not wait for the driver %j",
  (driver) => {
    const repo = new Repository(clash(["a.x"], { ".gitattributes": "*.x merge=own\n" }), {
      config: { "merge.own.driver": driver },
    });
    // The shell ends what the driver left running, which fails if that has ended by itself.
    const script = `"$@" </dev/null >../said 2>&1 && { [ ! -e ../sleeper ] || kill "$(cat ../sleeper)"; }`;
    expectExit(repo.spawn("sh", ["-c", script, "sh", "git", "merge", "-s", "kinetic", "theirs"]), 0);
    expect(repo.read("a.x")).toContain("right");
  },
);

const crissCross = (ours, theirs) => [
  ["base", { f: "0\n" }],
  ["one", { f: "left\n" }, "base"],
  ["two", { f: "right\n" }, "base"],
  ["ours", ours, "one", "two"],
  ["theirs", theirs, "two", "one"],
];

test("the conflicts of an inner merge are not the merge's own", () => {
  const repo = new Repository(crissCross({ f: "both\n" }, { f: "both\n", e: "e\n" }), {
    config: { "merge.verbosity": "5" },
  });
  expectExit(repo.run("theirs"), 0);
});

test("markers inside a virtual base are longer than the outer ones", () => {
  const repo = new Repository(crissCross({ f: "one\n" }, { f: "two\n" }), {
    config: { "merge.conflictStyle": "diff3" },
  });
  expectExit(repo.run("theirs"), 1);
  expect(repo.read("f").match(/^<+ .*/gm)).toEqual(["<<<<<<< HEAD", "<<<<<<<<< Temporary merge branch 1"]);
});

test("a conflict leaves AUTO_MERGE", () => {
  const repo = new Repository(motionClash());
  expectExit(repo.run("theirs"), 1);
  expect(repo.blob("AUTO_MERGE:shipping.py")).toBe(repo.read("shipping.py"));
});

test("--resolve follows diff.algorithm as Git's merge did", () => {
  const lines = (text) => `${[...text].join("\n")}\n`;
  const history = fork(
    { ...together(), f: lines("abcabbaxyz") },
    { f: lines("cbabacxyQ") },
    { f: lines("abcbcabaxyR") },
  );
  const repo = new Repository(history, { config: { "diff.algorithm": "myers" } });
  repo.tryGit("merge", "theirs");
  expect(repo.run("--resolve").stdout).not.toContain("changed since");
});

test("GIT_DIR and GIT_WORK_TREE name the repository from outside it", () => {
  const repo = new Repository(motion());
  expectExit(repo.runWith({ cwd: "../tmp", env: { GIT_DIR: "../work/.git", GIT_WORK_TREE: "../work" } }, "theirs"), 0);
  repo.expectCommitted(MOTION_MERGED);
});

test("in a linked worktree the user's current folder stays", () => {
  const repo = new Repository(fork({ "sub/x": "x\n" }, { f: "1\n" }, { "sub/x": null }));
  repo.git("worktree", "add", "-q", "--detach", "../linked");
  expectExit(repo.runWith({ cwd: "../linked/sub" }, "theirs"), 0);
  expect([repo.exists("../linked/sub"), repo.exists("../linked/sub/x")]).toEqual([true, false]);
});

test("a blobless clone fetches in batches", () => {
  const far = (stem) => Object.fromEntries(Array.from({ length: 20 }, (_, at) => [`far/${at}`, `${stem} ${at}\n`]));
  const repo = new Repository(fork(far("old"), { near: "near\n" }, far("new")), {
    config: { "uploadpack.allowFilter": "true" },
  });
  repo.git("clone", "-q", "--filter=blob:none", `file://${repo.top}`, "../clone");
  const env = { GIT_TRACE: path.join(repo.outside, "trace") };
  expectExit(repo.runWith({ cwd: "../clone", env }, "origin/theirs"), 0);
  expect(repo.read("../trace").match(/built-in: git fetch/g).length).toBeLessThan(4);
});

test.runIf(isPosix).each(hasReftable ? ["files", "reftable"] : ["files"])(
  "an interrupted --autostash merge gives the work back, with refs in %s",
  (format) => {
    const repo = new Repository(motion(), { init: format === "files" ? [] : [`--ref-format=${format}`] });
    repo.write({ "idle.txt": words("idle", { 5: "unsaved" }) });
    repo.hook("pre-merge-commit", "kill -INT $PPID");
    expectExit(repo.run("--autostash", "theirs"), 3);
    expect(repo.status()).toBe(" M idle.txt");
  },
);

test("quotes are part of an option's value", () => {
  const folder = new Folder();
  folder.write({ base: "a\n", ours: "a\n", theirs: "b\n", draft: "precious\n" });
  expectExit(folder.run("--paths", "base", "ours", "theirs", "--output", "'draft'"), 0);
  expect([folder.read("draft"), folder.read("'draft'")]).toEqual(["precious\n", "b\n"]);
});

test("options can be taken back as in Git", () => {
  const args = ["-q", "--no-quiet", "--no-verbose", "-X", "minimum-match-size=500", "--no-strategy-option", "theirs"];
  expect(expectExit(new Repository(motion()).run(...args), 0).stdout).toContain("Followed");
});

test.each([
  ["Readme", "README"],
  ["caf\u00e9/a", "cafe\u0301/a"],
])("%s and %s are refused where they are one name", (...names) => {
  expect(() => checkNamesDiffer(["other", ...names], () => true)).toThrow("are one name on this file system");
  expect(() => checkNamesDiffer(names, () => false)).not.toThrow();
});

test("a doubt stays a warning when an edit follows its code to where Git puts it", () => {
  // Git's diff keeps the longest run of lines in place, and ours the most lines.
  const fixes = [
    "Tide heights are rounded to a tenth",
    "The week starts on the local first day",
    "Maps load when offline",
  ];
  const others = ["postcode", "harbour", "river", "country", "distance", "name"].map(
    (by) => `Search stations by ${by}`,
  );
  const interleaved = others.flatMap((entry, at) => [entry, `Dropped version ${at + 3} of the API`]);
  const release = (title, entries) => `## ${title}\n\n${entries.map((entry) => `- ${entry}\n`).join("")}`;
  const changelog = (...releases) => ({ "CHANGELOG.md": `# Changelog\n\n${releases.join("\n")}` });
  const added = "The moon's phase is right in leap years";
  const older = release("1.0.5", ["First release with charts"]);
  const repository = new Repository([
    ["base", changelog(release("1.0.6", [...others, ...fixes]), older)],
    ["theirs", changelog(release("1.0.6", [...others, ...fixes, added]), older), "base"],
    ["ours", changelog(release("2.0.0", fixes), release("2.0.0-rc3", interleaved), older), "base"],
  ]);
  const gits = repository.git("merge-tree", "--write-tree", "ours", "theirs").trim();
  const run = repository.run("--verbose", "theirs");
  expectExit(run, 0);
  expect(run.output).toContain("Followed CHANGELOG.md");
  expect(run.output).toMatch(/warning: CHANGELOG.md.* was written under "## 1.0.6"/);
  expect(repository.git("rev-parse", "HEAD^{tree}").trim()).toBe(gits);
});
