import path from "node:path";
import { test } from "vitest";
import { expectExit, Repository, ROOT } from "../support/repository.js";
import { readScenario } from "../support/scenario-files.js";

test.each([
  ["both sides moved a line out of a file that Git merges", "motion/the-same-move-on-both-sides-happens-once", ""],
  ["Git's result has a byte order mark inside", "ambiguity/an-edit-follows-the-right-one-of-two-near-twins", "\ufeff"],
])("no work is taken for lost when %s", (_, name, mark) => {
  const scenario = readScenario(path.join(ROOT, "test/scenarios", `${name}.txt`));
  const tree = (side) => Object.fromEntries([...scenario[side]].map(([file, text]) => [file, mark + text]));
  const repository = new Repository([
    ["base", tree("base")],
    ["ours", tree("left"), "base"],
    ["theirs", tree("right"), "base"],
  ]);
  expectExit(repository.run("theirs"), 0);
  repository.expectCommitted(tree("expect"));
});
