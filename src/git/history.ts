/** Names the commits behind conflicts. It asks Git only about lines that are in conflict. */

import type { CommitBehind, DetailedConflict, DetailedReport } from "../report/report.js";
import { memoized } from "../text/collections.js";
import { decode } from "../text/encoding.js";
import { splitLines } from "../text/lines.js";
import type { Side } from "../text/sides.js";
import { pairOf, SIDES } from "../text/sides.js";
import type { Span } from "../text/span.js";
import type { MergeInputs } from "./load/merge-inputs.js";
import type { Git } from "./run.js";

/** Each costs up to three calls to Git. */
const MAX_CONFLICTS_TRACED = 20;
/** Git follows moved code only by its surroundings, so it is asked about this many lines on either hand too. */
const CONTEXT_LINES = 4;
/** The fewest letters and digits that Git is to take for a move. Its default is 40. */
const MIN_MOVED_CHARACTERS = 20;

type Commit = Pick<CommitBehind, "id" | "subject">;

class History {
  private readonly linesIn = pairOf((side) =>
    memoized((path: string): string[] => {
      const bytes = this.inputs.contents.blobs.get(this.inputs.changes.changed.get(path)?.[side]?.id ?? "");
      return splitLines((bytes && decode(bytes)?.text) ?? "").map((line) => line.trim());
    }),
  );

  constructor(
    private readonly git: Git,
    private readonly inputs: MergeInputs,
    private readonly report: DetailedReport,
  ) {}

  async commitsBehind(conflict: DetailedConflict): Promise<CommitBehind[]> {
    const { need } = conflict;
    const [ours, theirs, needed] = await Promise.all([
      ...SIDES.map((side) => this.lastToWrite(conflict, side)),
      need?.writer === "theirs" && !this.inputs.request.isTrueMerge ? this.firstToAdd(need.path, need.name) : undefined,
    ]);
    const found = [
      ["ours", "wrote", ours],
      ["theirs", "wrote", theirs],
      ["theirs", "needed", needed],
    ] as const;
    return found.flatMap(([side, role, commit]) => (commit ? { side, role, ...commit } : []));
  }

  /** The side's own commits. In a replay our head may be a tree, and HEAD is its commit. */
  private rangeOf(side: Side): string[] {
    const { head, remote, bases, isTrueMerge } = this.inputs.request;
    return [side === "theirs" ? remote : isTrueMerge ? head : "HEAD", ...bases.map((base) => `^${base}`)];
  }

  /** Where a conflict's code may stand in a side's own version: at its place, or where it moved from. */
  private pathsOf({ path }: DetailedConflict): string[] {
    const { changed } = this.inputs.changes;
    const sources = this.report.moves.flatMap(({ from, to }) => (to.path === path ? from.path : []));
    const renamed = changed.get(path)?.base
      ? []
      : [...changed.values()].filter((file) => file.base && !file.ours !== !file.theirs);
    return [...new Set([path, ...sources, ...renamed.map((file) => file.path)])];
  }

  private async lastToWrite(conflict: DetailedConflict, side: Side): Promise<Commit | undefined> {
    const { texts, startLine, path } = conflict;
    if (!texts || startLine === 0) return this.logged([...this.rangeOf(side), "--", path]);
    const [old, own] = [texts.base, texts[side]].map((text) =>
      splitLines(text)
        .map((line) => line.trim())
        .filter(Boolean),
    );
    const longestFirst = (lines: string[]): string[] => lines.sort((a, b) => b.length - a.length);
    const written = longestFirst(own.filter((line) => !old.includes(line)));
    const paths = this.pathsOf(conflict);
    for (const line of written)
      for (const home of paths) {
        const lines = this.linesIn[side](home);
        const places = lines.flatMap((other, at) => (other === line ? at : []));
        const likeness = (at: number): number =>
          lines.slice(Math.max(0, at - own.length), at + own.length).filter((near) => own.includes(near)).length;
        const [at] = places.sort((a, b) => likeness(b) - likeness(a));
        if (at !== undefined)
          return this.blamed(
            side,
            home,
            {
              start: Math.max(0, at - own.length - CONTEXT_LINES),
              end: Math.min(lines.length, at + own.length + CONTEXT_LINES),
            },
            written,
          );
      }
    const [removed] = longestFirst(old.filter((line) => !own.includes(line)));
    return removed === undefined ? undefined : this.logged([`-S${removed}`, ...this.rangeOf(side), "--", ...paths]);
  }

  /** The latest of the commits that wrote some lines within a span, wherever those stood then. */
  private async blamed(
    side: Side,
    path: string,
    { start, end }: Span,
    written: readonly string[],
  ): Promise<Commit | undefined> {
    const flags = [
      "--line-porcelain",
      "--root",
      "-w",
      `-M${MIN_MOVED_CHARACTERS}`,
      `-C${MIN_MOVED_CHARACTERS}`,
      "--no-textconv",
      `-L${start + 1},${end}`,
    ];
    const output = await this.git.line(["blame", ...flags, ...this.rangeOf(side), "--", path], { allow: [128] });
    const rows = [...output.matchAll(/^([0-9a-f]{40,}) .*\n((?:[^\t].*\n)*)\t(.*)/gm)];
    const commits = rows
      .filter(([, , header, line]) => written.includes(line.trim()) && !/^boundary$/m.test(header))
      .map(([, id, header]) => ({
        id,
        subject: /^summary (.*)/m.exec(header)?.[1] ?? "",
        time: Number(/^committer-time (\d+)/m.exec(header)?.[1]),
      }));
    const [latest] = commits.sort((a, b) => b.time - a.time);
    return latest && { id: latest.id, subject: latest.subject };
  }

  private firstToAdd(path: string, name: string | undefined): Promise<Commit | undefined> {
    const [remote] = this.rangeOf("theirs");
    const wanted = name === undefined ? "--diff-filter=A" : `-S${name}`;
    return this.logged([wanted, "--reverse", `${remote}^@`, "^HEAD", "--", path], []);
  }

  private async logged(args: readonly string[], limit = ["-1"]): Promise<Commit | undefined> {
    const flags = ["--format=%H %s", "--no-show-signature", "--no-textconv", "--no-patch", ...limit];
    const [, id, subject] =
      /^(\S+) (.*)/.exec(await this.git.line(["--literal-pathspecs", "log", ...flags, ...args], { allow: [128] })) ??
      [];
    return id === undefined ? undefined : { id, subject };
  }
}

export async function withCommits(git: Git, inputs: MergeInputs, report: DetailedReport): Promise<DetailedReport> {
  const history = new History(git, inputs, report);
  const conflicts = [...report.conflicts];
  for (const [at, conflict] of conflicts.slice(0, MAX_CONFLICTS_TRACED).entries())
    conflicts[at] = { ...conflict, commits: await history.commitsBehind(conflict) };
  return { ...report, conflicts };
}
