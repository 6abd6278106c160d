import fs from "node:fs";
import path from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { PROGRAM, readSample, SAMPLE_NAMES } from "../scripts/samples.js";
import {
  git,
  KINETIC_MERGE,
  newFolder,
  ROOT,
  readFiles,
  remove,
  repoWithSides,
  run,
  unmergedPaths,
} from "../scripts/scratch-repo.js";

const samples = SAMPLE_NAMES.map(readSample);

function temporary(folder) {
  onTestFinished(() => remove(folder));
  return folder;
}

const pathsWithMarkers = (files) => [...files.keys()].filter((name) => /^<{7} /m.test(files.get(name)));

describe.each(samples)("the sample $name", (sample) => {
  test("conflicts under git merge, or crashes after it", () => {
    const repo = temporary(repoWithSides(sample));
    const { status } = run(repo, ["git", "merge", "theirs"]);
    if (status === 0) expect(run(repo, [process.execPath, PROGRAM]).stderr).toContain("ReferenceError");
    else expect(unmergedPaths(repo)).not.toEqual([]);
  });

  test("gives the expected result under kinetic-merge", () => {
    const repo = temporary(repoWithSides(sample));
    const { status } = run(repo, [...KINETIC_MERGE, "--accept", "--check", "exit 0", "theirs"]);
    const conflicted = pathsWithMarkers(sample.expected);
    expect(readFiles(repo)).toEqual(sample.expected);
    expect(unmergedPaths(repo)).toEqual(conflicted);
    expect(status).toBe(conflicted.length > 0 ? 1 : 0);
    const mergedCommit = conflicted.length > 0 ? "MERGE_HEAD" : "HEAD^2";
    expect(git(repo, ["rev-parse", mergedCommit])).toBe(git(repo, ["rev-parse", "theirs"]));
  });

  test("is described in one line", () => {
    expect(sample.description).toMatch(/^.+$/);
  });
});

describe("the demo", () => {
  const demo = (args, env) => run(ROOT, [process.execPath, path.join(ROOT, "scripts", "demo.js"), ...args], { env });

  test("shows Git's conflict, then the merge, then the edits at their new place", () => {
    const { status, stdout } = demo([]);
    const [, byGit, byKineticMerge, result] = stdout.split(/^(?:\$ |Where the edits went)/m);
    expect(byGit).toMatch(/^git merge theirs\n.*CONFLICT/s);
    expect(byKineticMerge).toMatch(/^kinetic-merge theirs\n.*checkout\.ts.* -> shipping\.ts/s);
    expect(byKineticMerge).not.toContain("CONFLICT");
    expect(result).toMatch(/shipping\.ts\n.*\n +\+.*item\.grams \* item\.quantity/);
    expect(stdout).not.toContain("\x1b");
    expect(status).toBe(0);
  });

  test("shows a real conflict at the code's new place", () => {
    const { status, stdout } = demo(["real-conflict"]);
    expect(stdout).toMatch(/what is left to decide\n +retrying\.rb\n +\+<{7} HEAD/);
    expect(status).toBe(0);
  });

  test("shows a suggestion, and then accepts it", () => {
    const [, , offered, accepted, program] = demo(["two-new-steps"]).stdout.split(/^\$ /m);
    expect(offered).toContain("Suggested main.mjs:4-8: keep both, ours first");
    expect(accepted).toContain("Accepted main.mjs:4-5");
    expect(program).toContain("Hello!");
  });

  test("runs a program after each clean merge", () => {
    const [, , afterGit, , afterOurs] = demo(["renamed-function"]).stdout.split(/^\$ /m);
    expect(afterGit).toContain("ReferenceError: format is not defined");
    expect(afterOurs).toContain("Total $7.75");
  });

  test("ignores the user's Git settings, and leaves nothing behind", () => {
    const home = temporary(newFolder("home"));
    fs.writeFileSync(path.join(home, ".gitconfig"), "[merge]\nff = only\n[user]\nuseConfigOnly = true\n");
    const { status, stdout } = demo(["file-join"], {
      HOME: home,
      TMPDIR: home,
      GIT_CONFIG_GLOBAL: undefined,
      GIT_DIR: home,
    });
    expect(stdout).toMatch(/Where the edits went\n +clock\.go/);
    expect(status).toBe(0);
    expect(fs.readdirSync(home)).toEqual([".gitconfig"]);
  });

  test("lists the samples when it does not know a name", () => {
    const { status, stderr } = demo(["unheard-of"]);
    expect(stderr).toContain('no sample named "unheard-of"');
    for (const { name, description } of samples) {
      expect(stderr).toContain(name);
      expect(stderr).toContain(description);
    }
    expect(status).toBe(2);
  });
});
