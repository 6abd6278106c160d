/**
 * Refines a change of lines into edits of characters.
 *
 * Invariant: applying all of a change's edits to the base gives the side's text exactly.
 */
import { isMarkedBreak } from "../syntax/plain/marks.js";
import type { Lines } from "../text/lines.js";
import { type Span, sizeOf } from "../text/span.js";
import { isSpace, tokenize } from "../text/tokens.js";
import type { LineChange } from "./line-changes.js";
import { type Hunk, hunkOf } from "./sequence.js";
import { alignTokens } from "./token-alignment.js";

/**
 * `lines` inserts, deletes or rewrites whole lines, and `inline` does so to tokens.
 * `indent` changes the white space that begins a line, and `space` any other.
 */
export type EditKind = "lines" | "indent" | "inline" | "space";

/** Replaces a span of the base's characters. */
export interface Edit extends Span {
  readonly kind: EditKind;
  readonly text: string;
  /** Where `text` stands in the side's version. */
  readonly sideStart: number;
  /** The part of the base in which an inline insertion or deletion could equally stand. */
  readonly reach?: Span;
}

export const isLayout = (edit: Edit): boolean => edit.kind === "indent" || edit.kind === "space";
export const isInsertion = (edit: Edit): boolean => edit.kind === "lines" && sizeOf(edit) === 0;
export const isDeletion = (edit: Edit): boolean => edit.kind === "lines" && edit.text === "";
export const sideSpan = (edit: Edit): Span => ({ start: edit.sideStart, end: edit.sideStart + edit.text.length });

const ORDER_AT_ONE_SPOT: readonly EditKind[] = ["lines", "indent", "inline", "space"];

export const inOrder = (a: Edit, b: Edit): number =>
  a.start - b.start || a.end - b.end || ORDER_AT_ONE_SPOT.indexOf(a.kind) - ORDER_AT_ONE_SPOT.indexOf(b.kind);

/** The text of `span` with the edits, which lie in it in order, applied. */
export function applyEdits(base: string, span: Span, edits: readonly (Span & { readonly text: string })[]): string {
  let result = "";
  let at = span.start;
  for (const edit of edits) {
    if (edit.start < at || edit.end > span.end)
      throw new RangeError(`edit at ${edit.start} overlaps another or lies outside its text`);
    result += base.slice(at, edit.start) + edit.text;
    at = edit.end;
  }
  return result + base.slice(at, span.end);
}

/** Cuts a deletion of whole lines at those of the line starts `cuts` that lie inside it. */
export function splitDeletion(edit: Edit, cuts: readonly number[]): Edit[] {
  const inside = [...new Set(cuts)].filter((cut) => edit.start < cut && cut < edit.end).sort((a, b) => a - b);
  if (inside.length === 0) return [edit];
  return [edit.start, ...inside].map((start, at) => ({ ...edit, start, end: inside[at] ?? edit.end }));
}

/** The span without the white space at its ends; empty, at the start, if that is all it holds. */
function trimmed(text: string, span: Span): Span {
  let { start, end } = span;
  while (end > start && isSpace(text.charCodeAt(end - 1))) end--;
  while (start < end && isSpace(text.charCodeAt(start))) start++;
  return { start, end };
}

const newlineIn = (text: string, span: Span, last: boolean): number => {
  const stretch = text.slice(span.start, span.end);
  const at = last ? stretch.lastIndexOf("\n") : stretch.indexOf("\n");
  return at < 0 ? -1 : span.start + at;
};

const isRewrapping = (a: string, b: string): boolean =>
  (a === " " && isMarkedBreak(b)) || (b === " " && isMarkedBreak(a));

/** Turns what lies between two surviving tokens into edits. */
class EditWriter {
  readonly edits: Edit[] = [];

  constructor(
    private readonly base: string,
    private readonly side: string,
  ) {}

  add(kind: EditKind, { base, side }: Hunk, reach?: Span): void {
    const text = this.side.slice(side.start, side.end);
    if (text !== this.base.slice(base.start, base.end))
      this.edits.push({ kind, start: base.start, end: base.end, text, sideStart: side.start, reach });
  }

  /** Splits a stretch into the rest of its first line, whole lines, and the start of its last line. */
  between({ base, side }: Hunk, startsLine: boolean, reach: Span | undefined): void {
    if (this.base.slice(base.start, base.end) === this.side.slice(side.start, side.end)) return;
    if (!startsLine && isRewrapping(this.base.slice(base.start, base.end), this.side.slice(side.start, side.end))) {
      this.add("space", { base, side });
      return;
    }
    let x = base.start;
    let y = side.start;
    if (!startsLine) {
      x = newlineIn(this.base, base, false) + 1;
      y = newlineIn(this.side, side, false) + 1;
      if (x === 0 || y === 0) {
        this.withinLine({ base, side }, "space", reach);
        return;
      }
      this.withinLine(hunkOf(base.start, x - 1, side.start, y - 1), "space", reach);
    }
    const lastX = Math.max(x, newlineIn(this.base, base, true) + 1);
    const lastY = Math.max(y, newlineIn(this.side, side, true) + 1);
    this.add("lines", hunkOf(x, lastX, y, lastY));
    this.withinLine(hunkOf(lastX, base.end, lastY, side.end), "indent", reach);
  }

