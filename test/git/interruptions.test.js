// Whatever ends the strategy early, the commit that it was applying is not lost.
import { spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { isPosix, Repository, shellQuoted } from "../support/repository.js";
import { apart, together } from "./histories.js";

const history = () =>
  new Repository([
    ["base", together()],
    ["ours", apart(), "base"],
    ["first", { "first.txt": "first\n" }, "base"],
    ["edit", together(25), "first"],
    ["side", { "side.txt": "side\n" }, "base"],
    ["last", { "last.txt": "last\n" }, "edit"],
    ["joined", { "side.txt": "side\n" }, "last", "side"],
  ]);

/** Runs Git in a process group of its own, and waits for every process that shares its output. */
const inGroup = (repo, args, env) =>
  new Promise((resolve) =>
    spawn("git", args, {
      cwd: repo.top,
      env: { ...repo.env, ...env },
      detached: true,
      stdio: ["ignore", "pipe", "pipe"],
    })
      .on("close", resolve)
      .stderr.resume(),
  );

/** Shell lines that signal the whole group, as a terminal does, the `nth` time that they run. */
function signalling(repo, signal, nth) {
  const count = shellQuoted(path.join(repo.outside, "count"));
  return `echo >> ${count}; [ $(wc -l < ${count}) = ${nth} ] && mkdir ${count}.sent && kill -s ${signal} 0`;
}
const wasSignalled = (repo) => fs.existsSync(path.join(repo.outside, "count.sent"));

/** Gives the environment in which `lines` run before each call that a strategy makes of a program. */
function before(repo, program, lines) {
  const folder = path.join(repo.outside, "exec");
  const own = repo.git("--exec-path");
  const real = repo.spawn("sh", ["-c", `command -v ${program}`]).stdout.trim();
  fs.mkdirSync(folder);
  for (const name of fs.readdirSync(own))
    if (name !== program) fs.symlinkSync(path.join(own, name), path.join(folder, name));
  const script = `case $1 in merge | merge-kinetic | commit | notes | maintenance | gc | rebase) ;; *) ${lines} ;; esac`;
  repo.script(`../exec/${program}`, `${script}\nexec ${shellQuoted(real)} "$@"`);
  return { GIT_EXEC_PATH: folder };
}

const rebase = (step) => ({
  args: ["rebase", "-i", "-s", "kinetic", "ours", "last"],
  env: { GIT_SEQUENCE_EDITOR: `sed -i '2s/^pick/${step}/'` },
  isDue: "[ $(cat .git/rebase-merge/msgnum) = 2 ]",
});
const SEQUENCES = {
  pick: rebase("pick"),
  squash: rebase("squash"),
  fixup: rebase("fixup"),
  merge: {
    args: ["rebase", "-r", "-s", "kinetic", "ours", "joined"],
    isDue: "tail -n 1 .git/rebase-merge/done | grep -q ^merge",
  },
  "cherry-pick": {
    args: ["cherry-pick", "--strategy=kinetic", "base..last"],
    isDue: "head -n 1 .git/sequencer/todo | grep -q edit",
  },
};

const inItsStep = (repo, signal, name) => `${SEQUENCES[name].isDue} && { ${signalling(repo, signal, 1)}; }`;

const logOf = (repo) => repo.git("log", "--topo-order", "--format=%B %T");
const undisturbed = new Map();

async function expectNothingLost(name, disturb) {
  const { args, env } = SEQUENCES[name];
  if (!undisturbed.has(name)) {
    const repo = history();
    await inGroup(repo, args, env);
    undisturbed.set(name, logOf(repo));
  }
  const repo = history();
  await inGroup(repo, args, { ...env, ...disturb(repo) });
  if (wasSignalled(repo)) repo.git(args[0], "--continue");
  repo.expectCommitted(apart(25));
  expect(logOf(repo)).toBe(undisturbed.get(name));
  return wasSignalled(repo);
}

describe.runIf(isPosix)("--continue applies the commit", () => {
  test.each(Object.keys(SEQUENCES))("of a %s that was interrupted while Node started", async (name) => {
    const disturb = (repo) => before(repo, "node", inItsStep(repo, "INT", name));
    expect(await expectNothingLost(name, disturb)).toBe(true);
  });

  test.each(
    ["INT", "TERM", "HUP", "KILL"].flatMap((signal) =>
      ["squash", "merge", "cherry-pick"].map((name) => [signal, name]),
    ),
  )("after SIG%s in a %s", async (signal, name) => {
    const lines = (repo) => `case " $* " in *" merge-tree "*) ${inItsStep(repo, signal, name)} ;; esac`;
    expect(await expectNothingLost(name, (repo) => before(repo, "git", lines(repo)))).toBe(true);
  });

  test("after a signal at any call of Git", { timeout: 300_000 }, async () => {
    const atCall = (nth) => (repo) => {
      const lines = `[ "$(cat .git/rebase-merge/msgnum)" = 2 ] && { ${signalling(repo, "INT", nth)}; }`;
      return before(repo, "git", lines);
    };
    const outcomes = [];
    // Calls that run side by side may count as one.
    while (outcomes.length < 3 || outcomes.slice(-3).includes(true))
      outcomes.push(await expectNothingLost("pick", atCall(outcomes.length + 1)));
    expect(outcomes.filter(Boolean).length).toBeGreaterThan(5);
  });

  test.each(["pick", "cherry-pick"])("of a %s whose check was interrupted", async (name) => {
    const disturb = (repo) => {
      repo.git("config", "kinetic.check", `${signalling(repo, "INT", 1)}; true`);
    };
    expect(await expectNothingLost(name, disturb)).toBe(true);
  });
});
