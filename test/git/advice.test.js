import { expect, test } from "vitest";
import { expectExit, Repository } from "../support/repository.js";
import { apart, fork, MOTION_MERGED, motion, together } from "./histories.js";

const commandsIn = ({ output }) => [...output.matchAll(/"git ([^"]+)"/g)].map(([, words]) => words.split(" "));
const stashes = (repo) => repo.git("stash", "list", "--format=%s");

function stashed(...changes) {
  const repo = new Repository([["ours", { ...together(), "note.txt": "note\n" }]]);
  for (const [at, files] of changes.entries()) {
    repo.write(files);
    repo.git("stash", "-q", "-m", `number ${at}`);
  }
  repo.write(apart());
  repo.git("add", "-A");
  return repo;
}

test.each([
  ["another file", { "note.txt": "precious\n" }],
  ["the same edit and more", { ...together(25), "note.txt": "precious\n" }],
])("the stash to drop is the one that was popped, and not a newer one with %s", (_, newer) => {
  const repo = stashed(together(25), newer);
  repo.git("commit", "-qm", "move");
  expectExit(repo.tryGit("stash", "pop", "stash@{1}"), 1);
  repo.git(...commandsIn(expectExit(repo.run("--resolve"), 0))[0]);
  expect(stashes(repo)).toBe("On ours: number 1");
});

test("of two stashes that fit alike, none is named", () => {
  const repo = stashed(together(25), together(25));
  repo.git("commit", "-qm", "move");
  expectExit(repo.tryGit("stash", "pop"), 1);
  expect(commandsIn(expectExit(repo.run("--resolve"), 0))).toEqual([["stash", "list"]]);
});

test("a pop onto a staged move is resolved", () => {
  const repo = stashed(together(25));
  expectExit(repo.tryGit("stash", "pop"), 1);
  expectExit(repo.run("--resolve"), 0);
  expect(repo.files()).toMatchObject(MOTION_MERGED);
});

test.each([["--squash"], ["--no-ff"]])("a merge with %s that is held names the command that commits it", (option) => {
  const repo = new Repository(motion());
  repo.git(...commandsIn(expectExit(repo.run(option, "--review", "theirs"), 1))[0]);
  repo.expectCommitted(MOTION_MERGED);
});

test.each(["merge", "cherry-pick"])(
  "backing out of a %s made while a rebase is stopped keeps the rebase",
  (command) => {
    const repo = new Repository(motion());
    repo.spawn("git", ["rebase", "-i", "base"], { env: { GIT_SEQUENCE_EDITOR: "sed -i 1s/^pick/edit/" } });
    expectExit(repo.tryGit(command, "theirs"), 1);
    repo.git(...commandsIn(expectExit(repo.run("--resolve"), 0)).at(-1));
    expect(repo.exists(".git/rebase-merge")).toBe(true);
    expect(repo.status()).toBe("");
  },
);

test("commits are named for a line that looks like an option, and with no file of revisions to ignore", () => {
  const script = (line) => ({ "new.sh": `scaffold new \\\n${line && `  --template ${line} \\\n`}  shop\n` });
  const repo = new Repository(fork(script("plain"), script(""), script("fancy")), {
    config: { "blame.ignoreRevsFile": "absent" },
  });
  const { conflicts } = JSON.parse(expectExit(repo.run("--json", "theirs"), 1).stdout);
  expect(conflicts[0].commits.map(({ subject }) => subject)).toEqual(["ours", "theirs"]);
});
