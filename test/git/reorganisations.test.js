// Reorganisations of so many files that Git is first asked to skip its search for renames.
import { expect, test } from "vitest";
import { expectExit, Repository } from "../support/repository.js";
import { fork } from "./histories.js";

const COUNT = 110;

const module = (n, limit = 10, heading = "") =>
  `${heading}def fetch${n}(source${n}):\n    rows${n} = source${n}.read(${limit})\n    checked${n} = verify${n}(rows${n})\n    return checked${n}\n`;
const all = (name, content) => Object.fromEntries(Array.from({ length: COUNT }, (_, n) => [name(n), content(n)]));
const [before, after] = [(n) => `old/part${n}.py`, (n) => `new/unit${n}.py`];

/** We rename and retouch every file, and they edit each under its old name. */
const history = (theirExtras = {}) =>
  fork(
    all(before, (n) => module(n)),
    { ...all(before, () => null), ...all(after, (n) => module(n, 10, "# moved\n")) },
    { ...all(before, (n) => module(n, 20)), ...theirExtras },
  );

test("edits follow a hundred renamed files", () => {
  const repository = new Repository(history());
  expect(expectExit(repository.run("theirs"), 0).stderr).toBe("");
  repository.expectCommitted(all(after, (n) => module(n, 20, "# moved\n")));
  expect(repository.exists("old")).toBe(false);
});

test("a file added to the renamed folder is still Git's conflict", () => {
  const repository = new Repository(history({ "old/extra.py": "EXTRA = 1\n" }));
  expectExit(repository.run("theirs"), 1);
  expect(repository.git("diff", "--name-only", "--diff-filter=U")).toBe("new/extra.py");
  expect(repository.read(after(7))).toBe(module(7, 20, "# moved\n"));
});

test("an edit that only a rename can carry is still carried", () => {
  const repository = new Repository(history({ [before(7)]: { executable: module(7, 20) } }));
  expectExit(repository.run("theirs"), 0);
  expect(repository.git("ls-tree", "HEAD", after(7))).toMatch(/^100755/);
});
