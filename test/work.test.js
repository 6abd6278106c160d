// Upper bounds on the work that a few fixed merges take. Whoever adds work sees it here, and raises a bound on purpose.
import { expect, onTestFinished, test, vi } from "vitest";
import { WORKLOADS } from "../bench/workloads.js";
import { readSample } from "../scripts/samples.js";
import { git, remove, repoWithSides } from "../scripts/scratch-repo.js";
import { lineChanges } from "../src/diff/line-changes.ts";
import { mergeLabels } from "../src/git/load/request.ts";
import { planMerge } from "../src/git/plan.ts";
import { Git } from "../src/git/run.ts";
import { checkSettings } from "../src/match/settings.ts";
import { Runtime } from "../src/syntax/tree-sitter/runtime.ts";
import { clash } from "./git/histories.js";
import { expectExit, Repository } from "./support/repository.js";

vi.mock("../src/diff/line-changes.ts", { spy: true });

async function workOf(versions) {
  const repo = repoWithSides(versions);
  const parse = vi.spyOn(Runtime.prototype, "parse");
  onTestFinished(() => {
    parse.mockRestore();
    remove(repo);
  });
  lineChanges.mockClear();
  let gitCalls = 0;
  const [base, head, remote] = git(repo, ["rev-parse", "base", "ours", "theirs"]).split("\n");
  const { report } = await planMerge(
    new Git(repo, () => gitCalls++),
    { bases: [base], head, remote, isTrueMerge: true, labels: mergeLabels([base], "theirs") },
    { settings: () => ({ ...checkSettings({}), names: "repair" }), findsSquashes: () => true },
  );
  expect([...report.conflicts, ...report.warnings]).toEqual([]);
  const files = new Set(versions.base.values());
  return {
    filesDiffed: lineChanges.mock.calls.filter(([{ text }]) => files.has(text)).length,
    charactersParsed: parse.mock.calls.reduce((total, [, text]) => total + text.length, 0),
    gitCalls,
  };
}

const sample = (name) => [name, () => readSample(name)];
const workload = (name) => [name, WORKLOADS[name].build];

test.each([
  [...sample("file-split"), { filesDiffed: 4, charactersParsed: 2500, gitCalls: 16 }],
  [...sample("renamed-function"), { filesDiffed: 4, charactersParsed: 1700, gitCalls: 11 }],
  [...workload("500-lines"), { filesDiffed: 6, charactersParsed: 48000, gitCalls: 9 }],
  [...workload("quiet-3000-files"), { filesDiffed: 600, charactersParsed: 0, gitCalls: 14 }],
  [...workload("same-change-on-both-sides"), { filesDiffed: 0, charactersParsed: 30, gitCalls: 16 }],
])("%s", async (_, build, bounds) => {
  const work = await workOf(build());
  for (const [count, bound] of Object.entries(bounds)) expect.soft(work[count], count).toBeLessThanOrEqual(bound);
});

test("a dry run of one conflict starts few Git processes", () => {
  const repo = new Repository(clash());
  expectExit(repo.runWith({ env: { GIT_TRACE: repo.path("../trace") } }, "--dry-run", "--json", "theirs"), 1);
  expect(repo.read("../trace").match(/built-in: git /g).length).toBeLessThanOrEqual(18);
});
