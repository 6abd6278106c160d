// Finds the repositories to replay, and lends their history to scratch repositories so that they stay as they are.
import fs from "node:fs";
import path from "node:path";
import { git, newRepo, ROOT, run } from "../scripts/scratch-repo.js";
import { UsageError } from "./command-line.js";

const flatName = (name) => name.replace("/", "+");

function findClone(folder, name) {
  return [flatName(name), name]
    .flatMap((clone) => ["", ".git", "repo"].map((inner) => path.join(folder, clone, inner)))
    .find((candidate) => fs.existsSync(path.join(candidate, "objects", "pack")));
}

function hasCommits(gitDirectory, rows) {
  const input = rows.map((row) => `${row.commit}\n`).join("");
  return !askClone(gitDirectory, ["cat-file", "--batch-check"], { input }).includes(" missing");
}

/** Maps the `owner/name` of each case's repository to the Git directory of its clone under `folder`. */
export function findClones(folder, rows) {
  const names = new Set(rows.map((row) => row.repo));
  const clones = new Map([...names].map((name) => [name, findClone(folder, name)]));
  // Many listed commits are only in pull requests, which a plain clone leaves out.
  const remedies = [...clones].flatMap(([name, clone]) => {
    const url = `https://github.com/${name}.git`;
    if (!clone) return `  git clone --mirror ${url} "${path.join(folder, flatName(name))}"`;
    // The study's cases are skipped where they are no longer to be had.
    const own = rows.filter((row) => row.repo === name && row.suite !== "study");
    return hasCommits(clone, own) ? [] : `  git -C "${clone}" fetch ${url} "+refs/*:refs/replay/*"`;
  });
  if (remedies.length > 0) throw new UsageError(["clones are missing or incomplete. Run:", ...remedies].join("\n"));
  return clones;
}

export function gitDirectoryOf(folder) {
  const command = ["git", "-C", folder, "rev-parse", "--absolute-git-dir"];
  const { status, stdout, stderr } = run(ROOT, command);
  if (status !== 0) throw new UsageError(`cannot read a Git repository at ${folder}: ${stderr.trim()}`);
  return stdout.trim();
}

export const askClone = (gitDirectory, args, options) => git(ROOT, [`--git-dir=${gitDirectory}`, ...args], options);

/** A new scratch repository that can read every commit of the clone. */
export function borrow(gitDirectory) {
  const query = ["--path-format=absolute", "--git-common-dir", "--show-object-format"];
  const [common, objectFormat] = askClone(gitDirectory, ["rev-parse", ...query]).split("\n");
  const repo = newRepo(`--object-format=${objectFormat}`);
  const own = (name) => path.join(repo, ".git", name);
  fs.writeFileSync(own("objects/info/alternates"), `${path.join(common, "objects")}\n`);
  if (fs.existsSync(path.join(common, "shallow"))) fs.copyFileSync(path.join(common, "shallow"), own("shallow"));
  // Old histories hold files that break their own line-ending rules, and so never check out clean.
  fs.mkdirSync(own("info"), { recursive: true });
  fs.writeFileSync(own("info/attributes"), "* -text !eol -ident -filter\n");
  git(repo, ["config", "gc.auto", "0"]);
  return repo;
}
