/** One replacement that turns a parsed text into another version, as tree-sitter wants to be told of it. */

import { commonLength } from "../../text/common-length.js";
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

function positionIn(text: string, offset: number): Position {
  let [row, lineStart] = [0, 0];
  for (let at = text.indexOf("\n"); at >= 0 && at < offset; at = text.indexOf("\n", at + 1)) {
    row++;
    lineStart = at + 1;
  }
  return { offset, row, column: offset - lineStart };
}

/** The lengths of the start and of the end that two texts share. They do not overlap. */
export function commonEnds(old: string, text: string): { head: number; tail: number } {
  const head = commonLength(old, 0, text, 0);
  const differsAt = (length: number): boolean => old.slice(-length - 1) !== text.slice(-length - 1);
  return { head, tail: firstIndex(Math.min(old.length, text.length) - head, differsAt) };
}

export function editBetween(old: string, text: string): TextEdit {
  const { head, tail } = commonEnds(old, text);
  return {
    start: positionIn(old, head),
    oldEnd: positionIn(old, old.length - tail),
    newEnd: positionIn(text, text.length - tail),
  };
}
