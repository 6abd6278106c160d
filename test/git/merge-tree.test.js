import { expect, test } from "vitest";
import { expectExit } from "../support/repository.js";
import { BASE, inBareClone, pick, ship, withBranches } from "./branches.js";

const clashing = (name, extra) =>
  withBranches({ a: { [name]: "2\n" }, b: { [name]: "3\n" } }, { [name]: "1\n", ...extra });

test.each([[[]], [["-z"]], [["--name-only"]]])("where the result is Git's, so is the output with %j", (flags) => {
  const repo = clashing('dir/naïve "x".txt');
  const args = [...flags, "--no-messages", "a", "b"];
  const gits = repo.tryGit("merge-tree", "--write-tree", ...args);
  expect(repo.expectUnchanged(1, () => repo.run("--merge-tree", ...args)).stdout).toBe(gits.stdout);
});

test("messages come in Git's records", () => {
  const { stdout } = clashing("a.txt").run("--merge-tree", "-z", "--name-only", "a", "b");
  expect(stdout.split("\0").slice(1)).toEqual([
    "a.txt",
    "",
    "1",
    "a.txt",
    "CONFLICT (contents)",
    expect.stringMatching(/^CONFLICT \(content\): a.txt:1-5: .*\n$/),
    "",
  ]);
});

test("an edit follows its code in a bare repository", () => {
  const repo = withBranches(pick("split", "edit"));
  const { tree, moves } = JSON.parse(
    expectExit(inBareClone(repo)("--merge-tree", "--json", "split", "edit"), 0).stdout,
  );
  expect(moves).toMatchObject([{ to: { path: "fees.py" } }]);
  expect(repo.git("-C", "../bare.git", "show", `${tree}:fees.py`)).toContain(ship(99).trim());
});

test("a bare repository has the attributes of our commit", () => {
  const attributes = {
    ".gitattributes": "*.txt conflict-marker-size=9\n",
    "a [b]/.gitattributes": "list.txt merge=union\n",
  };
  const run = inBareClone(clashing("a [b]/deep/list.txt", attributes));
  expectExit(run("--merge-tree", "a", "b"), 0);
  const repo = clashing("list.txt", attributes);
  const [tree] = expectExit(inBareClone(repo)("--merge-tree", "a", "b"), 1).stdout.split("\n");
  expect(repo.git("-C", "../bare.git", "show", `${tree}:list.txt`)).toMatch(/^<{9} a\n/);
});

test("a commit cannot have a driver or a filter run", () => {
  const repo = clashing("a.txt", { ".gitattributes": "[attr]own merge=spy\na.txt own filter=spy diff=spy\n" });
  const run = inBareClone(repo);
  for (const key of ["merge.spy.driver", "filter.spy.clean", "filter.spy.smudge", "diff.spy.textconv"])
    repo.git("-C", "../bare.git", "config", key, `touch '${repo.path("../ran")}'`);
  expect(JSON.parse(expectExit(run("--merge-tree", "--json", "a", "b"), 1).stdout).conflicts).toMatchObject([
    { kind: "left-to-git" },
  ]);
  expect(repo.exists("../ran")).toBe(false);
});

test("it refuses what Git refuses, and says how to deepen a shallow clone", () => {
  const repo = withBranches(pick("note", "edit"), BASE);
  expect(expectExit(repo.run("--merge-tree", "note", "nowhere"), 3).stderr).toContain(
    "nowhere is not something we can merge",
  );
  expectExit(repo.run("--merge-tree", "note"), 2);
  const run = inBareClone(repo, "--depth=1", "--no-single-branch");
  for (const args of [
    ["--merge-tree", "note", "edit"],
    ["--forecast", "--onto", "note", "edit"],
    ["--verify", "edit"],
  ])
    expect(expectExit(run(...args), 3).stderr).toContain("git fetch --unshallow");
});
