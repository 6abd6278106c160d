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
import { otherSide, type Side, type Sides, seenFrom } from "../text/sides.js";
import { hull, type Span } from "../text/span.js";
import { type Cargo, editsIn } from "./cargo.js";
import { Clearance } from "./clearance.js";
import type { Draft } from "./draft.js";
import { editedVersion, withoutAmbientShift } from "./edited-version.js";
import { describeExtent, type TextFile, textOf } from "./file.js";
import { marginsOf, restylerFor } from "./restyle.js";
import { Workbench, wholeLinesOf } from "./workbench.js";

/** A section that carried something. */
export interface Delivery {
  readonly mover: Side;
  readonly section: Section;
  readonly carried: { readonly edits: number; readonly deletions: number; readonly insertions: number };
  /** The section as the editor left it, and as it was merged. */
  readonly edited: string;
  readonly result: readonly Chunk[];
}

export interface Load {
  readonly section: Section;
  readonly cargo: Cargo;
}

/** A load made ready: the edits that leave the source, and the section with them applied. */
interface Parcel extends Load {
  readonly edits: readonly Edit[];
  readonly edited: string;
}

/** Merges the three versions of a section, which may hold moves of their own. */
export type SectionMerger = (texts: Sides<string>) => readonly Chunk[];

export function countCarried(base: Lines, edits: readonly Edit[]): Delivery["carried"] {
  // Changes on one line, or on neighbouring lines, count as one edit.
  const lines = edits.filter((edit) => !isDeletion(edit) && !isInsertion(edit)).map((edit) => base.linesOf(edit));
  return {
    edits: lines.filter(({ start }, at) => at === 0 || start > Math.max(lines[at - 1].end, lines[at - 1].start + 1))
      .length,
    deletions: edits.filter(isDeletion).length,
    insertions: edits.filter((edit) => isInsertion(edit) && !isBlankText(edit.text)).length,
  };
}

export class Migration {
  readonly workbench: Workbench;
  readonly clearance: Clearance;
  readonly deliveries: Delivery[] = [];
  private readonly delivered = new Map<Edit, { draft: Draft; base: string }>();
  private readonly staying = new Set<Edit>();

  constructor(
    readonly files: readonly TextFile[],
    readonly mergeSection: SectionMerger,
  ) {
    this.workbench = new Workbench(files);
    this.clearance = new Clearance(files);
  }

  /** `loads` share one destination: there are several where equal sources were condensed. */
  deliver(mover: Side, loads: readonly Load[]): void {
    if (this.tryDelivering(mover, loads)) return;
    for (const { cargo } of loads) for (const edit of editsIn(cargo)) this.staying.add(edit);
  }

  /** Takes the delivered edits out of their sources. */
  finish(): void {
    for (const [edit, { draft, base }] of this.delivered) {
      if (!this.staying.has(edit)) draft.replace(sideSpan(edit), base, edit.start);
    }
  }

  private tryDelivering(mover: Side, loads: readonly Load[]): boolean {
    const { workbench } = this;
    const span = loads.map(({ section }): Span => section.target).reduce(hull);
    const target: Extent = { ...loads[0].section.target, ...span };
    const sourceOf = ({ section }: Load): Draft => workbench.draft(section.source.file, otherSide(mover));
    const destination = workbench.draft(target.file, mover);
    const isOpen = (load: Load): boolean =>
      destination.isOpen(load.section.target) &&
      editsIn(load.cargo).every((edit) => this.delivered.has(edit) || sourceOf(load).isOpen(sideSpan(edit)));
    if (!destination.isOpen(span) || !loads.every(isOpen)) return false;

    const parcels = loads.flatMap((load) => this.parcelOf(mover, load) ?? []);
    if (parcels.length < loads.length) return false;
    const laden = parcels.filter(({ section, edited }) => edited !== textOf(section.source));
    if (laden.length === 0) return true;
    if (!laden.every(({ section, edits, edited }) => this.clearance.allows(mover, section, edits, edited)))
      return false;
    const results = parcels.map(({ section, edited }) => this.merged(mover, section, edited));
    const result = loads.length === 1 ? results[0] : this.condensed(mover, target, loads, results);
    if (!workbench.write(mover, target, result)) return false;

    for (const parcel of laden) {
      const { section, cargo, edits, edited } = parcel;
      const { text } = section.source;
      const separators = cargo.separators.filter((edit) => sourceOf(parcel).isOpen(sideSpan(edit)));
      for (const edit of [...edits, ...separators].filter((candidate) => !cargo.alsoStaying.has(candidate))) {
        sourceOf(parcel).reserve(sideSpan(edit));
        this.delivered.set(edit, { draft: sourceOf(parcel), base: text.text.slice(edit.start, edit.end) });
      }
      this.deliveries.push({ mover, section, carried: countCarried(text, edits), edited, result });
    }
    return true;
  }

  private parcelOf(mover: Side, load: Load): Parcel | undefined {
    const { source, target } = load.section;
    const draft = this.workbench.draft(source.file, otherSide(mover));
    const editor = this.files[source.file].revisions[otherSide(mover)];
    const asWritten = editedVersion(source, load.cargo, (edit) => draft.read(sideSpan(edit)));
    const isReindented = load.cargo.inside.some(({ kind }) => kind === "indent");
    const edited = isReindented
      ? withoutAmbientShift(source, editor, asWritten, this.files[target.file].exists.base)
      : asWritten;
    const edits = editsIn(load.cargo).filter((edit) => edited === asWritten || edit.kind !== "indent");
    return edited === undefined ? undefined : { ...load, edits, edited };
  }

  describeSource({ source }: Section): string {
    return describeExtent(this.files[source.file].paths.base, source);
  }

  /** The destination's whole lines, merged. */
  private merged(mover: Side, section: Section, edited: string): readonly Chunk[] {
    const restyle = restylerFor(section);
    const [head, tail] = marginsOf(section);
    const moved = this.workbench.draft(section.target.file, mover).read(section.target);
    const [base, own, other] = [restyle(textOf(section.source)), moved, restyle(edited)].map((text) =>
      asWholeLines(head + text + tail),
    );
    return this.mergeSection(seenFrom(mover, base, own, other)).map((chunk) =>
      isConflict(chunk)
        ? { ...chunk, reason: `${chunk.reason}, in code moved from ${this.describeSource(section)}` }
        : chunk,
    );
  }

  /** One destination can stand for several sources only if they were all edited alike. */
  private condensed(
    mover: Side,
    target: Extent,
    loads: readonly Load[],
    results: readonly (readonly Chunk[])[],
  ): readonly Chunk[] {
    const { text } = target.text;
    const whole = wholeLinesOf(target);
    const widened = results.map((chunks, at) => {
      const own = wholeLinesOf(loads[at].section.target);
      return [settled(text.slice(whole.start, own.start)), ...chunks, settled(text.slice(own.end, whole.end))];
    });
    const variants = new Set(widened.map((chunks) => renderVersion(chunks, otherSide(mover))));
    if (variants.size === 1) return widened.find((chunks) => chunks.some(isConflict)) ?? widened[0];
    const original = text.slice(whole.start, whole.end);
    const showsOriginal = variants.delete(original) || results.some((chunks) => chunks.some(isConflict));
    const [own, ...others] = showsOriginal ? [original, ...variants] : variants;
    const sources = loads.map(({ section }) => this.describeSource(section)).join(" and ");
    return [
      conflict(
        seenFrom(mover, original, own, others.join("")),
        `${sources} became this one copy, but were not edited alike`,
      ),
    ];
  }
}
