// The manual's recipe for jj, as it stands there.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { expectExit, Folder, ROOT, SHELL_COMMAND } from "../support/repository.js";
import { inOrder, reordered, words } from "./histories.js";

const [, RECIPE] = /```toml\n(\[merge-tools.*?)```/s.exec(fs.readFileSync(path.join(ROOT, "docs/git.md"), "utf8"));

function resolved(base, ours, theirs) {
  const folder = new Folder();
  folder.write({ "../jj.toml": `[user]\nname = "Test"\nemail = "test@example.invalid"\n${RECIPE}` });
  const bin = path.dirname(folder.script("../bin/kinetic-merge", `exec ${SHELL_COMMAND} "$@"`));
  const env = { JJ_CONFIG: folder.path("../jj.toml"), PATH: bin + path.delimiter + folder.env.PATH };
  const jj = (...args) => expectExit(folder.spawn("jj", args, { env }), 0).stdout;
  const commit = (files, ...parent) => {
    jj("new", ...parent);
    folder.write(files);
    return jj("log", "--no-graph", "-r", "@", "-T", "change_id");
  };
  jj("git", "init");
  const first = commit(base);
  jj("new", commit(ours, first), commit(theirs, first));
  jj("resolve", "--tool", "kinetic");
  return { folder, hasConflict: jj("log", "--no-graph", "-r", "@", "-T", "conflict") === "true" };
}

describe.runIf(process.env.CI || !spawnSync("jj", ["--version"]).error)("as jj's merge tool", () => {
  test("it follows a move within a file", () => {
    const { folder, hasConflict } = resolved(inOrder(), reordered(), inOrder(25));
    expect([folder.read("orders.py"), hasConflict]).toEqual([reordered(25)["orders.py"], false]);
  });

  test("it leaves a real conflict, and keeps what it settled", () => {
    const texts = [{ 1: "f(a, b)" }, { 1: "f(x, b)", 8: "left" }, { 1: "f(a, y)", 8: "right" }];
    const { folder, hasConflict } = resolved(...texts.map((changes) => ({ "a.txt": words("a", changes) })));
    expect(hasConflict).toBe(true);
    expect(folder.read("a.txt")).toMatch(/f\(x, y\).*<<<<<<<.*left.*right/s);
  });
});
