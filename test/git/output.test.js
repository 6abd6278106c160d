import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { expectExit, isPosix, Repository, SHELL_COMMAND } from "../support/repository.js";
import { apart, clash, fork, motion, motionClash, shipping, together, words } from "./histories.js";

const FOLLOWED = "Followed orders.py:6-12 -> shipping.py:1-7 (moved by HEAD; carried 1 edit)";
const ESCAPE = "\x1b";

describe("the summary", () => {
  test("has one line for a move, and stderr stays empty", () => {
    const { stdout, stderr } = new Repository(motion()).run("theirs");
    expect(stdout.split("\n").slice(0, 2)).toEqual([FOLLOWED, "Merge made by the 'kinetic' strategy."]);
    expect(stderr).toBe("");
  });

  test("gives a conflict's place and reason, then what to do", () => {
    const { stdout } = new Repository(motionClash()).run("theirs");
    expect(stdout).toMatch(/^CONFLICT shipping.py:3-7: .*both sides changed[\s\S]*"git merge --continue"/m);
  });

  test("lists what was settled more finely than Git would", () => {
    const side = (changes) => ({ "a.txt": words("word", changes) });
    const repo = new Repository(fork(side(), side({ 2: "word2 = left" }), side({ 3: "word3 = right" })));
    expect(expectExit(repo.run("theirs"), 0).stdout).toContain("Combined a.txt:2-3");
  });

  test("names only the lines where the two sides met", () => {
    const lines = Array.from({ length: 40 }, (_, at) => `step${at}(first, second);\n`);
    const renamed = lines.map((line) => line.replace("first", "primary"));
    const sides = [lines, renamed, lines.with(19, "step19(first, last);\n")].map((own) => ({ "a.txt": own.join("") }));
    const { stdout } = expectExit(new Repository(fork(...sides)).run("theirs"), 0);
    expect(stdout.match(/^Combined \S+/gm)).toEqual(["Combined a.txt:20-21"]);
  });

  test("gives a replayed commit's subject once", () => {
    const repo = new Repository(fork(together(), together(25), apart()));
    const lines = repo.git("cherry-pick", "--strategy=kinetic", "theirs").split("\n");
    expect(lines[0]).toMatch(/^Applying \w+ \(theirs\)$/);
    expect(lines[1]).toMatch(/^Followed .*\(moved by \w+; carried 1 edit\)$/);
  });

  test("folds a long list, shows all with --verbose, and none with --quiet", () => {
    const repo = new Repository(clash(Array.from({ length: 20 }, (_, at) => `${at}.txt`)));
    const printed = (...options) => {
      const { stdout } = expectExit(repo.run(...options, "theirs"), 1);
      repo.git("merge", "--abort");
      return stdout;
    };
    expect(printed()).toMatch(/^(?:CONFLICT .*\n){12}\.\.\. and 8 more conflicts \(--verbose lists all\)/);
    expect(printed("--verbose").match(/^CONFLICT/gm)).toHaveLength(20);
    expect(printed("--quiet")).not.toMatch(/CONFLICT|Edit the files/);
  });

  test.runIf(isPosix)("quotes control characters in paths and branch names as Git does", () => {
    const moved = { "orders.py": apart()["orders.py"], [`a${ESCAPE}[2J\n.py`]: shipping() };
    const repo = new Repository(fork(together(), together(25), moved));
    repo.git("branch", "red\u009b31m", "theirs");
    const { stdout } = expectExit(repo.run("--dry-run", "red\u009b31m"), 0);
    expect(stdout).toContain('-> "a\\033[2J\\n.py":1-7 (moved by "red\\302\\23331m";');
  });
});

const hasScript = spawnSync("script", ["--version"], { encoding: "utf8" }).stdout?.includes("util-linux");

