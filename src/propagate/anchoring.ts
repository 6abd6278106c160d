/** Decides where lines inserted at the edge of a moved section belong. */
import type { Edit } from "../diff/edits.js";
import { endsLine, linesOf, type Section, startsLine } from "../match/section.js";
import {
  declaredName,
  isCloser,
  isContinuation,
  isFileDirective,
  isImport,
  opensBlock,
} from "../syntax/plain/shapes.js";
import { inImportList, isLeadIn, startOfLeadIn, unitsAt } from "../syntax/plain/units.js";
import { isBlankText, Lines } from "../text/lines.js";
import { positionsIn } from "../text/span.js";
import { wordsOf } from "../text/words.js";

/** What the mover did with the file that an insertion is in. `joined` is gone, all into one other file. */
export type FileFate = "stays" | "renamed" | "joined" | "dissolved";

export type Anchor =
  | { readonly place: "before" | "after"; readonly edit: Edit; readonly sections: readonly Section[] }
  | {
      readonly place: "stranded";
      readonly edit: Edit;
      readonly above: Section | undefined;
      readonly below: Section | undefined;
    };

type Attachment = "above" | "below" | "free";

interface Part {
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

/** A declaration is complete. A statement right below it is no part of it, unless it speaks of it. */
function followsStranger(base: Lines, line: number, added: Lines): boolean {
  const depth = added.leastDepth();
  let header = base.parent(line, depth + 1);
  while (header >= 0 && isContinuation(base.content(header))) header = base.parent(header, depth + 1);
  const isBlock = header >= 0 && header < line - 1 && base.depth(header) === depth;
  const name = isBlock ? declaredName(base.content(header)) : undefined;
  return name !== undefined && !wordsOf(name).some((word) => added.text.includes(word));
}

/** Text that touches one neighbour and is set off from the other goes with the one that it touches. */
function attachmentByBlankLines(base: Lines, line: number, added: Lines): Attachment {
  const kind = unitsAt(base, line, added.text)?.kind;
  const isAmongImports = [line - 1, line].some(
    (at) => at >= 0 && (isImport(base.content(at)) || inImportList(base, at, base.depth(at))),
  );
  if (kind === "declarations" || (kind === "imports" && added.leastDepth() === 0 && !isAmongImports)) return "free";
  const depth = added.leastDepth();
  const touchesAbove =
    !added.isBlank(0) &&
    line > 0 &&
    !base.isBlank(line - 1) &&
    base.depth(line - 1) >= depth &&
    !followsStranger(base, line, added);
  const touchesBelow =
    !added.isBlank(added.count - 1) &&
    line < base.count &&
    !base.isBlank(line) &&
    base.depth(line) >= depth &&
    !isCloser(base.content(line));
  return touchesAbove === touchesBelow ? "free" : touchesAbove ? "above" : "below";
}

/**
 * Splits an insertion into what continues the code above, what leads in to the code below, and the rest.
 * `above` is the section that ends just before it, if one does.
 */
function partsOf(base: Lines, insertion: Edit, above: Section | undefined): Part[] {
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

const endsAbove = ({ source }: Section, offset: number): boolean =>
  endsLine(source) && source.end <= offset && isBlankText(source.text.text.slice(source.end, offset));

const startsBelow = ({ source }: Section, offset: number): boolean =>
  startsLine(source) && offset <= source.start && isBlankText(source.text.text.slice(offset, source.start));

const movedTogether = ({ target: a }: Section, { target: b }: Section): boolean =>
  a.file === b.file && a.end <= b.start && isBlankText(a.text.text.slice(a.end, b.start));

/** A shorter name is the start of too many others. */
const MIN_TELLING_NAME = 5;

/** New code that is named after its moved neighbour, or calls it, is not clearly independent of it. */
function refersTo(edit: Edit, { source }: Section, edge: "first" | "last"): boolean {
  const { text } = source;
  const lines = linesOf(source);
  const depth = text.leastDepth(lines);
  const names = positionsIn(lines).flatMap((line) =>
    text.depth(line) === depth ? (declaredName(text.content(line))?.split(".").at(-1) ?? []) : [],
  );
  const name = names.at(edge === "first" ? 0 : -1) ?? "";
  return (
    name.length >= MIN_TELLING_NAME &&
    wordsOf(edit.text).some((word) => word.toLowerCase().startsWith(name.toLowerCase()))
  );
}

/** A line such as `if ready:` is half of a change to the lines below, which may not all have moved together. */
const opensAroundNextLines = ({ text }: Edit): boolean =>
  !isLeadIn(text) && opensBlock(new Lines(text).contents().at(-1) ?? "");

/** Where each part of an insertion goes. A part that stays has no anchor. */
export function anchorsOf(base: Lines, insertion: Edit, nearby: readonly Section[], fate: FileFate): Anchor[] {
  const aboves = nearby.filter((section) => endsAbove(section, insertion.start));
  const belows = nearby.filter((section) => startsBelow(section, insertion.start));
  const above = aboves.at(0);
  const below = belows.at(0);
  if ((!above && !below) || opensAroundNextLines(insertion)) return [];
  const line = base.lineAt(insertion.start);
  const atTop = base.filledBefore(line) < 0;
  const atBottom = base.filledFrom(line) === base.count;
  if (atTop && fate === "stays" && isFileDirective(insertion.text.trimStart().split("\n")[0].trim())) return [];
  const together = aboves.filter((section) => belows.some((next) => movedTogether(section, next)));
  const parts = partsOf(base, insertion, above);

  return parts.flatMap(({ edit, attachment }): Anchor | [] => {
    // Blank lines go with the rest of the insertion.
    const tie = isBlankText(edit.text)
      ? (parts.find((part) => part.attachment !== "free")?.attachment ?? "free")
      : attachment;
    if (tie === "above" || (tie === "free" && fate === "joined" && atBottom))
      return { place: "after", edit, sections: aboves };
    if (tie === "below" || (fate === "joined" && atTop)) return { place: "before", edit, sections: belows };
    if (together.length > 0) return { place: "after", edit, sections: together };
    if (isBlankText(edit.text)) return [];
    const bothLeft = (above && below) || (fate !== "stays" && !atTop && !atBottom);
    const isTied = (above && refersTo(edit, above, "last")) || (below && refersTo(edit, below, "first"));
    return bothLeft || isTied ? { place: "stranded", edit, above, below } : [];
  });
}