  /** Keeps the white space around changed tokens out of the edit, so that the other side may change it. */
  private withinLine({ base, side }: Hunk, leading: EditKind, reach: Span | undefined): void {
    let old = trimmed(this.base, base);
    let fresh = trimmed(this.side, side);
    if (sizeOf(old) + sizeOf(fresh) === 0) {
      this.add(leading, { base, side });
      return;
    }
    if (sizeOf(old) === 0) [old, fresh] = splitAroundGap(this.base, base, this.side, side, fresh, leading);
    else if (sizeOf(fresh) === 0) [fresh, old] = splitAroundGap(this.side, side, this.base, base, old, leading);
    this.add(leading, hunkOf(base.start, old.start, side.start, fresh.start));
    this.add("inline", { base: old, side: fresh }, reach);
    this.add("space", hunkOf(old.end, base.end, fresh.end, side.end));
  }
}

/** One version has a bare gap where the other has tokens between two gaps. One of those two travels with the tokens. */
function splitAroundGap(
  bareText: string,
  gap: Span,
  fullText: string,
  full: Span,
  tokens: Span,
  leading: EditKind,
): [Span, Span] {
  const space = bareText.slice(gap.start, gap.end);
  const keepsLeading =
    leading === "indent" ||
    (space === fullText.slice(full.start, tokens.start) && space !== fullText.slice(tokens.end, full.end));
  if (keepsLeading)
    return [
      { start: gap.end, end: gap.end },
      { start: tokens.start, end: full.end },
    ];
  return [
    { start: gap.start, end: gap.start },
    { start: full.start, end: tokens.end },
  ];
}

/** A larger change counts as a rewrite of its lines, since its tokens would take some 25 bytes of memory a character. */
const MAX_REFINED_CHARACTERS = 8_000_000;

export function editsOf(base: Lines, side: Lines, change: LineChange): Edit[] {
  const writer = new EditWriter(base.text, side.text);
  const from = base.offsetsOf(change.base);
  const to = side.offsetsOf(change.side);
  if (change.layoutOnly) {
    for (let line = change.base.start, counterpart = change.side.start; line < change.base.end; line++, counterpart++) {
      writer.add(
        "indent",
        hunkOf(base.starts[line], base.contentStart(line), side.starts[counterpart], side.contentStart(counterpart)),
      );
      writer.add(
        "inline",
        hunkOf(
          base.contentStart(line),
          base.contentEnd(line),
          side.contentStart(counterpart),
          side.contentEnd(counterpart),
        ),
      );
      writer.add(
        "space",
        hunkOf(
          base.contentEnd(line),
          base.starts[line + 1] - 1,
          side.contentEnd(counterpart),
          side.starts[counterpart + 1] - 1,
        ),
      );
    }
    return writer.edits;
  }
  if (sizeOf(from) === 0 || sizeOf(to) === 0 || Math.max(sizeOf(from), sizeOf(to)) > MAX_REFINED_CHARACTERS) {
    writer.add("lines", { base: from, side: to });
    return writer.edits;
  }
  const a = tokenize(base.text, from.start, from.end);
  const b = tokenize(side.text, to.start, to.end);
  const hunks = alignTokens(a, b);
  let x = 0;
  let y = 0;
  let baseAt = from.start;
  let sideAt = to.start;
  for (let next = 0; x <= a.count; x++, y++) {
    let reach: Span | undefined;
    if (hunks[next]?.base.start === x) {
      const hunk = hunks[next++];
      if (sizeOf(hunk.reach) > sizeOf(hunk.base))
        reach = { start: a.starts[hunk.reach.start], end: a.ends[hunk.reach.end - 1] };
      x = hunk.base.end;
      y = hunk.side.end;
    }
    const baseTo = x < a.count ? a.starts[x] : from.end;
    const sideTo = x < a.count ? b.starts[y] : to.end;
    const isSameSpace = baseTo - baseAt === 1 && sideTo - sideAt === 1 && base.text[baseAt] === side.text[sideAt];
    if ((baseTo > baseAt || sideTo > sideAt) && !isSameSpace)
      writer.between(hunkOf(baseAt, baseTo, sideAt, sideTo), baseAt === from.start, reach);
    baseAt = a.ends[x];
    sideAt = b.ends[y];
  }
  // Tokens were paired by hash. Should two ever collide, the lines count as rewritten.
  const text = side.slice(change.side);
  return applyEdits(base.text, from, writer.edits) === text
    ? writer.edits
    : [{ kind: "lines", ...from, text, sideStart: to.start }];
}
