/**
 * A conflict inside a moved section travels through the merge of its file as one line that no file can hold,
 * since decoded text has no NUL. Afterwards the line is swapped for the conflict.
 */

import { cutChunk } from "../merge/chunk-edits.js";
import { type Chunk, type Conflict, isConflict } from "../merge/chunks.js";
import { isBlankText } from "../text/lines.js";
import { otherSide, SIDES, type Version } from "../text/sides.js";

const PLACEHOLDER = /[ \t]*\0(\d+)\r?\n/;

export const isPlaceholder = (text: string): boolean =>
  text.includes("\0") && isBlankText(text.replace(PLACEHOLDER, ""));

export class Placeholders {
  private readonly conflicts: Conflict[] = [];

  /** The chunks as plain text. */
  fold(chunks: readonly Chunk[]): string {
    return chunks
      .map((chunk) => (isConflict(chunk) ? `\0${this.conflicts.push(this.flatten(chunk)) - 1}\n` : chunk.text))
      .join("");
  }

  unfold(chunks: readonly Chunk[]): readonly Chunk[] {
    if (this.conflicts.length === 0) return chunks;
    return chunks.flatMap((chunk): Chunk[] => {
      if (isConflict(chunk)) return [this.flatten(chunk)];
      const marks = [...chunk.text.matchAll(new RegExp(PLACEHOLDER, "g"))];
      const cuts = marks.flatMap(({ index, 0: line }) => [index, index + line.length]);
      // A side's lines must not go with a placeholder, whose conflict does not hold them.
      const isText = (piece: number): boolean => piece % 2 === 0;
      return (marks.length > 0 ? cutChunk(chunk, cuts, isText) : [chunk]).map((piece, at) =>
        isText(at) ? piece : { ...this.conflicts[Number(marks[at >> 1][1])], source: piece.source },
      );
    });
  }

  /** A conflict with those that its halves hold as placeholders. */
  within(chunk: Chunk): Chunk {
    return isConflict(chunk) ? this.flatten(chunk) : chunk;
  }

  /** A conflict within one side of another gives its other half to the other side, so that nothing is lost. */
  flatten(outer: Conflict): Conflict {
    const sides: Record<Version, string> = { ...outer.sides };
    let { finding } = outer;
    for (const side of SIDES) {
      let displaced = "";
      sides[side] = sides[side].replace(new RegExp(PLACEHOLDER, "g"), (placeholder, index) => {
        const inner = this.conflicts[Number(index)];
        if (!outer.sides[otherSide(side)].includes(placeholder)) displaced += inner.sides[otherSide(side)];
        finding = inner.finding;
        return inner.sides[side];
      });
      sides[otherSide(side)] += displaced;
    }
    sides.base = sides.base.replace(
      new RegExp(PLACEHOLDER, "g"),
      (_, index) => this.conflicts[Number(index)].sides.base,
    );
    return { ...outer, sides, finding };
  }
}
