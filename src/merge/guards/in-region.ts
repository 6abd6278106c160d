/** Checks on a region whose edits do not touch, but may still not belong together. */
import { applyEdits, isLayout } from "../../diff/edits.js";
import { type Reading, readLexically } from "../../syntax/plain/lexical.js";
import { isCloser, isComment, opensBlock } from "../../syntax/plain/shapes.js";
import { unitsOf } from "../../syntax/plain/units.js";
import { distinctiveWordsOf, isStockWord } from "../../syntax/plain/words.js";
import { appendTo, memoized } from "../../text/collections.js";
import { Lines } from "../../text/lines.js";
import { changedSide, type Sides, sidesOf } from "../../text/sides.js";
import { hull, type Span, sizeOf } from "../../text/span.js";
import { isValueToken, tokenTexts } from "../../text/tokens.js";
import { REASONS } from "../reasons.js";
import type { Clash, Step } from "../reconcile.js";

/** A region's characters in the base, and the mark that ends the comment or string in which it begins, if any. */
export interface Setting {
  readonly base: Lines;
  readonly span: Span;
  readonly open: string | undefined;
}

type Reader = (text: string) => Reading;

/** What a step says: its words and values, or failing those its operators. */
function gistOf(text: string): string[] {
  const tokens = isCloser(text.trim()) && distinctiveWordsOf(text).length === 0 ? [] : tokenTexts(text);
  const values = tokens.filter((token) => isValueToken(token, 0, token.length));
  return values.length > 0 ? values : tokens.filter((token) => !/^[()[\]{},;]$/.test(token));
}

const keyIn = ({ text }: Step, word: string): boolean =>
  tokenTexts(text).some((token, at, all) => token === word && /^(?:[:=]|=>)$/.test(all[at + 1] ?? ""));

/** A word that many steps share is compared with this many of them. */
const MAX_STEPS_COMPARED = 50;

/** Stock text such as `- 1` or `&&` is one fix made twice only when the two are this close. */
const MAX_LINES_BETWEEN_STOCK_TEXT = 3;

/** One fix made twice: all that one side wrote at one spot, the other side wrote at another. */
export function repeatedText(base: Lines, span: Span, steps: readonly Step[]): Clash[] {
  const written = steps
    .filter((step) => step.by !== "both" && !isLayout(step))
    .map((step) => ({ step, gist: new Set(gistOf(step.text)) }));
  const byWord = new Map<string, typeof written>();
  for (const entry of written) for (const word of entry.gist) appendTo(byWord, `${entry.step.by} ${word}`, entry);
  const oldText = ({ start, end }: Span): string => base.text.slice(start, end);
  // Each side renaming some of a name's uses makes one renaming, not a fix made twice.
  const isRenaming = (step: Step): boolean =>
    [oldText(step), step.text].every((text) => /^[^\d\s]/.test(text) && distinctiveWordsOf(text)[0] === text);
  let known: Set<string> | undefined;
  return written.flatMap(({ step, gist }) => {
    const words = [...gist];
    const rivalsFor = (word: string): typeof written =>
      byWord.get(`${step.by === "ours" ? "theirs" : "ours"} ${word}`)?.slice(0, MAX_STEPS_COMPARED) ?? [];
    const distanceTo = (other: Step): number => Math.abs(base.lineAt(step.start) - base.lineAt(other.start));
    const repeat = rivalsFor(words[0]).find((rival) => {
      if (!words.every((word) => rival.gist.has(word))) return false;
      if (distanceTo(rival.step) > MAX_LINES_BETWEEN_STOCK_TEXT && distinctiveWordsOf(step.text).length === 0)
        return false;
      if (rival.gist.size === gist.size) return !isRenaming(step) || oldText(step) !== oldText(rival.step);
      if (step.kind === "inline" && sizeOf(step) > 0) return false;
      if (unitsOf(rival.step.text)?.kind === "declarations") return false;
      if (step.kind === "lines") return new Lines(step.text).contents().every((line) => rival.step.text.includes(line));
      known ??= new Set(tokenTexts(base.text.slice(span.start, span.end)));
      return words.some((word) => !isStockWord(word) && !known?.has(word));
    });
    // Two new arguments or keys of one name clash, whatever their values.
    const key = step.kind === "inline" && sizeOf(step) === 0 ? words.find((word) => keyIn(step, word)) : undefined;
    const counterpart =
      repeat ??
      (key === undefined
        ? undefined
        : rivalsFor(key).find(
            (rival) => keyIn(rival.step, key) && !oldText(rival.step).includes(key) && distanceTo(rival.step) <= 1,
          ));
    return counterpart
      ? [step, counterpart.step].map(({ start, end }) => ({ start, end, reason: REASONS.repeated }))
      : [];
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

/**
 * Applying both sides' steps must add up to what applying each side's does. It does not when one side's step changes
 * how the other's is read: as comment or string, or fused with a neighbour.
 */
function changesReading({ base, span }: Setting, steps: readonly Step[], read: Reader): boolean {
  const checksumOf = (chosen: readonly Step[]): number => read(applyEdits(base.text, span, chosen)).checksum;
  const sums = sidesOf((version) => checksumOf(steps.filter(({ by }) => by === "both" || by === version)));
  return ((sums.ours + sums.theirs - sums.base) | 0) !== checksumOf(steps);
}

/** `written` and `merged` are the whole region. */
function brokenStructure(
  { base, span }: Setting,
  written: Sides<string>,
  merged: string,
  read: Reader,
): string | undefined {
  const lone = sidesOf((version) => read(written[version]).loneBrackets);
  const side = changedSide(lone);
  if (side === undefined || lone[side] !== read(merged).loneBrackets) return REASONS.brackets;

  const { start, end } = base.withBlanks(base.linesOf(span));
  const above = start > 0 ? base.line(start - 1) : "";
  const below = end < base.count ? base.line(end) : "";
  const odd = sidesOf((version) => oddIndents(above + written[version] + below));
  const allowed = odd.base + Math.max(0, odd.ours - odd.base) + Math.max(0, odd.theirs - odd.base);
  return oddIndents(above + merged + below) > allowed ? REASONS.structure : undefined;
}

/** Layout is at fault as often as content, so a region this short goes into conflict whole. */
const MAX_LINES_TAKEN_WHOLE = 12;

/** `written` is the region as each side wrote it, given when the steps are all of both sides' edits. */
export function brokenContext(setting: Setting, steps: readonly Step[], written: Sides<string> | undefined): Clash[] {
  const { base, span } = setting;
  const read = memoized((text: string) => readLexically(text, setting.open));
  const reason = changesReading(setting, steps, read)
    ? REASONS.context
    : written && brokenStructure(setting, written, applyEdits(base.text, span, steps), read);
  if (reason === undefined) return [];
  const contents: Span[] = steps.filter((step) => !isLayout(step));
  const isShort = sizeOf(base.linesOf(span)) <= MAX_LINES_TAKEN_WHOLE;
  const { start, end } = isShort || contents.length === 0 ? span : contents.reduce(hull);
  return [{ start, end, reason }];
}
