import fs from "node:fs";
import { expect, test } from "vitest";
import { expectExit, Repository } from "../support/repository.js";
import { MOTION_MERGED, motion, motionClash, together } from "./histories.js";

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

test("an unknown -X option is refused by name", () => {
  const repo = new Repository(motion());
  expect(
    repo.expectUnchanged(2, () => repo.tryGit("merge", "-s", "kinetic", "-X", "haste", "theirs")).stderr,
  ).toContain("-X haste");
});

test.each(["pick", "reword", "edit", "fixup", "squash"])("a rebase tries a refused %s again on --continue", (step) => {
  const play = (...strategy) => {
    const repo = new Repository([
      ["base", together()],
      ["ours", { "ours.txt": "ours\n" }, "base"],
      ["first", { "first.txt": "first\n" }, "base"],
      ["theirs", { "extra.txt": "theirs\n" }, "first"],
    ]);
    repo.git("checkout", "-q", "theirs");
    // With a strategy, a file in the way stops the step once.
    const obstacle = strategy.length > 0 ? "-e '2i exec echo mine > extra.txt'" : "";
    const env = { GIT_SEQUENCE_EDITOR: `sed -i ${obstacle} -e '2s/^pick/${step}/'` };
    const { stderr } = repo.spawn("git", ["rebase", "-i", ...strategy, "ours"], { env });
    if (strategy.length > 0) {
      expect(stderr).toContain('run "git rebase --continue"');
      fs.rmSync(repo.path("extra.txt"));
      repo.git("rebase", "--continue");
    }
    if (step === "edit") repo.git("rebase", "--continue");
    return repo.git("log", "--format=%B %T");
  };
  expect(play("-s", "kinetic")).toBe(play());
});

test("a refused merge step of rebase --rebase-merges keeps its side branch", () => {
  const repo = new Repository([
    ["base", together()],
    ["ours", { "ours.txt": "ours\n" }, "base"],
    ["side", { "side.txt": "side\n" }, "base"],
    ["topic", { "topic.txt": "topic\n" }, "base"],
    ["theirs", { "side.txt": "side\n" }, "topic", "side"],
  ]);
  const env = { GIT_SEQUENCE_EDITOR: "sed -i '/^merge /i exec echo mine > side.txt'" };
  expectExit(repo.spawn("git", ["rebase", "-i", "-r", "-s", "kinetic", "ours", "theirs"], { env }), 1);
  fs.rmSync(repo.path("side.txt"));
  repo.git("rebase", "--continue");
  repo.expectCommitted({ "side.txt": "side\n", "ours.txt": "ours\n" });
  expect(repo.parentCount()).toBe(2);
});

test("a wrong -X option in a rebase says to abort", () => {
  const { stderr } = new Repository(motion()).tryGit("rebase", "-s", "kinetic", "-X", "haste", "ours", "theirs");
  expect(stderr).toMatch(/no option -X haste.*Run "git rebase --abort"/s);
});
