import type { Document } from "../syntax/document.js";
import { lazy, memoized, memoizedWeakly } from "../text/collections.js";
import type { Lines } from "../text/lines.js";
import { type Pair, pairOf, type Sides, sidesOf } from "../text/sides.js";
import { firstIndex, overlap, type Span, sizeOf, touching } from "../text/span.js";
import { type Edit, editsOf, sideSpan } from "./edits.js";
import { type LineChange, lineChanges } from "./line-changes.js";

/** One side's version of a text, seen as changes to the base. Each level of detail is worked out on first use. */
export class TextDiff<Text extends Lines = Document> {
  readonly changes: () => readonly LineChange[];
  /** The keys of the lines that the side removed from the base, and of those that it wrote. */
  readonly changedKeys: (version: "base" | "side") => ReadonlySet<number>;
  private readonly refined = new Map<LineChange, readonly Edit[]>();

  constructor(
    readonly base: Text,
    readonly side: Text,
  ) {
    this.changes = lazy(() => lineChanges(base, side));
    this.changedKeys = memoized((version) => {
      const keys = new Set<number>();
      for (const change of this.changes().filter(({ layoutOnly }) => !layoutOnly))
        for (const key of this[version].keys.subarray(change[version].start, change[version].end)) keys.add(key);
      return keys;
    });
  }

  editsOf(change: LineChange): readonly Edit[] {
    let edits = this.refined.get(change);
    if (!edits) {
      edits = editsOf(this.base, this.side, change);
      this.refined.set(change, edits);
    }
    return edits;
  }

  changesTouching(baseLines: Span): LineChange[] {
    return touching(this.changes(), baseLines, (change) => change.base);
  }

  /** Whether a line of the base was edited or removed, rather than just laid out anew. */
  isChanged(line: number): boolean {
    const own = { start: line, end: line + 1 };
    return this.changesTouching(own).some((change) => !change.layoutOnly && overlap(change.base, own));
  }

  /** Whether the side wrote or edited the line that holds an offset of its text. */
  wrote(offset: number): boolean {
    const line = this.side.lineAt(offset);
    const own = { start: line, end: line + 1 };
    return this.changesBringing(own).some((change) => !change.layoutOnly && overlap(change.side, own));
  }

  /** Whether an edit of the side wrote some of these characters of its text. */
  wroteText(span: Span): boolean {
    const changes = this.changesBringing(this.side.linesOf(span));
    return changes.some((change) => this.editsOf(change).some((edit) => overlap(sideSpan(edit), span)));
  }

  changesBringing(sideLines: Span): LineChange[] {
    return touching(this.changes(), sideLines, (change) => change.side);
  }

  /** The side's lines that stand where some lines of the base stood, with any changes at their edges. */
  linesFor(lines: Span): Span {
    const changes = this.changes();
    const edgeOf = (edge: "start" | "end"): number => {
      const line = lines[edge];
      const passed = firstIndex(
        changes.length,
        (at) => changes[at].base.end > line || (edge === "start" && changes[at].base.start === line),
      );
      const before = changes[passed - 1];
      const next = changes[passed];
      if (next && next.base.start < line && !next.layoutOnly) return next.side[edge];
      return line + (before ? before.side.end - before.base.end : 0);
    };
    return { start: edgeOf("start"), end: edgeOf("end") };
  }

  /** Where the base's character at `offset` stands now, or where its replacement within the line begins. */
  offsetOf(offset: number): number | undefined {
    const changes = this.changes();
    const change = changes[firstIndex(changes.length, (at) => this.base.starts[changes[at].base.start] > offset) - 1];
    if (!change) return offset;
    const baseEnd = this.base.starts[change.base.end];
    const sideEnd = this.side.starts[change.side.end];
    if (offset >= baseEnd) return offset - baseEnd + sideEnd;
    const edits = this.editsOf(change);
    const edit = edits[firstIndex(edits.length, (at) => edits[at].start > offset) - 1];
    if (!edit) return offset - this.base.starts[change.base.start] + this.side.starts[change.side.start];
    if (offset >= edit.end) return offset - edit.end + sideSpan(edit).end;
    return edit.kind === "inline" && offset === edit.start ? edit.sideStart : undefined;
  }

  /** The line that a base line became, or -1 if it was dropped, rewritten or joined to the line above. */
  lineOf(line: number): number {
    const offset = this.offsetOf(this.base.contentStart(line));
    if (offset === undefined) return -1;
    const counterpart = this.side.lineAt(offset);
    const above = this.base.filledBefore(line);
    const joined =
      above >= 0 && (this.offsetOf(this.base.contentEnd(above) - 1) ?? -1) >= this.side.starts[counterpart];
    return joined ? -1 : counterpart;
  }

  /** Each line among these that the side still has, and is not blank, with the line that it became. */
  survivors(lines: Span): [number, number][] {
    const pairs: [number, number][] = [];
    for (let line = Math.max(0, lines.start); line < Math.min(this.base.count, lines.end); line++) {
      const counterpart = this.base.isBlank(line) ? -1 : this.lineOf(line);
      if (counterpart >= 0) pairs.push([line, counterpart]);
    }
    return pairs;
  }

  /** The content of each line that this side wrote or edited. */
  writtenLines(): string[] {
    return this.changes().flatMap((change) =>
      change.layoutOnly || sizeOf(change.side) === 0 ? [] : this.side.contents(change.side),
    );
  }
}

/** A pair of documents is diffed once, whoever asks. */
export const diffOf = memoizedWeakly((base: Document) => memoizedWeakly((side: Document) => new TextDiff(base, side)));

export const diffsOf = (base: Document, texts: Pair<string>): Pair<TextDiff> =>
  pairOf((side) => diffOf(base)(base.revised(texts[side])));

export const versionsOf = (diffs: Pair<TextDiff>): Sides<Document> => ({
  base: diffs.ours.base,
  ...pairOf((side) => diffs[side].side),
});

export const textsOf = (diffs: Pair<TextDiff>): Sides<string> => sidesOf((version) => versionsOf(diffs)[version].text);
