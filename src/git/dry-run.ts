/** Says what a merge would do. It adds unreferenced objects to the repository, and changes nothing else. */

import { quoted } from "../text/byte-names.js";
import { type Config, isDisabled, isEnabled, readConfig } from "./config.js";
import { mergeBasesOf, mergeLabels } from "./load/request.js";
import { changesBetween } from "./objects.js";
import { type Plan, type PlanOptions, planMerge } from "./plan.js";
import { commitNamed, hasState, type Repository } from "./repository.js";
import { GitFailure } from "./run.js";
import { uncommittedInTheWay, wouldOverwrite } from "./write/checkout.js";

export type DryRun = { readonly kind: "up-to-date" | "fast-forward" } | { readonly kind: "merge"; readonly plan: Plan };

/** The options of `git merge` that decide whether a merge can start, and how. */
interface Policy {
  readonly forwarding: string | undefined;
  readonly stashes: boolean;
  readonly allowsUnrelated: boolean;
}

/** Git splits the setting as a shell would. */
const wordsOf = (setting: string): string[] =>
  (setting.match(/(?:[^\s"'\\]|\\.|"(?:[^"\\]|\\.)*"|'[^']*')+/g) ?? []).map((word) =>
    word.replace(
      /"((?:[^"\\]|\\.)*)"|'([^']*)'|\\(.)/g,
      (_, double, single, escaped) => double?.replace(/\\(.)/g, "$1") ?? single ?? escaped,
    ),
  );

const strategyOptionsIn = (words: readonly string[]): string[] =>
  words.flatMap(
    (word, at) =>
      (/^(?:-X|--strategy-option)$/.test(word) ? words[at + 1] : /^(?:-X|--strategy-option=)(.+)/s.exec(word)?.[1]) ??
      [],
  );

/** Later options win, and all win over `merge.*`. */
function policyOf(config: Config, gitOptions: readonly string[]): Policy {
  const options = [
    isDisabled(config, "merge.ff") ? "--no-ff" : config.get("merge.ff") === "only" ? "--ff-only" : "--ff",
    isEnabled(config, "merge.autostash") ? "--autostash" : "--no-autostash",
    ...gitOptions,
  ];
  const last = (...names: string[]): string | undefined => options.findLast((option) => names.includes(option));
  const isOn = (name: string): boolean => last(`--${name}`, `--no-${name}`) === `--${name}`;
  return {
    forwarding: last("--ff", "--no-ff", "--ff-only"),
    stashes: isOn("autostash"),
    allowsUnrelated: isOn("allow-unrelated-histories"),
  };
}

/** `gitOptions` are those for `git merge`, in their long form. `optionsWith` is given the branch's own `-X` options. */
export async function dryRun(
  repository: Repository,
  branch: string,
  gitOptions: readonly string[],
  optionsWith: (strategyOptions: readonly string[]) => PlanOptions,
): Promise<DryRun> {
  const { git, head } = repository;
  if (hasState(repository, "MERGE_HEAD")) throw new GitFailure("you have not concluded your merge (MERGE_HEAD exists)");
  const remote = await commitNamed(git, branch);
  if (!remote) throw new GitFailure(`${quoted(branch)} is not something we can merge`);
  if (!head) return { kind: "fast-forward" };

  const [bases, config] = await Promise.all([mergeBasesOf(git, head, remote), readConfig(git)]);
  const hasDefaults = [...config.keys()].some((key) => key.endsWith(".mergeoptions"));
  const currentBranch = hasDefaults ? await git.line(["branch", "--show-current"]) : "";
  const defaults = wordsOf(config.get(`branch.${currentBranch}.mergeoptions`) ?? "");
  const options = optionsWith(strategyOptionsIn(defaults));
  const { forwarding, stashes, allowsUnrelated } = policyOf(config, [...defaults, ...gitOptions]);
  if (bases.includes(remote)) return { kind: "up-to-date" };
  if (bases.length === 0 && !allowsUnrelated) throw new GitFailure("refusing to merge unrelated histories");
  if (forwarding === "--ff-only" && !bases.includes(head)) throw new GitFailure("not possible to fast-forward");

  const isForward = bases.includes(head) && forwarding !== "--no-ff";
  const request = { bases, head: "HEAD", remote, isTrueMerge: true, labels: mergeLabels(bases, branch) };
  const plan = isForward ? undefined : await planMerge(git, request, options);
  // Only a fast-forward tolerates staged changes to other files.
  const rewritten = plan?.rewritten ?? [...(await changesBetween(git, head, remote)).keys()];
  const inTheWay = stashes ? [] : await uncommittedInTheWay(git, rewritten, { allStaged: !isForward });
  if (inTheWay.length > 0) throw wouldOverwrite(inTheWay);
  return plan ? { kind: "merge", plan } : { kind: "fast-forward" };
}
