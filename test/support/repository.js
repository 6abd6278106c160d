// Real Git repositories in temporary folders, cut off from the machine's identity and configuration.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { expect, onTestFinished } from "vitest";

export const ROOT = path.resolve(import.meta.dirname, "../..");
export const COMMAND = path.join(ROOT, "bin", "kinetic-merge.js");

/** For tests that need a POSIX shell, signals, modes or symbolic links. */
export const isPosix = process.platform !== "win32";

export const shellQuoted = (word) => `'${word.replaceAll("'", "'\\''")}'`;

/** The command as a line for a shell. */
export const SHELL_COMMAND = [process.execPath, COMMAND].map(shellQuoted).join(" ");

const MAX_OUTPUT_BYTES = 1 << 28;
const HANG_MS = 120_000;

function importCommand(name, file) {
  const quoted = JSON.stringify(name).replace(
    /\\u00(..)/g,
    (_, hex) => `\\${Number.parseInt(hex, 16).toString(8).padStart(3, "0")}`,
  );
  if (file === null) return `D ${quoted}\n`;
  if (file.submodule) return `M 160000 ${file.submodule} ${quoted}\n`;
  const mode = file.executable ? "100755" : file.symlink ? "120000" : "100644";
  const data = file.executable ?? file.symlink ?? file;
  return `M ${mode} inline ${quoted}\ndata ${Buffer.byteLength(data)}\n${data}\n`;
}

/** A folder in which to run commands. It is removed when the current test ends. */
export class Folder {
  constructor() {
    /** Holds the folder, and whatever must stay out of it. */
    this.outside = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "kinetic-test-")));
    onTestFinished(() => fs.rmSync(this.outside, { recursive: true, force: true }));
    this.top = path.join(this.outside, "work");
    const temporary = path.join(this.outside, "tmp");
    for (const folder of [this.top, temporary]) fs.mkdirSync(folder);
    const inherited = Object.entries(process.env).filter(([name]) => !/^(GIT_|PATH$|(NO|FORCE)_COLOR$)/i.test(name));
    this.env = {
      ...Object.fromEntries(inherited),
      PATH: [path.join(ROOT, "libexec"), path.dirname(process.execPath), process.env.PATH].join(path.delimiter),
      HOME: this.outside,
      XDG_CONFIG_HOME: this.outside,
      TMPDIR: temporary,
      LC_ALL: "C",
      GIT_CONFIG_NOSYSTEM: "1",
      GIT_CEILING_DIRECTORIES: this.outside,
      GIT_EDITOR: "true",
      GIT_AUTHOR_NAME: "Test",
      GIT_AUTHOR_EMAIL: "test@example.invalid",
      GIT_COMMITTER_NAME: "Test",
      GIT_COMMITTER_EMAIL: "test@example.invalid",
    };
  }

  path = (name) => path.resolve(this.top, name);
  exists = (name) => fs.existsSync(this.path(name));
  read = (name) => fs.readFileSync(this.path(name), "utf8");

  /** Each file is text, `{ executable: text }` or `{ symlink: target }`. */
  write(files, folder = ".") {
    for (const [name, file] of Object.entries(files)) {
      const target = this.path(path.join(folder, name));
      fs.mkdirSync(path.dirname(target), { recursive: true });
      if (file.symlink) fs.symlinkSync(file.symlink, target);
      else fs.writeFileSync(target, file.executable ?? file, { mode: file.executable ? 0o755 : 0o644 });
    }
  }

  /** Gives the path of a new shell script. */
  script(name, body) {
    this.write({ [name]: { executable: `#!/bin/sh\n${body}\n` } });
    return this.path(name);
  }

  /** Every file below `folder`, in the form that `write` takes. */
  files(folder = ".") {
    const entries = fs.readdirSync(this.path(folder), { withFileTypes: true }).filter(({ name }) => name !== ".git");
    const described = entries.flatMap((entry) => {
      const file = this.path(path.join(folder, entry.name));
      if (entry.isDirectory())
        return Object.entries(this.files(file.slice(this.top.length + 1))).map(([name, inner]) => [
          `${entry.name}/${name}`,
          inner,
        ]);
      if (entry.isSymbolicLink()) return [[entry.name, { symlink: fs.readlinkSync(file) }]];
      const text = fs.readFileSync(file, "utf8");
      return [[entry.name, fs.statSync(file).mode & 0o100 ? { executable: text } : text]];
    });
    return Object.fromEntries(described);
  }

  spawn(program, args, { cwd = ".", env, input = "" } = {}) {
    const { status, stdout, stderr, error } = spawnSync(program, args, {
      cwd: this.path(cwd),
      env: { ...this.env, ...env },
      input,
      encoding: "utf8",
      maxBuffer: MAX_OUTPUT_BYTES,
      timeout: HANG_MS,
    });
    if (error) throw error;
    return { status, stdout, stderr, output: stdout + stderr };
  }

  /** Runs `kinetic-merge`. */
  run = (...args) => this.runWith({}, ...args);
  runWith = (options, ...args) => this.spawn(process.execPath, [COMMAND, ...args], options);
}

