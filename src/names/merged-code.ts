/** The merged files, as the names stage sees and changes them. */
import { Revision } from "../diff/revision.js";
import { type Replacement, withReplacements } from "../merge/chunk-edits.js";
import { type Chunk, renderVersion } from "../merge/chunks.js";
import type { TextFile } from "../propagate/file.js";
import { Lines } from "../text/lines.js";
import type { Side, Version } from "../text/sides.js";

export interface CodeFile extends Pick<TextFile, "paths" | "exists" | "revisions"> {
  /** Its name in the result. */
  readonly path: string;
  /** Undefined when the file is gone. */
  readonly chunks: readonly Chunk[] | undefined;
  /** It must stay as it is. */
  readonly isFixed: boolean;
  /** It holds only the edits that had nowhere to go. */
  readonly isDissolved: boolean;
}

/** A section that moved, with the other side's edits. */
export interface CarriedEdit {
  readonly mover: Side;
  readonly from: CodeFile;
  readonly to: CodeFile;
  readonly texts: { readonly base: string; readonly moved: string; readonly edited: string };
}

export const linesIn = ({ revisions }: Pick<TextFile, "revisions">, version: Version): Lines =>
  version === "base" ? revisions.ours.base : revisions[version].side;

export const textsIn = (files: readonly CodeFile[], version: Version): Map<string, string> =>
  new Map(
    files.flatMap((file) =>
      file.exists[version] ? [[file.paths[version], linesIn(file, version).text] as const] : [],
    ),
  );

/** The files' chunks as the repairs so far have left them. A text is read with its conflicts as one side has them. */
export class MergedCode {
  readonly repaired = new Map<CodeFile, readonly Chunk[] | undefined>();
  constructor(
    readonly files: readonly CodeFile[],
    private readonly revisions = new Map<Lines, Revision>(),
  ) {}

  /** Equal for two that have had the same repairs. */
  get state(): string {
    return JSON.stringify([...this.repaired].map(([{ path }, chunks]) => [path, chunks]));
  }

  /** A copy that later repairs leave alone. */
  snapshot(): MergedCode {
    const copy = new MergedCode(this.files, this.revisions);
    for (const [file, chunks] of this.repaired) copy.repaired.set(file, chunks);
    return copy;
  }

  chunksOf(file: CodeFile): readonly Chunk[] | undefined {
    return this.repaired.has(file) ? this.repaired.get(file) : file.chunks;
  }

  textOf(file: CodeFile, side: Side): string {
    return renderVersion(this.chunksOf(file) ?? [], side);
  }

  texts(side: Side): Map<string, string> {
    const present = this.files.filter((file) => this.chunksOf(file) && !file.isDissolved);
    return new Map(present.map((file) => [file.path, this.textOf(file, side)]));
  }

  /** A version of a file, as changes to its merged text. */
  revisionTo(file: CodeFile, version: Version, text: string): Revision {
    const lines = linesIn(file, version);
    const known = this.revisions.get(lines);
    if (known?.base.text === text) return known;
    const revision = new Revision(text === lines.text ? lines : new Lines(text), lines);
    this.revisions.set(lines, revision);
    return revision;
  }

  replace(file: CodeFile, side: Side, replacements: readonly Replacement[]): void {
    if (replacements.length > 0)
      this.repaired.set(file, withReplacements(this.chunksOf(file) ?? [], side, replacements));
  }
}
