// What it takes to stand in for Git's own strategy, and the check before the commit.
import { expect, test } from "vitest";
import { expectExit, Folder, Repository } from "../support/repository.js";
import { apart, clash, fork, MOTION_MERGED, motion, motionClash, together, words } from "./histories.js";

const AS_DEFAULT = { config: { "pull.twohead": "kinetic" } };

test.each(["merge theirs", "pull --no-rebase . theirs", "rebase theirs", "cherry-pick theirs"])(
  "with pull.twohead set, plain git %s follows the move",
  (command) => {
    const repo = new Repository(motion(), AS_DEFAULT);
    repo.git(...command.split(" "));
    repo.expectCommitted(MOTION_MERGED);
  },
);

test.each(["patience", "diff-algorithm=histogram", "find-renames=40%", "no-renames", "ignore-all-space"])(
  "-X %s is accepted",
  (option) => {
    const repo = new Repository(motion(), AS_DEFAULT);
    repo.git("merge", "-X", option, "theirs");
    repo.expectCommitted(MOTION_MERGED);
  },
);

test.each([
  ["ours", 30],
  ["theirs", 25],
])("-X %s settles what is left at the destination", (side, limit) => {
  const repo = new Repository(motionClash());
  expectExit(repo.run("-X", side, "theirs"), 0);
  repo.expectCommitted(apart(limit));
});

test("-X theirs settles lock files and binary files too", () => {
  const side = (word, more) => ({ "yarn.lock": words("pin", { 2: word, ...more }), "logo.png": `\0${word}` });
  const repo = new Repository(fork(side("old"), side("left", { 10: "kept" }), side("right")));
  expectExit(repo.run("-X", "theirs", "theirs"), 0);
  repo.expectCommitted(side("right", { 10: "kept" }));
});

test("-X ignore-space-change settles two changes of white space", () => {
  const repo = new Repository(fork({ a: "x = 1\n" }, { a: "x  = 1\n" }, { a: "x   = 2\n" }));
  expectExit(repo.run("-X", "ignore-space-change", "theirs"), 0);
  repo.expectCommitted({ a: "x   = 2\n" });
});

test("an octopus goes to Git's own strategy, with a line that says so", () => {
  const repo = new Repository([...fork({}, { a: "a\n" }, { b: "b\n" }), ["third", { c: "c\n" }, "base"]]);
  expect(expectExit(repo.run("theirs", "third"), 0).stderr).toContain("Git's own strategy");
  repo.expectCommitted({ a: "a\n", b: "b\n", c: "c\n" });
  expect(repo.parentCount()).toBe(3);
});

test("a conflict in an octopus is left for the user", () => {
  const repo = new Repository([...clash(), ["third", { c: "c\n" }, "base"]]);
  expectExit(repo.run("third", "theirs"), 1);
  expect(repo.status()).toContain("UU a.txt");
});

test("-X subtree goes to Git's own strategy", () => {
  const repo = new Repository([
    ["base", { a: words("a") }],
    ["ours", { a: null, "lib/a": words("a") }, "base"],
    ["theirs", { b: "b\n" }, "base"],
  ]);
  expect(expectExit(repo.run("-X", "subtree=lib", "theirs"), 0).stderr).toContain("Git's own strategy");
  repo.expectCommitted({ "lib/b": "b\n" });
});

test("a check sees the merged files, shows its output, and lets the commit through", () => {
  const repo = new Repository(motion());
  expect(expectExit(repo.run("--check", "grep 'weight > 25' shipping.py", "theirs"), 0).stdout).toContain(
    "if weight > 25",
  );
  repo.expectCommitted(MOTION_MERGED);
});

test.each([["--check=exit 7"], ["--review"], ["--review", "--squash"]])("%s leaves the merge staged", (...flags) => {
  const repo = new Repository(motion());
  expect(JSON.parse(expectExit(repo.run(...flags, "--json", "theirs"), 1).stdout).outcome).toBe("stopped");
  expect(repo.status()).toBe("M  shipping.py");
  repo.git("commit", "--no-edit");
  repo.expectCommitted(MOTION_MERGED);
});

test("a result that is Git's own is neither checked nor held for review", () => {
  const config = { "kinetic.check": "exit 1", "kinetic.review": "true" };
  const repo = new Repository(fork({}, { a: "a\n" }, { b: "b\n" }), { config });
  expectExit(repo.run("theirs"), 0);
  expect(repo.parentCount()).toBe(2);
});

test("--no-check and --no-review win over the configuration", () => {
  const repo = new Repository(motion(), { config: { "kinetic.check": "exit 1", "kinetic.review": "true" } });
  expectExit(repo.run("--no-check", "--no-review", "theirs"), 0);
});

test("a failed check stops a rebase step, and --continue keeps it", () => {
  const repo = new Repository(motion(), { config: { "kinetic.check": "exit 1" } });
  expectExit(repo.tryGit("rebase", "-s", "kinetic", "ours", "theirs"), 1);
  repo.git("rebase", "--continue");
  repo.expectCommitted(MOTION_MERGED);
  expect(repo.git("log", "--format=%s")).toBe("theirs\nours\nbase");
});

function afterStashPop(limit) {
  const repo = new Repository([
    ["ours", together()],
    ["moved", apart(limit), "ours"],
  ]);
  repo.write(together(25));
  repo.git("stash");
  repo.git("checkout", "-q", "moved");
  expectExit(repo.tryGit("stash", "pop"), 1);
  return repo;
}

test("--resolve works after git stash pop, and keeps the stash", () => {
  const repo = afterStashPop();
  for (const _ of [1, 2]) expectExit(repo.run("--resolve"), 0);
  expect(repo.files()).toEqual(MOTION_MERGED);
  expect(repo.git("stash", "list")).toContain("stash@{0}");
});

test("--resolve says and does the same when it is run twice", () => {
  const merging = new Repository(motionClash());
  merging.tryGit("merge", "theirs");
  for (const repo of [merging, afterStashPop(30)]) {
    const { stdout } = expectExit(repo.run("--resolve"), 1);
    expect(repo.expectUnchanged(1, () => repo.run("--resolve")).stdout).toBe(stdout);
  }
});

test("--paths writes the conflict style that is asked for", () => {
  const folder = new Folder();
  folder.write({ base: "one\n", ours: "two\n", theirs: "three\n" });
  expectExit(folder.run("--paths", "base", "ours", "theirs", "-o", "out", "--conflict-style=diff3"), 1);
  expect(folder.read("out")).toBe("<<<<<<< ours\ntwo\n||||||| base\none\n=======\nthree\n>>>>>>> theirs\n");
});
