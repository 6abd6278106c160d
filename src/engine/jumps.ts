/** Spots a carried `return`, `break` or the like that may leave something other than what it was written to leave. */
import { type Extent, linesOf } from "../match/section.js";
import { textOf } from "../propagate/file.js";
import type { Migration } from "../propagate/propagation.js";
import { declaredName, declaresType, isJump } from "../syntax/plain/shapes.js";
import { endOfLeadIn } from "../syntax/plain/units.js";

const jumpsIn = (text: string): number => text.split("\n").filter((line) => isJump(line.trim())).length;

/** The function that an extent's first statement lies in, or begins. */
function functionAround(extent: Extent): { name: string; isWhole: boolean } | undefined {
  const { text } = extent;
  const first = Math.min(endOfLeadIn(text, linesOf(extent).start), text.count - 1);
  for (let line = first; line >= 0; line = text.parent(line)) {
    const header = text.content(text.content(line) === "{" ? Math.max(0, line - 1) : line);
    const name = declaredName(header);
    if (name !== undefined) return declaresType(header) ? undefined : { name, isWhole: line === first };
  }
  return undefined;
}

/** The names of the two functions, if a new jump was carried out of part of one into another. */
export function jumpCarriedBetween({ section: { source, target }, edited }: Migration): [string, string] | undefined {
  if (jumpsIn(edited) <= jumpsIn(textOf(source))) return undefined;
  const [from, to] = [functionAround(source), functionAround(target)];
  return from && to && from.name !== to.name && !(from.isWhole && to.isWhole) ? [from.name, to.name] : undefined;
}
