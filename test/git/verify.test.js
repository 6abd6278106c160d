// --verify, by itself and in --continue.
import { describe, expect, test } from "vitest";
import { expectExit, Repository } from "../support/repository.js";
import { motion } from "./histories.js";
import { byGit, job, jobs, OURS, stopped } from "./stops.js";

function verified(repo, files, ...args) {
  repo.write(files);
  repo.git("add", "-A");
  const run = repo.run("--verify", "--json", ...args);
  const document = JSON.parse(run.stdout);
  expectExit(run, document.findings.length > 0 ? 1 : 0);
  return document;
}
const kindsOf = (findings) => findings.map(({ kind }) => kind);
const GOOD = job({ limit: 12, steps: ["crop", "blur"], fee: 33 });

test("each fault has its kind, and a choice is only a note", () => {
  const repo = stopped(jobs(), byGit);
  expect(kindsOf(verified(repo, {}).findings)).toEqual(["marker", "marker"]);
  const faultsIn = (text) => kindsOf(verified(repo, { "job.py": text }).findings);
  expect(faultsIn(GOOD.replace("    job.blur", "=======\n    job.blur"))).toEqual(["marker"]);
  expect(faultsIn(GOOD.replace("blur()", "blur("))).toEqual(["syntax"]);
  expect(faultsIn(job({ ...OURS, fee: 34 }))).toEqual([]);
  expect(verified(repo, { "job.py": GOOD })).toMatchObject({
    findings: [],
    notes: [{ kind: "half-left-out", startLine: 2 }],
  });
});

test("a dropped change is shown with its commit, in the index and in a bare clone", () => {
  const repo = stopped(jobs(), byGit);
  const dropped = {
    kind: "dropped",
    path: "job.py",
    startLine: 16,
    added: "    return 33\n",
    commit: { id: repo.git("rev-parse", "theirs") },
  };
  expect(verified(repo, { "job.py": job(OURS) }).findings).toMatchObject([dropped]);
  repo.expectUnchanged(1, () => repo.run("--verify"));
  repo.git("commit", "-qm", "Merge");
  repo.git("clone", "-q", "--bare", ".", "../bare");
  const run = expectExit(repo.runWith({ cwd: "../bare" }, "--verify", "--json", "base..ours"), 1);
  expect(JSON.parse(run.stdout).findings).toMatchObject([{ ...dropped, merge: repo.git("rev-parse", "HEAD") }]);
});

test("a file that only one side changed can be dropped too", () => {
  const [base, ours, theirs] = jobs();
  const repo = stopped(
    [{ ...base, "a.png": "\0a", "b.txt": "a\n" }, ours, { ...theirs, "a.png": "\0b", "b.txt": null }],
    byGit,
  );
  const { findings } = verified(repo, { "job.py": GOOD, "a.png": "\0a", "b.txt": "a\n" });
  expect(findings.map(({ kind, path }) => `${kind} ${path}`).sort()).toEqual(["dropped a.png", "dropped b.txt"]);
});

test("an edit of moved code is dropped unless it is carried by hand", () => {
  const repo = new Repository(motion());
  byGit(repo);
  repo.git("checkout", "ours", "--", ".");
  expect(verified(repo, {}).findings).toMatchObject([{ kind: "dropped", path: "shipping.py" }]);
  expect(verified(repo, { "shipping.py": repo.read("shipping.py").replace("20", "25") }).findings).toEqual([]);
});

test("a kept half that calls a renamed function is a fault of its name", () => {
  const app = (name, rate) => ({
    "a.py": `def ${name}(rate):\n    total = sum(item.price for item in ITEMS)\n    return round(total * rate, 2)\n\n\ndef bill():\n    return ${name}(${rate})\n`,
  });
  const repo = stopped([app("tax", 2), app("duty", 4), app("tax", 3)], byGit);
  const { findings } = verified(repo, { "a.py": app("duty", 4)["a.py"].replace("duty(4)", "tax(3)") });
  expect(findings).toMatchObject([
    { kind: "name", startLine: 7, reason: expect.stringContaining("renamed to `duty`") },
  ]);
});

