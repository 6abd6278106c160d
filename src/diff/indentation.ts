/** Learns how text was re-indented, and re-indents other text to match. */

import { flushStringLines } from "../syntax/plain/flush-strings.js";
import { Tally } from "../text/collections.js";
import { Lines, widthOf } from "../text/lines.js";

/** One line's indentation, or one level of it, before and after. */
export interface Reindented {
  readonly from: string;
  readonly to: string;
}

/** Lines at `anchor.from` go to `anchor.to`, and each `level.from` beyond that becomes a `level.to`. */
export interface Shift {
  readonly anchor: Reindented;
  readonly level?: Reindented;
}

/** A line that two versions of a text have in common. */
export interface Sample extends Reindented {
  /** In both versions it comes right after the previous sample, so no wrapping line came or went between them. */
  readonly follows: boolean;
}

/** `pairs` holds a line of `before` and the line of `after` that it became, in order. */
export function samplesOf(before: Lines, after: Lines, pairs: readonly (readonly [number, number])[]): Sample[] {
  return pairs.map(([line, counterpart], at) => ({
    from: before.indent(line),
    to: after.indent(counterpart),
    follows:
      at > 0 && before.filledBefore(line) === pairs[at - 1][0] && after.filledBefore(counterpart) === pairs[at - 1][1],
  }));
}

const stepBetween = (outer: string, inner: string): string =>
  inner.startsWith(outer) ? inner.slice(outer.length) : "";

/** A step of one space is the star of a block comment, not a level. */
const isLevel = (step: string): boolean => step === "\t" || /^ {2,8}$/.test(step);

/** A file's style shows within this many lines. */
const MAX_LINES_SURVEYED = 500;

/** The usual step from a line to a deeper one below it. */
export function levelOf(lines: Lines): string | undefined {
  const steps = new Tally<string>();
  let above = "";
  for (
    let line = lines.filledFrom(0);
    line < Math.min(lines.count, MAX_LINES_SURVEYED);
    line = lines.filledFrom(line + 1)
  ) {
    const indent = lines.indent(line);
    if (isLevel(stepBetween(above, indent))) steps.add(stepBetween(above, indent));
    above = indent;
  }
  return steps.commonest();
}

/** What became of one level of indentation, going by consecutive lines. Undefined when none of them steps in. */
export function levelChange(samples: readonly Sample[]): Reindented | undefined {
  const steps = new Tally<string>();
  for (let at = 1; at < samples.length; at++) {
    if (!samples[at].follows || samples[at].from.length <= samples[at - 1].from.length) continue;
    const from = stepBetween(samples[at - 1].from, samples[at].from);
    const to = stepBetween(samples[at - 1].to, samples[at].to);
    // An unchanged step counts double: a new style changes every step, and a stray line only one.
    if (isLevel(from) && isLevel(to)) steps.add(`${from}|${to}`, from === to ? 2 : 1);
  }
  const [from, to] = steps.commonest()?.split("|") ?? [];
  return from === undefined ? undefined : { from, to };
}

/** Defined only where the width of a level changed, or tabs became spaces. */
export function restyledLevel(samples: readonly Sample[]): Reindented | undefined {
  const level = levelChange(samples);
  return level?.from === level?.to ? undefined : level;
}

function convertLevels(indent: string, level: Reindented | undefined): string {
  if (!level || level.from === level.to) return indent;
  let count = 0;
  while (indent.startsWith(level.from, count * level.from.length)) count++;
  return level.to.repeat(count) + indent.slice(count * level.from.length);
}

export function shiftIndent(indent: string, { anchor, level }: Shift): string {
  if (indent.startsWith(anchor.from)) return anchor.to + convertLevels(indent.slice(anchor.from.length), level);
  const own = convertLevels(indent, level);
  const from = convertLevels(anchor.from, level);
  if (anchor.to.endsWith(from)) return anchor.to.slice(0, anchor.to.length - from.length) + own;
  const lost = from.endsWith(anchor.to) ? from.slice(0, from.length - anchor.to.length) : undefined;
  return lost !== undefined && own.startsWith(lost) ? own.slice(lost.length) : indent;
}

export const isNoShift = ({ anchor, level }: Shift): boolean => anchor.from === anchor.to && level?.from === level?.to;

/**
 * Shifts every line that is not blank, nor in a string that is written against the margin.
 * The first is left alone when the text starts in the middle of a line.
 */
export function shiftText(text: string, shift: Shift, startsLine = true): string {
  if (isNoShift(shift)) return text;
  const lines = new Lines(text);
  const flush = flushStringLines(lines);
  return text.replace(/(?<=^|\n)[ \t]*(?=[^ \t\r\n])/g, (indent, at) =>
    (at === 0 && !startsLine) || flush.has(lines.lineAt(at)) ? indent : shiftIndent(indent, shift),
  );
}

/** The least depth of the lines that `shiftText` shifts. */
export function depthOfCode(text: string): number {
  const lines = new Lines(text);
  const flush = flushStringLines(lines);
  let least = Number.POSITIVE_INFINITY;
  for (let line = lines.filledFrom(0); line < lines.count; line = lines.filledFrom(line + 1))
    if (!flush.has(line)) least = Math.min(least, lines.depth(line));
  return least;
}

/** The shallowest few lines are tried as anchors, which keeps the fit linear. */
const MAX_ANCHORS = 8;

/** The shift that explains most of the samples. `fallbackLevel` serves when they are all at one depth. */
export function fitShift(samples: readonly Sample[], fallbackLevel: () => Reindented | undefined): Shift {
  const level = levelChange(samples) ?? fallbackLevel();
  const distinct = new Map(samples.map((sample) => [`${sample.from}|${sample.to}`, sample]));
  let best: Shift = { anchor: { from: "", to: "" }, level };
  let most = 0;
  for (const anchor of [...distinct.values()].sort((a, b) => widthOf(a.from) - widthOf(b.from)).slice(0, MAX_ANCHORS)) {
    const explained = samples.filter(({ from, to }) => shiftIndent(from, { anchor, level }) === to).length;
    if (explained > most) {
      best = { anchor, level };
      most = explained;
    }
    if (2 * most > samples.length) break;
  }
  return best;
}

export const withEnding = (text: string, ending: string): string => text.replace(/\r?\n/g, ending);
