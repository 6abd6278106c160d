// The options, hooks and configuration of `git merge`.
import { describe, expect, test } from "vitest";
import { expectExit, isPosix, Repository } from "../support/repository.js";
import { clash, MOTION_MERGED, motion, motionClash, shipping, UNSAVED_WORK, words } from "./histories.js";

test("-m and --signoff write the message", () => {
  const repo = new Repository(motion());
  expectExit(repo.run("-m", "Ship it", "--signoff", "theirs"), 0);
  expect(repo.git("log", "-1", "--format=%B")).toBe("Ship it\n\nSigned-off-by: Test <test@example.invalid>");
});

test("--squash stages the result and starts no merge", () => {
  const repo = new Repository(motion());
  expectExit(repo.run("--squash", "theirs"), 0);
  expect(repo.status()).toBe("M  shipping.py");
  expect(repo.exists(".git/MERGE_HEAD")).toBe(false);
});

test("a squash in conflict advises a commit, since there is no merge to continue", () => {
  const repo = new Repository(motionClash());
  expect(expectExit(repo.run("--squash", "theirs"), 1).stdout).toContain('then run "git commit"');
});

test("--ff-only refuses a true merge", () => {
  const repo = new Repository(motion());
  expect(repo.expectUnchanged(3, () => repo.run("--ff-only", "theirs")).stderr).toMatch(/fast-forward/);
});

test("--abort takes a conflict back, and --continue concludes one", () => {
  const repo = new Repository(motionClash());
  repo.expectUnchanged(0, () => {
    expectExit(repo.run("theirs"), 1);
    return repo.run("--abort");
  });
  expectExit(repo.run("theirs"), 1);
  repo.expectUnchanged(3, () => repo.run("theirs"));
  repo.write({ "shipping.py": shipping(27) });
  repo.git("add", "shipping.py");
  expectExit(repo.run("--continue"), 0);
  repo.expectCommitted({ "shipping.py": shipping(27) });
});

test("unrelated histories merge only when allowed", () => {
  const repo = new Repository([
    ["ours", { "a.txt": "a\n" }],
    ["theirs", { "b.txt": "b\n" }],
  ]);
  repo.expectUnchanged(3, () => repo.run("theirs"));
  expectExit(repo.run("--allow-unrelated-histories", "theirs"), 0);
  repo.expectCommitted({ "a.txt": "a\n", "b.txt": "b\n" });
});

test("with no branch named, the upstream one is merged", () => {
  const repo = new Repository(motion(), {
    config: { "branch.ours.remote": ".", "branch.ours.merge": "refs/heads/theirs" },
  });
  expectExit(repo.run(), 0);
  repo.expectCommitted(MOTION_MERGED);
});

test("rerere replays a resolution at the destination", () => {
  const repo = new Repository(motionClash(), { config: { "rerere.enabled": "true" } });
  expectExit(repo.run("theirs"), 1);
  repo.write({ "shipping.py": shipping(27) });
  repo.git("commit", "-qam", "Resolved");
  repo.git("reset", "-q", "--hard", "HEAD^");
  expectExit(repo.run("theirs"), 1);
  expect(repo.read("shipping.py")).toBe(shipping(27));
});

test("markers follow merge.conflictStyle and conflict-marker-size", () => {
  const repo = new Repository(clash(["a.txt"], { ".gitattributes": "* conflict-marker-size=9\n" }), {
    config: { "merge.conflictStyle": "diff3" },
  });
  expectExit(repo.run("theirs"), 1);
  expect(repo.read("a.txt")).toMatch(/^<{9} HEAD\nleft\n\|{9} \w+\nword0x2\n={9}\nright\n>{9} theirs$/m);
});

