import fs from "node:fs";
import { expect, test } from "vitest";
import { expectExit, Repository } from "../support/repository.js";
import { apart, MOTION_MERGED, motion, motionClash, together } from "./histories.js";

test.each([
  ["merge -s kinetic theirs", 2],
  ["pull --no-rebase -s kinetic . theirs", 2],
  ["pull --rebase -s kinetic . theirs", 1],
  ["rebase -s kinetic theirs", 1],
  ["rebase -s kinetic ours theirs", 1],
  ["cherry-pick --strategy=kinetic theirs", 1],
])("git %s follows the move", (command, parents) => {
  const repo = new Repository(motion());
  expect(repo.git(...command.split(" "))).toContain("Followed orders.py");
  repo.expectCommitted(MOTION_MERGED);
  expect(repo.parentCount()).toBe(parents);
});

test("a rebase stops on a conflict at the destination, labelled as Git labels it", () => {
  const repo = new Repository(motionClash());
  expectExit(repo.tryGit("rebase", "-s", "kinetic", "ours", "theirs"), 1);
  expect(repo.status()).toBe("UU shipping.py");
  expect(repo.read("shipping.py")).toMatch(/^>{7} [0-9a-f]{7} \(theirs\)$/m);
});

test("a kinetic.* key tunes the merge, and an -X option wins over it", () => {
  const repo = new Repository(motion(), { config: { "kinetic.minimumMatchSize": "500" } });
  expectExit(repo.tryGit("merge", "-s", "kinetic", "theirs"), 1);
  repo.git("merge", "--abort");
  repo.git("merge", "-s", "kinetic", "-X", "minimum-match-size=8", "theirs");
  repo.expectCommitted(MOTION_MERGED);
});

test("a wrong kinetic.* value is refused by name", () => {
  const repo = new Repository(motion(), { config: { "kinetic.match-threshold": "lots" } });
  expect(repo.expectUnchanged(3, () => repo.run("theirs")).stderr).toContain("kinetic.match-threshold must be");
});

test.each([
  [["-X", "ours", "theirs"], "-X ours"],
  [["theirs", "third"], "octopus"],
])("git merge -s kinetic %j is refused by name", (args, message) => {
  const repo = new Repository([...motion(), ["third", { "third.txt": "third\n" }, "base"]]);
  expect(repo.expectUnchanged(2, () => repo.tryGit("merge", "-s", "kinetic", ...args)).stderr).toContain(message);
});

test("a refusal in a rebase says how to keep the commit, and that advice works", () => {
  const repo = new Repository([
    ["base", together()],
    ["ours", apart(), "base"],
    ["first", { "first.txt": "first\n" }, "base"],
    ["theirs", { ...together(25), "extra.txt": "theirs\n" }, "first"],
  ]);
  repo.git("checkout", "-q", "theirs");
  const { stderr } = repo.tryGit("rebase", "-s", "kinetic", "-x", "test -e extra.txt || echo mine > extra.txt", "ours");
  fs.rmSync(repo.path("extra.txt"));
  const [, advice] = /would drop it.*?"git (.*?)"/s.exec(stderr);
  repo.git(...advice.split(" "));
  repo.git("rebase", "--continue");
  expect(repo.blob("HEAD:shipping.py")).toBe(MOTION_MERGED["shipping.py"]);
  expect(repo.git("log", "--format=%s")).toBe("theirs\nfirst\nours\nbase");
});

test("a wrong -X option in a rebase says to abort", () => {
  const { stderr } = new Repository(motion()).tryGit("rebase", "-s", "kinetic", "-X", "patience", "ours", "theirs");
  expect(stderr).toMatch(/no option -X patience.*Run "git rebase --abort"/s);
});