describe("a file that cannot be read yet", () => {
  const oven = (body, parameters = "self, fan=False") =>
    `class Oven:\n    def bake(self):\n${body}\n\n    def cool(${parameters}):\n        return 0\n`;
  const rates = (name) =>
    `def ${name}(rate):\n    total = sum(item.price for item in ITEMS)\n    return total * rate\n`;
  const versions = () => [
    { "oven.py": oven("        return 1", "self"), "rates.py": rates("tax") },
    {
      "oven.py": oven("        return 2", "self"),
      "a.py": "from oven import Oven\n\nOven().cool()\n",
      "b.py": "import rates\n\nrates.tax(2)\n",
    },
    { "oven.py": oven("        return 3"), "rates.py": rates("duty") },
  ];

  test.each([
    ["marker", "<<<<<<< HEAD\n        return 2\n=======\n        return 3\n>>>>>>> theirs"],
    ["syntax", "        return 2\nif True\n        return 3"],
  ])("has its %s fault, and only names that lead elsewhere are judged", (kind, body) => {
    const { findings, notes } = verified(stopped(versions(), byGit), { "oven.py": oven(body) });
    const faults = findings.filter((own) => own.kind !== "dropped").map((own) => `${own.kind} ${own.path}`);
    expect(faults).toEqual([`${kind} oven.py`, "name b.py"]);
    expect(kindsOf(notes)).not.toContain("doubt");
  });
});

test("a use that both sides wrote is faulted once", () => {
  const lib = (parameters) => `def bake():\n    pass\n\n\ndef cool(${parameters}):\n    return 0\n`;
  const app = (call, end) => `import oven\n\noven.bake()\n${call}\n\ndef main():\n    pass\n${end}`;
  const repo = stopped(
    [
      { "oven.py": lib(""), "a.py": app("", "") },
      { "oven.py": lib("fan=1"), "a.py": app("oven.cool()\n", "") },
      { "oven.py": lib("fan=2"), "a.py": app("oven.cool()\n", "    main()\n") },
    ],
    byGit,
  );
  const { findings } = verified(repo, { "oven.py": lib("fan") });
  expect(findings).toMatchObject([{ kind: "name", path: "a.py", startLine: 4 }]);
});

test("keeping both values of one key is a duplicate", () => {
  const repo = stopped(
    ["", "size: 1\n", "size: 2\n"].map((line) => ({ "a.yml": `name: oven\n${line}` })),
    byGit,
  );
  expect(verified(repo, { "a.yml": "name: oven\nsize: 1\nsize: 2\n" }).findings).toMatchObject([
    { kind: "duplicate", startLine: 3 },
  ]);
});

test("a stash that conflicted is verified, and an ordinary commit beside a stash is not", () => {
  const repo = stopped(jobs(), (own) => {
    own.git("checkout", "-q", "base");
    own.git("checkout", "theirs", "--", ".");
    own.git("stash", "-q");
    own.git("checkout", "-q", "ours");
    return own.tryGit("stash", "pop");
  });
  expect(kindsOf(verified(repo, { "job.py": job({ ...OURS, limit: 13 }) }).findings)).toEqual(["dropped"]);
  repo.git("commit", "-qm", "Mine");
  expect(verified(repo, { "job.py": job() }).findings).toEqual([]);
});

describe("--continue", () => {
  test.each(["merge", "rebase", "cherry-pick"])("warns, and goes on with a %s", (command) => {
    const repo = stopped(jobs(), (own) => own.tryGit(command, "theirs"));
    repo.write({ "job.py": job({ limit: 13 }) });
    repo.git("add", "job.py");
    expect(expectExit(repo.run("--continue"), 0).stderr).toMatch(/^warning: job.py:\d+: a change of \w+ is missing/);
    repo.expectCommitted({ "job.py": job({ limit: 13 }) });
  });

  test("stops with kinetic.verify", () => {
    const repo = stopped(jobs(), byGit, { config: { "kinetic.verify": "true" } });
    repo.git("checkout", "ours", "--", ".");
    expect(repo.expectUnchanged(1, () => repo.run("--continue")).stderr).toContain("+     return 33");
  });
});

test("before a branch that is yet to be merged, --verify is git merge's own", () => {
  const repo = new Repository(motion());
  expectExit(repo.run("--verify", "theirs"), 0);
  expect(repo.parentCount()).toBe(2);
  expect(repo.expectUnchanged(0, () => repo.run("--verify", "theirs")).stdout).toContain("no merge commit");
  expect(expectExit(repo.run("--verify", "nowhere"), 3).stderr).toContain("neither a commit nor a range");
});
