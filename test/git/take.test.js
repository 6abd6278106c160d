// --status and --take.
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { expectExit } from "../support/repository.js";
import { byGit, job, jobs, OURS, statusOf, stopped, THEIRS } from "./stops.js";

const STOPS = {
  "our merge": (repo) => repo.run("theirs"),
  "Git's merge": byGit,
  "Git's merge in the diff3 style": (repo) => repo.tryGit("-c", "merge.conflictStyle=diff3", "merge", "theirs"),
  "our cherry-pick": (repo) => repo.tryGit("cherry-pick", "--strategy=kinetic", "theirs"),
  "a stash pop": (repo) => {
    repo.git("checkout", "-q", "base");
    repo.git("checkout", "theirs", "--", ".");
    repo.git("stash", "-q");
    repo.git("checkout", "-q", "ours");
    return repo.tryGit("stash", "pop");
  },
};

test.each(Object.keys(STOPS))("after %s, conflicts are listed and taken one by one", (name) => {
  const repo = stopped(jobs(), STOPS[name]);
  repo.write({ "job.py": `# Mine.\n${repo.read("job.py")}` });
  const [value, steps] = statusOf(repo).conflicts;
  expect(value).toMatchObject({
    startLine: 3,
    kind: "same-text",
    base: "    return 10\n",
    theirs: "    return 11\n",
    suggestion: null,
  });
  expect(steps).toMatchObject({
    kind: "same-spot",
    base: "",
    suggestion: { text: "    job.crop()\n    job.blur()\n" },
  });

  expectExit(repo.run("--take", "suggestion", `job.py:${steps.startLine}`), 0);
  expect(repo.status()).toBe("UU job.py");
  expectExit(repo.run("--take", "ours", "job.py"), 0);
  expect(repo.blob(":job.py")).toBe(`# Mine.\n${job({ limit: 12, steps: ["crop", "blur"], fee: 33 })}`);
  expectExit(repo.run("--status"), 0);
  expectExit(repo.run("--verify"), 0);
});

test("after our stop, --status merges nothing and prints each suggestion's text", () => {
  const run = expectExit(stopped(jobs()).run("--status", "--log-level", "trace"), 1);
  expect(run.stdout).toContain("  |     job.blur()\n");
  expect(run.stderr).not.toMatch(/merge-tree|diff-tree/);
});

test("in a rebase it says which branch is ours", () => {
  const repo = stopped(jobs(), (own) => own.tryGit("rebase", "theirs"));
  expect(repo.run("--status").stdout).toMatch(/^In this rebase "ours" is theirs, and "theirs" is your commit \w{7}\./);
});

const NOTES = ".git/objects/tmp_kinetic_stop";

test("git gc removes the notes on a stop, and git fsck passes over them", () => {
  const repo = stopped(jobs());
  repo.git("merge", "--abort");
  expect(repo.spawn("git", ["fsck", "--no-dangling"]).output).toBe("");
  expect(repo.exists(NOTES)).toBe(true);
  repo.git("gc", "--quiet", "--prune=now");
  expect(repo.exists(NOTES)).toBe(false);
});

test("notes on another stop, or damaged ones, are passed over", () => {
  const repo = stopped(jobs());
  repo.write({ [NOTES]: repo.read(NOTES).replaceAll("the same text", "STALE") });
  expect(repo.run("--status").stdout).toContain("STALE");
  repo.git("merge", "--abort");
  repo.git("commit", "--allow-empty", "-m", "Later");
  byGit(repo);
  expect(repo.run("--status").stdout).not.toContain("STALE");
  repo.write({ [NOTES]: "{" });
  expect(statusOf(repo).conflicts).toHaveLength(2);
});

