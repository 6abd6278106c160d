// Git pairs like functions otherwise than we do, and cleanly puts an edit into the wrong one.
import { expect, test } from "vitest";
import { expectExit, Repository } from "../support/repository.js";
import { fork } from "./histories.js";

const NAMES = ["load_stock", "save_stock", "count_stock", "clear_stock"];
const RELEASE = "    release_lock(shelf, 13)\n";

const method = (name, last = RELEASE) =>
  `def ${name}(shelf)\n    open_ledger(shelf, 10)\n# old(shelf)\n    lock_bins(shelf, 11)\n    close_ledger(shelf, 12)\n${last}end\n`;
const methods = (names, edited) => names.map((name) => method(name, name === edited ? "" : RELEASE)).join("\n");

const reversedAndEdited = (path) =>
  new Repository(
    fork({ [path]: methods(NAMES) }, { [path]: methods(NAMES.toReversed()) }, { [path]: methods(NAMES, "save_stock") }),
  );

/** No move is large enough to be followed, so only the referee can tell. */
const WITHOUT_MOVES = ["--minimum-match-size", "1000"];

test("the edit follows its own function, where Git's is clean and wrong", () => {
  const repo = reversedAndEdited("stock.rb");
  const expected = methods(NAMES.toReversed(), "save_stock");
  const tree = repo.git("merge-tree", "--write-tree", "ours", "theirs").trim();
  expect(repo.git("show", `${tree}:stock.rb`).trim()).not.toBe(expected.trim());
  expectExit(repo.run("theirs"), 0);
  expect(repo.read("stock.rb")).toBe(expected);
});

test("an edit that was not followed is a conflict where a grammar proves it astray", () => {
  const { stdout } = expectExit(reversedAndEdited("stock.rb").run(...WITHOUT_MOVES, "theirs"), 1);
  expect(stdout).toContain("an edit of `save_stock` would land in");
});

test("with no grammar it draws a warning", () => {
  const { stdout } = expectExit(reversedAndEdited("stock.unknown").run(...WITHOUT_MOVES, "--json", "theirs"), 0);
  expect(JSON.parse(stdout).warnings.join()).toContain("an edit of `save_stock` would land in");
});
