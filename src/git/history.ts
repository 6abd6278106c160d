/** Names the commits behind conflicts. It asks Git only about lines that are in conflict. */

import type { CommitBehind, DetailedConflict, DetailedReport, Move } from "../report/report.js";
import { memoized, once } from "../text/collections.js";
import { decode } from "../text/encoding.js";
import { splitLines } from "../text/lines.js";
import type { Side } from "../text/sides.js";
import { pairOf, SIDES } from "../text/sides.js";
import type { Span } from "../text/span.js";
import { mentions } from "../text/words.js";
import type { MergeInputs } from "./load/merge-inputs.js";
import { isPartialClone } from "./load/partial-clone.js";
import type { Commit, Patch } from "./patches.js";
import { fetchVersions, lastCommitTo, patchesOf } from "./patches.js";
import type { Git } from "./run.js";

/** Each costs up to three calls to Git. */
export const MAX_CONFLICTS_TRACED = 20;
/** Git follows moved code only by its surroundings, so it is asked about this many lines on either hand too. */
const CONTEXT_LINES = 4;
/** The fewest letters and digits that Git is to take for a move. Its default is 40. */
const MIN_MOVED_CHARACTERS = 20;

const timesIn = (lines: readonly string[], test: (line: string) => boolean): number => lines.filter(test).length;
const namedCommitOf = (patch: Patch | undefined): Commit | undefined =>
  patch && { id: patch.id, subject: patch.subject };

type Traced = Pick<DetailedConflict, "path" | "startLine" | "texts">;

export class History {
  private readonly linesIn = pairOf((side) =>
    memoized((path: string): string[] => {
      const bytes = this.inputs.contents.blobs.get(this.inputs.changes.changed.get(path)?.[side]?.id ?? "");
      return splitLines((bytes && decode(bytes)?.text) ?? "").map((line) => line.trim());
    }),
  );

  private readonly fetched = new Map<string, Promise<boolean>>();
  private readonly patches = new Map<string, Promise<Patch[]>>();

  constructor(
    private readonly git: Git,
    private readonly inputs: MergeInputs,
    private readonly moves: readonly Move[],
  ) {}

  async commitsBehind(conflict: DetailedConflict): Promise<CommitBehind[]> {
    const { need } = conflict;
    const isNeeded = need?.writer === "theirs" && !this.inputs.request.isTrueMerge;
    const searches = [
      ...SIDES.map((side) => this.lastToWrite(conflict, side)),
      ...(isNeeded ? [this.firstToAdd(need.path, need.name)] : []),
    ];
    // The names are a help, and no reason to fail a merge.
    const [ours, theirs, needed] = await Promise.all(searches.map((search) => search.catch(() => undefined)));
    const found = [
      ["ours", "wrote", ours],
      ["theirs", "wrote", theirs],
      ["theirs", "needed", needed],
    ] as const;
    return found.flatMap(([side, role, commit]) => (commit ? { side, role, ...commit } : []));
  }

  /** The side's own commits. In a replay our head may be a tree, and HEAD is its commit. */
  private rangeOf(side: Side): string[] {
    const { head, remote, bases, isTrueMerge, labels } = this.inputs.request;
    return [
      side === "theirs" ? remote : isTrueMerge || labels.ours !== "HEAD" ? head : "HEAD",
      ...bases.map((base) => `^${base}`),
    ];
  }

  /** Where a conflict's code may stand in a side's own version: at its place, or where it moved from. */
  private pathsOf({ path }: Traced): string[] {
    const { changed } = this.inputs.changes;
    const sources = this.moves.flatMap(({ from, to }) => (to.path === path ? from.path : []));
    const renamed = changed.get(path)?.base
      ? []
      : [...changed.values()].filter((file) => file.base && !file.ours !== !file.theirs);
    return [...new Set([path, ...sources, ...renamed.map((file) => file.path)])];
  }

  async lastToWrite(conflict: Traced, side: Side): Promise<Commit | undefined> {
    const { texts, startLine, path } = conflict;
    if (!texts || startLine === 0) return lastCommitTo(this.git, this.rangeOf(side), path);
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
    const patches = removed === undefined ? [] : await this.patchesOf(this.rangeOf(side), paths);
    const isIt = (line: string): boolean => line === removed;
    return namedCommitOf(patches.find((patch) => timesIn(patch.removed, isIt) > timesIn(patch.added, isIt)));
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
      // This reads every file of each commit, which a partial clone would fetch one by one.
      ...(isPartialClone(this.inputs.config) ? [] : [`-C${MIN_MOVED_CHARACTERS}`]),
      "--no-textconv",
      `-L${start + 1},${end}`,
    ];
    if (!(await this.hasVersions(this.rangeOf(side), [path]))) return undefined;
    const blame = (...more: string[]): Promise<string> =>
      this.git.line(["blame", ...flags, ...more, ...this.rangeOf(side), "--", path]);
    // `blame.ignoreRevsFile` is often set for all repositories, and Git fails in one that lacks the file.
    const output = await blame().catch(() => blame("--no-ignore-revs-file"));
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

  private async firstToAdd(path: string, name: string | undefined): Promise<Commit | undefined> {
    const [remote] = this.rangeOf("theirs");
    const patches = await this.patchesOf([`${remote}^@`, `^${this.rangeOf("ours")[0]}`], [path]);
    const hasName = (line: string): boolean => name === undefined || mentions(line, name);
    const adds = ({ added, removed }: Patch): boolean =>
      name === undefined || timesIn(added, hasName) > timesIn(removed, hasName);
    return namedCommitOf(patches.findLast(adds));
  }

  private hasVersions(range: readonly string[], paths: readonly string[]): Promise<boolean> {
    return once(this.fetched, [...range, ...paths].join("\0"), () =>
      fetchVersions(this.git, this.inputs.config, range, paths),
    );
  }

  private patchesOf(range: readonly string[], paths: readonly string[]): Promise<Patch[]> {
    return once(this.patches, [...range, ...paths].join("\0"), async () =>
      (await this.hasVersions(range, paths)) ? patchesOf(this.git, range, paths) : [],
    );
  }
}

export async function withCommits(git: Git, inputs: MergeInputs, report: DetailedReport): Promise<DetailedReport> {
  const history = new History(git, inputs, report.moves);
  const conflicts = [...report.conflicts];
  for (const [at, conflict] of conflicts.slice(0, MAX_CONFLICTS_TRACED).entries())
    conflicts[at] = { ...conflict, commits: await history.commitsBehind(conflict) };
  return { ...report, conflicts };
}
