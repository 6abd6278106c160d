/** Tells a formatter's run from a change of what the code says. */
import type { TextDiff } from "../diff/text-diff.js";
import type { Propagation } from "../propagate/propagation.js";
import type { Outlines } from "../syntax/outline.js";
import { otherSide, SIDES, type Side } from "../text/sides.js";

export const lettersOf = (text: string): string => text.replace(/[^a-z]+/gi, "").toLowerCase();

/** The letters rule out most changes before any parsing does. */
export function changesOnlyLayout(path: string, { base, side }: TextDiff, outlines: Outlines): boolean {
  if (base.text === side.text) return true;
  const before = lettersOf(base.text) === lettersOf(side.text) && !side.text.includes("\0");
  const outline = before ? outlines.of(path, base.text) : undefined;
  return outline !== undefined && outline.normalized() === outlines.of(path, side.text)?.normalized();
}

/** The side that brings only layout to a file: by its own changes there, and by those that followed code into it. */
export function formatterAcrossMoves(
  { files, sections }: Propagation,
  index: number,
  outlines: Outlines,
): Side | undefined {
  return SIDES.find((side) => {
    if (sections[side].some(({ source, target }) => source.file === index || target.file === index)) return false;
    const sources = sections[otherSide(side)].flatMap(({ source, target }) =>
      target.file === index ? source.file : [],
    );
    return [...new Set([index, ...sources])].every((file) =>
      changesOnlyLayout(files[file].paths.base, files[file].diffs[side], outlines),
    );
  });
}
