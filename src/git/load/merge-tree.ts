/** Git's own merge, computed in memory. It settles everything that the engine leaves alone. */
import { appendTo } from "../../text/collections.js";
import type { TreeEntry } from "../objects.js";
import { failureOf, type Git, splitFields } from "../run.js";

export interface StageEntry extends TreeEntry {
  readonly stage: number;
}

export interface GitMessage {
  readonly paths: readonly string[];
  /** A stable word such as `CONFLICT (contents)`. */
  readonly kind: string;
  readonly text: string;
}

export interface LineMerge {
  readonly tree: string;
  readonly stages: ReadonlyMap<string, readonly StageEntry[]>;
  readonly messages: readonly GitMessage[];
  /** What merge drivers printed. */
  readonly driverOutput: string;
}

/** How Git is to merge. */
export interface GitMergeOptions {
  /** `key=value` settings. */
  readonly config?: readonly string[];
  /** `-X` options. */
  readonly strategyOptions?: readonly string[];
}

/** Before this version `merge-tree` takes no `-X`. */
const FIRST_WITH_STRATEGY_OPTIONS = "2.43";

/** Every other message of Git's is about names, modes or folders, where its decision stands. */
const ABOUT_CONTENT = new Set(["Auto-merging", "CONFLICT (contents)", "CONFLICT (binary)", "CONFLICT (modify/delete)"]);

export const pathsWithTreeConflicts = ({ messages }: LineMerge): Set<string> =>
  new Set(messages.flatMap(({ kind, paths }) => (ABOUT_CONTENT.has(kind) ? [] : paths)));

/** Maps the path at which a side added a file to the one in a moved folder at which Git put it. */
export function relocationsOf({ messages }: LineMerge): Map<string, string> {
  const isRelocation = ({ kind }: GitMessage): boolean =>
    /directory rename suggested|due to directory rename/.test(kind);
  const others = new Set(messages.flatMap((message) => (isRelocation(message) ? [] : message.paths)));
  const relocations = messages.filter(
    (message) => isRelocation(message) && !message.paths.some((path) => others.has(path)),
  );
  return new Map(relocations.map(({ paths: [to, from] }) => [from, to]));
}

export async function mergeByGit(
  git: Git,
  ours: string,
  theirs: string,
  { config, strategyOptions = [] }: GitMergeOptions = {},
): Promise<LineMerge> {
  const passed =
    strategyOptions.length > 0 && (await git.isAtLeast(FIRST_WITH_STRATEGY_OPTIONS)) ? strategyOptions : [];
  const flags = ["--write-tree", "-z", "--messages", "--allow-unrelated-histories"];
  const args = ["merge-tree", ...flags, ...passed.map((option) => `-X${option}`), ours, theirs];
  const output = await git.call(args, { allow: [1, 128, 129], config, runsDrivers: true });
  const fields = splitFields(output.bytes);
  // A merge driver's output comes before the tree's id. Exit 1 without one is a bad revision.
  const head = /([0-9a-f]{64}|[0-9a-f]{40})$/.exec(fields[0] ?? "");
  if (!head || output.code > 1) {
    await git.checkVersion();
    throw failureOf(args, output);
  }
  const stages = new Map<string, StageEntry[]>();
  let at = 1;
  for (; fields[at]; at++) {
    const tab = fields[at].indexOf("\t");
    const [mode, id, stage] = fields[at].slice(0, tab).split(" ");
    appendTo(stages, fields[at].slice(tab + 1), { mode, id, stage: Number(stage) });
  }
  const messages: GitMessage[] = [];
  for (at++; /^\d+$/.test(fields[at] ?? ""); at += Number(fields[at]) + 3) {
    const end = at + 1 + Number(fields[at]);
    const text = fields[end + 1].trim();
    // At a high `merge.verbosity` Git also tells of the merges that made a virtual base.
    if (!text.startsWith("From inner merge:"))
      messages.push({ paths: fields.slice(at + 1, end), kind: fields[end], text });
  }
  const tree = head[1].slice(-Math.max(ours.length, theirs.length));
  return {
    tree,
    stages,
    messages,
    driverOutput: [fields[0].slice(0, -tree.length).trim(), output.error].filter(Boolean).join("\n"),
  };
}
