import { expect, test } from "vitest";
import { expectExit, isPosix, Repository } from "../support/repository.js";
import {
  apart,
  fork,
  MOTION_MERGED,
  mapFiles,
  motion,
  motionClash,
  shipping,
  together,
  UNSAVED_WORK,
} from "./histories.js";

function stopped(history, command = "merge theirs", config = {}) {
  const repo = new Repository(history, { config });
  expectExit(repo.tryGit(...command.split(" ")), 1);
  return repo;
}

const EDITED_THEN_MOVED = [
  ["ours", together(25)],
  ["ours", together(20)],
  ["ours", apart(20)],
];

test.each([
  ["merge theirs", motion()],
  ["rebase theirs", motion()],
  ["rebase ours theirs", motion()],
  ["rebase --apply ours theirs", motion()],
  ["cherry-pick theirs", motion()],
  ["cherry-pick -m 1 joined", [...motion(), ["joined", together(25), "base", "theirs"]]],
  ["revert HEAD^", EDITED_THEN_MOVED],
])("after git %s, the edit is staged at its destination and Git can continue", (command, history) => {
  const repo = stopped(history, command);
  const [verb] = command.split(" ");
  expect(expectExit(repo.run("--resolve"), 0).stdout).toContain(`git ${verb} --continue`);
  repo.git(verb, "--continue");
  repo.expectCommitted(MOTION_MERGED);
});

test.each([
  ["diff3 markers", { "merge.conflictStyle": "diff3" }],
  ["core.autocrlf", { "core.autocrlf": "true" }],
])("a conflict written with %s counts as untouched", (_, config) => {
  const repo = stopped(motion(), undefined, config);
  expectExit(repo.run("--resolve"), 0);
  expect(repo.status()).toBe("M  shipping.py");
  expect(repo.blob(":shipping.py")).toBe(shipping(25));
});

test.each(["false", "true"])("files committed with CRLF keep it, with core.autocrlf %s", (autocrlf) => {
  const crlf = (files) => mapFiles(files, (name, text) => [name, text.replaceAll("\n", "\r\n")]);
  const repo = stopped(fork(crlf(together()), crlf(apart()), crlf(together(25))), undefined, {
    "core.autocrlf": autocrlf,
  });
  expectExit(repo.run("--resolve"), 0);
  expect(repo.files()).toMatchObject(crlf(MOTION_MERGED));
});

test("from a subfolder, with unrelated work left alone", () => {
  const repo = stopped(motion({ "sub/file.txt": "text\n" }));
  repo.write(UNSAVED_WORK);
  expectExit(repo.runWith({ cwd: "sub" }, "--resolve"), 0);
  expect(repo.files()).toMatchObject({ ...MOTION_MERGED, ...UNSAVED_WORK });
  expect(repo.status()).toBe(" M idle.txt\nM  shipping.py\n?? scratch.txt");
});

test("a real conflict moves to the destination, and the merge can still be aborted", () => {
  const repo = stopped(motionClash());
  expectExit(repo.run("--resolve"), 1);
  expect(repo.status()).toBe("UU shipping.py");
  expect(repo.read("shipping.py")).toContain("    if weight > 25:\n>>>>>>> theirs\n");
  repo.git("merge", "--abort");
  repo.expectCommitted(apart(30));
});

test.each([
  ["source", "orders.py", /CONFLICT orders.py: changed since the conflict/],
  ["destination", "shipping.py", /CONFLICT orders.py.*shipping.py.*changed since the conflict/],
])("a touched %s is not overwritten, and the message says why the conflict stays", (_, name, message) => {
  const repo = stopped(motion());
  const touched = `${repo.read(name)}# mine\n`;
  repo.write({ [name]: touched });
  expect(expectExit(repo.run("--resolve"), 1).stdout).toMatch(message);
  expect(repo.read(name)).toBe(touched);
  expect(repo.status()).toContain("UU orders.py");
  expect(repo.read("orders.py")).toContain("weight > 25");
  expect(repo.read("shipping.py")).not.toContain("weight > 25");
});

test("an edit that a touched destination barred is carried once that file is restored", () => {
  const repo = stopped(motion());
  repo.write({ "shipping.py": "mine\n" });
  repo.expectUnchanged(1, () => repo.run("--resolve"));
  repo.git("checkout", "shipping.py");
  expectExit(repo.run("--resolve"), 0);
  expect(repo.files()).toMatchObject(MOTION_MERGED);
});

test("a conflict that the user has resolved and staged stays as they decided", () => {
  const repo = stopped(motion());
  repo.git("checkout", "--ours", "orders.py");
  repo.git("add", "orders.py");
  expect(repo.expectUnchanged(0, () => repo.run("--resolve")).stdout).toContain("No conflicts remain");
});

test("--dry-run changes nothing", () => {
  const repo = stopped(motion());
  expect(repo.expectUnchanged(0, () => repo.run("--resolve", "--dry-run")).stdout).toContain("Followed orders.py");
});

test("with nothing stopped it refuses", () => {
  const repo = new Repository(motion());
  expect(repo.expectUnchanged(3, () => repo.run("--resolve")).stderr).toContain("nothing to resolve");
});

test.runIf(isPosix)("a failure while writing leaves Git's conflict as it was", () => {
  const repo = stopped(motion({ ".gitattributes": "shipping.py filter=broken\n" }));
  for (const [key, value] of Object.entries({ smudge: "false", clean: "cat", required: "true" }))
    repo.git("config", `filter.broken.${key}`, value);
  expect(repo.expectUnchanged(3, () => repo.run("--resolve")).stderr).toContain("smudge filter");
});
