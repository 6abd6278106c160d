import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { expectExit, isPosix, Repository } from "../support/repository.js";
import { fork, MOTION_MERGED, motion, shipping } from "./histories.js";

const steps = (...added) => ({
  "s.py": `def go():\n${["a", ...added, "z"].map((name) => `    ${name}()\n`).join("")}`,
});

test("a blank check vouches for nothing", () => {
  const repo = new Repository(fork(steps(), steps("o"), steps("t")), { config: { "kinetic.check": " " } });
  const head = repo.git("rev-parse", "HEAD");
  expect(repo.expectUnchanged(2, () => repo.run("--accept", "--check", " ", "theirs")).stderr).toContain("blank");
  expectExit(repo.run("--accept", "theirs"), 1);
  expect(repo.git("rev-parse", "HEAD")).toBe(head);
});

test("a report replaces an earlier report, and no other file of the working tree", () => {
  const repo = new Repository(motion());
  repo.write({ "idle.txt": "edited\n", "draft.txt": "untracked\n" });
  for (const name of ["idle.txt", "draft.txt"])
    expect(repo.expectUnchanged(3, () => repo.run("--report", name, "theirs")).stderr).toContain("would overwrite");
  expectExit(repo.run("--dry-run", "--report", "m.html", "theirs"), 0);
  expectExit(repo.run("--report", "m.html", "theirs"), 0);
});

test.runIf(isPosix)("edits that are saved during an interrupted check are stashed", () => {
  const repo = new Repository(motion());
  const run = repo.run("--check", "echo '# typed' >> shipping.py; kill -INT $PPID; sleep 1", "theirs");
  expect(expectExit(run, 3).stderr).toContain("shipping.py were stashed");
  expect(repo.status()).toBe("");
  expect(repo.git("stash", "show", "-p")).toContain("+# typed");
});

test.runIf(isPosix)("a lock that is taken during the check leaves a merge in progress", () => {
  const repo = new Repository(motion());
  expect(expectExit(repo.run("--check", "touch .git/index.lock", "theirs"), 1).stderr).toContain("locked the index");
  fs.rmSync(repo.path(".git/index.lock"));
  repo.git("commit", "--no-edit");
  repo.expectCommitted(MOTION_MERGED);
  expect(repo.parentCount()).toBe(2);
});

describe("an edit under assume-unchanged survives a refusal", () => {
  const edited = { "shipping.py": `${shipping()}# mine\n` };
  function marked() {
    const repo = new Repository(motion());
    repo.git("update-index", "--assume-unchanged", "shipping.py");
    repo.write(edited);
    return repo;
  }

  test("in its place", () => {
    const repo = marked();
    repo.expectUnchanged(3, () => repo.run("theirs"));
  });

  test("as a copy, under plain Git", () => {
    const repo = marked();
    const [, folder] = /your edits are in (.*)/.exec(repo.tryGit("merge", "-s", "kinetic", "theirs").stderr);
    expect(repo.read(path.join(folder, "shipping.py"))).toBe(edited["shipping.py"]);
  });
});
