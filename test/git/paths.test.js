import { describe, expect, test } from "vitest";
import { expectExit, Folder, isPosix, Repository, SHELL_COMMAND } from "../support/repository.js";
import {
  apart,
  clash,
  fork,
  inOrder,
  MOTION_MERGED,
  motion,
  reordered,
  shipping,
  together,
  words,
} from "./histories.js";

const THREE = ["--paths", "base", "ours", "theirs"];

function withFiles(base, ours, theirs) {
  const folder = new Folder();
  folder.write({ base, ours, theirs });
  return folder;
}

function withFolders(base, ours, theirs) {
  const folder = new Folder();
  for (const [name, files] of Object.entries({ base, ours, theirs })) folder.write(files, name);
  return folder;
}

describe("three files", () => {
  const versions = [inOrder(), reordered(), inOrder(25)].map((files) => files["orders.py"]);

  test.each(["merged", "ours"])("merge into %s, with no Git at hand and nothing else written", (output) => {
    const folder = withFiles(...versions);
    const before = folder.files();
    expectExit(folder.runWith({ env: { PATH: "" } }, ...THREE, "--output", output), 0);
    expect(folder.files()).toEqual({ ...before, [output]: reordered(25)["orders.py"] });
  });

  test("a conflict has markers of the size given, and is reported under the name given", () => {
    const folder = withFiles("one\n", "two\n", "three\n");
    const { stdout } = expectExit(folder.run(...THREE, "-o", "ours", "--name=real.txt", "--marker-size=3"), 1);
    expect(stdout).toContain("CONFLICT real.txt:1-5");
    expect(folder.read("ours")).toBe("<<< ours\ntwo\n===\nthree\n>>> theirs\n");
  });

  test("an empty file that one side fills is filled", () => {
    const folder = withFiles("", "", "text\n");
    expectExit(folder.run(...THREE, "-o", "ours"), 0);
    expect(folder.read("ours")).toBe("text\n");
  });

  test("--dry-run needs no output and writes none", () => {
    const folder = withFiles(...versions);
    const before = folder.files();
    expect(expectExit(folder.run(...THREE, "--dry-run"), 0).stdout).toContain("would merge cleanly");
    expect(folder.files()).toEqual(before);
  });

  test.runIf(isPosix)("an output that is a link stays one, and its target keeps its mode", () => {
    const folder = withFiles("one\n", { symlink: "real" }, "two\n");
    folder.write({ real: { executable: "one\n" } });
    expectExit(folder.run(...THREE, "-o", "ours"), 0);
    expect(folder.files()).toMatchObject({ ours: { symlink: "real" }, real: { executable: "two\n" } });
  });
});

describe("three folders", () => {
  test.each(["merged", "ours"])("merge into %s, with an edit following its code to another file", (output) => {
    const kept = { "deep/er/kept.txt": "kept\n" };
    const folder = withFolders(
      { ...together(), "old/gone.txt": "gone\n" },
      { ...apart(), "old/gone.txt": "gone\n" },
      { ...together(25), ...kept },
    );
    expectExit(folder.run(...THREE, "-o", output), 0);
    expect(folder.files(output)).toEqual({ ...MOTION_MERGED, ...kept });
    expect(folder.exists(`${output}/old`)).toBe(false);
  });

  test.runIf(isPosix)("modes and links merge, and links are never followed", () => {
    const folder = withFolders(
      { run: words("a"), link: { symlink: "one" }, "folder/file": "text\n" },
      { run: words("a", { 2: "left" }), link: { symlink: "one" }, "folder/file": "text\n" },
      { run: { executable: words("a") }, link: { symlink: "two" }, folder: { symlink: "../base/folder" } },
    );
    expectExit(folder.run(...THREE, "-o", "ours"), 0);
    expect(folder.files("ours")).toEqual({ ...folder.files("theirs"), run: { executable: words("a", { 2: "left" }) } });
    expect(folder.read("base/folder/file")).toBe("text\n");
  });

  test.runIf(isPosix)("a write that fails leaves ours as it was", () => {
    const folder = withFolders({ a: "one\n" }, { a: "one\n" }, { a: "two\n", large: "x".repeat(1 << 20) });
    expectExit(folder.spawn("sh", ["-c", `ulimit -f 64; ${SHELL_COMMAND} ${THREE.join(" ")} -o ours`]), 3);
    expect(folder.files("ours")).toEqual({ a: "one\n" });
  });
});

