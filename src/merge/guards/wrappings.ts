/** Finds edits that each make sense, but not with the blocks and brackets that the other side added or took away. */
import { type Edit, isInsertion } from "../../diff/edits.js";
import type { TextDiff } from "../../diff/text-diff.js";
import { readLexically } from "../../syntax/plain/lexical.js";
import { loneIn } from "../../syntax/plain/marks.js";
import { isCloser, isContinuation, opensBlock } from "../../syntax/plain/shapes.js";
import { endOfBlock } from "../../syntax/plain/units.js";
import { Lines } from "../../text/lines.js";
import { otherSide, type Pair, pairOf, SIDES } from "../../text/sides.js";
import { type Span, sizeOf, touching } from "../../text/span.js";
import { REASONS } from "../reasons.js";
import { type Located, locatedEdits, type Suspicion } from "./suspicion.js";

/** Characters of the base that a side put into a block or brackets, or took out of them. */
interface Wrapping extends Span {
  readonly opening: Located;
}

/** Each wrapping is compared with every one of the other side's, up to this many. */
const MAX_WRAPPINGS = 500;
const MAX_CHARACTERS_WRAPPED = 20_000;

/** Pairs the edits that add a bracket (`sign` 1) or remove one (-1) with those that do so to its partner. */
function bracketWrappings(diff: TextDiff, sign: 1 | -1): Wrapping[] {
  const { text } = diff.base;
  const open: Located[] = [];
  const wrappings: Wrapping[] = [];
  for (const located of locatedEdits(diff)) {
    const { edit } = located;
    if ((sign > 0 ? edit.text.length : sizeOf(edit)) === 0) continue;
    const [old, fresh] = [text.slice(edit.start, edit.end), edit.text].map(loneIn);
    const opening = sign * (fresh.closing - old.closing) > 0 ? open.pop() : undefined;
    if (sign * (fresh.opening - old.opening) > 0) open.push(located);
    if (opening && wrappings.length < MAX_WRAPPINGS)
      wrappings.push({ opening, start: opening.edit.end, end: edit.start });
  }
  const holdsWholeBlocks = (span: Span): boolean =>
    sizeOf(span) <= MAX_CHARACTERS_WRAPPED && readLexically(text.slice(span.start, span.end)).loneBrackets === "";
  return wrappings.filter(holdsWholeBlocks);
}

/** Blocks that a side opened with a colon, around lines that were there before. */
function indentWrappings(diff: TextDiff): Wrapping[] {
  const { base, side } = diff;
  const openings = locatedEdits(diff).filter(({ edit }) => isInsertion(edit) && /:\s*$/.test(edit.text));
  return openings.slice(0, MAX_WRAPPINGS).flatMap((opening) => {
    const { start, text, sideStart } = opening.edit;
    const header = side.filledBefore(side.lineAt(sideStart + text.length));
    const depth = side.depth(header);
    const until = endOfBlock(side, header);
    let end = base.lineAt(start);
    for (let line = base.filledFrom(end); line < base.count; line = base.filledFrom(line + 1)) {
      const counterpart = diff.lineOf(line);
      if (counterpart < 0 || counterpart >= until || side.depth(counterpart) <= depth) break;
      end = line + 1;
    }
    return base.starts[end] > start ? { opening, start, end: base.starts[end] } : [];
  });
}

const cross = (a: Span, b: Span): boolean => a.start < b.start && b.start < a.end && a.end < b.end;

/** Two new blocks of which each holds only part of the other. */
function crossings(diffs: Pair<TextDiff>): Suspicion[] {
  const added = pairOf((side) => [...bracketWrappings(diffs[side], 1), ...indentWrappings(diffs[side])]);
  return added.ours.flatMap((ours) =>
    added.theirs
      .filter((theirs) => cross(ours, theirs) || cross(theirs, ours))
      .map((theirs) => ({ edits: [ours.opening, theirs.opening], reason: REASONS.crossed })),
  );
}

/** Where a side dropped the brackets but kept what led up to them, there is no longer room for a second line. */
function linesAddedToUnbracketed(remover: TextDiff, adder: TextDiff): Suspicion[] {
  const { base, side } = remover;
  const keepsHeader = ({ start, end, kind, sideStart }: Edit): boolean =>
    kind === "inline"
      ? !/[({[]$/.test(side.content(side.lineAt(sideStart))) && !base.text.slice(start, end).includes("<")
      : base.text.slice(start, end).trim() === "{";
  // A body that came out to its header's depth no longer depends on it.
  const isUnwrapped = ({ start }: Wrapping): boolean => {
    const first = base.filledFrom(base.lineAt(start - 1) + 1);
    const counterpart =
      first < base.count && start >= base.contentEnd(base.lineAt(start - 1)) ? remover.lineOf(first) : -1;
    return (
      counterpart >= 0 &&
      side.depth(counterpart) <= side.depth(side.filledBefore(counterpart)) &&
      side.depth(counterpart) < base.depth(first)
    );
  };
  const removed = bracketWrappings(remover, -1).filter(
    (wrapping) => keepsHeader(wrapping.opening.edit) && !isUnwrapped(wrapping),
  );
  const breaksIn = (text: string): number => text.split("\n").length;
  const addsLines = ({ edit }: Located): boolean =>
    breaksIn(edit.text) > breaksIn(adder.base.text.slice(edit.start, edit.end));
  return removed.flatMap((wrapping) =>
    touching(locatedEdits(adder), wrapping, ({ edit }) => edit)
      .filter(addsLines)
      .map((added) => ({ edits: [added, wrapping.opening], reason: REASONS.structure })),
  );
}

/** A new `else` or `catch` needs the statement that it continues to be there, and right above it. */
function orphanedBranches(adder: TextDiff, other: TextDiff): Suspicion[] {
  const { base } = adder;
  return locatedEdits(adder).flatMap((located) => {
    const added = new Lines(isInsertion(located.edit) ? located.edit.text : "");
    const first = added.filledFrom(0);
    if (first === added.count || !isContinuation(added.content(first)) || isCloser(added.content(first))) return [];
    const line = base.lineAt(located.edit.start);
    const header = base.parent(line, added.depth(first) + 1);
    if (header < 0 || base.depth(header) !== added.depth(first)) return [];
    const last = other.lineOf(base.filledBefore(line));
    const counterpart = other.lineOf(header);
    const isRewritten =
      counterpart < 0 &&
      other
        .changesTouching({ start: header, end: header + 1 })
        .some((change) => other.side.contents(change.side).some(opensBlock) && !change.layoutOnly);
    const isContinued = isRewritten || (counterpart >= 0 && (last < 0 || endOfBlock(other.side, counterpart) > last));
    return isContinued ? [] : { edits: [located], reason: REASONS.structure };
  });
}

export function brokenWrappings(diffs: Pair<TextDiff>): Suspicion[] {
  return [
    ...crossings(diffs),
    ...SIDES.flatMap((side) => {
      const [own, other] = [diffs[side], diffs[otherSide(side)]];
      return [...linesAddedToUnbracketed(own, other), ...orphanedBranches(own, other)];
    }),
  ];
}
