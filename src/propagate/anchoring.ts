/** Decides where lines inserted at the edge of a moved section belong. */
import { type Edit, sideSpan } from "../diff/edits.js";
import type { TextDiff } from "../diff/text-diff.js";
import { endsLine, linesOf, type Section, startsLine } from "../match/section.js";
import type { Entry } from "../syntax/lists.js";
import { isBlankText } from "../text/lines.js";
import type { Span } from "../text/span.js";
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

/** The end of the leading lines that continue the block above: those deeper than what follows, in a block that began in `block`. */
function endOfContinuation(diff: TextDiff, line: number, added: Span, block: Section | undefined): number {
  const { base, side } = diff;
  const depth = block ? base.leastDepth(linesOf(block.source)) : base.depth(base.filledFrom(line));
  const first = (block && diff.offsetOf(block.source.start)) ?? 0;
  const carriesOn = (at: number): boolean =>
    side.roleOf(at) === "continuation" && (side.entriesAtLine(at).at(-1)?.code.start ?? 0) >= first;
  let end = added.start;
  for (let at = side.filledFrom(end); at < added.end; at = side.filledFrom(end)) {
    if (side.depth(at) < depth || (side.depth(at) === depth && !carriesOn(at))) break;
    end = at + 1;
  }
  return end;
}

/** A declaration is complete. A statement right below it is no part of it, unless it speaks of it. */
function followsStranger({ base, side }: TextDiff, line: number, added: Span): boolean {
  const isAbove = ({ head }: Entry): boolean =>
    base.lineAt(head) < line - 1 && base.depth(base.lineAt(head)) === side.leastDepth(added);
  const name = base.entriesAtLine(line - 1).findLast(isAbove)?.traits.name;
  return name !== undefined && !wordsOf(name).some((word) => side.slice(added).includes(word));
}

/** Text that touches one neighbour and is set off from the other goes with the one that it touches. */
function attachmentByBlankLines(diff: TextDiff, line: number, added: Span): Attachment {
  const { base, side } = diff;
  const [kind, depth] = [side.kindOf(added), side.leastDepth(added)];
  if (
    kind === "declarations" ||
    (kind === "imports" && depth === 0 && !base.isInImport(line - 1) && !base.isInImport(line))
  )
    return "free";
  const touchesAbove =
    !side.isBlank(added.start) &&
    line > 0 &&
    !base.isBlank(line - 1) &&
    base.depth(line - 1) >= depth &&
    !followsStranger(diff, line, added);
  const touchesBelow =
    !side.isBlank(added.end - 1) &&
    !base.isBlank(line) &&
    base.depth(line) >= depth &&
    base.roleOf(line) !== "continuation";
  return touchesAbove === touchesBelow ? "free" : touchesAbove ? "above" : "below";
}

/**
 * Splits an insertion into what continues the code above, what leads in to the code below, and the rest.
 * `above` is the section that ends just before it, if one does.
 */
function partsOf(diff: TextDiff, insertion: Edit, above: Section | undefined): Part[] {
  const { base, side } = diff;
  const line = base.lineAt(insertion.start);
  const added = side.linesOf(sideSpan(insertion));
  const head = endOfContinuation(diff, line, added, above);
  let tail = added.end;
  while (!base.isBlank(line) && tail > head && side.roleOf(tail - 1) === "lead-in") tail--;
  const part = (start: number, end: number): Edit => ({
    ...insertion,
    text: side.slice({ start, end }),
    sideStart: side.starts[start],
  });
  const middle = part(head, tail);
  const isRest = head > added.start || tail < added.end || isBlankText(middle.text);
  const parts: Part[] = [
    { edit: part(added.start, head), attachment: "above" },
    { edit: middle, attachment: isRest ? "free" : attachmentByBlankLines(diff, line, added) },
    { edit: part(tail, added.end), attachment: "below" },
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
  const entries = source.text.wholeEntriesIn(linesOf(source)) ?? [];
  const names = entries.flatMap(({ traits }) => traits.name?.split(".").at(-1) ?? []);
  const name = names.at(edge === "first" ? 0 : -1) ?? "";
  return (
    name.length >= MIN_TELLING_NAME &&
    wordsOf(edit.text).some((word) => word.toLowerCase().startsWith(name.toLowerCase()))
  );
}

/** A line such as `if ready:` is half of a change to the lines below, which may not all have moved together. */
function opensAroundNextLines({ side }: TextDiff, insertion: Edit): boolean {
  const written = sideSpan(insertion);
  const last = side.filledBefore(side.lineAt(written.end));
  return (
    side.roleOf(last) !== "lead-in" && side.wrappingsOpenedIn({ start: side.starts[last], end: written.end }).length > 0
  );
}

/** Where each part of an insertion goes. A part that stays has no anchor. */
export function anchorsOf(editor: TextDiff, insertion: Edit, nearby: readonly Section[], fate: FileFate): Anchor[] {
  const { base, side } = editor;
  const aboves = nearby.filter((section) => endsAbove(section, insertion.start));
  const belows = nearby.filter((section) => startsBelow(section, insertion.start));
  const above = aboves.at(0);
  const below = belows.at(0);
  if ((!above && !below) || opensAroundNextLines(editor, insertion)) return [];
  const line = base.lineAt(insertion.start);
  const atTop = base.filledBefore(line) < 0;
  const atBottom = base.filledFrom(line) === base.count;
  if (atTop && fate === "stays" && side.isDirective(side.filledFrom(side.lineAt(insertion.sideStart)))) return [];
  const together = aboves.filter((section) => belows.some((next) => movedTogether(section, next)));
  const parts = partsOf(editor, insertion, above);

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