test.each([
  ["base ours -o out", 2, "three paths"],
  ["base ours theirs", 2, "--output"],
  ["base ours theirs -o out --squash", 2, "--squash"],
  ["base ours theirs -o out --marker-size=0", 2, "--marker-size"],
  ["base ours missing -o out", 3, "missing does not exist"],
  ["base ours theirs/a -o out", 3, "three files or three folders"],
  ["base ours theirs -o theirs", 3, "already exists"],
  ["base/a ours/a theirs/a -o ours", 3, "is a folder"],
  ["base/a ours/a theirs/a -o missing/a", 3, "there is no folder missing"],
])("--paths %s exits with %i and writes nothing", (args, status, message) => {
  const folder = withFolders({ a: "one\n" }, { a: "one\n" }, { a: "two\n" });
  const before = folder.files();
  expect(expectExit(folder.run("--paths", ...args.split(" ")), status).stderr).toContain(message);
  expect(folder.files()).toEqual(before);
});

describe.runIf(isPosix)("set up in Git", () => {
  const ATTRIBUTES = { ".gitattributes": "* merge=kinetic\n" };
  const DRIVER = {
    "merge.kinetic.driver": `${SHELL_COMMAND} --quiet --paths %O %A %B --output %A --name %P --marker-size %L`,
  };
  const TOOL = {
    "mergetool.kinetic.cmd": `${SHELL_COMMAND} --paths "$BASE" "$LOCAL" "$REMOTE" --output "$MERGED"`,
    "mergetool.kinetic.trustExitCode": "true",
    "mergetool.keepBackup": "false",
  };

  test("as a merge driver, it follows a move within a file", () => {
    const repo = new Repository(fork({ ...ATTRIBUTES, ...inOrder() }, reordered(), inOrder(25)), { config: DRIVER });
    repo.git("merge", "theirs");
    repo.expectCommitted(reordered(25));
  });

  test("as a merge driver, it leaves a real conflict to the user", () => {
    const repo = new Repository(clash(["a.txt"], ATTRIBUTES), { config: DRIVER });
    expectExit(repo.tryGit("merge", "theirs"), 1);
    expect(repo.read("a.txt")).toContain("<<<<<<< ours\nleft\n=======\nright\n>>>>>>> theirs\n");
  });

  test("being the merge driver too does not stop the command following code between files", () => {
    const repo = new Repository(motion(ATTRIBUTES), { config: DRIVER });
    expect(expectExit(repo.run("theirs"), 0).output).not.toContain("CONFLICT");
    repo.expectCommitted({ "shipping.py": shipping(25) });
  });

  test("as a mergetool, it stages what it settles", () => {
    const repo = new Repository(fork(inOrder(), reordered(), inOrder(25)), { config: TOOL });
    expectExit(repo.tryGit("merge", "theirs"), 1);
    repo.git("mergetool", "--tool=kinetic", "--no-prompt");
    repo.git("merge", "--continue");
    repo.expectCommitted(reordered(25));
  });

  test("as a mergetool, it leaves a real conflict unmerged", () => {
    const repo = new Repository(clash(), { config: TOOL });
    expectExit(repo.tryGit("merge", "theirs"), 1);
    expectExit(repo.tryGit("mergetool", "--tool=kinetic", "--no-prompt"), 1);
    expect(repo.status()).toBe("UU a.txt");
  });
});
