/** Decides where lines inserted at the edge of a moved section belong. */
import type { Edit } from "../diff/edits.js";
import { endsLine, linesOf, type Section, startsLine } from "../match/section.js";
import { isBlankText, Lines } from "../text/lines.js";
import { isCloser, isContinuation } from "../text/shapes.js";
import { isLeadIn, startOfLeadIn, unitsAt } from "../text/units.js";

/** `with` both neighbours means that they moved together. */
export type Attachment = "above" | "below" | "free" | "both";

export interface Part {
  readonly edit: Edit;
  readonly attachment: Attachment;
}

/** How many leading lines continue the block above: those deeper than what follows, in a block that began in `block`. */
function linesContinuing(base: Lines, line: number, added: Lines, block: Section | undefined): number {
  const below = base.filledFrom(line);
  const blockDepth = block ? base.leastDepth(linesOf(block.source)) : below < base.count ? base.depth(below) : 0;
  let end = 0;
  for (let at = added.filledFrom(0); at < added.count; at = added.filledFrom(at + 1)) {
    if (added.depth(at) < blockDepth || (added.depth(at) === blockDepth && !isContinuation(added.content(at)))) break;
    end = at + 1;
  }
  return end;
}

/** Text that touches one neighbour and is set off from the other goes with the one that it touches. */
function attachmentByBlankLines(base: Lines, line: number, added: Lines): Attachment {
  if (unitsAt(base, line, added.text)) return "free";
  const depth = added.leastDepth();
  const touchesAbove = !added.isBlank(0) && line > 0 && !base.isBlank(line - 1) && base.depth(line - 1) >= depth;
  const touchesBelow =
    !added.isBlank(added.count - 1) &&
    line < base.count &&
    !base.isBlank(line) &&
    base.depth(line) >= depth &&
    !isCloser(base.content(line));
  return touchesAbove ? (touchesBelow ? "both" : "above") : touchesBelow ? "below" : "free";
}

/**
 * Splits an insertion into what continues the code above, what leads in to the code below, and the rest.
 * `above` is the section that ends just before it, if one does.
 */
export function partsOf(base: Lines, insertion: Edit, above: Section | undefined): Part[] {
  const line = base.lineAt(insertion.start);
  const added = new Lines(insertion.text);
  const head = linesContinuing(base, line, added, above);
  let tail = added.count;
  if (line < base.count && !base.isBlank(line)) {
    let start = added.count;
    while (start > head && !added.isBlank(start - 1)) start--;
    const lastLine = startOfLeadIn(added, added.count - 1, head);
    tail =
      [start, lastLine].find((from) => from >= head && isLeadIn(added.slice({ start: from, end: added.count }))) ??
      tail;
  }
  const part = (start: number, end: number): Edit => ({
    ...insertion,
    text: added.slice({ start, end }),
    sideStart: insertion.sideStart + added.starts[start],
  });
  const middle = part(head, tail);
  const parts: Part[] = [
    { edit: part(0, head), attachment: "above" },
    {
      edit: middle,
      attachment:
        head > 0 || tail < added.count || isBlankText(middle.text) ? "free" : attachmentByBlankLines(base, line, added),
    },
    { edit: part(tail, added.count), attachment: "below" },
  ];
  return parts.filter(({ edit }) => edit.text !== "");
}

export const endsAbove = ({ source }: Section, offset: number): boolean =>
  endsLine(source) && source.end <= offset && isBlankText(source.text.text.slice(source.end, offset));

export const startsBelow = ({ source }: Section, offset: number): boolean =>
  startsLine(source) && offset <= source.start && isBlankText(source.text.text.slice(offset, source.start));

export const movedTogether = ({ target: a }: Section, { target: b }: Section): boolean =>
  a.file === b.file && a.end <= b.start && isBlankText(a.text.text.slice(a.end, b.start));
