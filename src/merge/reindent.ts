/**
 * Merges indentation. A line's indentation is a value merged three ways, except that a block re-indented as a whole
 * carries the other side's changes inside it along. New lines take the depth that their neighbours end up with.
 */
import { type Edit, isInsertion } from "../diff/edits.js";
import {
  depthOfCode,
  isNoShift,
  type Reindented,
  restyledLevel,
  type Sample,
  type Shift,
  samplesOf,
  shiftIndent,
  shiftText,
  withEnding,
} from "../diff/indentation.js";
import type { TextDiff } from "../diff/text-diff.js";
import { isBlankText, type Lines, widthOf } from "../text/lines.js";
import { changedSide, otherSide, type Pair, pairOf, SIDES, type Side } from "../text/sides.js";
import type { Span } from "../text/span.js";

/** How many lines on either hand show whether a side changed the width of a level. */
const LEVEL_WINDOW = 30;
/** How far to look for a neighbour that both sides kept. */
const MAX_NEIGHBOUR_DISTANCE = 500;

interface Neighbour extends Reindented {
  readonly line: number;
}

export class IndentMerger {
  private readonly base: Lines;
  private readonly runStarts = pairOf(() => new Map<number, number>());

  constructor(private readonly diffs: Pair<TextDiff>) {
    this.base = diffs.ours.base;
  }

  /** The indentation that a base line ends up with, or undefined if a side dropped it or they disagree. */
  merged(line: number): string | undefined {
    const base = this.base.indent(line);
    const ours = this.indentIn("ours", line);
    const theirs = this.indentIn("theirs", line);
    if (ours === undefined || theirs === undefined) return undefined;
    const indents = { base, ours, theirs };
    const outer =
      ours !== base && theirs !== base
        ? SIDES.find((side) => this.carries(side, line, indents[otherSide(side)]))
        : undefined;
    if (outer) {
      const anchor = { from: base, to: indents[outer] };
      const [above] = this.samples(outer, { start: this.base.parent(line), end: this.base.parent(line) + 1 });
      const level = this.levelChange(outer, line);
      // A line that the new style passed by is only shifted.
      const isRestyled = above === undefined || explains({ anchor: above, level }, anchor);
      return shiftIndent(indents[otherSide(outer)], { anchor, level: isRestyled ? level : undefined });
    }
    const side = changedSide(indents);
    return side && indents[side];
  }

  /** An edit's text with the lines that it writes placed among their merged neighbours. Undefined if those disagree. */
  carry(side: Side, edit: Edit): string | undefined {
    if (!edit.text.includes("\n")) return edit.text;
    const shift = isBlankText(edit.text) && edit.kind === "lines" ? NO_SHIFT : this.shiftFor(side, edit);
    return shift && this.withMergedEndings(side, edit, shiftPlaced(edit, shift));
  }

  private indentIn(side: Side, line: number): string | undefined {
    const counterpart = this.diffs[side].lineOf(line);
    return counterpart < 0 ? undefined : this.diffs[side].side.indent(counterpart);
  }

  private samples(side: Side, lines: Span): Sample[] {
    return samplesOf(this.base, this.diffs[side].side, this.diffs[side].survivors(lines));
  }

  private levelChange(side: Side, line: number): Reindented | undefined {
    return restyledLevel(this.samples(side, { start: line - LEVEL_WINDOW, end: line + LEVEL_WINDOW }));
  }

  /** The first line of the run of lines, up to `line`, that the side re-indented in one direction. */
  private runStart(side: Side, line: number): number {
    const known = this.runStarts[side];
    const isDedented = (at: number): boolean => widthOf(this.indentIn(side, at) ?? "") < this.base.depth(at);
    let start = line;
    for (let at = this.base.filledBefore(line); at >= 0; at = this.base.filledBefore(at)) {
      const indent = this.indentIn(side, at);
      if (indent === this.base.indent(at) || (indent !== undefined && isDedented(at) !== isDedented(line))) break;
      if (indent !== undefined) start = known.get(at) ?? at;
      if (known.has(at)) break;
    }
    known.set(line, start);
    return start;
  }

  /** Whether the side moved a whole block, inside which the other side gave `line` the indentation `inner`. */
  private carries(side: Side, line: number, inner: string): boolean {
    if (this.levelChange(side, line)) return !this.levelChange(otherSide(side), line);
    const start = this.runStart(side, line);
    if (start >= this.runStart(otherSide(side), line) || widthOf(inner) < this.base.depth(start)) return false;
    // A block moves because a line that wraps it came or went.
    const above = { start: this.base.filledBefore(start) + 1, end: start };
    return (
      this.diffs[side].changesTouching(above).some((change) => !change.layoutOnly) &&
      !this.levelChange(otherSide(side), line)
    );
  }

