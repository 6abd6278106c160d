/** `git merge-tree` labels conflicts with the ids that it was given. This puts the user's names in their place. */
import { MAX_TOTAL_BYTES } from "../engine/limits.js";
import { type ReportedConflict, wholeFileConflict } from "../report/report.js";
import { encodeName } from "../text/byte-names.js";
import { SIDES, type Sides } from "../text/sides.js";
import type { StageEntry } from "./line-merge.js";
import { type Entry, isRegularFile, type ObjectBatch, readBlobs } from "./objects.js";
import type { Git } from "./run.js";
import type { Survey } from "./survey.js";

/** The conflicts that stay as Git made them. */
export interface ConflictsLeft {
  /** The changes to Git's tree that relabelling takes. */
  readonly entries: ReadonlyMap<string, Entry | undefined>;
  readonly stages: ReadonlyMap<string, readonly StageEntry[]>;
  readonly conflicts: readonly ReportedConflict[];
}

export class Relabeller {
  constructor(
    private readonly ids: Sides<string>,
    private readonly labels: Sides<string>,
  ) {}

  /** A file that had to move aside is called `name~label`. */
  path(path: string): string {
    const side = SIDES.find((own) => path.endsWith(`~${this.ids[own]}`));
    return side ? path.slice(0, -this.ids[side].length) + this.labels[side].replaceAll("/", "_") : path;
  }

  /** `decided` are the paths on which the engine's result replaces Git's. */
  async conflictsLeft(
    git: Git,
    { lineMerge, merged }: Survey,
    decided: ReadonlySet<string>,
    batch: ObjectBatch,
  ): Promise<ConflictsLeft> {
    const paths = [...lineMerge.stages.keys()].filter((path) => !decided.has(path));
    const blobs = await readBlobs(
      git,
      paths.map(merged).flatMap((entry) => (entry && isRegularFile(entry) ? entry.id : [])),
    );
    const entries = new Map<string, Entry | undefined>();
    for (const path of paths) {
      const entry = merged(path);
      const bytes = entry && blobs.get(entry.id);
      const relabelled = bytes && this.markers(bytes);
      if (this.path(path) !== path) entries.set(path, undefined);
      if (entry && (relabelled || this.path(path) !== path))
        entries.set(this.path(path), { ...entry, id: relabelled ? batch.blob(relabelled) : entry.id });
    }

    // Git's most specific message comes last. One about a whole folder may name no conflicted path.
    const reasons = new Map<string, string>(paths.map((path) => [path, "Git could not merge this file"]));
    for (const { kind, paths: named, text } of lineMerge.messages.filter((message) =>
      message.kind.startsWith("CONFLICT"),
    )) {
      const staged = named.filter((path) => lineMerge.stages.has(path));
      const reason =
        kind === "CONFLICT (contents)"
          ? "both sides changed this file, which is left to Git's merge"
          : this.message(text);
      for (const path of staged.length > 0 ? staged : named.slice(0, 1))
        if (!decided.has(path)) reasons.set(path, reason);
    }
    return {
      entries,
      stages: new Map(paths.map((path) => [this.path(path), lineMerge.stages.get(path) ?? []])),
      conflicts: [...reasons].map(([path, reason]) => wholeFileConflict(this.path(path), reason)),
    };
  }

  private message(text: string): string {
    return SIDES.reduce(
      (result, side) => result.replaceAll(this.ids[side], () => this.labels[side]),
      text.replace(/^(?:CONFLICT \([^)]*\)|warning): /, ""),
    );
  }

  /** Undefined if there is no marker to change. */
  private markers(bytes: Buffer): Buffer | undefined {
    if (bytes.length > MAX_TOTAL_BYTES || !bytes.includes(this.ids.theirs)) return undefined;
    const text = bytes
      .toString("latin1")
      .replace(/^(<+|\|+|>+) ([0-9a-f]{4,}|HEAD)(?=[:\r\n])/gm, (line, marker: string, id: string) => {
        const version = marker[0] === "<" ? "ours" : marker[0] === ">" ? "theirs" : "base";
        return this.ids[version].startsWith(id)
          ? `${marker} ${encodeName(this.labels[version]).toString("latin1")}`
          : line;
      });
    return Buffer.from(text, "latin1");
  }
}
