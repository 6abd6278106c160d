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

/** Maps each `owner/name` to the Git directory of its clone under `folder`. */
export function findClones(folder, names) {
  const clones = new Map(names.map((name) => [name, findClone(folder, name)]));
  const commands = names
    .filter((name) => !clones.get(name))
    .map((name) => `  git clone --bare https://github.com/${name}.git "${path.join(folder, flatName(name))}"`);
  if (commands.length > 0) throw new UsageError(["clones are missing. Make them with:", ...commands].join("\n"));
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