  private neighbourAt(side: Side, line: number): Neighbour | undefined {
    const [from, to] = this.base.isBlank(line) ? [] : [this.indentIn(side, line), this.merged(line)];
    return from === undefined || to === undefined ? undefined : { line, from, to };
  }

  private nearest(side: Side, start: number, step: 1 | -1, maxDepth = Number.POSITIVE_INFINITY): Neighbour | undefined {
    for (
      let line = start;
      line >= 0 && line < this.base.count && Math.abs(line - start) < MAX_NEIGHBOUR_DISTANCE;
      line += step
    ) {
      const neighbour = this.neighbourAt(side, line);
      if (neighbour && widthOf(neighbour.from) <= maxDepth) return neighbour;
    }
    return undefined;
  }

  private shiftFor(side: Side, edit: Edit): Shift | undefined {
    const lines = this.base.linesOf(edit);
    const other = otherSide(side);
    const above = this.nearest(side, lines.start - 1, -1);
    const below = this.nearest(side, lines.end, 1);
    const level = (): Reindented | undefined =>
      this.levelChange(side, lines.start) ? undefined : this.levelChange(other, lines.start);
    if (edit.kind !== "lines") {
      const own = this.neighbourAt(side, lines.start) ?? above;
      return own && own.from !== own.to ? { anchor: own, level: level() } : NO_SHIFT;
    }
    const replaced = isInsertion(edit) ? [] : this.samples(other, lines);
    if (replaced.length > 0) {
      if (replaced.every(({ from, to }) => from === to)) return NO_SHIFT;
      const shift = { anchor: replaced[0], level: level() };
      if (!replaced.every((sample) => explains(shift, sample))) return undefined;
      const alsoShifted = [above, below].find(
        (neighbour) => neighbour && neighbour.from !== this.base.indent(neighbour.line),
      );
      if (!alsoShifted) return shift;
      const beside = this.samples(other, { start: alsoShifted.line, end: alsoShifted.line + 1 });
      if (!beside.every((sample) => explains(shift, sample))) return undefined;
    }
    if (above?.from === above?.to && below?.from === below?.to)
      return above?.from || below?.from ? NO_SHIFT : { ...NO_SHIFT, level: level() };
    return this.shiftBetween(side, depthOfCode(edit.text), lines.start, above, below, level());
  }

  /** New lines at `depth` follow the sibling or parent above them, and the sibling below them. */
  private shiftBetween(
    side: Side,
    depth: number,
    line: number,
    above: Neighbour | undefined,
    below: Neighbour | undefined,
    level: Reindented | undefined,
  ): Shift | undefined {
    const kin = this.nearest(side, line - 1, -1, depth);
    const isSibling = kin !== undefined && widthOf(kin.from) === depth;
    if (below && widthOf(below.from) >= depth) {
      if (isSibling) {
        // A deeper line may have a shift of its own, but must not stay behind.
        const followsAlong = widthOf(below.from) > depth && (kin.from === kin.to || below.from !== below.to);
        return followsAlong || explains({ anchor: kin, level }, below) ? { anchor: kin, level } : undefined;
      }
      const shift = { anchor: below, level };
      const leavesParent =
        kin !== undefined &&
        level === undefined &&
        Math.max(widthOf(shiftIndent(" ".repeat(depth), shift)), widthOf(below.to)) <= widthOf(kin.to);
      return leavesParent ? undefined : shift;
    }
    if (!kin) return { ...NO_SHIFT, level };
    if (above && widthOf(above.to) < widthOf(kin.to)) return undefined;
    if (isSibling && kin.from !== kin.to && !this.keepsParent(otherSide(side), kin.line)) return undefined;
    return { anchor: kin, level };
  }

  private keepsParent(side: Side, line: number): boolean {
    const diff = this.diffs[side];
    const parent = this.base.parent(line);
    return diff.side.parent(diff.lineOf(line)) === (parent < 0 ? -1 : diff.lineOf(parent));
  }

  /** In a file of mixed line endings, new lines follow the line above if the other side converted it. */
  private withMergedEndings(side: Side, edit: Edit, text: string): string {
    const line = Math.max(0, this.base.filledBefore(this.base.lineAt(edit.start)));
    const other = this.diffs[otherSide(side)];
    const counterpart = line < this.base.count ? other.lineOf(line) : -1;
    return counterpart < 0 || other.side.ending(counterpart) === this.base.ending(line)
      ? text
      : withEnding(text, other.side.ending(counterpart));
  }
}

const NO_SHIFT: Shift = { anchor: { from: "", to: "" } };

const explains = (shift: Shift, { from, to }: Reindented): boolean => shiftIndent(from, shift) === to;

/** An edit that ends in a line break ends in the indentation of the token after it, which shifts too. */
function shiftPlaced(edit: Edit, shift: Shift): string {
  if (isNoShift(shift)) return edit.text;
  return edit.kind === "lines" ? shiftText(edit.text, shift) : shiftText(`${edit.text}.`, shift, false).slice(0, -1);
}
