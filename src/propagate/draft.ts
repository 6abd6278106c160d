import { applyEdits } from "../diff/edits.js";
import { lazy } from "../text/collections.js";
import type { Replacement } from "../text/span.js";
import { byPosition, contains, firstIndex, overlap, type Span, sizeOf, touching } from "../text/span.js";

interface Patch extends Span {
  readonly text: string;
  /** Orders insertions at one spot. */
  readonly rank: number;
  /** It puts the base's text back where an edit has left. */
  readonly isRevert: boolean;
}

/** A text being rewritten in places. Every span refers to the original text. */
export class Draft {
  private readonly patches: Patch[] = [];
  private readonly reserved: Span[] = [];
  private readonly growthBefore = lazy(() => {
    const growth = [0];
    for (const patch of this.patches) growth.push(growth[growth.length - 1] + patch.text.length - sizeOf(patch));
    return growth;
  });

  constructor(private readonly original: string) {}

  get isChanged(): boolean {
    return this.patches.length > 0;
  }

  /** False if the span cuts through an earlier patch, or overlaps a reserved span. */
  isOpen(span: Span): boolean {
    const isReserved = touching(this.reserved, span, (other) => other).some((other) => overlap(other, span));
    return !isReserved && this.overlapping(span).every((patch) => contains(span, patch));
  }

  /** Keeps a span that has been read, and will be replaced, from changing in between. */
  reserve(span: Span): void {
    this.reserved.splice(
      firstIndex(this.reserved.length, (at) => byPosition(this.reserved[at], span) > 0),
      0,
      span,
    );
  }

  read(span: Span): string {
    return applyEdits(this.original, span, this.overlapping(span));
  }

  /** Takes the place of any patches inside the span, so `text` should derive from `read`. */
  replace(span: Span, text: string, rank = 0, isRevert = false): void {
    const { patches } = this;
    const inside = this.overlapping(span);
    const comesAfter = (patch: Patch): boolean =>
      (patch.start - span.start || sizeOf(patch) - sizeOf(span) || patch.rank - rank) > 0;
    const at =
      inside.length > 0
        ? patches.indexOf(inside[0])
        : firstIndex(patches.length, (index) => comesAfter(patches[index]));
    patches.splice(at, inside.length, { start: span.start, end: span.end, text, rank, isRevert });
  }

  revert(edit: Span, base: string, rank: number): void {
    this.replace(edit, base, rank, true);
  }

  /** For a finished draft: the changes to its text that would bring back the edits which left. */
  revertedEdits(): Replacement[] {
    return this.patches.flatMap((patch, at) => {
      const start = patch.start + this.growthBefore()[at];
      return patch.isRevert
        ? { start, end: start + patch.text.length, text: this.original.slice(patch.start, patch.end) }
        : [];
    });
  }

  /** For a finished draft: the patch that holds a span, or else the span itself, with where that begins now and its text. */
  placeOf(span: Span): { readonly original: Span; readonly start: number; readonly text: string } {
    const { patches } = this;
    const at = firstIndex(patches.length, (index) => patches[index].end > span.start);
    const holder = patches[at]?.start <= span.start ? patches[at] : undefined;
    const original = holder ?? span;
    const text = holder?.text ?? this.original.slice(span.start, span.end);
    return { original, start: original.start + this.growthBefore()[at], text };
  }

  toString(): string {
    return applyEdits(this.original, { start: 0, end: this.original.length }, this.patches);
  }

  private overlapping(span: Span): Patch[] {
    return touching(this.patches, span, (patch) => patch).filter((patch) => overlap(patch, span));
  }
}
