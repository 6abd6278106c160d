/** What the user calls the two sides. Markers say `HEAD`, which in a rebase is not the branch that they are on. */

import fs from "node:fs";
import path from "node:path";
import { shortId, withoutSubject } from "../../report/phrases.js";
import type { Voice } from "../../report/wording/voice.js";
import type { Git } from "../run.js";
import type { MergeRequest } from "./request.js";

/** The branch that a rebase in progress is putting its commits on, or the short id of that commit. */
async function ontoName(git: Git): Promise<string | undefined> {
  const states = ["rebase-merge", "rebase-apply"].flatMap((folder) => ["--git-path", `${folder}/onto`]);
  const file = (await git.line(["rev-parse", ...states]))
    .split("\n")
    .map((name) => path.resolve(git.directory, name))
    .find((name) => fs.existsSync(name));
  if (file === undefined) return undefined;
  const onto = fs.readFileSync(file, "utf8").trim();
  const listing = ["for-each-ref", "--count=1", "--format=%(refname:short)", `--points-at=${onto}`];
  const refs = ["refs/heads", "refs/remotes/*/[!H]*", "refs/remotes/*/*/**", "refs/tags"];
  return (await git.line([...listing, ...refs])) || shortId(onto);
}

export async function ourName(git: Git): Promise<string> {
  const branch = await git.line(["symbolic-ref", "-q", "--short", "HEAD"], { allow: [1] });
  return branch || ((await ontoName(git)) ?? "HEAD");
}

export async function voiceOf(git: Git, { labels, isTrueMerge }: MergeRequest): Promise<Voice> {
  const ours = labels.ours === "HEAD" ? await ourName(git) : labels.ours;
  return { names: { ours, theirs: withoutSubject(labels.theirs) }, isReplay: !isTrueMerge };
}
