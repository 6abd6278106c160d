// Repositories and trees of every shape and size.
import fs from "node:fs";
import { expect, test } from "vitest";
import { MAX_FILE_BYTES } from "../../src/engine/limits.ts";
import { expectExit, isPosix, Repository } from "../support/repository.js";
import { apart, fork, MOTION_MERGED, mapFiles, motion, shipping, TOTAL, together, words } from "./histories.js";

test("a SHA-256 repository", () => {
  const repo = new Repository(motion(), { init: ["--object-format=sha256"] });
  expectExit(repo.run("theirs"), 0);
  repo.expectCommitted(MOTION_MERGED);
});

test("a subfolder of a linked worktree", () => {
  const repo = new Repository(motion({ "sub/file.txt": "text\n" }));
  repo.git("worktree", "add", "-q", "-b", "linked", "../linked");
  expectExit(repo.runWith({ cwd: "../linked/sub" }, "theirs"), 0);
  expect(repo.blob("linked:shipping.py")).toBe(shipping(25));
  expect(repo.read("../linked/shipping.py")).toBe(shipping(25));
  expect(repo.read("shipping.py")).toBe(shipping());
});

test("the current folder stays when the merge empties it", () => {
  const repo = new Repository([...motion({ "sub/file.txt": "text\n" }), ["theirs", { "sub/file.txt": null }]]);
  expectExit(repo.runWith({ cwd: "sub" }, "theirs"), 0);
  repo.expectCommitted(MOTION_MERGED);
  expect(repo.files("sub")).toEqual({});
});

test("GIT_DIR and GIT_WORK_TREE given relative to a subfolder", () => {
  const repo = new Repository(motion({ "sub/file.txt": "text\n" }));
  const options = { cwd: "sub", env: { GIT_DIR: "../.git", GIT_WORK_TREE: ".." } };
  expectExit(repo.runWith(options, "--dry-run", "theirs"), 0);
  expectExit(repo.runWith(options, "theirs"), 0);
  repo.expectCommitted(MOTION_MERGED);
});

test("a destination outside a sparse checkout gets the edit and stays out", () => {
  const repo = new Repository(motion());
  repo.git("sparse-checkout", "set", "--no-cone", "/orders.py");
  expectExit(repo.run("theirs"), 0);
  repo.expectCommitted(MOTION_MERGED);
  expect(repo.exists("shipping.py")).toBe(false);
});

test("several merge bases", () => {
  const repo = new Repository([
    ["base", together()],
    ["left", { "left.txt": "left\n" }, "base"],
    ["right", { "right.txt": "right\n" }, "base"],
    ["ours", { "right.txt": "right\n", ...apart() }, "left", "right"],
    ["theirs", { "left.txt": "left\n", ...together(25) }, "right", "left"],
  ]);
  expectExit(repo.run("theirs"), 0);
  repo.expectCommitted(MOTION_MERGED);
});

test("a renamed file that also lost a function to a third file", () => {
  const rest = (changes) => `${words("setting = value_of_setting_", changes)}\n\n${TOTAL}`;
  const edit = { 3: "setting = None" };
  const repo = new Repository(
    fork(
      { "orders.py": `${rest()}\n\n${shipping()}` },
      { "orders.py": null, "sales.py": rest(), "shipping.py": shipping() },
      { "orders.py": `${rest(edit)}\n\n${shipping(25)}` },
    ),
  );
  expect(repo.git("diff", "--name-status", "base", "ours")).toMatch(/^R\d+\torders.py\tsales.py/m);
  expectExit(repo.run("theirs"), 0);
  repo.expectCommitted({ "sales.py": rest(edit), "shipping.py": shipping(25) });
  expect(repo.exists("orders.py")).toBe(false);
});

test.runIf(isPosix).each([
  ["a mode against an edit", { a: words("a") }, { a: { executable: words("a") } }, { a: words("a", { 2: "x" }) }],
  ["two targets for one link", { a: { symlink: "one" } }, { a: { symlink: "two" } }, { a: { symlink: "three" } }],
  ["a folder that becomes a link", { "d/a": "a\n", "e/a": "b\n" }, { b: "b\n" }, { "d/a": null, d: { symlink: "e" } }],
  ["a submodule", { s: { submodule: "1".repeat(40) } }, { b: "b\n" }, { s: { submodule: "2".repeat(40) } }],
  ["a file against a folder", {}, { a: "file\n" }, { "a/b": "inside\n" }],
  ["a new file in a renamed folder", { "d/a": words("a") }, { "d/a": null, "e/a": words("a") }, { "d/b": "b\n" }],
  ["two changes to a binary file", { a: "\0one" }, { a: "\0two" }, { a: "\0three" }],
])("%s comes out as in Git", (_, ...sides) => {
  const [byGit, byUs] = [new Repository(fork(...sides)), new Repository(fork(...sides))];
  expectExit(byUs.run("theirs"), byGit.tryGit("merge", "theirs").status);
  expect(byUs.git("ls-files", "-s")).toBe(byGit.git("ls-files", "-s"));
  expect(byUs.files()).toEqual(byGit.files());
});

// Other systems refuse a name that is not valid Unicode.
test.runIf(process.platform === "linux")("an edit follows code into a file whose name is not UTF-8", () => {
  const repo = new Repository(motion());
  const name = Buffer.concat([Buffer.from(repo.path("caf")), Buffer.of(0xe9)]);
  fs.renameSync(repo.path("shipping.py"), name);
  repo.git("add", "-A");
  repo.git("commit", "-qm", "Rename");
  expect(expectExit(repo.run("theirs"), 0).stdout).toContain('"caf\\351":1-7');
  expect(fs.readFileSync(name, "utf8")).toBe(shipping(25));
});

test("the number of Git calls does not grow with the number of files", () => {
  const callsFor = (count) => {
    const copies = (files) =>
      Object.assign(
        {},
        ...Array.from({ length: count }, (_, at) =>
          mapFiles(files, (name, text) => [`${at}/${name}`, text.replace(/line|weight|shipping_cost/g, `$&${at}`)]),
        ),
      );
    const repo = new Repository(fork(copies(together()), copies(apart()), copies(together(25))));
    expectExit(repo.runWith({ env: { GIT_TRACE: repo.path("../trace") } }, "theirs"), 0);
    expect(repo.files()).toMatchObject(copies(MOTION_MERGED));
    return repo.read("../trace").match(/trace: built-in: git/g).length;
  };
  expect(callsFor(40)).toBe(callsFor(1));
});

test("a file over the size limit gets Git's line merge, with a message", () => {
  const line = `${"x".repeat(1023)}\n`;
  const large = (changes) => ({ "large.txt": words("word", changes) + line.repeat(MAX_FILE_BYTES / line.length) });
  const repo = new Repository(fork(large(), large({ 2: "left" }), large({ 10: "right" })), {
    config: { "core.compression": "1" },
  });
  const { stderr } = expectExit(repo.run("--no-stat", "theirs"), 0);
  expect(stderr).toMatch(/warning: large.txt is larger than \d+ MiB, so it got Git's line merge/);
  expect(repo.read("large.txt") === large({ 2: "left", 10: "right" })["large.txt"]).toBe(true);
});
