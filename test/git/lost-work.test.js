import path from "node:path";
import { expect, test } from "vitest";
import { loadMergeInputs } from "../../src/git/load/merge-inputs.ts";
import { mergeLabels } from "../../src/git/load/request.ts";
import { pathsLosingWork } from "../../src/git/lost-work.ts";
import { Git } from "../../src/git/run.ts";
import { expectExit, Repository, ROOT } from "../support/repository.js";
import { readScenario } from "../support/scenario-files.js";
import { fork } from "./histories.js";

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

test.each(["keep this line", "この行を残す", "сохраните строку", "🎉"])(
  "a result that lacks the line %s is caught",
  async (line) => {
    const repository = new Repository(fork({ f: "1\n2\n3\n" }, { f: "0\n2\n3\n" }, { f: `1\n2\n3\n${line}\n` }));
    const git = new Git(repository.top);
    const [base, remote] = ["base", "theirs"].map((name) => repository.git("rev-parse", name));
    const request = { bases: [base], head: "HEAD", remote, isTrueMerge: true, labels: mergeLabels([base], "theirs") };
    const inputs = await loadMergeInputs(git, request, {});
    const losing = (text) =>
      pathsLosingWork(git, inputs, {
        results: new Map([[{ path: "f" }, { bytes: Buffer.from(text) }]]),
        account: { repairs: [], suggestions: [] },
      });
    expect([await losing("0\n2\n3\n"), await losing(`0\n2\n3\n${line}\n`)]).toEqual([["f"], []]);
  },
);
