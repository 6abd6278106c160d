/** Tells where a word of a side's own version stands, once edits have followed their code. */
import { Alignment } from "../diff/alignment.js";
import { sideSpan } from "../diff/edits.js";
import { linesOf } from "../match/section.js";
import { groupBy, memoized } from "../text/collections.js";
import { otherSide, SIDES, type Side } from "../text/sides.js";
import { contains, hull, overlap, type Span } from "../text/span.js";
import type { Delivery, Migration } from "./migration.js";

/** Where a word begins in one side's rewritten version of a file. */
export interface Spot {
  readonly file: number;
  readonly side: Side;
  readonly start: number;
  /** The move that it followed. */
  readonly delivery?: Delivery;
}

export class Whereabouts {
  private readonly bySource: Map<string, Delivery[]>;
  private readonly byTarget: Map<string, Delivery[]>;
  private readonly alignments = new Map<object, Alignment>();

  /** In the editor's version: the lines of the edits that a section carried, and all of its lines. */
  readonly spansOf = memoized(({ mover, section: { source }, edits }: Delivery) => {
    const editor = this.migration.files[source.file].diffs[otherSide(mover)];
    const carried = edits.map((edit) => editor.side.offsetsOf(editor.side.linesOf(sideSpan(edit))));
    return { carried, whole: carried.reduce(hull, editor.side.offsetsOf(editor.linesFor(linesOf(source)))) };
  });

  constructor(private readonly migration: Migration) {
    const carrying = migration.deliveries.filter(({ edits }) => edits.length > 0);
    this.bySource = groupBy(carrying, ({ mover, section }) => `${otherSide(mover)} ${section.source.file}`);
    this.byTarget = groupBy(carrying, ({ mover, section }) => `${otherSide(mover)} ${section.target.file}`);
  }

  /** The sections that carried a side's edits out of a file. */
  deliveriesFrom(file: number, editor: Side): readonly Delivery[] {
    return this.bySource.get(`${editor} ${file}`) ?? [];
  }

  deliveriesTo(file: number, editor: Side): readonly Delivery[] {
    return this.byTarget.get(`${editor} ${file}`) ?? [];
  }

  /** The files to which edits were carried from one. */
  destinationsOf(file: number): number[] {
    return SIDES.flatMap((side) => this.deliveriesFrom(file, side).map(({ section }) => section.target.file));
  }

  /** A word that a section took along may still stand at the source, where the mover's deletion is yet to be merged. */
  spotsOf(file: number, side: Side, word: Span): Spot[] {
    const { original, start, text } = this.migration.rewrites.draft(file, side).placeOf(word);
    const spotIn = (from: Span, to: string, key: object): number | undefined => {
      const own = this.migration.files[file].diffs[side].side.text.slice(from.start, from.end);
      if (!this.alignments.has(key)) this.alignments.set(key, new Alignment(own, to, true));
      return this.alignments.get(key)?.startOf({ start: word.start - from.start, end: word.end - from.start });
    };
    const inPlace = original === word ? 0 : spotIn(original, text, original);
    const carried = this.carrying(file, side, word).flatMap((delivery) => {
      const { mover, section } = this.lastOf(delivery);
      const place = this.migration.rewrites.draft(section.target.file, mover).placeOf(section.target);
      const offset = spotIn(this.spansOf(delivery).whole, place.text, delivery);
      return offset === undefined
        ? []
        : { file: section.target.file, side: mover, start: place.start + offset, delivery };
    });
    return [...carried, ...(inPlace === undefined ? [] : [{ file, side, start: start + inPlace }])];
  }

  private carrying(file: number, side: Side, span: Span): Delivery[] {
    const diff = this.migration.files[file].diffs[side];
    return this.deliveriesFrom(file, side).filter((delivery) => {
      const { whole, carried } = this.spansOf(delivery);
      if (!contains(whole, span)) return false;
      return carried.some((own) => overlap(own, span)) || !diff.wrote(span.start);
    });
  }

  /** A section's destination may be an insertion that a section of the other side's carried on. */
  private lastOf(delivery: Delivery, seen: readonly Delivery[] = []): Delivery {
    const { mover, section } = delivery;
    const next = this.carrying(section.target.file, mover, section.target).find((own) => !seen.includes(own));
    return next ? this.lastOf(next, [...seen, delivery]) : delivery;
  }
}