export class Repository extends Folder {
  /**
   * Checks out the branch `ours`. A commit is `[branch, changes, ...parents]`, and extends its branch if it names no
   * parent. A change is a file as for `write`, `{ submodule: id }`, or null for a deletion.
   */
  constructor(commits, { config = {}, init = [] } = {}) {
    super();
    this.git("init", "-q", "-b", "ours", "--template=", ...init);
    for (const [key, value] of Object.entries(config)) this.git("config", key, value);
    const stream = commits.flatMap(([branch, changes, ...parents], at) => [
      `commit refs/heads/${branch}\ncommitter Test <test@example.invalid> ${1_700_000_000 + at} +0000\ndata <<END\n${branch}\nEND\n`,
      ...parents.map((parent, nth) => `${nth === 0 ? "from" : "merge"} refs/heads/${parent}\n`),
      ...Object.entries(changes).map(([name, file]) => importCommand(name, file)),
    ]);
    expectExit(this.spawn("git", ["fast-import", "--quiet"], { input: stream.join("") }), 0);
    this.git("checkout", "-q", "-f");
  }

  tryGit = (...args) => this.spawn("git", args);
  git = (...args) => expectExit(this.tryGit(...args), 0).stdout.trimEnd();
  status = () => this.git("status", "--porcelain");
  hook = (name, body) => this.script(`.git/hooks/${name}`, body);
  blob = (name) => expectExit(this.tryGit("cat-file", "blob", name), 0).stdout;
  parentCount = () => this.git("rev-parse", "HEAD^@").split("\n").length;

  /** Everything that a user could notice, bar `ORIG_HEAD`, which Git sets even when it refuses. */
  snapshot() {
    return {
      refs: this.git("show-ref", "--head"),
      index: this.git("ls-files", "-s", "-t"),
      files: this.files(),
      state: fs
        .readdirSync(this.path(".git"))
        .filter((name) => /AUTOSTASH|_HEAD$|\.lock$|kinetic/.test(name))
        .filter((name) => name !== "ORIG_HEAD"),
      temporary: fs.readdirSync(this.env.TMPDIR),
    };
  }

  /** Runs `action`, which must exit with `status`, show no stack trace and change nothing. Gives the run. */
  expectUnchanged(status, action) {
    const before = this.snapshot();
    const run = expectExit(action(), status);
    expect(run.output).not.toMatch(/^\s+at .*:\d+:\d+/m);
    expect(this.snapshot()).toEqual(before);
    return run;
  }

  /** HEAD holds `files`, and nothing is left to commit or to continue. */
  expectCommitted(files) {
    for (const [name, text] of Object.entries(files)) expect(this.blob(`HEAD:${name}`), name).toBe(text);
    expect(this.status()).toBe("");
    expect([".git/MERGE_HEAD", ".git/CHERRY_PICK_HEAD", ".git/rebase-merge"].filter(this.exists)).toEqual([]);
  }
}

/** Shows the run's output if it fails. Gives the run. */
export function expectExit(run, status) {
  expect(run.status, run.output).toBe(status);
  return run;
}
