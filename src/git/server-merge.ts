/** Our merge of two commits, with no index and no working tree. */

import type { Finding } from "../findings/finding.js";
import type { DetailedConflict } from "../report/report.js";
import { placeName } from "../report/summary.js";
import { alwaysQuoted, encodeName, printable, quoted } from "../text/byte-names.js";
import { isAsciiText } from "../text/encoding.js";
import type { Pair } from "../text/sides.js";
import { withAttributesOf } from "./commit-attributes.js";
import type { Config } from "./config.js";
import { isDisabled } from "./config.js";
import type { GitMessage } from "./load/merge-tree.js";
import { mergeLabels, sharedHistoryOf } from "./load/request.js";
import type { Plan, PlanOptions } from "./plan.js";
import { planMerge } from "./plan.js";
import type { Repository } from "./repository.js";
import { commitNamed } from "./repository.js";
import type { Git } from "./run.js";
import { GitFailure } from "./run.js";

export async function commitOrFail(git: Git, name: string): Promise<string> {
  const commit = await commitNamed(git, name);
  if (!commit) throw new GitFailure(`${quoted(name)} is not something we can merge`);
  return commit;
}

export interface TreeMergeRequest {
  /** As the user wrote them. */
  readonly names: Pair<string>;
  readonly base?: string;
  readonly allowsUnrelated?: boolean;
}

export async function planTreeMerge(
  repository: Repository,
  { names, base, allowsUnrelated }: TreeMergeRequest,
  options: PlanOptions,
): Promise<Plan> {
  const { git } = repository;
  const [head, remote, given] = await Promise.all([
    commitOrFail(git, names.ours),
    commitOrFail(git, names.theirs),
    base === undefined ? undefined : commitOrFail(git, base),
  ]);
  const bases = given ? [given] : await sharedHistoryOf(git, head, remote);
  if (bases.length === 0 && !allowsUnrelated) throw new GitFailure("refusing to merge unrelated histories");
  const labels = { base: base ?? mergeLabels(bases, "").base, ...names };
  return withAttributesOf(repository, head, (own) =>
    planMerge(own, { bases, head, remote, isTrueMerge: !given, labels }, options),
  );
}

export interface TreeMergeFormat {
  readonly endsInNul?: boolean;
  readonly isNameOnly?: boolean;
  /** By default there are messages only beside conflicts. */
  readonly hasMessages?: boolean;
}

/** As Git writes a path on a line, under `core.quotePath`. */
function onALine(name: string, config: Config): string {
  if (isDisabled(config, "core.quotepath") || isAsciiText(name)) return quoted(name);
  const inOctal = (text: string): string => [...encodeName(text)].map((byte) => `\\${byte.toString(8)}`).join("");
  return alwaysQuoted(name).replace(/[\u0080-\uffff]+/g, inOctal);
}

/** The type of message, and the word in its text, that Git has for such a conflict. */
const GITS_KINDS: Partial<Record<Finding["kind"], readonly [string, string]>> = {
  "deleted-file": ["CONFLICT (modify/delete)", "modify/delete"],
  "binary-file": ["CONFLICT (binary)", "binary"],
};

function messageOf(conflict: DetailedConflict): GitMessage {
  const { finding } = conflict;
  const [kind, word] =
    finding.kind === "tree"
      ? [finding.type, /\((.*)\)/.exec(finding.type)?.[1]]
      : (GITS_KINDS[finding.kind] ?? ["CONFLICT (contents)", "content"]);
  return {
    paths: [conflict.path],
    kind,
    text: `CONFLICT (${word}): ${placeName(conflict)}: ${printable(conflict.reason)}`,
  };
}

/** In the format of `git merge-tree --write-tree`. */
export function treeMergeOutput(
  { tree, stages, report, config }: Plan,
  { endsInNul, isNameOnly, hasMessages }: TreeMergeFormat,
): Buffer {
  const end = endsInNul ? "\0" : "\n";
  const files = [...stages]
    .sort(([a], [b]) => Buffer.compare(encodeName(a), encodeName(b)))
    .flatMap(([path, rows]) => {
      const name = endsInNul ? path : onALine(path, config);
      return isNameOnly ? name : rows.map(({ mode, id, stage }) => `${mode} ${id} ${stage}\t${name}`);
    });
  const messages = report.conflicts
    .map(messageOf)
    .flatMap(({ paths, kind, text }) => (endsInNul ? [paths.length, ...paths, kind, `${text}\n`] : text));
  const rows = [tree, ...files, ...((hasMessages ?? report.conflicts.length > 0) ? ["", ...messages] : [])];
  return encodeName(rows.map((row) => `${row}${end}`).join(""));
}
