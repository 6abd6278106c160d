import type { Document } from "../syntax/document.js";
import { firstIndex, type Span } from "../text/span.js";
import type { Role } from "./corpus.js";

/** Characters of one file: in the base for a source, in the mover's version for a target. */
export interface Extent extends Span {
  readonly file: number;
  readonly text: Document;
}

/**
 * Text that one side moved, perhaps with edits of its own. Each edge lies between lines at both ends, or at neither.
 * Sections share a source when it was copied several times, and a target when equal sources were condensed.
 */
export interface Section extends Readonly<Record<Role, Extent>> {
  /** Lines known to correspond, in order. */
  readonly pairs: readonly Readonly<Record<Role, number>>[];
  /** The source lives on in its renamed file, and keeps its edits. */
  readonly isFurtherCopy?: boolean;
}

export const linesOf = (extent: Extent): Span => extent.text.linesOf(extent);

export const startsLine = ({ text, start }: Extent): boolean => text.isLineStart(start);
export const endsLine = ({ text, end }: Extent): boolean => text.isLineStart(end);

/** The part of a section from one pair up to another, less the blank lines before that one. */
function between(section: Section, first: number, last: number): Section {
  const cut = (role: Role): Extent => {
    const { text, start, end } = section[role];
    return {
      ...section[role],
      start: first === 0 ? start : text.starts[section.pairs[first][role]],
      end: last === section.pairs.length ? end : text.starts[text.filledBefore(section.pairs[last][role]) + 1],
    };
  };
  return { ...section, source: cut("source"), target: cut("target"), pairs: section.pairs.slice(first, last) };
}

/** Cuts a section at some lines of its source or target, or at the next line after each that has a known partner. */
export function cutSection(section: Section, role: Role, lines: readonly number[]): Section[] {
  const { pairs } = section;
  const cuts = lines
    .map((line) => firstIndex(pairs.length, (at) => pairs[at][role] >= line))
    .filter((at) => at > 0 && at < pairs.length);
  const edges = [0, ...new Set(cuts.sort((a, b) => a - b)), pairs.length];
  return edges.slice(1).map((last, at) => between(section, edges[at], last));
}