describe("uncommitted work", () => {
  test("that the merge does not touch stays", () => {
    const repo = new Repository(motion());
    repo.write(UNSAVED_WORK);
    expectExit(repo.run("theirs"), 0);
    expect(repo.files()).toEqual({ ...MOTION_MERGED, ...UNSAVED_WORK });
    expect(repo.status()).toBe(" M idle.txt\n?? scratch.txt");
  });

  test("in a file that only a carried edit would touch stops the merge", () => {
    const repo = new Repository(motion());
    repo.write({ "shipping.py": "unsaved\n" });
    expect(repo.expectUnchanged(3, () => repo.run("theirs")).stderr).toContain("shipping.py");
  });

  test("that is staged stops the merge, and is not committed with it", () => {
    const repo = new Repository(motion());
    repo.write(UNSAVED_WORK);
    repo.git("add", "idle.txt");
    expect(repo.expectUnchanged(3, () => repo.run("theirs")).stderr).toContain("idle.txt");
  });

  test("that is untracked is not overwritten", () => {
    const repo = new Repository([...motion(), ["theirs", { "scratch.txt": words("new") }]]);
    repo.write(UNSAVED_WORK);
    expect(repo.expectUnchanged(3, () => repo.run("theirs")).stderr).toContain("scratch.txt");
  });

  test("comes back after --autostash", () => {
    const repo = new Repository(motion());
    repo.write({ "shipping.py": `${shipping()}# unsaved\n` });
    expectExit(repo.run("--autostash", "theirs"), 0);
    expect(repo.blob("HEAD:shipping.py")).toBe(shipping(25));
    expect(repo.read("shipping.py")).toBe(`${shipping(25)}# unsaved\n`);
  });
});

describe.runIf(isPosix)("other programs", () => {
  test("--edit opens the editor", () => {
    const repo = new Repository(motion());
    const editor = repo.script("../editor", 'echo Edited > "$1"');
    expectExit(repo.runWith({ env: { GIT_EDITOR: editor } }, "--edit", "theirs"), 0);
    expect(repo.git("log", "-1", "--format=%s")).toBe("Edited");
  });

  test("-S has the commit signed", () => {
    const repo = new Repository(motion());
    const signer = "cat > /dev/null; printf '\\n[GNUPG:] SIG_CREATED \\n' >&2; echo signature";
    repo.git("config", "gpg.program", repo.script("../signer", signer));
    expectExit(repo.run("-S", "theirs"), 0);
    expect(repo.git("cat-file", "commit", "HEAD")).toContain("gpgsig signature");
  });

  test("hooks run in Git's order", () => {
    const repo = new Repository(motion());
    const hooks = ["pre-merge-commit", "prepare-commit-msg", "commit-msg", "post-merge"];
    for (const name of hooks) repo.hook(name, `echo ${name} >> ../ran`);
    expectExit(repo.run("theirs"), 0);
    expect(repo.read("../ran").trimEnd().split("\n")).toEqual(hooks);
  });

  test("a hook that says no leaves the merge staged, and --no-verify skips it", () => {
    const repo = new Repository(motion());
    repo.hook("pre-merge-commit", "exit 1");
    expect(JSON.parse(expectExit(repo.run("--json", "theirs"), 1).stdout).outcome).toBe("stopped");
    expect(repo.status()).toBe("M  shipping.py");
    repo.git("merge", "--abort");
    expectExit(repo.run("--no-verify", "theirs"), 0);
    repo.expectCommitted(MOTION_MERGED);
  });

  test("filters apply to a carried edit", () => {
    const config = { "filter.shout.smudge": "tr a-z A-Z", "filter.shout.clean": "tr A-Z a-z" };
    const repo = new Repository(motion({ ".gitattributes": "*.py filter=shout\n" }), { config });
    expectExit(repo.run("theirs"), 0);
    repo.expectCommitted(MOTION_MERGED);
    expect(repo.read("shipping.py")).toBe(shipping(25).toUpperCase());
  });

  test("a file with a merge driver of its own is left to that driver", () => {
    const config = { "merge.own.driver": "echo driven > %A" };
    const repo = new Repository(clash(["a.txt"], { ".gitattributes": "a.txt merge=own\n" }), { config });
    expectExit(repo.run("theirs"), 0);
    repo.expectCommitted({ "a.txt": "driven\n" });
  });
});
