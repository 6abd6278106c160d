// Whatever goes wrong around a merge, the user's work survives.
import { expect, test } from "vitest";
import { expectExit, Repository } from "../support/repository.js";
import { fork } from "./histories.js";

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
