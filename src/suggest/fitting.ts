/** Whether a text may stand in a conflict's place: it parses, keeps each line's owner, and doubles nothing. */

import type { Document } from "../syntax/document.js";
import { ownersOf } from "../syntax/owners.js";
import { groupBy } from "../text/collections.js";
import type { Pair, Sides } from "../text/sides.js";
import { pairOf, SIDES } from "../text/sides.js";
import type { Span } from "../text/span.js";
import { positionsIn } from "../text/span.js";

/** A conflict in its file, in which any other conflict has our side. */
export interface InContext {
  readonly ours: Document;
  readonly above: string;
  readonly below: string;
  readonly sides: Sides<string>;
}

/** The file with some text in the conflict's place, and the lines of that text. */
interface Filled {
  readonly document: Document;
  readonly lines: Span;
}

function filledWith({ ours, above, below }: InContext, text: string): Filled {
  const document = ours.revised(above + text + below);
  return { document, lines: document.linesOf({ start: above.length, end: above.length + text.length }) };
}

/** A line takes the separator that its place needs, and stays the same line. */
const bare = (document: Document, line: number): string => document.content(line).replace(/,$/, "");
const filledLinesOf = ({ document, lines }: Filled): number[] =>
  positionsIn(lines).filter((line) => !document.isBlank(line));

function addsNoError(result: Filled, sides: Pair<Filled>): boolean {
  const { length } = result.document.errors();
  return length === 0 || SIDES.some((side) => length <= sides[side].document.errors().length);
}

/** Each line of a side stands under what it stood under: no `else`, `case`, access label or document has come between. */
function keepsOwners(result: Filled, side: Filled): boolean {
  const [inResult, inSide] = [result, side].map((own) =>
    groupBy(filledLinesOf(own), (line) => bare(own.document, line)),
  );
  const ownersIn = ({ document, lines }: Filled, line: number): string =>
    ownersOf(document, line)
      .map((owner) => {
        const text = owner < lines.start ? undefined : bare(document, owner);
        return text === undefined
          ? owner
          : inResult.has(text) && inSide.has(text)
            ? text
            : "a line that the merge rewrote";
      })
      .join("\n");
  return [...inSide].every(([text, lines]) => {
    const owners = inResult.get(text)?.map((line) => ownersIn(result, line));
    return !owners || lines.every((line) => owners.includes(ownersIn(side, line)));
  });
}

/** How often some lines give each name a value or a declaration, counting only the outermost lines. */
function namesBoundIn(filled: Filled): Map<string, unknown[]> {
  const { document, lines } = filled;
  const depth = document.leastDepth(lines);
  const outermost = filledLinesOf(filled).filter(
    (line) => document.depth(line) === depth && !document.isInImport(line),
  );
  const isOverload = (line: number): boolean =>
    document.isCertain && document.entriesAtLine(line).at(-1)?.traits.name !== undefined;
  const bound = outermost.flatMap((line) =>
    isOverload(line) || document.isCommented(line) ? [] : document.mentionsIn({ start: line, end: line + 1 }),
  );
  return groupBy(
    bound.filter(({ declares }) => declares),
    ({ name }) => name,
  );
}

/** Where each side gives one name a value, the later would silently overrule the earlier. */
function bindsNoNameTwice(result: Filled, sides: Pair<Filled>): boolean {
  const bound = pairOf((side) => namesBoundIn(sides[side]));
  return [...namesBoundIn(result)].every(([name, { length }]) =>
    SIDES.some((side) => length <= (bound[side].get(name)?.length ?? 0)),
  );
}

/** With no grammar to say which separator a place needs, each side's last line must end as the old line above it does. */
function endsLinesAlike({ document, lines }: Filled): boolean {
  const [above, last, below] = [
    document.filledBefore(lines.start),
    document.filledBefore(lines.end),
    document.filledFrom(lines.end),
  ];
  if (document.isCertain || last < lines.start) return true;
  const depth = document.leastDepth(lines);
  const separatorOf = (line: number): string => /[,\\]$/.exec(document.content(line))?.[0] ?? "";
  const isFollowed = below < document.count && document.depth(below) === depth;
  if (above >= 0 && (document.depth(above) >= depth || separatorOf(above) !== ""))
    return separatorOf(above) === separatorOf(last);
  // The only items of a list show nothing of its separator.
  return above < 0 || isFollowed || separatorOf(last) !== "" || !/[([]$/.test(document.content(above));
}

export function fits(context: InContext, text: string): boolean {
  const result = filledWith(context, text);
  const sides = pairOf((side) => filledWith(context, context.sides[side]));
  return (
    addsNoError(result, sides) &&
    SIDES.every((side) => endsLinesAlike(sides[side]) && keepsOwners(result, sides[side])) &&
    bindsNoNameTwice(result, sides)
  );
}
