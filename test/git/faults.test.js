// Whatever goes wrong, the merge ends complete or the repository is as it was.
import path from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { mergeLabels } from "../../src/git/load/request.ts";
import { planMerge } from "../../src/git/plan.ts";
import { Git } from "../../src/git/run.ts";
import { DEFAULT_SETTINGS } from "../../src/match/settings.ts";
import { expectExit, isPosix, Repository, SHELL_COMMAND } from "../support/repository.js";
import { MOTION_MERGED, motion, UNSAVED_WORK, words } from "./histories.js";

/** Their side also changes files on both sides, in Git's order of writing, of the one that will fail. */
const wideMotion = (failing, extra) => [
  ...motion({ "a.txt": "old\n", "gone/file.txt": "old\n", "m.bin": "old\n", "z.txt": "old\n", ...extra }),
  [
    "theirs",
    {
      "a.txt": "new\n",
      "b/new.txt": "new\n",
      "gone/file.txt": null,
      gone: "a file\n",
      "m.bin": failing,
      "z.txt": "new\n",
    },
  ],
];

test("with no Git on the PATH, the message names the version needed", () => {
  const repo = new Repository(motion());
  const run = repo.expectUnchanged(3, () => repo.runWith({ env: { PATH: repo.outside } }, "theirs"));
  expect(run.stderr).toMatch(/Git 2\.38 or later/);
});

test("a locked index stops the merge before it starts", () => {
  const repo = new Repository(motion());
  repo.write({ ".git/index.lock": "" });
  expect(repo.expectUnchanged(3, () => repo.run("theirs")).stderr).toContain("index.lock");
});

test("an error inside the engine gives Git's own result, with a warning", async () => {
  const repo = new Repository(motion());
  for (const name of Object.keys(process.env)) if (name.startsWith("GIT_")) vi.stubEnv(name, undefined);
  for (const name of ["HOME", "XDG_CONFIG_HOME", "GIT_CONFIG_NOSYSTEM"]) vi.stubEnv(name, repo.env[name]);
  onTestFinished(() => vi.unstubAllEnvs());
  const [base, remote] = repo.git("rev-parse", "base", "theirs").split("\n");
  const request = { bases: [base], head: "HEAD", remote, isTrueMerge: true, labels: mergeLabels([base], "theirs") };
  const phase = (name) => {
    if (name === "Merging files") throw new Error("out of order");
  };
  const { tree, report } = await planMerge(new Git(repo.top), request, {
    settings: () => DEFAULT_SETTINGS,
    observer: { phase },
  });

  expect(report.warnings).toEqual([
    expect.stringMatching(/internal error \(out of order\).*merged by lines as Git does/),
  ]);
  expect(report.conflicts.map((conflict) => conflict.path)).toEqual(["orders.py"]);
  expectExit(repo.tryGit("merge", "theirs"), 1);
  for (const name of ["orders.py", "shipping.py"]) expect(repo.blob(`${tree}:${name}`)).toBe(repo.read(name));
});

describe.runIf(isPosix)("with a shell", () => {
  test("with too old a Git, the message names both versions", () => {
    const repo = new Repository(motion());
    const real = repo.spawn("sh", ["-c", "command -v git"]).stdout.trim();
    const old = repo.script("../old/git", `[ "$1" = --version ] && echo git version 2.30.2 || exec '${real}' "$@"`);
    const env = { PATH: `${path.dirname(old)}${path.delimiter}${repo.env.PATH}` };
    expect(repo.expectUnchanged(3, () => repo.runWith({ env }, "theirs")).stderr).toMatch(/2\.38 .*2\.30\.2/);
  });

  test.each([
    ["kinetic-merge", 3, (repo) => repo.run("theirs")],
    ["kinetic-merge --autostash", 3, (repo) => repo.run("--autostash", "theirs")],
    ["git cherry-pick", 2, (repo) => repo.tryGit("cherry-pick", "--strategy=kinetic", "theirs")],
  ])("%s is undone when a filter fails half-way, even though it fails on the old file too", (_, status, merge) => {
    const repo = new Repository(wideMotion("new\n", { ".gitattributes": "*.bin filter=broken\n" }));
    for (const [key, value] of Object.entries({ smudge: "false", clean: "cat", required: "true" }))
      repo.git("config", `filter.broken.${key}`, value);
    repo.write(UNSAVED_WORK);
    expect(repo.expectUnchanged(status, () => merge(repo)).stderr).toContain("smudge filter");
  });

  test("a merge is undone when a file does not fit", () => {
    const repo = new Repository(wideMotion("x".repeat(1 << 20)));
    repo.write(UNSAVED_WORK);
    const run = repo.expectUnchanged(3, () => repo.spawn("sh", ["-c", `ulimit -f 64; ${SHELL_COMMAND} theirs`]));
    expect(run.stderr).toContain("git read-tree");
  });

  /** The hook sends a signal to the command alone, and waits for Git to go. */
  function runInterrupted(repo, hook, signal, options = "") {
    repo.hook(hook, `exec > /dev/null 2>&1; kill -s ${signal} "$COMMAND_ID"; while kill -0 $PPID; do sleep 0.05; done`);
    return repo.spawn("sh", ["-c", `export COMMAND_ID=$$; exec ${SHELL_COMMAND} ${options} theirs`]);
  }

  test.each([
    ["pre-merge-commit", "TERM", ""],
    ["commit-msg", "INT", ""],
    ["commit-msg", "HUP", "--autostash"],
  ])("a signal during %s (%s %s) takes the merge back", (hook, signal, options) => {
    const repo = new Repository(wideMotion("new\n"));
    repo.write(UNSAVED_WORK);
    expect(repo.expectUnchanged(3, () => runInterrupted(repo, hook, signal, options)).stderr).toContain("interrupted");
  });

  test("taking a merge back keeps a sparse checkout sparse", () => {
    const repo = new Repository(wideMotion("new\n"));
    repo.git("sparse-checkout", "set", "--no-cone", "/orders.py", "/a.txt");
    repo.expectUnchanged(3, () => runInterrupted(repo, "commit-msg", "TERM"));
  });

  test("a signal after the commit leaves the merge complete, and the stashed work back", () => {
    const repo = new Repository(motion());
    repo.write(UNSAVED_WORK);
    expectExit(runInterrupted(repo, "post-merge", "TERM", "--autostash"), 0);
    expect(repo.files()).toEqual({ ...MOTION_MERGED, ...UNSAVED_WORK });
    expect(repo.blob("HEAD:idle.txt")).toBe(words("idle"));
    expect(repo.snapshot().state).toEqual([]);
    expect(repo.git("stash", "list")).toBe("");
  });
});