describe.runIf(hasScript)("on a terminal", () => {
  const onTerminal = (repo, args, env) =>
    expectExit(
      repo.spawn("script", ["-qec", `${SHELL_COMMAND} ${args}`, "/dev/null"], { env: { TERM: "xterm", ...env } }),
      0,
    ).stdout;

  test("there is colour, unless NO_COLOR is set", () => {
    const repo = new Repository(motion());
    expect(onTerminal(repo, "--dry-run theirs", { NO_COLOR: "1" })).toContain(FOLLOWED);
    expect(onTerminal(repo, "--no-edit theirs", { CI: "true" })).toContain(`${ESCAPE}[32mFollowed${ESCAPE}[39m`);
  });

  test("a slow merge shows progress and clears it, but not into a pipe or with --quiet", () => {
    const repo = new Repository(clash(["a.txt"], { ".gitattributes": "a.txt merge=slow\n" }), {
      config: { "merge.slow.driver": "sleep 2" },
    });
    const shown = onTerminal(repo, "--dry-run theirs");
    expect(shown).toMatch(/\rMerging by lines\.\.\. \d+\.\ds/);
    expect(shown).toContain(`\r${ESCAPE}[KDry run`);
    expect(onTerminal(repo, "--dry-run --quiet theirs")).toBe("");
    expect(repo.run("--dry-run", "theirs").stderr).toBe("");
  });
});

test("the report shows the code of a conflict that is left to Git", () => {
  const repo = new Repository(clash(["yarn.lock"]));
  expectExit(repo.run("--report", "../report.html", "theirs"), 1);
  expect(repo.read("../report.html")).toMatch(/<table>.*word0x1.*left.*right/s);
});

describe("--json", () => {
  test.each([[[]], [["--dry-run"]]])("with %j prints one document and nothing else", (options) => {
    const { stdout } = expectExit(new Repository(motion()).run("--json", ...options, "theirs"), 0);
    expect(JSON.parse(stdout)).toEqual({
      version: 1,
      outcome: "merged",
      moves: [
        {
          side: "ours",
          from: { path: "orders.py", startLine: 6, endLine: 12 },
          to: { path: "shipping.py", startLine: 1, endLine: 7 },
          carried: { edits: 1, deletions: 0, insertions: 0 },
        },
      ],
      conflicts: [],
      repairs: [],
      suggestions: [],
      settled: [],
      warnings: [],
    });
  });

  test("places a conflict by the lines of its markers", () => {
    const { stdout } = expectExit(new Repository(motionClash()).run("--json", "theirs"), 1);
    expect(JSON.parse(stdout)).toMatchObject({
      outcome: "conflicts",
      conflicts: [{ path: "shipping.py", startLine: 3, endLine: 7, reason: expect.stringContaining("both sides") }],
    });
  });

  test.each([[[]], [["--dry-run"]]])("with %j reports a failure", (options) => {
    const { stdout } = expectExit(new Repository(motion()).run("--json", ...options, "nowhere"), 3);
    expect(JSON.parse(stdout)).toMatchObject({ outcome: "failed", moves: [], error: expect.any(String) });
  });
});

describe("--report", () => {
  test("writes a page with the moved code, relative to the current folder", () => {
    const repo = new Repository(motion({ "sub/file.txt": "text\n" }));
    expectExit(repo.runWith({ cwd: "sub" }, "--report", "merge.html", "theirs"), 0);
    expect(repo.read("sub/merge.html")).toMatch(/^<!doctype html>[\s\S]*shipping_cost/i);
  });

  test("to a place that cannot be written stops the merge before it starts", () => {
    const repo = new Repository(motion());
    const { stderr } = repo.expectUnchanged(3, () => repo.run("--report", "missing/merge.html", "theirs"));
    expect(stderr).toContain("cannot write the report to missing/merge.html");
  });
});

describe("--log-level debug", () => {
  test("logs each match and migration on stderr, as JSON lines", () => {
    const { stderr } = expectExit(new Repository(motion()).run("--log-level=debug", "theirs"), 0);
    const records = stderr
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line));
    expect(records).toContainEqual(expect.objectContaining({ msg: "match" }));
    expect(records).toContainEqual(expect.objectContaining({ msg: "migration", to: "shipping.py:1-7" }));
  });

  test("adds the stack trace to an error", () => {
    const { stderr } = expectExit(new Repository(motion()).run("--log-level=debug", "--resolve"), 3);
    expect(JSON.parse(stderr.split("\n")[0]).err.stack).toMatch(/\n\s+at /);
  });
});

test("an unknown branch's control characters are quoted", () => {
  const { stderr } = expectExit(new Repository(motion()).run("red\x1b[31m"), 3);
  expect(stderr).toBe('error: "red\\033[31m" is not something we can merge\n');
});
