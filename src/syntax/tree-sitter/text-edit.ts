/** The replacements that turn a parsed text into another version, as tree-sitter wants to be told of them. */

import { commonLength } from "../../text/common-length.js";
import { differingLines } from "../../text/differing-lines.js";
import { firstIndex } from "../../text/span.js";

interface Position {
  readonly offset: number;
  readonly row: number;
  readonly column: number;
}

export interface TextEdit {
  readonly start: Position;
  readonly oldEnd: Position;
  readonly newEnd: Position;
}

function positionAfter({ offset, row, column }: Position, text: string): Position {
  let [rows, lineStart] = [0, -column];
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) {
    rows++;
    lineStart = at + 1;
  }
  return { offset: offset + text.length, row: row + rows, column: text.length - lineStart };
}

/** The lengths of the start and of the end that two texts share. They do not overlap. */
export function commonEnds(old: string, text: string): { head: number; tail: number } {
  const head = commonLength(old, 0, text, 0);
  const differsAt = (length: number): boolean => old.slice(-length - 1) !== text.slice(-length - 1);
  return { head, tail: firstIndex(Math.min(old.length, text.length) - head, differsAt) };
}

/** In order. The places of each are those in the text that the earlier ones leave. */
export function editsBetween(old: string, text: string): TextEdit[] {
  let reached: Position = { offset: 0, row: 0, column: 0 };
  return differingLines(old, text).map(({ base, side }) => {
    const start = positionAfter(reached, text.slice(reached.offset, side.start));
    reached = positionAfter(start, text.slice(side.start, side.end));
    return { start, oldEnd: positionAfter(start, old.slice(base.start, base.end)), newEnd: reached };
  });
}
