/** `git merge-tree` labels conflicts with the ids that it was given. This puts the user's names in their place. */

import { MAX_FILE_BYTES, MAX_TOTAL_BYTES } from "../../engine/limits.js";
import type { Finding } from "../../findings/finding.js";
import { basesOf, conflictsMarkedIn } from "../../merge/marked-text.js";
import { DEFAULT_MARKERS } from "../../merge/marker-style.js";
import type { FoundConflict } from "../../report/account.js";
import { wholeFileConflict } from "../../report/account.js";
import { placeOf } from "../../report/report.js";
import { encodeName } from "../../text/byte-names.js";
import { decode } from "../../text/encoding.js";
import { SIDES, type Side, type Sides, sidesOf, VERSIONS } from "../../text/sides.js";
import type { ChangedBlobs } from "../load/blobs.js";
import { type ChangedPaths, mergedModeOf } from "../load/changed-paths.js";
import { pathsWithTreeConflicts, type StageEntry } from "../load/merge-tree.js";
import { rewriteConflicts, withHalvesOf } from "../markers.js";
import { isRegularFile, type ObjectBatch, readBlobs, type TreeEntry } from "../objects.js";
import type { Git } from "../run.js";

/** The conflicts that stay as Git made them. */
export interface ConflictsLeft {
  /** The changes to Git's tree that relabelling takes. */
  readonly entries: ReadonlyMap<string, TreeEntry | undefined>;
  readonly stages: ReadonlyMap<string, readonly StageEntry[]>;
  readonly conflicts: readonly FoundConflict[];
}

/** Nobody reads more of a whole file than this in a report, and a browser is slow to lay it out. */
const MAX_CHARACTERS_SHOWN = 200_000;

/** Undefined unless each stage that exists has been read, and is text. */
function textsOf(
  rows: readonly StageEntry[],
  blobOf: (id: string) => Uint8Array | undefined,
): Sides<string> | undefined {
  const [base, ours, theirs] = [1, 2, 3].map((stage) => {
    const row = rows.find((own) => own.stage === stage);
    if (!row) return "";
    const bytes = blobOf(row.id);
    return bytes && decode(bytes)?.text;
  });
  const isText = rows.length > 0 && base !== undefined && ours !== undefined && theirs !== undefined;
  return isText ? { base, ours, theirs } : undefined;
}

