import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { expectExit, Folder, isPosix, Repository, ROOT, SHELL_COMMAND } from "../support/repository.js";
import {
  AHEAD,
  apart,
  clash,
  fork,
  MOTION_MERGED,
  motion,
  motionClash,
  shipping,
  together,
  words,
} from "./histories.js";

test("a branch is merged and committed, with the edit at the code's new place", () => {
  const repo = new Repository(motion());
  expectExit(repo.run("theirs"), 0);
  repo.expectCommitted(MOTION_MERGED);
  expect(repo.git("log", "-1", "--format=%s")).toBe("Merge branch 'theirs' into ours");
  expect(repo.parentCount()).toBe(2);
});

test("a conflict is at the destination alone, with all three stages there", () => {
  const repo = new Repository(motionClash());
  expectExit(repo.run("theirs"), 1);
  expect(repo.status()).toBe("UU shipping.py");
  expect([1, 2, 3].map((stage) => repo.blob(`:${stage}:shipping.py`))).toEqual([20, 30, 25].map(shipping));
  expect(repo.read("shipping.py")).toContain(
    "<<<<<<< HEAD\n    if weight > 30:\n=======\n    if weight > 25:\n>>>>>>> theirs\n",
  );
});

test("--no-commit stages the result", () => {
  const repo = new Repository(motion());
  expectExit(repo.run("--no-commit", "theirs"), 0);
  expect(repo.status()).toBe("M  shipping.py");
  expect(repo.exists(".git/MERGE_HEAD")).toBe(true);
});

test.each([
  [[], 1],
  [["--no-ff"], 2],
])("a branch that is ahead, merged with %j, leaves %i parents", (options, parents) => {
  const repo = new Repository(AHEAD);
  expectExit(repo.run(...options, "theirs"), 0);
  expect(repo.parentCount()).toBe(parents);
  repo.expectCommitted(AHEAD[1][1]);
});

test("a branch whose name looks like a number stays a name", () => {
  const repo = new Repository(motion());
  repo.git("branch", "1.10", "theirs");
  expectExit(repo.run("--verbose", "1.10"), 0);
  repo.expectCommitted(MOTION_MERGED);
});

describe("--dry-run", () => {
  test.each([
    ["a clean merge", motion(), ["theirs"], 0, /^Followed .*\nDry run: this would merge cleanly/],
    ["a conflict", motionClash(), ["theirs"], 1, /CONFLICT shipping.py:3-7.*\nDry run: 1 conflict would remain/],
    ["a fast-forward", AHEAD, ["theirs"], 0, /would fast-forward/],
    ["nothing to do", motion(), ["base"], 0, /Already up to date/],
    ["a refusal to merge", motion(), ["--ff-only", "theirs"], 3, /not possible to fast-forward/],
    ["an unknown branch", motion(), ["nowhere"], 3, /nowhere is not something we can merge/],
  ])("foretells %s", (_, history, args, status, message) => {
    const repo = new Repository(history);
    expect(repo.expectUnchanged(status, () => repo.run("--dry-run", ...args)).output).toMatch(message);
  });

  test("names uncommitted work that is in the way, unless it would be stashed", () => {
    const repo = new Repository(motion());
    repo.write({ "shipping.py": "unsaved\n" });
    expect(repo.expectUnchanged(3, () => repo.run("--dry-run", "theirs")).stderr).toContain("shipping.py");
    repo.expectUnchanged(0, () => repo.run("--dry-run", "--autostash", "theirs"));
  });

  test("reads merge.ff and the branch's own options, as the merge would", () => {
    const repo = new Repository(AHEAD, { config: { "merge.ff": "no" } });
    expect(repo.run("--dry-run", "theirs").stdout).toContain("would merge cleanly");
    repo.git("config", "branch.ours.mergeOptions", "--ff-only");
    expect(repo.run("--dry-run", "theirs").stdout).toContain("would fast-forward");
  });
});

test.each([
  ["--match-threshold=100%", 1],
  ["--match-threshold=03", 0],
  ["--minimum-match-size=500", 1],
])("%s decides whether a move is seen", (flag, status) => {
  const repo = new Repository(
    fork(together(), { ...apart(), "shipping.py": `import os\n\n\n${shipping()}` }, together(25)),
  );
  expectExit(repo.run(flag, "theirs"), status);
});

