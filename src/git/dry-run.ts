/** Says what a merge would do. It adds unreferenced objects to the repository, and changes nothing else. */
import fs from "node:fs";
import path from "node:path";
import { quoted } from "../text/byte-names.js";
import { uncommittedInTheWay, wouldOverwrite } from "./checkout.js";
import type { Repository } from "./hand-over.js";
import { type Plan, type PlanOptions, planMerge } from "./plan.js";
import { mergeBasesOf, mergeLabels } from "./revisions.js";
import { GitFailure } from "./run.js";
import { readConfig } from "./settings.js";

export type Forecast =
  { readonly kind: "up-to-date" | "fast-forward" } | { readonly kind: "merge"; readonly plan: Plan };

/** `gitOptions` are those for `git merge`, in their long form. */
export async function forecast(
  { git, gitDirectory, head }: Repository,
  branch: string,
  gitOptions: readonly string[],
  options: PlanOptions,
): Promise<Forecast> {
  if (fs.existsSync(path.join(gitDirectory, "MERGE_HEAD")))
    throw new GitFailure("you have not concluded your merge (MERGE_HEAD exists)");
  const resolve = (name: string): Promise<string> =>
    git.line(["rev-parse", "-q", "--verify", "--end-of-options", name], { allow: [1, 128] });
  const object = await resolve(branch === "-" ? "@{-1}" : branch);
  const remote = object && (await resolve(`${object}^{commit}`));
  if (!remote) throw new GitFailure(`${quoted(branch)} is not something we can merge`);
  if (!head) return { kind: "fast-forward" };

  const [bases, config] = await Promise.all([mergeBasesOf(git, head, remote), readConfig(git)]);
  const last = (...names: string[]): string | undefined => gitOptions.findLast((option) => names.includes(option));
  const forwarding =
    last("--ff", "--no-ff", "--ff-only") ?? { false: "--no-ff", only: "--ff-only" }[config.get("merge.ff") ?? ""];
  const stashes =
    (last("--autostash", "--no-autostash") ?? (config.get("merge.autostash") === "true" ? "--autostash" : "")) ===
    "--autostash";
  if (bases.includes(remote)) return { kind: "up-to-date" };
  if (bases.length === 0 && !gitOptions.includes("--allow-unrelated-histories"))
    throw new GitFailure("refusing to merge unrelated histories");
  if (forwarding === "--ff-only" && !bases.includes(head)) throw new GitFailure("not possible to fast-forward");

  const isForward = bases.includes(head) && forwarding !== "--no-ff";
  const plan = isForward
    ? undefined
    : await planMerge(
        git,
        { bases, head: "HEAD", remote, isTrueMerge: true, labels: mergeLabels(bases, branch) },
        options,
      );
  // A fast-forward tolerates staged changes to other files, which naming the head by its id leaves out.
  const inTheWay = stashes ? [] : await uncommittedInTheWay(git, plan ? "HEAD" : head, plan?.tree ?? remote);
  if (inTheWay.length > 0) throw wouldOverwrite(inTheWay);
  return plan ? { kind: "merge", plan } : { kind: "fast-forward" };
}
