/** Finds the same new text from both sides at two spots of one region, which may be one fix made twice. */

import { isLayout, sideSpan } from "../diff/edits.js";
import type { TextDiff } from "../diff/text-diff.js";
import type { Document } from "../syntax/document.js";
import { distinctiveWordsOf, isStockWord } from "../syntax/stock-words.js";
import { appendTo } from "../text/collections.js";
import { Lines } from "../text/lines.js";
import type { Pair, Side } from "../text/sides.js";
import { type Span, sizeOf } from "../text/span.js";
import { isValueToken, tokenTexts } from "../text/tokens.js";
import type { Fault } from "./fault.js";
import type { Step } from "./reconcile.js";

/** What a step says: its words and values, or failing those its operators. */
function gistOf(text: string): string[] {
  const tokens = tokenTexts(text);
  const values = tokens.filter((token) => isValueToken(token, 0, token.length));
  return values.length > 0 ? values : tokens.filter((token) => !/^[()[\]{},;]$/.test(token));
}

/** A word that many steps share is compared with this many of them. */
const MAX_STEPS_COMPARED = 50;

/** Stock text such as `- 1` or `&&` is one fix made twice only when the two are this close. */
const MAX_LINES_BETWEEN_STOCK_TEXT = 3;

/** One fix made twice: all that one side wrote at one spot, the other side wrote at another. */
export function repeatedText(diffs: Pair<TextDiff>, span: Span, steps: readonly Step[]): Fault[] {
  const { base } = diffs.ours;
  const sideOf = (step: Step): Document => diffs[step.by as Side].side;
  const linesOf = (step: Step): Span => sideOf(step).linesOf(sideSpan(step));
  const onlyCloses = (step: Step): boolean =>
    step.kind === "lines" &&
    distinctiveWordsOf(step.text).length === 0 &&
    sideOf(step).roleOf(linesOf(step).start) === "continuation";
  const keyOf = (step: Step): string | undefined => {
    const entry = step.kind === "inline" && sizeOf(step) > 0 ? base.entriesAround(step).at(-1) : undefined;
    return entry && entry.traits.name === undefined && step.start > entry.head ? entry.traits.key : undefined;
  };
  const areValuesOfTwoKeys = (a: Step, b: Step): boolean => !!keyOf(a) && !!keyOf(b) && keyOf(a) !== keyOf(b);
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
      if (onlyCloses(step) || areValuesOfTwoKeys(step, rival.step)) return false;
      if (rival.gist.size === gist.size) return !isRenaming(step) || oldText(step) !== oldText(rival.step);
      if (step.kind === "inline" && sizeOf(step) > 0) return false;
      if (rival.step.kind === "lines" && sideOf(rival.step).kindOf(linesOf(rival.step)) === "declarations")
        return false;
      if (step.kind === "lines") return new Lines(step.text).contents().every((line) => rival.step.text.includes(line));
      known ??= new Set(tokenTexts(base.text.slice(span.start, span.end)));
      return words.some((word) => !isStockWord(word) && !known?.has(word));
    });
    return repeat ? [step, repeat.step].map(({ start, end }) => ({ start, end, finding: { kind: "repeated" } })) : [];
  });
}
