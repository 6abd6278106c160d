/** Git's own merge, computed in memory. It settles everything that the engine leaves alone. */
import { appendTo } from "../text/collections.js";
import type { Entry } from "./objects.js";
import { checkVersionLine, failureOf, type Git, splitFields } from "./run.js";

export interface StageEntry extends Entry {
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
  readonly chatter: string;
}

export async function mergeByGit(
  git: Git,
  ours: string,
  theirs: string,
  config: readonly string[] = [],
): Promise<LineMerge> {
  const args = ["merge-tree", "--write-tree", "-z", "--messages", "--allow-unrelated-histories", ours, theirs];
  const output = await git.call(args, { allow: [1, 128, 129], config });
  const fields = splitFields(output.bytes);
  // A merge driver's output comes before the tree's id. Exit 1 without one is a bad revision.
  const head = /([0-9a-f]{64}|[0-9a-f]{40})$/.exec(fields[0] ?? "");
  if (!head || output.code > 1) {
    checkVersionLine(await git.line(["--version"]));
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
    messages.push({ paths: fields.slice(at + 1, end), kind: fields[end], text: fields[end + 1].trim() });
  }
  const tree = head[1].slice(-Math.max(ours.length, theirs.length));
  return {
    tree,
    stages,
    messages,
    chatter: [fields[0].slice(0, -tree.length).trim(), output.error].filter(Boolean).join("\n"),
  };
}
