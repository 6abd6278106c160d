/** Tells a formatter's run from a change of what the code says. */
import type { TextDiff } from "../diff/text-diff.js";
import type { Propagation } from "../propagate/propagation.js";
import { otherSide, SIDES, type Side } from "../text/sides.js";
import { lettersOf } from "../text/words.js";

export function changesOnlyLayout({ base, side }: TextDiff): boolean {
  if (base.text === side.text) return true;
  const hasSameLetters = (): boolean => lettersOf(base.text) === lettersOf(side.text);
  return !side.text.includes("\0") && side.isWorthReading(hasSameLetters) && base.normalized() === side.normalized();
}

/** The side that brings only layout to a file: by its own changes there, and by those that followed code into it. */
export function formatterAcrossMoves({ files, sections }: Propagation, index: number): Side | undefined {
  return SIDES.find((side) => {
    if (sections[side].some(({ source, target }) => source.file === index || target.file === index)) return false;
    const sources = sections[otherSide(side)].flatMap(({ source, target }) =>
      target.file === index ? source.file : [],
    );
    return [...new Set([index, ...sources])].every((file) => changesOnlyLayout(files[file].diffs[side]));
  });
}
