import fs from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { measureForecast } from "../bench/forecast.js";
import { readSample } from "../scripts/samples.js";
import { git, newFolder, ROOT, readFiles, remove, repoWithSides, run } from "../scripts/scratch-repo.js";

const bench = (script, ...args) => run(ROOT, [process.execPath, path.join(ROOT, "bench", script), ...args]);
const replay = (...args) => bench("replay.js", ...args);
const lastLine = ({ stdout }) => stdout.trimEnd().split("\n").at(-1);
const totals = (...args) => JSON.parse(lastLine(replay("--json", ...args)));
const hasWiggle = run(ROOT, ["wiggle", "--version"]).status !== null;

let clones;
beforeAll(() => {
  clones = newFolder("clones");
});
afterAll(() => remove(clones));

/** A repository whose last commit is a merge that its authors settled as `expected`. */
function mergedRepo(name, versions) {
  const repo = path.join(clones, `example+${name}`);
  fs.renameSync(repoWithSides(versions), repo);
  git(repo, ["merge", "--strategy=ours", "--no-commit", "theirs"]);
  for (const [file, text] of versions.expected) fs.writeFileSync(path.join(repo, file), text);
  git(repo, ["commit", "--all", "--message=Merge"]);
  return repo;
}

const oneFile = (texts) =>
  Object.fromEntries(Object.entries(texts).map(([version, text]) => [version, new Map([["draw.js", text]])]));

const ONE_LINE = {
  base: "draw(circle, red, thin, once);\n",
  ours: "draw(square, red, thin, once);\n",
  theirs: "draw(circle, red, thin, twice);\n",
};

describe("replaying a local repository", () => {
  let split;
  beforeAll(() => {
    split = mergedRepo("split", readSample("file-split"));
  });

  test("scores kinetic-merge against what the authors committed, and changes nothing", () => {
    fs.writeFileSync(path.join(split, "order.ts"), "// Work in progress\n");
    const snapshot = () => [readFiles(split), readFiles(path.join(split, ".git"))];
    const before = snapshot();
    expect(lastLine(replay("--repo", split))).toMatch(
      /^cases 1, agrees 1, files 1, files-agree 1, files-differ 0, lost-a-line 0, lines-in-conflict 0, median-s [\d.]+, p95-s [\d.]+, max-s [\d.]+$/,
    );
    expect(snapshot()).toEqual(before);
  });

  test("scores Git", () => {
    expect(totals("--repo", split, "--tool", "git")).toMatchObject({ cases: 1, conflict: 1, "files-agree": 0 });
  });

  test.skipIf(!hasWiggle)("scores wiggle, which merges words but follows no move", () => {
    const words = mergedRepo("words", oneFile({ ...ONE_LINE, expected: "draw(square, red, thin, twice);\n" }));
    expect(totals("--repo", words, "--tool", "wiggle")).toMatchObject({ cases: 1, agrees: 1 });
    expect(totals("--repo", split, "--tool", "wiggle")).toMatchObject({ cases: 1, conflict: 1 });
  });

  test("names a file that the authors settled otherwise", () => {
    const { stdout } = replay("--repo", mergedRepo("overruled", oneFile({ ...ONE_LINE, expected: ONE_LINE.ours })));
    expect(stdout).toMatch(/differs:draw\.js.*\ncases 1, differs 1, files 1, files-agree 0, files-differ 1/);
  });

  test("holds a merge that Git finishes to Git's result", () => {
    const text = (first, last) => `${first}\nb\nc\nd\n${last}\n`;
    const texts = { base: text("a", "e"), ours: text("A", "e"), theirs: text("a", "E"), expected: text("A", "E") };
    expect(totals("--repo", mergedRepo("clean", oneFile(texts)))).toMatchObject({ cases: 1, exact: 1 });
  });
});

describe("replaying a list", () => {
  test("writes a listed change at the code's old place, and expects it at the new one", () => {
    const repo = mergedRepo("listed", readSample("file-split"));
    const commit = git(repo, ["rev-parse", "HEAD^1"]).trim();
    const list = path.join(clones, "list.jsonl");
    fs.writeFileSync(
      list,
      `${JSON.stringify({ suite: "refactorings", repo: "example/listed", commit, rename: ["rate"] })}\n`,
    );
    expect(totals("--repos", clones, list)).toMatchObject({ cases: 1, exact: 1 });
    expect(totals("--repos", clones, list, "--tool", "git")).toMatchObject({ cases: 1, conflict: 1 });
  });

  test("says how to fetch the commits that a clone lacks", () => {
    fs.renameSync(repoWithSides(oneFile(ONE_LINE)), path.join(clones, "sinatra+sinatra"));
    const { status, stderr } = replay("--repos", clones, "--only", "sinatra", "combined");
    expect(stderr).toContain("fetch https://github.com/sinatra/sinatra.git");
    expect(status).toBe(2);
  });

  test("says how to make a missing clone", () => {
    const { status, stderr } = replay("--repos", clones, "--only", "flask", "combined");
    expect(stderr).toContain(
      `git clone --mirror https://github.com/pallets/flask.git "${path.join(clones, "pallets+flask")}"`,
    );
    expect(status).toBe(2);
  });
});

test("the speed benchmark checks the result, and sets Git's figures beside it", () => {
  const { stdout } = bench("speed.js", "--runs", "1", "500-lines");
  expect(stdout).toMatch(/^500-lines: .*\n +kinetic-merge +exact, .*\n +git +conflict, /m);
  expect(stdout).toMatch(/exact, [\d.]+ s, [1-9]\d* MiB|Memory is not measured/);
});

test("the forecast's benchmark finds just the pairs that it planted", () => {
  expect(measureForecast(undefined, { files: 60, branches: 14 })).toMatchObject({ isExact: true, pairs: 91 });
});

test.each(["speed.js", "replay.js"])("%s has help", (script) => {
  expect(bench(script, "--help")).toMatchObject({ status: 0, stdout: expect.stringMatching(/^Usage: npm run/) });
});

test.each([
  ["speed.js", ["huge"], 'no workload "huge"'],
  ["speed.js", ["--runs", "0"], "--runs must be"],
  ["replay.js", [], "give --repos or --repo"],
  ["replay.js", ["--repos", ".", "everything"], 'no list "everything"'],
  ["replay.js", ["--repos", ".", "--only", "no-such-name"], "no merge to replay"],
  ["replay.js", ["--repo", ".", "--tool", "patch"], 'no tool "patch"'],
  ["replay.js", ["--repo", "no-such-folder"], "cannot read a Git repository"],
  ["replay.js", ["--fast"], "--fast"],
])("%s refuses %j", (script, args, message) => {
  expect(bench(script, ...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
