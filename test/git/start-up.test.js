// The command is the strategy of the merge that it starts, and runs from bytecode.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { COMMAND, expectExit, Folder, isPosix, Repository, ROOT, shellQuoted } from "../support/repository.js";
import { fork, MOTION_MERGED, motion } from "./histories.js";

test("V8 accepts the bytecode of every part of the bundle", () => {
  const script = `
    const { savedBytecode, sourceOf, compile } = require(process.argv[1]);
    for (const name of process.argv.slice(2))
      console.log(compile(name, sourceOf(name), savedBytecode(name, sourceOf(name))).cachedDataRejected);`;
  const parts = fs.readdirSync(path.join(ROOT, "dist")).filter((name) => name.endsWith(".cjs"));
  const run = new Folder().spawn(process.execPath, ["-e", script, path.join(ROOT, "bin", "load.js"), ...parts]);
  expect(run.output).toBe("false\n".repeat(parts.length));
});

describe.runIf(isPosix)("with a shell", () => {
  /** The environment in which each start of Node leaves a line in a file. */
  function countingStarts(repo) {
    const log = path.join(repo.outside, "starts");
    repo.write({ "../count.cjs": `require("fs").appendFileSync(${JSON.stringify(log)}, "start\\n");` });
    const env = { NODE_OPTIONS: `--require ${path.join(repo.outside, "count.cjs")}` };
    return { env, starts: () => fs.readFileSync(log, "utf8").split("\n").length - 1 };
  }

  test("a merge starts Node once", () => {
    const repo = new Repository(motion());
    const { env, starts } = countingStarts(repo);
    expectExit(repo.runWith({ env }, "theirs"), 0);
    repo.expectCommitted(MOTION_MERGED);
    expect(starts()).toBe(1);
  });

  test("behind a wrapper of Git that closes the socket, the strategy runs as a process of its own", () => {
    const repo = new Repository(motion());
    const real = repo.spawn("sh", ["-c", "command -v git"]).stdout.trim();
    const wrapper = repo.script("../wrapper/git", `exec ${shellQuoted(real)} "$@" 3>&-`);
    const { env, starts } = countingStarts(repo);
    const PATH = `${path.dirname(wrapper)}${path.delimiter}${repo.env.PATH}`;
    expectExit(repo.runWith({ env: { ...env, PATH } }, "theirs"), 0);
    repo.expectCommitted(MOTION_MERGED);
    expect(starts()).toBe(2);
  });

  test("a hook's merge in another repository is not taken for the command's own", () => {
    const [repo, other] = [new Repository(motion()), new Repository(motion())];
    repo.hook("post-merge", `cd ${shellQuoted(other.top)} && git merge -s kinetic theirs`);
    expectExit(repo.run("theirs"), 0);
    for (const own of [repo, other]) own.expectCommitted(MOTION_MERGED);
  });

  test("a branch's name reaches the markers as it is", () => {
    const name = "fix/$(>x)'%s'é";
    const repo = new Repository(fork({ "a.txt": "one\n" }, { "a.txt": "two\n" }, { "a.txt": "three\n" }));
    repo.git("branch", name, "theirs");
    expectExit(repo.run(name), 1);
    expect(repo.read("a.txt")).toContain(`>>>>>>> ${name}\n`);
    expect(repo.exists("x")).toBe(false);
  });

  test("Ctrl-C breaks into the engine, and leaves nothing changed", async () => {
    const rows = (mark) => Array.from({ length: 60_000 }, (_, at) => `row${at}(${at % 500 ? at : mark});\n`);
    const repo = new Repository(
      fork({ "a.txt": rows(0).join("") }, { "a.txt": rows(0).reverse().join("") }, { "a.txt": rows(1).join("") }),
    );
    const before = repo.snapshot();
    const args = [COMMAND, "--log-level", "info", "theirs"];
    const child = spawn(process.execPath, args, { cwd: repo.top, env: repo.env, detached: true });
    let log = "";
    child.stderr.on("data", (text) => {
      if (`${text}`.includes("Finding moved code") && !log.includes("Finding moved code"))
        process.kill(-child.pid, "SIGINT");
      log += text;
    });
    expect(await once(child, "close")).toEqual([3, null]);
    expect(log).toContain("interrupted");
    expect(log).not.toContain("Merging files");
    expect(repo.snapshot()).toEqual(before);
  });
});
