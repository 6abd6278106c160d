/** Checks on a region whose edits do not touch, but may still not belong together. */
import { applyEdits, isLayout } from "../diff/edits.js";
import { appendTo } from "../text/collections.js";
import { readLexically } from "../text/lexical.js";
import { Lines } from "../text/lines.js";
import { isComment, opensBlock } from "../text/shapes.js";
import { changedSide, SIDES, type Sides, sidesOf } from "../text/sides.js";
import { hull, type Span, sizeOf } from "../text/span.js";
import { isValueToken, tokenTexts } from "../text/tokens.js";
import { unitsOf } from "../text/units.js";
import { isStockWord } from "../text/words.js";
import { REASONS } from "./reasons.js";
import type { Clash, Step } from "./reconcile.js";

/** What a step says: its words and values, or failing those its operators. */
function gistOf(text: string): string[] {
  const tokens = tokenTexts(text);
  const values = tokens.filter((token) => isValueToken(token, 0, token.length));
  return values.length > 0 ? values : tokens.filter((token) => !/^[()[\]{},;]$/.test(token));
}

/** A word that many steps share is compared with this many of them. */
const MAX_STEPS_COMPARED = 50;

/** One fix made twice: all that one side wrote at one spot, the other side wrote at another. */
export function repeatedText(base: Lines, span: Span, steps: readonly Step[]): Clash[] {
  const written = steps
    .filter((step) => step.by !== "both" && !isLayout(step))
    .map((step) => ({ step, gist: new Set(gistOf(step.text)) }));
  const byWord = new Map<string, typeof written>();
  for (const entry of written) for (const word of entry.gist) appendTo(byWord, `${entry.step.by} ${word}`, entry);
  let known: Set<string> | undefined;
  return written.flatMap(({ step, gist }) => {
    const words = [...gist];
    const rivals =
      byWord.get(`${step.by === "ours" ? "theirs" : "ours"} ${words[0]}`)?.slice(0, MAX_STEPS_COMPARED) ?? [];
    const twin = rivals.find((rival) => {
      if (!words.every((word) => rival.gist.has(word))) return false;
      if (rival.gist.size === gist.size) return true;
      if (unitsOf(rival.step.text)?.kind === "declarations") return false;
      if (step.kind === "lines") return new Lines(step.text).contents().every((line) => rival.step.text.includes(line));
      known ??= new Set(tokenTexts(base.text.slice(span.start, span.end)));
      return words.some((word) => !isStockWord(word) && !known?.has(word));
    });
    return twin ? [step, twin.step].map(({ start, end }) => ({ start, end, reason: REASONS.repeated })) : [];
  });
}

/** Counts blocks with no body, and bodies with no line to open them. */
function oddIndents(text: string): number {
  const lines = new Lines(text);
  let count = 0;
  for (
    let line = lines.filledFrom(0), next = lines.filledFrom(line + 1);
    next < lines.count;
    line = next, next = lines.filledFrom(next + 1)
  ) {
    const content = lines.content(line);
    const deeper = lines.depth(next) > lines.depth(line);
    if (!isComment(content) && (deeper ? !opensBlock(content) : content.endsWith(":"))) count++;
  }
  return count;
}

export function unbalances(sides: Sides<string>, merged: string): boolean {
  const side = changedSide(sides);
  return side === undefined || sides[side] !== merged;
}

/**
 * Applying both sides' steps must add up to what applying each side's does. It does not when one side's step changes
 * how the other's is read: as comment or string, fused with a neighbour, or in another block.
 */
function interference(base: Lines, span: Span, steps: readonly Step[], isWhole: boolean): string | undefined {
  const lines = base.linesOf(span);
  const wider = base.offsetsOf({
    start: Math.max(0, base.filledBefore(lines.start)),
    end: Math.min(base.count, base.filledFrom(lines.end) + 1),
  });
  const texts = sidesOf((version) =>
    applyEdits(
      base.text,
      wider,
      steps.filter(({ by }) => by === "both" || by === version),
    ),
  );
  const merged = applyEdits(base.text, wider, steps);
  const readings = sidesOf((version) => readLexically(texts[version]));
  const reading = readLexically(merged);
  if (((readings.ours.checksum + readings.theirs.checksum - readings.base.checksum) | 0) !== reading.checksum)
    return REASONS.context;
  return isWhole && oddIndents(merged) > oddIndents(texts.ours) + oddIndents(texts.theirs) - oddIndents(texts.base)
    ? REASONS.structure
    : undefined;
}

/** Where the sides meet: the span of whichever side's changes of content are closer together. */
function meetingPlace(span: Span, steps: readonly Step[]): Span {
  const hulls = SIDES.flatMap((side) => {
    const own: Span[] = steps.filter((step) => step.by !== (side === "ours" ? "theirs" : "ours") && !isLayout(step));
    return own.length > 0 ? [own.reduce(hull)] : [];
  });
  return hulls.length > 0 ? hulls.reduce(hull) : span;
}

/** `written` is the region as each side wrote it, given when the steps are all of both sides' edits. */
export function brokenContext(
  base: Lines,
  span: Span,
  steps: readonly Step[],
  written: Sides<string> | undefined,
): Clash[] {
  const loneBrackets = (text: string): string => readLexically(text).loneBrackets;
  const unbalanced =
    written &&
    unbalances(
      sidesOf((version) => loneBrackets(written[version])),
      loneBrackets(applyEdits(base.text, span, steps)),
    );
  const reason = interference(base, span, steps, written !== undefined) ?? (unbalanced ? REASONS.brackets : undefined);
  if (reason === undefined) return [];
  const place = meetingPlace(span, steps);
  // Layout is at fault as often as content, so a short region goes into conflict whole.
  const { start, end } = sizeOf(base.linesOf(span)) <= MAX_LINES_TAKEN_WHOLE ? span : place;
  return [{ start, end, reason }];
}

const MAX_LINES_TAKEN_WHOLE = 12;
