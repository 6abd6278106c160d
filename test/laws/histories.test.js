// Laws of whole merges, on generated histories in real repositories.
import fc from "fast-check";
import { expect, test } from "vitest";
import { loadMergeInputs } from "../../src/git/load/merge-inputs.ts";
import { mergeLabels } from "../../src/git/load/request.ts";
import { pathsLosingWork } from "../../src/git/lost-work.ts";
import { Git } from "../../src/git/run.ts";
import { EMPTY_ACCOUNT } from "../../src/report/account.ts";
import { clash } from "../git/histories.js";
import { checkLaw } from "../support/laws.js";
import { Repository } from "../support/repository.js";

const NAMES = ["a.py", "b.py", "c.py", "lib/a.py"];

const body = (stem) =>
  ["load", "check", "store"]
    .map(
      (verb) =>
        `def ${verb}_${stem}(order, rate):\n    total = sum(item.${verb} for item in order.${stem}s)\n    log("${verb} ${stem}", total, 0)\n    return round(total * rate, 0)\n`,
    )
    .join("\n\n");

const name = fc.constantFrom(...NAMES);
const step = fc.record({
  kind: fc.constantFrom("edit", "edit", "rename", "rename", "delete", "add", "copy"),
  from: name,
  to: name,
  at: fc.nat(5),
});
const steps = fc.array(step, { minLength: 1, maxLength: 3 });

/** Each edit and each new file holds a word of its own. */
function play(tree, list, stem) {
  const files = { ...tree };
  for (const [n, { kind, from, to, at }] of list.entries()) {
    let seen = 0;
    const text = files[from];
    if (kind === "add") files[to] ??= `VERSION = mark${stem}${n}\n`;
    else if (text === undefined) continue;
    else if (kind === "edit")
      files[from] = text.replace(/, \w+\)$/gm, (old) => (seen++ === at + 1 ? `, mark${stem}${n})` : old));
    else if (kind === "delete") delete files[from];
    else if (files[to] === undefined) {
      files[to] = text;
      if (kind === "rename") delete files[from];
    }
  }
  return files;
}

const whole = (files) => Object.fromEntries(NAMES.map((path) => [path, files[path] ?? null]));

test("whatever a side wrote and Git's result holds, ours holds too", () => {
  const histories = fc.record({
    hasTwins: fc.boolean(),
    earlier: fc.option(fc.tuple(steps, steps)),
    ours: steps,
    theirs: steps,
  });
  checkLaw(
    fc.property(histories, ({ hasTwins, earlier, ours, theirs }) => {
      const base = { "a.py": body("tax"), "b.py": body(hasTwins ? "tax" : "fee") };
      const [one, two] = [0, 1].map((at) => play(base, earlier?.[at] ?? [], `Old${at}`));
      const repo = new Repository([
        ["base", base],
        ["one", whole(one), "base"],
        ["two", whole(two), "base"],
        ["ours", whole(play(one, ours, "Ours")), ...(earlier ? ["one", "two"] : ["base"])],
        ["theirs", whole(play(two, theirs, "Theirs")), ...(earlier ? ["two", "one"] : ["base"])],
      ]);
      const marks = () => [
        ...new Set(
          Object.values(repo.files())
            .join()
            .match(/mark(?:Ours|Theirs)\d/g),
        ),
      ];
      repo.tryGit("merge", "--no-commit", "theirs");
      const byGit = marks();
      repo.git("reset", "-q", "--hard");
      const { status, output } = repo.run("--no-commit", "theirs");
      expect(status, output).toBeLessThan(2);
      expect(output).not.toContain("internal error");
      expect(marks()).toEqual(expect.arrayContaining(byGit));
    }),
    30,
  );
});

test("the check from outside the engine sees a result that drops a side's line", async () => {
  const repo = new Repository(clash());
  const git = new Git(repo.top);
  const [base, remote] = ["base", "theirs"].map((branch) => repo.git("rev-parse", branch));
  const inputs = await loadMergeInputs(git, {
    bases: [base],
    head: "HEAD",
    remote,
    isTrueMerge: true,
    labels: mergeLabels([base], "theirs"),
  });
  const losing = (text) =>
    pathsLosingWork(git, inputs, {
      results: new Map([[{ path: "a.txt" }, { bytes: Buffer.from(text) }]]),
      account: EMPTY_ACCOUNT,
    });
  expect(await losing(repo.read("a.txt"))).toEqual(["a.txt"]);
  expect(await losing(repo.read("a.txt").replace("left", "left right"))).toEqual([]);
});
