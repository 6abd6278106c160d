/** Tells where a word of a side's own version stands, once edits have followed their code. */
import { Alignment } from "../diff/alignment.js";
import { sideSpan } from "../diff/edits.js";
import { linesOf } from "../match/section.js";
import { groupBy, memoized } from "../text/collections.js";
import { otherSide, SIDES, type Side } from "../text/sides.js";
import { contains, hull, overlap, type Span } from "../text/span.js";
import type { Migration, Propagation } from "./propagation.js";

/** Where a word begins in one side's rewritten version of a file. */
export interface Position {
  readonly file: number;
  readonly side: Side;
  readonly start: number;
  /** The move that it followed. */
  readonly migration?: Migration;
}

export class Provenance {
  private readonly bySource: Map<string, Migration[]>;
  private readonly byTarget: Map<string, Migration[]>;
  private readonly alignments = new Map<object, Alignment>();

  /** In the editor's version: the lines of the edits that a section carried, and all of its lines. */
  readonly spansOf = memoized(({ mover, section: { source }, edits }: Migration) => {
    const editor = this.propagation.files[source.file].diffs[otherSide(mover)];
    const carried = edits.map((edit) => editor.side.offsetsOf(editor.side.linesOf(sideSpan(edit))));
    return { carried, whole: carried.reduce(hull, editor.side.offsetsOf(editor.linesFor(linesOf(source)))) };
  });

  constructor(private readonly propagation: Propagation) {
    const carrying = propagation.migrations.filter(({ edits }) => edits.length > 0);
    this.bySource = groupBy(carrying, ({ mover, section }) => `${otherSide(mover)} ${section.source.file}`);
    this.byTarget = groupBy(carrying, ({ mover, section }) => `${otherSide(mover)} ${section.target.file}`);
  }

  /** The sections that carried a side's edits out of a file. */
  migrationsFrom(file: number, editor: Side): readonly Migration[] {
    return this.bySource.get(`${editor} ${file}`) ?? [];
  }

  migrationsTo(file: number, editor: Side): readonly Migration[] {
    return this.byTarget.get(`${editor} ${file}`) ?? [];
  }

  /** The files to which edits were carried from one. */
  destinationsOf(file: number): number[] {
    return SIDES.flatMap((side) => this.migrationsFrom(file, side).map(({ section }) => section.target.file));
  }

  /** A word that a section took along may still stand at the source, where the mover's deletion is yet to be merged. */
  positionsOf(file: number, side: Side, word: Span): Position[] {
    const { original, start, text } = this.propagation.rewrites.draft(file, side).placeOf(word);
    const spotIn = (from: Span, to: string, key: object): number | undefined => {
      const own = this.propagation.files[file].diffs[side].side.text.slice(from.start, from.end);
      if (!this.alignments.has(key)) this.alignments.set(key, new Alignment(own, to, true));
      return this.alignments.get(key)?.startOf({ start: word.start - from.start, end: word.end - from.start });
    };
    const inPlace = original === word ? 0 : spotIn(original, text, original);
    const carried = this.carrying(file, side, word).flatMap((migration) => {
      const { mover, section } = this.lastOf(migration);
      const place = this.propagation.rewrites.draft(section.target.file, mover).placeOf(section.target);
      const offset = spotIn(this.spansOf(migration).whole, place.text, migration);
      return offset === undefined
        ? []
        : { file: section.target.file, side: mover, start: place.start + offset, migration };
    });
    return [...carried, ...(inPlace === undefined ? [] : [{ file, side, start: start + inPlace }])];
  }

  private carrying(file: number, side: Side, span: Span): Migration[] {
    const diff = this.propagation.files[file].diffs[side];
    return this.migrationsFrom(file, side).filter((migration) => {
      const { whole, carried } = this.spansOf(migration);
      if (!contains(whole, span)) return false;
      return carried.some((own) => overlap(own, span)) || !diff.wrote(span.start);
    });
  }

  /** A section's destination may be an insertion that a section of the other side's carried on. */
  private lastOf(migration: Migration, seen: readonly Migration[] = []): Migration {
    const { mover, section } = migration;
    const next = this.carrying(section.target.file, mover, section.target).find((own) => !seen.includes(own));
    return next ? this.lastOf(next, [...seen, migration]) : migration;
  }
}
