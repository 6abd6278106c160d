// A rebase pays once: steps that Git gets right do not start Node.
import path from "node:path";
import { describe, expect, test } from "vitest";
import { expectExit, isPosix, Repository, shellQuoted } from "../support/repository.js";

const fees = (name) =>
  `def ${name}(order):\n    total = sum(item.price for item in order.items)\n    return round(total / 5, 2)\n`;
const call = (name) => `from fees import ${name}\n\n${name}(None)\n`;
const notes = (count) => Array.from({ length: count }, (_, at) => ({ [`note${at}.txt`]: `${at}\n` }));

/** `ours` has the steps. Counts the times that Node is started. */
function branchOff(upstream, steps, base = { "fees.py": fees("tax") }) {
  const repo = new Repository([
    ["base", base],
    ["main", upstream, "base"],
    ...steps.map((step, at) => ["ours", step, ...(at ? [] : ["base"])]),
  ]);
  const node = repo.script(
    "../bin/node",
    `echo >>${shellQuoted(repo.path("../starts"))}; exec ${shellQuoted(process.execPath)} "$@"`,
  );
  repo.env.PATH = `${path.dirname(node)}:${repo.env.PATH}`;
  return Object.assign(repo, { starts: () => repo.read("../starts").length });
}
const RENAMED = { "fees.py": fees("duty") };
const rebase = (repo, ...args) => repo.tryGit("rebase", "-s", "kinetic", ...args, "main");
const withToDo = (repo, script) =>
  repo.spawn("git", ["rebase", "-i", "-s", "kinetic", "main"], {
    env: { GIT_SEQUENCE_EDITOR: `sed -i.old '${script}'` },
  });

describe.runIf(isPosix)("a run of commits", () => {
  test.each([
    ["a rebase", rebase],
    ["a rebase onto a branch", (repo) => repo.tryGit("rebase", "-s", "kinetic", "--onto", "main", "base")],
    ["a pull", (repo) => repo.tryGit("pull", "--rebase", "-s", "kinetic", ".", "main")],
    ["a rebase with fixups and commands", (repo) => withToDo(repo, "3s/^pick/fixup/; 4s/$/\\\nexec true/")],
    [
      "cherry-picks",
      (repo) => repo.git("checkout", "-q", "main") || repo.tryGit("cherry-pick", "--strategy=kinetic", "base..ours"),
    ],
  ])("starts Node once in %s", (_, run) => {
    const repo = branchOff(RENAMED, notes(6));
    expectExit(run(repo), 0);
    repo.expectCommitted(Object.assign({ ...RENAMED }, ...notes(6)));
    expect(repo.starts()).toBe(1);
  });

  test("has the step that needs a repair made by the engine", () => {
    const repo = branchOff(RENAMED, notes(6).with(3, { "bill.py": call("tax") }));
    expectExit(rebase(repo), 0);
    expect([repo.blob("HEAD~2:bill.py"), repo.starts()]).toEqual([call("duty"), 2]);
  });

  test("repairs upstream's new use in the step that renames", () => {
    const repo = branchOff({ "bill.py": call("tax") }, notes(6).with(3, RENAMED));
    expectExit(rebase(repo), 0);
    expect([repo.blob("HEAD~3:bill.py"), repo.blob("HEAD~2:bill.py")]).toEqual([call("tax"), call("duty")]);
  });

  const mendedLater = [...notes(2), { "bill.py": call("tax") }, { "bill.py": null }];

  test("does not check a fault that a later commit removes, unless that is dropped", () => {
    const whole = branchOff(RENAMED, mendedLater);
    expectExit(rebase(whole), 0);
    expect(whole.blob("HEAD~:bill.py")).toBe(call("tax"));

    const repo = branchOff(RENAMED, mendedLater);
    expectExit(withToDo(repo, "1s/^pick/edit/"), 0);
    expectExit(repo.spawn("git", ["rebase", "--edit-todo"], { env: { GIT_SEQUENCE_EDITOR: "sed -i.old 3d" } }), 0);
    repo.git("rebase", "--continue");
    repo.expectCommitted({ "bill.py": call("duty") });
  });

  test("is looked at again once the user has changed a step", () => {
    const repo = branchOff({ README: "Bakery\n" }, [...notes(3), { "bill.py": call("tax") }]);
    expectExit(withToDo(repo, "2s/^pick/edit/"), 0);
    repo.write(RENAMED);
    repo.git("commit", "-qa", "--amend", "--no-edit");
    repo.git("rebase", "--continue");
    repo.expectCommitted({ "bill.py": call("duty") });
  });

  test("keeps a step that an untracked file is in the way of", () => {
    const repo = branchOff(RENAMED, notes(3));
    expectExit(withToDo(repo, "1s/^pick/edit/"), 0);
    repo.write({ "note2.txt": "mine\n" });
    expect(expectExit(repo.tryGit("rebase", "--continue"), 1).output).toContain("note2.txt");
    expect(repo.read("note2.txt")).toBe("mine\n");
    repo.git("clean", "-qf");
    repo.git("rebase", "--continue");
    repo.expectCommitted(Object.assign({}, ...notes(3)));
  });

  test("gives a warning once", () => {
    const kiln = (name) =>
      `class Kiln:\n    def ${name}(self, degrees):\n        self.target = degrees\n\n\nKiln().${name}(200)\n`;
    const firing = (count) => ({ "firing.py": `def fire(oven):\n${"    oven.heat_to(1100)\n".repeat(count)}` });
    const repo = branchOff({ "kiln.py": kiln("set_target") }, [firing(1), firing(2), firing(3)], {
      "kiln.py": kiln("heat_to"),
    });
    expect(expectExit(rebase(repo), 0).stderr.match(/warning: .*/g)).toHaveLength(1);
  });
});
