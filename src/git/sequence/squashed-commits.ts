/** The commits of a rebase that its new base has already, squashed. They are looked for once. */
import path from "node:path";
import type { Squash } from "../../report/report.js";
import { readConfig } from "../config.js";
import { readChanges } from "../load/merge-inputs.js";
import { mergeBasesOf } from "../load/request.js";
import { findSquashes } from "../load/squashes.js";
import { readState } from "../repository.js";
import type { Git } from "../run.js";
import { SequenceMemory } from "./memory.js";

export const REBASE_FOLDER = "rebase-merge";

async function search(git: Git, ours: string, theirs: string): Promise<[string, Squash][]> {
  const [base, ...others] = await mergeBasesOf(git, ours, theirs);
  if (base === undefined || others.length > 0) return [];
  const commits = { base, ours, theirs };
  const { changed, contents } = await readChanges(git, commits, readConfig(git));
  const squashes = await findSquashes(git, { commits, changes: { changed }, contents }, ["theirs"]);
  const found: [string, Squash][] = [];
  for (const [at, squash] of squashes.entries()) {
    const ids = await git.line(["rev-list", squash.upTo, `^${ours}`, `^${squashes[at - 1]?.upTo ?? ours}`, "--"]);
    for (const id of ids.split("\n")) found.push([id, squash]);
  }
  return found;
}

/** Maps each such commit to its squash. Outside a rebase there is none. */
export async function squashedCommits(git: Git, gitDirectory: string): Promise<ReadonlyMap<string, Squash>> {
  const [onto, tip] = ["onto", "orig-head"].map((name) =>
    readState({ gitDirectory }, `${REBASE_FOLDER}/${name}`)?.trim(),
  );
  if (!onto || !tip) return new Map();
  const memory = new SequenceMemory(path.join(gitDirectory, REBASE_FOLDER));
  const known = memory.read<[string, Squash][]>("squashes");
  const found = known ?? (await search(git, onto, tip));
  if (!known) memory.write("squashes", found);
  return new Map(found);
}
