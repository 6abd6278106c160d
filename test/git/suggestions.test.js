import { expect, test } from "vitest";
import { expectExit, Repository } from "../support/repository.js";

const steps = (...names) => ({
  "a.py": `def run(job):\n    job.load()\n${names.map((name) => `    job.${name}()\n`).join("")}    job.save()\n`,
});

function forked(base, ours, theirs, config) {
  const repository = new Repository(
    [
      ["base", base],
      ["ours", {}, "base"],
    ],
    { config },
  );
  const commit = (files, message) => {
    repository.write(files);
    repository.git("add", "--all");
    repository.git("commit", "-q", "-m", message);
  };
  for (const [branch, commits] of Object.entries({ theirs, ours })) {
    repository.git("checkout", "-q", "-B", branch, "base");
    for (const [message, files] of Object.entries(commits)) commit(files, message);
  }
  return repository;
}

const withTwoSteps = (config) =>
  forked(steps(), { Crop: steps("crop") }, { Blur: steps("blur"), Note: { "note.txt": "a\n" } }, config);
const subjectOf = (repository) => repository.git("log", "-1", "--format=%s").trim();

test("a stop offers the one command that stages its suggestions", () => {
  const repository = withTwoSteps();
  expect(repository.run("theirs").output).toContain('run "kinetic-merge --resolve --accept"');
  expectExit(repository.run("--resolve", "--accept"), 0);
  expect(repository.git("show", ":a.py").trim()).toBe(steps("crop", "blur")["a.py"].trim());
  expect(subjectOf(repository)).toBe("Crop");
});

test.each([
  [["--accept"], {}, 1, false],
  [[], { "kinetic.accept": "true" }, 1, false],
  [["--accept", "--no-commit"], {}, 0, false],
  [["--accept", "--check", "exit 1"], {}, 1, false],
  [["-X", "accept", "--check", "exit 0"], {}, 0, true],
])("%j with %j exits with %i, and commits: %s", (args, config, status, commits) => {
  const repository = withTwoSteps(config);
  const run = repository.run(...args, "theirs");
  expectExit(run, status);
  expect(run.output).toContain("Accepted a.py:3-4: keep both, ours first");
  expect(subjectOf(repository).startsWith("Merge")).toBe(commits);
});

test("a lock file keeps Git's conflict until its suggestion is accepted", () => {
  const lock = (...names) => ({
    "Cargo.lock": `version = 3\n${["a", ...names, "z"].map((name) => `\n[[package]]\nname = "${name}"\nversion = "1.0.0"\n`).join("")}`,
  });
  const repository = forked(lock(), { B: lock("b") }, { C: lock("c") });
  expect(repository.run("theirs").output).toMatch(/left to Git's merge\nSuggested Cargo.lock: .*"cargo check"/);
  expectExit(repository.run("--resolve", "--accept"), 0);
  expect(repository.git("show", ":Cargo.lock").trim()).toBe(lock("b", "c")["Cargo.lock"].trim());
});

test("the JSON names the commits that clash, and a plain run asks for none", () => {
  const repository = withTwoSteps();
  const { conflicts } = JSON.parse(repository.run("--dry-run", "--json", "theirs").stdout);
  expect(conflicts[0].commits.map(({ side, subject }) => `${side} ${subject}`)).toEqual(["ours Crop", "theirs Blur"]);
  expect(repository.run("--dry-run", "--log-level", "trace", "theirs").output).not.toContain('"blame"');
});

test("a cherry-pick names the commit that added what the branch lacks", () => {
  const util = "def fee():\n    return 1\n";
  const theirs = {
    "Add clamp": { "util.py": `${util}\n\ndef clamp(value):\n    return max(value, 0)\n` },
    Fix: { "b.py": "from util import clamp\n\nprint(clamp(1))\n" },
  };
  const repository = forked({ "util.py": util }, { Release: { "note.txt": "a\n" } }, theirs);
  const { output } = repository.spawn("git", ["cherry-pick", "--strategy=kinetic", "-X", "verbose", "theirs"]);
  expect(output).toContain("`clamp` is missing from util.py on ours");
  expect(output).toMatch(/pick this first.* Add clamp\n/);
});

test("a file that the user settled does not keep another from its suggestion", () => {
  const version = (name, limit) => ({
    "a.py": `LIMIT = ${limit}\n\n\n${steps(...name)["a.py"]}`,
    "b.txt": `${limit}\n`,
  });
  const repository = forked(version([], 1), { Crop: version(["crop"], 2) }, { Blur: version(["blur"], 3) });
  expectExit(repository.run("theirs"), 1);
  repository.write({ "b.txt": "5\n" });
  expect(repository.run("--resolve", "--accept").output).toContain("Accepted a.py");
});