test.each([
  [[], "name the branch"],
  [["--frobnicate", "theirs"], "--frobnicate"],
  [["--qui"], "--quit, --quiet"],
  [["--dry-run", "theirs", "base"], "octopus"],
  [["-X", "haste", "theirs"], "-X haste"],
  [["--names=guess", "theirs"], "--names"],
  [["--resolve", "--check=make"], "--check"],
  [["--conflict-style=diff3", "theirs"], "--conflict-style"],
  [["-X", "journal=elsewhere", "theirs"], "-X journal"],
  [["-s", "ours", "theirs"], "--strategy ours"],
  [["--match-threshold", "150%", "theirs"], "--match-threshold"],
  [["--minimum-ambiguous-match-size=few", "theirs"], "--minimum-ambiguous-match-size"],
  [["--ambiguous-matches-threshold=0", "theirs"], "--ambiguous-matches-threshold"],
  [["--log-level=loud", "theirs"], "--log-level"],
  [["--abort", "theirs"], "--abort"],
  [["--resolve", "theirs"], "--resolve"],
  [["--output=file", "theirs"], "--output"],
])("%j is a wrong command line, and the message says %j", (args, message) => {
  const repo = new Repository(clash());
  expect(repo.expectUnchanged(2, () => repo.run(...args)).stderr).toContain(message);
});

test("outside a repository it refuses", () => {
  expect(expectExit(new Folder().run("theirs"), 3).stderr).toContain("not a git repository");
});

test("--version is the package's", () => {
  const { version } = JSON.parse(fs.readFileSync(path.join(ROOT, "package.json"), "utf8"));
  expect(expectExit(new Folder().run("--version"), 0).stdout).toBe(`${version}\n`);
});

test("--help fits 80 columns, has examples, and names only options that exist", () => {
  const folder = new Folder();
  const help = expectExit(folder.run("--help"), 0).stdout;
  expect(help).toContain("Examples:");
  expect(help.split("\n").filter((line) => line.length > 80)).toEqual([]);
  const known = folder.run("--completion").stdout.match(/--[a-z-]+/g);
  expect(known).toEqual(expect.arrayContaining(help.match(/--[a-z-]+/g)));
});

test.runIf(isPosix)("completion in bash offers branches and options, and never runs a branch's name", () => {
  const repo = new Repository(clash());
  repo.git("branch", "th$(>ran)");
  const offered = (word) => {
    const script = `eval "$(${SHELL_COMMAND} --completion)"; COMP_WORDS=(kinetic-merge ${word}); COMP_CWORD=1
      _kinetic_merge; printf '%s\\n' "\${COMPREPLY[@]}"`;
    return expectExit(repo.spawn("bash", ["-c", script]), 0)
      .stdout.trimEnd()
      .split("\n");
  };
  expect(offered("th")).toEqual(["th\\$\\(\\>ran\\)", "theirs"]);
  expect(offered("--dry")).toEqual(["--dry-run"]);
  expect(repo.exists("ran")).toBe(false);
});

describe("a mistake gets a pointer", () => {
  test.each([
    [["--dryrun", "theirs"], "did you mean --dry-run?"],
    [["--no-comit", "theirs"], "did you mean --no-commit?"],
    [["--report", "theirs"], "theirs was read as the file for --report"],
    [["--paths", "a", "b", "c", "-o", "-"], "--output needs a file"],
  ])("%j", (args, message) => {
    const repo = new Repository(motion());
    expect(repo.expectUnchanged(2, () => repo.run(...args)).stderr).toContain(message);
  });

  test("to --resolve, when Git has already stopped", () => {
    const repo = new Repository(motion());
    repo.tryGit("merge", "theirs");
    expect(expectExit(repo.run("theirs"), 3).stderr).toContain('"kinetic-merge --resolve" redoes the merge');
  });

  test("to the command that is in progress", () => {
    const repo = new Repository(motion());
    repo.tryGit("rebase", "theirs");
    expect(expectExit(repo.run("--abort"), 3).stderr).toContain('run "git rebase --abort"');
  });

  test("in the JSON document, for an unknown branch", () => {
    const { stdout } = expectExit(new Repository(motion()).run("--json", "thiers"), 3);
    expect(JSON.parse(stdout).error).toBe("thiers is not something we can merge");
  });
});

test("a function that moves into the place of a deleted one stays out of that one's conflict", () => {
  const notify = (text) =>
    `def notify(customer):\n    letter = compose(customer.name, "${text}")\n    outbox.send(letter, retries=3)\n`;
  const file = (...parts) => ({ "orders.py": parts.join("\n\n") });
  const [middle, end] = [words("x = "), words("y = ")];
  const repo = new Repository(
    fork(
      file(shipping(), middle, notify("Hello"), end),
      file(middle, shipping(), end),
      file(shipping(25), middle, notify("Dear"), end),
    ),
  );
  expectExit(repo.run("theirs"), 1);
  expect(repo.blob(":2:orders.py")).toBe(file(middle, shipping(25), end)["orders.py"]);
  expect(repo.blob(":3:orders.py")).toBe(file(middle, shipping(25), notify("Dear"), end)["orders.py"]);
});
