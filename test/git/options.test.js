import { expect, test } from "vitest";
import { expectExit, isPosix, Repository, SHELL_COMMAND } from "../support/repository.js";
import { clash, fork, MOTION_MERGED, motion } from "./histories.js";

test.runIf(isPosix).each([
  ["ours", "100644"],
  ["theirs", "100755"],
])("-X %s keeps that side's mode", (side, mode) => {
  const repo = new Repository(fork({ f: "0\n" }, { run: "ours\n" }, { run: { executable: "theirs\n" } }));
  expectExit(repo.run("-X", side, "theirs"), 0);
  expect(repo.git("ls-files", "-s", "run").split(" ")[0]).toBe(mode);
});

test("a change that -X ours discards is not called combined", () => {
  expect(expectExit(new Repository(clash()).run("-X", "ours", "theirs"), 0).output).not.toContain("Combined");
});

test.each(["-X ours", "-Xtheirs", "--no-ff --strategy-option='ours'"])(
  "a dry run heeds the branch's options %s",
  (options) => {
    const repo = new Repository(clash(), { config: { "branch.ours.mergeOptions": options } });
    repo.expectUnchanged(0, () => repo.run("--dry-run", "theirs"));
    expectExit(repo.run("theirs"), 0);
  },
);

test("an octopus merge's JSON lists its conflicts", () => {
  const repo = new Repository([
    ...fork({ f: "0\n", g: "0\n" }, { f: "1\n" }, { g: "1\n" }),
    ["third", { g: "2\n" }, "base"],
  ]);
  const { conflicts } = JSON.parse(expectExit(repo.run("--json", "theirs", "third"), 1).stdout);
  expect(conflicts).toMatchObject([{ path: "g", kind: "left-to-git" }]);
});

test.runIf(isPosix).each([3, 4])("GIT_TRACE=%i traces to that descriptor", (descriptor) => {
  const repo = new Repository(motion());
  expectExit(repo.spawn("sh", ["-c", `GIT_TRACE=${descriptor} ${SHELL_COMMAND} theirs ${descriptor}> ../trace`]), 0);
  repo.expectCommitted(MOTION_MERGED);
  expect(repo.read("../trace")).toContain("git merge -s kinetic");
});
