// --interactive, on a pipe and in a real terminal, and the other examples of docs/resolving.md.
import fs from "node:fs";
import path from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { needs } from "../support/installed.js";
import { expectExit, ROOT, SHELL_COMMAND } from "../support/repository.js";
import { byGit, job, jobs, OURS, stopped } from "./stops.js";

const walk = (repo, input, env) => repo.runWith({ input, env }, "-i");
const page = fs.readFileSync(path.join(ROOT, "docs", "resolving.md"), "utf8");
const [HOOK, CI_LINE, LOOP] = [...page.matchAll(/^```sh\n([^`]*)```/gm)].map(([, body]) => body);

function installed(repo) {
  repo.env.PATH = `${path.dirname(repo.script("../bin/kinetic-merge", `exec ${SHELL_COMMAND} "$@"`))}:${repo.env.PATH}`;
  return repo;
}

test("the walk is as the manual shows it", () => {
  const general = (text) => text.replace(/\b(?:main|blur|ours|theirs)(?=[,.])|\b[0-9a-f]{7} .*/g, "");
  const shown = /^```console\n.*\n([^`]*)```/m.exec(page)[1];
  expect(general(walk(stopped(jobs()), "t\n").stdout)).toContain(general(shown));
});

test("undo takes back a skip, a choice, and the staging of a file", () => {
  const repo = stopped([...jobs().map((files, at) => ({ ...files, "z.txt": `${at}\n` }))]);
  const before = repo.snapshot();
  expect(expectExit(walk(repo, "n\nu\no\nb\nu\nu\nq\n"), 1).stdout).toContain("3 of 3: z.txt");
  expect(repo.snapshot()).toEqual(before);
});

test("it skips, helps, and ends with a verification", () => {
  const repo = stopped(jobs(), byGit);
  const first = expectExit(walk(repo, "?\ns\nn\ns\n"), 1).stdout;
  expect(first).toMatch(
    /e - open the editor[\s\S]*Here you cannot take the suggestion[\s\S]*2 of 2[\s\S]*1 conflict left/,
  );
  expect(expectExit(walk(repo, "o\n"), 0).stdout).toContain("no fault found");
  expect(repo.blob(":job.py")).toBe(job({ limit: 12, steps: ["crop", "blur"], fee: 33 }));
});

test("what is written in the editor is staged, and verified", () => {
  const repo = stopped(jobs());
  repo.write({ "../mine": job(OURS) });
  const run = expectExit(walk(repo, "e\n", { GIT_EDITOR: `cp '${repo.path("../mine")}'` }), 1);
  expect([run.stdout.match(/^DROPPED job.py/m)?.[0], repo.status()]).toEqual(["DROPPED job.py", ""]);
});

test("it shows the combined places when asked", () => {
  const call = (size, format) => `resize(photo, ${size}, "${format}")\n`;
  const calls = [call(640, "jpeg"), call(800, "jpeg"), call(640, "webp")];
  const repo = stopped(jobs().map((files, at) => ({ ...files, "photo.py": calls[at] })));
  expect(walk(repo, "o\no\ny\nn\n").stdout).toMatch(
    /1 of 1: photo.py:1[\s\S]*\{\+800\+\}[\s\S]*\| resize\(photo, 800, "webp"\)/,
  );
});

test.for([[""], ["1"]])("in a terminal of 80 columns, with NO_COLOR=%s", async ([noColour], context) => {
  needs(context, ["tmux", "-V"]);
  const repo = stopped(jobs());
  const tmux = (...args) => repo.spawn("tmux", ["-u", "-S", repo.path("../socket"), ...args]).stdout;
  onTestFinished(() => void tmux("kill-server"));
  tmux(
    "new-session",
    "-d",
    "-x",
    "80",
    "-y",
    "60",
    `NO_COLOR=${noColour} ${SHELL_COMMAND} -i; echo "exit $?"; sleep 600`,
  );
  const shows = (text) =>
    vi.waitFor(() => expect(tmux("capture-pane", "-p")).toContain(text), { timeout: 60_000, interval: 100 });
  await shows("Take [o,t,b,e,n,q,?]?");
  const screen = tmux("capture-pane", "-p", "-e", "-J");
  expect(screen.includes("\x1b[7m")).toBe(!noColour);
  expect(screen.includes("{+12+}")).toBe(!!noColour);
  expect(
    tmux("capture-pane", "-p", "-J")
      .split("\n")
      .filter((line) => line.trimEnd().length > 80),
  ).toEqual([]);
  tmux("send-keys", "t", "Enter");
  await shows("2 of 2");
  tmux("send-keys", "s", "Enter");
  await shows("exit 0");
  expect(repo.status()).toBe("M  job.py");
});

test("the manual's hook refuses a faulty merge, and its line for CI finds one", () => {
  const repo = installed(stopped(jobs(), byGit));
  repo.write({ ".git/hooks/pre-commit": { executable: HOOK } });
  repo.git("checkout", "ours", "--", ".");
  expect(expectExit(repo.tryGit("commit", "-m", "Merge"), 1).output).toContain("DROPPED job.py");
  repo.git("commit", "--no-verify", "-m", "Merge");
  repo.git("commit", "--allow-empty", "-m", "Later");
  repo.git("update-ref", "refs/remotes/origin/main", "base");
  expect(expectExit(repo.spawn("sh", ["-c", CI_LINE]), 1).stdout).toContain("DROPPED job.py");
});

test("the manual's loop takes each suggestion, and leaves the rest", (context) => {
  needs(context, ["jq", "--version"]);
  const repo = installed(stopped(jobs()));
  expect(expectExit(repo.spawn("sh", ["-c", LOOP]), 1).stdout).toContain("1 conflict left");
  expect(repo.read("job.py")).toContain("    job.crop()\n    job.blur()\n");
});
