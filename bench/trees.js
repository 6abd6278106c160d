// Questions about Git trees. Text is Latin-1 throughout, so that one character is one byte in any encoding.
import { git, run } from "../scripts/scratch-repo.js";

export const AS_BYTES = { encoding: "latin1" };

export const gitBytes = (repo, args, options) => git(repo, args, { ...AS_BYTES, ...options });

/** A path that Git printed, in the form that an argument takes. */
export const asArgument = (name) => Buffer.from(name, "latin1").toString();

export const changedPaths = (repo, from, to) =>
  gitBytes(repo, ["diff-tree", "-r", "-z", "--name-only", from, to]).split("\0").filter(Boolean);

/** Undefined if the tree has no such file. */
export function contentOf(repo, tree, name) {
  const { status, stdout } = run(repo, ["git", "cat-file", "blob", `${tree}:${asArgument(name)}`], AS_BYTES);
  return status === 0 ? stdout : undefined;
}

/** The texts of those of `names` that a tree has, by path. */
export function textsOf(repo, tree, names) {
  const input = Buffer.from(names.map((name) => `${tree}:${name}\n`).join(""), "latin1");
  const { stdout } = run(repo, ["git", "cat-file", "--batch"], { ...AS_BYTES, input });
  const texts = {};
  let at = 0;
  for (const name of names) {
    const start = stdout.indexOf("\n", at) + 1;
    const size = / blob (\d+)\n$/.exec(stdout.slice(at, start))?.[1];
    if (size) texts[name] = stdout.slice(start, start + Number(size));
    at = size ? start + Number(size) + 1 : start;
  }
  return texts;
}

/** The line ranges of `name` in the tree `to` that differ from the tree `from`, whitespace aside. */
export function changedRanges(repo, from, to, name) {
  const diff = ["--literal-pathspecs", "diff-tree", "-p", "-U0", "-w", "--ignore-blank-lines", "--histogram"];
  const patch = gitBytes(repo, [...diff, from, to, "--", asArgument(name)]);
  return [...patch.matchAll(/^@@ \S+ \+(\d+)(?:,(\d+))? @@/gm)].map(([, line, count = "1"]) => {
    const start = count === "0" ? Number(line) : line - 1;
    return { start, end: start + Number(count) };
  });
}

/** The lines that were added (`+`) or removed (`-`) between two trees. */
export const changedLines = (repo, from, to, sign) =>
  gitBytes(repo, ["diff-tree", "-r", "-p", "-U0", "-M", from, to])
    .split("\n")
    .filter((row) => row[0] === sign && !/^(\+\+\+|---) /.test(row))
    .map((row) => row.slice(1));

export const mergeBase = (repo, ours, theirs) => git(repo, ["merge-base", ours, theirs]).trim();

/** Git's own merge: the tree, markers and all, and the conflicted paths. Undefined if Git refuses it. */
export function gitMerge(repo, ours, theirs) {
  const command = ["git", "merge-tree", "--write-tree", "-z", "--name-only", "--no-messages", ours, theirs];
  const { status, stdout } = run(repo, command, AS_BYTES);
  const [tree, ...conflicts] = stdout.split("\0").filter(Boolean);
  return status > 1 || !tree ? undefined : { tree, conflicts };
}