describe("a file keeps its form", () => {
  const settled = job({ limit: 11, steps: ["crop", "blur"], fee: 33 });
  const settle = (repo) => {
    expectExit(repo.run("--take", "suggestion", `job.py:${statusOf(repo).conflicts[1].startLine}`), 0);
    expectExit(repo.run("--take", "theirs", "job.py"), 0);
  };

  test("with CRLF from core.autocrlf", () => {
    const repo = stopped(jobs(), undefined, { config: { "core.autocrlf": "true" } });
    settle(repo);
    expect([repo.read("job.py"), repo.blob(":job.py")]).toEqual([settled.replaceAll("\n", "\r\n"), settled]);
  });

  test.each([
    ["UTF-16", (text) => Buffer.from(`\ufeff# é\n${text}`, "utf16le")],
    ["Latin-1", (text) => Buffer.from(`# café\n${text}`, "latin1")],
  ])("in %s", (_, encode) => {
    const repo = stopped(jobs(), (own) => {
      for (const [branch, version] of [
        ["base", {}],
        ["theirs", THEIRS],
        ["ours", OURS],
      ]) {
        own.git("checkout", "-q", "-B", branch, "base");
        fs.writeFileSync(own.path("job.py"), encode(job(version)));
        own.git("commit", "-qam", branch);
      }
      return own.run("theirs");
    });
    settle(repo);
    expect(fs.readFileSync(repo.path("job.py"))).toEqual(encode(settled));
  });

  test("with no final newline, its mode, and longer markers", () => {
    const version = (text) => ({
      run: { executable: `a\n${text}` },
      ".gitattributes": "run conflict-marker-size=11\n",
    });
    const repo = stopped(["1", "2", "3"].map(version), byGit);
    expectExit(repo.run("--take", "theirs", "run"), 0);
    expect(repo.files().run).toEqual({ executable: "a\n3" });
  });

  test("with a line like the divider in a half", () => {
    const repo = stopped(
      [{ "a.rst": "old\n" }, { "a.rst": "Options\n=======\nmine\n" }, { "a.rst": "yours\n" }],
      byGit,
    );
    expect(statusOf(repo).conflicts[0]).toMatchObject({ ours: "Options\n=======\nmine\n", theirs: "yours\n" });
  });
});

describe("conflicts with no markers", () => {
  const versions = [
    { "old.txt": "a\n", "logo.png": "\0a" },
    { "old.txt": null, "logo.png": "\0b" },
    { "old.txt": "b\n", "logo.png": "\0c" },
  ];

  test.each([
    ["our", undefined],
    ["Git's", byGit],
  ])("are listed and taken after %s stop", (_, by) => {
    const repo = stopped(versions, by);
    expect(statusOf(repo).conflicts).toMatchObject([
      { path: "logo.png", kind: "binary-file", startLine: 0, ours: null },
      {
        path: "old.txt",
        kind: "deleted-file",
        ours: null,
        theirs: "b\n",
        reason: expect.stringMatching(/^ours deleted/),
      },
    ]);
    expectExit(repo.run("--take", "theirs", "logo.png"), 0);
    expectExit(repo.run("--take", "ours", "old.txt"), 0);
    expect([repo.files(), repo.status()]).toEqual([{ "logo.png": "\0c" }, "M  logo.png"]);
  });

  test("a resolution by hand is never overwritten", () => {
    const repo = stopped(jobs());
    repo.write({ "job.py": job({ limit: 99 }) });
    expect(statusOf(repo).conflicts).toMatchObject([{ kind: "not-staged" }]);
    expect(repo.expectUnchanged(3, () => repo.run("--take", "ours", "job.py")).stderr).toContain("has been edited");
  });
});

test("one bad target refuses them all", () => {
  const repo = stopped(jobs());
  const refusal = (...args) => repo.expectUnchanged(3, () => repo.run("--take", ...args)).stderr;
  expect(refusal("ours", "job.py:2", "job.py:1")).toContain("has no conflict at line 1");
  expect(refusal("ours", "job.py", "other.py")).toContain("other.py has no conflict");
  expect(refusal("suggestion", "job.py")).toContain("job.py:2 has no suggestion");
  expectExit(repo.run("--take", "neither", "job.py"), 2);
});

test("paths are relative to the user's folder", () => {
  const repo = stopped(["1\n", "2\n", "3\n"].map((text) => ({ "deep/a:1": text })));
  expectExit(repo.runWith({ cwd: "deep" }, "--take", "both", "a:1"), 0);
  expect(repo.blob(":deep/a:1")).toBe("2\n3\n");
});
