/**
 * Delivers edits to moved sections, by rewriting both sides' versions of the files: at the destination the mover's
 * version gains the edits, and at the source the editor's version loses them. What is left merges file by file.
 *
 * Invariant: an edit is taken out of its source only after every destination has it, settled or in a conflict.
 */

import { type Edit, isDeletion, isInsertion, sideSpan } from "../diff/edits.js";
import type { Extent, Section } from "../match/section.js";
import { type Chunk, conflict, isConflict, renderVersion, settled } from "../merge/chunks.js";
import { asWholeLines, isBlankText, type Lines } from "../text/lines.js";
import { otherSide, type Pair, type Side, type Sides, seenFrom } from "../text/sides.js";
import { hull, type Span } from "../text/span.js";
import { type CarriedEdits, editsIn } from "./carried-edits.js";
import type { Draft } from "./draft.js";
import { editedVersion, withoutAmbientShift } from "./edited-version.js";
import { type TextFile, textOf } from "./file.js";
import { MigrationChecks } from "./migration-checks.js";
import { marginsOf, restylerFor } from "./restyle.js";
import { RewrittenFiles, wholeLinesOf } from "./rewritten-files.js";

/** A section that carried something. */
export interface Migration {
  readonly mover: Side;
  readonly section: Section;
  readonly carried: { readonly edits: number; readonly deletions: number; readonly insertions: number };
  readonly edits: readonly Edit[];
  /** The section as the editor left it, and as it was merged. */
  readonly edited: string;
  readonly result: readonly Chunk[];
}

export interface SectionEdits {
  readonly section: Section;
  readonly carried: CarriedEdits;
}

/** A section made ready: the edits that leave the source, and the section with them applied. */
interface EditedSection extends SectionEdits {
  readonly edits: readonly Edit[];
  readonly edited: string;
}

/** Merges the three versions of a section, which may hold moves of their own. */
export type SectionMerger = (texts: Sides<string>, section: Section) => readonly Chunk[];

export function countCarried(base: Lines, edits: readonly Edit[]): Migration["carried"] {
  // Changes on one line, or on neighbouring lines, count as one edit.
  const lines = edits.filter((edit) => !isDeletion(edit) && !isInsertion(edit)).map((edit) => base.linesOf(edit));
  return {
    edits: lines.filter(({ start }, at) => at === 0 || start > Math.max(lines[at - 1].end, lines[at - 1].start + 1))
      .length,
    deletions: edits.filter(isDeletion).length,
    insertions: edits.filter((edit) => isInsertion(edit) && !isBlankText(edit.text)).length,
  };
}

export class Propagation {
  readonly rewrites: RewrittenFiles;
  readonly checks: MigrationChecks;
  readonly migrations: Migration[] = [];
  /** The files that some section left, whether or not it carried anything. */
  readonly movedOutOf: ReadonlySet<number>;
  private readonly migrated = new Map<Edit, { draft: Draft; base: string }>();
  private readonly staying = new Set<Edit>();

  constructor(
    readonly files: readonly TextFile[],
    readonly sections: Pair<readonly Section[]>,
    readonly mergeSection: SectionMerger,
    withheld: ReadonlySet<string>,
  ) {
    this.movedOutOf = new Set([...sections.ours, ...sections.theirs].map(({ source }) => source.file));
    this.rewrites = new RewrittenFiles(files);
    this.checks = new MigrationChecks(files, withheld);
  }

  /** `sources` share one destination: there are several where equal sources were condensed. */
  migrate(mover: Side, sources: readonly SectionEdits[]): void {
    if (this.tryMigrating(mover, sources)) return;
    for (const { carried } of sources) for (const edit of editsIn(carried)) this.staying.add(edit);
  }

  /** Takes the delivered edits out of their sources. */
  finish(): void {
    for (const [edit, { draft, base }] of this.migrated) {
      if (!this.staying.has(edit)) draft.revert(sideSpan(edit), base, edit.start);
    }
  }

