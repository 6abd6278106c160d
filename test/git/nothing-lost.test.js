import { expect, test } from "vitest";
import { expectExit, Repository } from "../support/repository.js";
import { fork, motion } from "./histories.js";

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
