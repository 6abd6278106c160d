// The merge tools that can be scored. Each merges the branch `theirs` without committing, and exits as Git would.
import fs from "node:fs";
import path from "node:path";
import { git, KINETIC_MERGE, ROOT, run, unmergedPaths } from "../scripts/scratch-repo.js";
import { choose, UsageError } from "./command-line.js";
import { AS_BYTES, asArgument, contentOf } from "./trees.js";

const LIMIT = { timeout: 120_000 };

/** Our version, the base and theirs, in the order that wiggle takes them. */
const WIGGLE_STAGES = [2, 1, 3];

const mergeWithKineticMerge = (repo, tuning) =>
  run(repo, [...KINETIC_MERGE, "--no-commit", ...tuning, "theirs"], LIMIT);

const mergeWithGit = (repo) => run(repo, ["git", "merge", "--no-commit", "theirs"], LIMIT);

/** Git's markers stay unless wiggle settles the whole file, so that the lines left in conflict can be counted. */
function wiggleFile(repo, name) {
  const texts = WIGGLE_STAGES.map((stage) => contentOf(repo, `:${stage}`, name));
  const file = path.join(repo, asArgument(name));
  const isText = texts.every((text) => text !== undefined && !text.includes("\0"));
  if (!isText || !fs.lstatSync(file, { throwIfNoEntry: false })?.isFile()) return 0;
  const inputs = WIGGLE_STAGES.map((stage) => path.join(repo, ".git", `wiggle-stage-${stage}`));
  for (const [i, input] of inputs.entries()) fs.writeFileSync(input, texts[i], "latin1");
  const { status, stdout, seconds } = run(repo, ["wiggle", "--merge", "--words", ...inputs], { ...LIMIT, ...AS_BYTES });
  if (status === 0) {
    fs.writeFileSync(file, stdout, "latin1");
    git(repo, ["update-index", "--", asArgument(name)]);
  }
  return seconds;
}

function mergeWithWiggle(repo) {
  const byGit = mergeWithGit(repo);
  if (byGit.status !== 1) return byGit;
  let { seconds } = byGit;
  for (const name of unmergedPaths(repo, AS_BYTES)) seconds += wiggleFile(repo, name);
  return { ...byGit, status: unmergedPaths(repo).length > 0 ? 1 : 0, seconds };
}

export function findTool(name) {
  const tool = choose(
    "tool",
    { "kinetic-merge": mergeWithKineticMerge, git: mergeWithGit, wiggle: mergeWithWiggle },
    name,
  );
  if (name === "wiggle" && run(ROOT, ["wiggle", "--version"]).status === null)
    throw new UsageError('wiggle is not installed; on Debian, run "apt-get install wiggle"');
  return tool;
}