/** A file's conflict, as one for each pair of markers that Git wrote in it. */
function atMarkers(whole: FoundConflict, bytes: Buffer | undefined, size: number): FoundConflict[] {
  const text = (bytes && bytes.length <= MAX_FILE_BYTES && decode(bytes)?.text) || "";
  const marked = conflictsMarkedIn(text, size, whole.texts);
  const bases = basesOf(text, marked, whole.texts ?? sidesOf(() => ""));
  return marked.map(({ lines, ours, theirs }, at) => ({
    ...whole,
    ...placeOf(whole.path, lines),
    texts: { base: bases[at], ours, theirs },
  }));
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

  /** `decided` are the paths on which the engine's result replaces Git's. `favoured` wins the others' content. */
  async conflictsLeft(
    git: Git,
    { changes, contents }: { changes: ChangedPaths; contents: ChangedBlobs },
    decided: ReadonlySet<string>,
    batch: ObjectBatch,
    favoured: Side | undefined,
  ): Promise<ConflictsLeft> {
    const { lineMerge, merged } = changes;
    const undecided = [...lineMerge.stages.keys()].filter((path) => !decided.has(path));
    const blobs = await readBlobs(
      git,
      undecided.map(merged).flatMap((entry) => (entry && isRegularFile(entry) ? entry.id : [])),
    );
    const entries = new Map<string, TreeEntry | undefined>();
    const byGit = pathsWithTreeConflicts(lineMerge);
    for (const path of favoured ? undecided : []) {
      const [entry, rows] = [merged(path), lineMerge.stages.get(path) ?? []];
      const winner = rows.find(({ stage }) => stage === (favoured === "ours" ? 2 : 3));
      if (!entry || !winner || byGit.has(path) || rows.filter(({ stage }) => stage > 1).length < 2) continue;
      const bytes = blobs.get(entry.id);
      const kept =
        favoured && bytes && bytes.length <= MAX_TOTAL_BYTES ? withHalvesOf(bytes, this.ids, favoured) : undefined;
      entries.set(path, { mode: mergedModeOf(changes, path, favoured), id: kept ? batch.blob(kept) : winner.id });
    }
    const settled = new Set([...decided, ...entries.keys()]);
    const paths = undecided.filter((path) => !settled.has(path));
    for (const path of paths) {
      const entry = merged(path);
      const bytes = entry && blobs.get(entry.id);
      const relabelled = bytes && this.markers(bytes);
      if (this.path(path) !== path) entries.set(path, undefined);
      if (entry && (relabelled || this.path(path) !== path))
        entries.set(this.path(path), { ...entry, id: relabelled ? batch.blob(relabelled) : entry.id });
    }

    // Git's most specific message comes last. One about a whole folder may name no conflicted path.
    const findings = new Map<string, Finding>(paths.map((path) => [path, { kind: "left-to-git" }]));
    for (const { kind, paths: named, text } of lineMerge.messages.filter((message) =>
      message.kind.startsWith("CONFLICT"),
    )) {
      const staged = named.filter((path) => lineMerge.stages.has(path));
      const isBinary = lineMerge.messages.some((own) => own.kind === "CONFLICT (binary)" && own.paths[0] === staged[0]);
      const finding = this.findingOf(
        isBinary && kind === "CONFLICT (contents)" ? "CONFLICT (binary)" : kind,
        text,
        lineMerge.stages.get(staged[0]) ?? [],
      );
      for (const path of staged.length > 0 ? staged : named.slice(0, 1))
        if (!settled.has(path)) findings.set(path, finding);
    }
    return {
      entries,
      stages: new Map(paths.map((path) => [this.path(path), lineMerge.stages.get(path) ?? []])),
      conflicts: [...findings].flatMap(([path, finding]) => {
        const rows = lineMerge.stages.get(path) ?? [];
        const versions = textsOf(rows, (id) => contents.blobs.get(id) ?? blobs.get(id));
        const absent = VERSIONS.filter((_, at) => !rows.some(({ stage }) => stage === at + 1));
        const whole = { ...wholeFileConflict(this.path(path), finding), texts: versions, absent };
        const size = contents.attributes.get(path)?.markerSize ?? DEFAULT_MARKERS.size;
        const marked = finding.kind === "left-to-git" ? atMarkers(whole, blobs.get(merged(path)?.id ?? ""), size) : [];
        const isShown = VERSIONS.every((version) => (versions?.[version].length ?? 0) <= MAX_CHARACTERS_SHOWN);
        return marked.length > 0 ? marked : { ...whole, texts: isShown ? versions : undefined };
      }),
    };
  }

  private findingOf(kind: string, text: string, rows: readonly StageEntry[]): Finding {
    if (kind === "CONFLICT (contents)") return { kind: "left-to-git" };
    if (kind === "CONFLICT (binary)") return { kind: "binary-file" };
    if (kind !== "CONFLICT (modify/delete)") return { kind: "tree", type: kind, message: this.message(text) };
    return { kind: "deleted-file", by: rows.some(({ stage }) => stage === 2) ? "theirs" : "ours" };
  }

  private message(text: string): string {
    return SIDES.reduce(
      (result, side) => result.replaceAll(this.ids[side], () => this.labels[side]),
      text.replace(/^(?:CONFLICT \([^)]*\)|warning): /, ""),
    );
  }

  private rewrite(bytes: Buffer, rewrite: Parameters<typeof rewriteConflicts>[2]): Buffer | undefined {
    return bytes.length > MAX_TOTAL_BYTES ? undefined : rewriteConflicts(bytes, this.ids, rewrite);
  }

  /** Undefined if there is no marker to change. */
  private markers(bytes: Buffer): Buffer | undefined {
    return this.rewrite(bytes, (line, part, isMarker) =>
      isMarker && part
        ? line.replace(/(?<= )(?:[0-9a-f]{4,}|HEAD)(?=[:\r\n])/, () => encodeName(this.labels[part]).toString("latin1"))
        : line,
    );
  }
}
