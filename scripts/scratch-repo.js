// Throwaway Git repositories, and commands run in them, untouched by the user's Git settings and identity.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

export const ROOT = path.dirname(import.meta.dirname);

/** This checkout's command, as a program and its arguments. */
export const KINETIC_MERGE = [process.execPath, path.join(ROOT, "bin", "kinetic-merge.js")];

const NAME = "Sample";
const EMAIL = "sample@example.invalid";

// Inside a Git hook, GIT_DIR and its kin would aim every command at the user's own repository.
// Extra certificates triple Node's start-up, which would flatter every ratio to the floor.
const LEFT_OUT = /^(?:GIT_(?!EXEC_PATH$)|NODE_EXTRA_CA_CERTS$)/;

const ISOLATED_ENV = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !LEFT_OUT.test(name))),
  GIT_CONFIG_GLOBAL: "/dev/null",
  GIT_CONFIG_NOSYSTEM: "1",
  GIT_AUTHOR_NAME: NAME,
  GIT_AUTHOR_EMAIL: EMAIL,
  GIT_COMMITTER_NAME: NAME,
  GIT_COMMITTER_EMAIL: EMAIL,
  GIT_EDITOR: "true",
  GIT_NO_LAZY_FETCH: "1",
  LC_ALL: "C.UTF-8",
};

/** Runs a command to its end. `status` is null if it could not start, was killed or ran out of time. */
export function run(cwd, [program, ...args], { input, env, timeout, encoding = "utf8" } = {}) {
  const started = performance.now();
  const child = spawnSync(program, args, { cwd, input, timeout, env: { ...ISOLATED_ENV, ...env }, maxBuffer: 2 ** 30 });
  const seconds = (performance.now() - started) / 1000;
  const stdout = child.stdout?.toString(encoding) ?? "";
  const stderr = `${child.stderr ?? ""}${child.error?.message ?? ""}`;
  return { status: child.status, stdout, stderr, seconds };
}

/** The standard output of a command that must succeed. */
export function outputOf(cwd, command, options) {
  const { status, stdout, stderr } = run(cwd, command, options);
  if (status !== 0) throw new Error(`${command.join(" ")} failed: ${`${stderr}${stdout}`.trim()}`);
  return stdout;
}

export const git = (cwd, args, options) => outputOf(cwd, ["git", ...args], options);

export const newFolder = (purpose) => fs.mkdtempSync(path.join(os.tmpdir(), `kinetic-merge-${purpose}-`));

export const remove = (folder) => fs.rmSync(folder, { recursive: true, force: true });

export function newRepo(...initOptions) {
  const repo = newFolder("repo");
  git(repo, ["init", "--quiet", "--initial-branch=ours", "--template=", ...initOptions]);
  return repo;
}

function commitStream(branch, files, parent, isWholeTree = true) {
  return [
    `commit refs/heads/${branch}\ncommitter ${NAME} <${EMAIL}> 1700000000 +0000\ndata ${branch.length}\n${branch}\n`,
    parent ? `from refs/heads/${parent}\n` : "",
    isWholeTree ? "deleteall\n" : "",
    ...[...files].flatMap(([name, text]) => [`M 100644 inline ${name}\ndata ${Buffer.byteLength(text)}\n`, text, "\n"]),
  ];
}

function repoOf(streams) {
  const repo = newRepo();
  git(repo, ["fast-import", "--quiet"], { input: Buffer.concat(streams.flat().map((part) => Buffer.from(part))) });
  return repo;
}

/** A repository with the branch `ours` checked out and `theirs` beside it. Each side maps paths to text. */
export function repoWithSides({ base, ours, theirs }) {
  const repo = repoOf([
    commitStream("base", base),
    commitStream("ours", ours, "base"),
    commitStream("theirs", theirs, "base"),
  ]);
  git(repo, ["reset", "--quiet", "--hard"]);
  return repo;
}

/** A repository with nothing checked out. Each branch has one commit on `base`, and maps only the paths that it changes. */
export const repoWithBranches = (base, branches) =>
  repoOf([
    commitStream("base", base),
    ...[...branches].map(([name, files]) => commitStream(name, files, "base", false)),
  ]);

export const unmergedPaths = (repo, options) => [
  ...new Set(
    git(repo, ["ls-files", "--unmerged", "-z"], options)
      .split("\0")
      .filter(Boolean)
      .map((row) => row.slice(row.indexOf("\t") + 1)),
  ),
];

/** Maps the path of every file under `folder`, apart from Git's own, to its text. */
export function readFiles(folder, prefix = "", files = new Map()) {
  for (const entry of fs.readdirSync(path.join(folder, prefix), { withFileTypes: true })) {
    const name = prefix + entry.name;
    if (name === ".git") continue;
    if (entry.isDirectory()) readFiles(folder, `${name}/`, files);
    else files.set(name, fs.readFileSync(path.join(folder, name), "utf8"));
  }
  return files;
}