  private tryMigrating(mover: Side, sources: readonly SectionEdits[]): boolean {
    const { rewrites } = this;
    const span = sources.map(({ section }): Span => section.target).reduce(hull);
    const target: Extent = { ...sources[0].section.target, ...span };
    const sourceOf = ({ section }: SectionEdits): Draft => rewrites.draft(section.source.file, otherSide(mover));
    const destination = rewrites.draft(target.file, mover);
    const isOpen = (own: SectionEdits): boolean =>
      destination.isOpen(own.section.target) &&
      editsIn(own.carried).every((edit) => this.migrated.has(edit) || sourceOf(own).isOpen(sideSpan(edit)));
    if (!destination.isOpen(span) || !sources.every(isOpen)) return false;

    const editedSections = sources.flatMap((own) => this.withEditsApplied(mover, own) ?? []);
    if (editedSections.length < sources.length) return false;
    const changed = editedSections.filter(({ section, edited }) => edited !== textOf(section.source));
    if (changed.length === 0) return true;
    if (!changed.every(({ section, edits, edited }) => this.checks.allows(mover, section, edits, edited))) return false;
    const results = editedSections.map(({ section, edited }) => this.merged(mover, section, edited));
    const result = sources.length === 1 ? results[0] : this.condensed(mover, target, sources, results);
    if (!rewrites.write(mover, target, result)) return false;

    for (const one of changed) {
      const { section, carried, edits, edited } = one;
      const { text } = section.source;
      const separators = carried.separators.filter((edit) => sourceOf(one).isOpen(sideSpan(edit)));
      for (const edit of [...edits, ...separators].filter((candidate) => !carried.alsoStaying.has(candidate))) {
        sourceOf(one).reserve(sideSpan(edit));
        this.migrated.set(edit, { draft: sourceOf(one), base: text.text.slice(edit.start, edit.end) });
      }
      this.migrations.push({ mover, section, carried: countCarried(text, edits), edits, edited, result });
    }
    return true;
  }

  private withEditsApplied(mover: Side, own: SectionEdits): EditedSection | undefined {
    const { source, target } = own.section;
    const draft = this.rewrites.draft(source.file, otherSide(mover));
    const editor = this.files[source.file].diffs[otherSide(mover)];
    const asWritten = editedVersion(source, own.carried, (edit) => draft.read(sideSpan(edit)));
    const isReindented = own.carried.inside.some(({ kind }) => kind === "indent");
    const edited = isReindented
      ? withoutAmbientShift(source, editor, asWritten, this.files[target.file].exists.base)
      : asWritten;
    const edits = editsIn(own.carried).filter((edit) => edited === asWritten || edit.kind !== "indent");
    return edited === undefined ? undefined : { ...own, edits, edited };
  }

  sourcePathOf({ source }: Section): string {
    return this.files[source.file].paths.base;
  }

  /** The destination's whole lines, merged. */
  private merged(mover: Side, section: Section, edited: string): readonly Chunk[] {
    const restyle = restylerFor(section);
    const [head, tail] = marginsOf(section);
    const moved = this.rewrites.draft(section.target.file, mover).read(section.target);
    const [base, own, other] = [restyle(textOf(section.source)), moved, restyle(edited)].map((text) =>
      asWholeLines(head + text + tail),
    );
    return this.mergeSection(seenFrom(mover, base, own, other), section).map((chunk) =>
      isConflict(chunk) ? { ...chunk, finding: { ...chunk.finding, movedFrom: this.sourcePathOf(section) } } : chunk,
    );
  }

  /** One destination can stand for several sources only if they were all edited alike. */
  private condensed(
    mover: Side,
    target: Extent,
    sources: readonly SectionEdits[],
    results: readonly (readonly Chunk[])[],
  ): readonly Chunk[] {
    const { text } = target.text;
    const whole = wholeLinesOf(target);
    const widened = results.map((chunks, at) => {
      const own = wholeLinesOf(sources[at].section.target);
      return [settled(text.slice(whole.start, own.start)), ...chunks, settled(text.slice(own.end, whole.end))];
    });
    const variants = new Set(widened.map((chunks) => renderVersion(chunks, otherSide(mover))));
    if (variants.size === 1) return widened.find((chunks) => chunks.some(isConflict)) ?? widened[0];
    const original = text.slice(whole.start, whole.end);
    const showsOriginal = variants.delete(original) || results.some((chunks) => chunks.some(isConflict));
    const [own, ...others] = showsOriginal ? [original, ...variants] : variants;
    const from = [...new Set(sources.map(({ section }) => this.sourcePathOf(section)))];
    return [
      conflict(seenFrom(mover, original, own, others.join("")), {
        kind: "sources-differ",
        count: sources.length,
        from,
      }),
    ];
  }
}
