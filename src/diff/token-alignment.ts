/**
 * Says which tokens of some changed lines survived.
 *
 * Two readings compete. Line by line suits ordinary edits, and leaves new and dropped lines whole.
 * Across lines suits text that was re-wrapped, joined or split, and is taken only where it keeps clearly more.
 */
import { continuesComment } from "../syntax/plain/marks.js";
import { sum } from "../text/collections.js";
import { hull, type Span, sizeOf } from "../text/span.js";
import { isValueToken, type Tokens } from "../text/tokens.js";
import { type Hunk, hunkOf, offsetHunk, pushHunk } from "./sequence.js";
import { type PlacedHunk, slideHunks } from "./sliding.js";
import { diffTokens } from "./token-diff.js";

/** A word says more about a line than a bracket does. */
const WORD_WEIGHT = 3;
/** Lines less alike than this are different lines, rather than one line edited. */
const MIN_SIMILARITY = 0.5;
/** A single line that stands where a single line stood needs less. */
const MIN_SIMILARITY_IN_PLACE = 0.25;
/** Pairing compares every line with every other. */
const MAX_LINE_PAIRS = 40_000;
/** Two lines longer than this are compared without first asking whether they are alike. */
const MAX_TOKENS_WEIGHED = 10_000;
/** Across lines, a survivor lighter than this between two changes is a coincidence. */
const MIN_SURVIVOR_WEIGHT = 7;

const weightOf = (tokens: Tokens, at: number): number =>
  isValueToken(tokens.text, tokens.starts[at], tokens.ends[at]) ? WORD_WEIGHT : 1;

function weightIn(tokens: Tokens, span: Span): number {
  let weight = 0;
  for (let at = span.start; at < span.end; at++) weight += weightOf(tokens, at);
  return weight;
}

function startsLine({ text, starts, ends, count }: Tokens, at: number): boolean {
  if (at === 0 || at === count) return true;
  for (let offset = ends[at - 1]; offset < starts[at]; offset++) if (text.charCodeAt(offset) === 10) return true;
  return false;
}

interface Row extends Span {
  readonly weight: number;
  /** Each token's key, once per unit of weight, sorted. */
  readonly bag: Int32Array;
}

function rowsOf(tokens: Tokens): Row[] {
  const rows: Row[] = [];
  for (let start = 0, end = 1; start < tokens.count; end++) {
    if (!startsLine(tokens, end)) continue;
    const bag = new Int32Array(weightIn(tokens, { start, end }));
    for (let at = start, filled = 0; at < end; at++) {
      for (let left = weightOf(tokens, at); left > 0; left--) bag[filled++] = tokens.keys[at];
    }
    rows.push({ start, end, weight: bag.length, bag: bag.sort() });
    start = end;
  }
  return rows;
}

/** High also when one line was extended to make the other. */
function similarity({ bag: a }: Row, { bag: b }: Row): number {
  let shared = 0;
  for (let x = 0, y = 0; x < a.length && y < b.length; ) {
    const left = a[x];
    const right = b[y];
    if (left === right) shared++;
    if (left <= right) x++;
    if (left >= right) y++;
  }
  return shared / (a.length + b.length) + shared / (2 * Math.max(Math.min(a.length, b.length), 2 * WORD_WEIGHT));
}

/** The pairs of rows, in order, that are most alike in total. */
function pairRows(a: readonly Row[], b: readonly Row[]): [Row, Row][] {
  if (a.length * b.length > MAX_LINE_PAIRS) {
    const inPlace = a.length === b.length ? a.map((row, at): [Row, Row] => [row, b[at]]) : [];
    return inPlace.filter(([left, right]) => similarity(left, right) >= MIN_SIMILARITY);
  }
  const width = b.length + 1;
  const best = new Float64Array((a.length + 1) * width);
  for (let x = a.length - 1; x >= 0; x--) {
    for (let y = b.length - 1; y >= 0; y--) {
      const score = similarity(a[x], b[y]);
      const enough = score >= (a.length === b.length && x === y ? MIN_SIMILARITY_IN_PLACE : MIN_SIMILARITY);
      best[x * width + y] = Math.max(
        best[(x + 1) * width + y],
        best[x * width + y + 1],
        enough ? score + best[(x + 1) * width + y + 1] : 0,
      );
    }
  }
  const pairs: [Row, Row][] = [];
  for (let x = 0, y = 0; x < a.length && y < b.length; ) {
    if (best[x * width + y] === best[(x + 1) * width + y]) x++;
    else if (best[x * width + y] === best[x * width + y + 1]) y++;
    else pairs.push([a[x++], b[y++]]);
  }
  return pairs;
}

/** Beyond this many tokens a run is not checked for balance at each place it could slide to. */
const MAX_BALANCED_RUN = 200;

function isBalanced(tokens: Tokens, run: Span): boolean {
  let depth = 0;
  for (let at = run.start; at < run.end && depth >= 0 && sizeOf(run) <= MAX_BALANCED_RUN; at++) {
    const char = tokens.text[tokens.starts[at]];
    depth += "([{".includes(char) ? 1 : ")]}".includes(char) ? -1 : 0;
  }
  return depth === 0;
}

function diffAndSlide(a: Tokens, b: Tokens, { base, side }: Hunk, clean = (hunks: Hunk[]) => hunks): PlacedHunk[] {
  const left = a.keys.subarray(base.start, base.end);
  const right = b.keys.subarray(side.start, side.end);
  const cleaned = clean(diffTokens(left, right).map((hunk) => offsetHunk(hunk, base.start, side.start)));
  const locals = cleaned.map((hunk) => offsetHunk(hunk, -base.start, -side.start));
  const placed = slideHunks(locals, left, right, (local) => {
    const placing = offsetHunk(local, base.start, side.start);
    const [tokens, run] = sizeOf(placing.base) === 0 ? [b, placing.side] : [a, placing.base];
    return -Number(isBalanced(tokens, run)) - 2 * Number(startsLine(tokens, run.start) && startsLine(tokens, run.end));
  });
  return placed.map((hunk) => ({
    ...offsetHunk(hunk, base.start, side.start),
    reach: { start: base.start + hunk.reach.start, end: base.start + hunk.reach.end },
  }));
}

/**
 * Brackets between two rewritten stretches, where the first opens or closes a call, now belong to other code:
 * `f().g(x)` to `h(k())` keeps a `()` by chance.
 */
function withoutStrayBrackets(a: Tokens, b: Tokens, hunks: readonly Hunk[]): Hunk[] {
  const hasWord = (span: Span): boolean => weightIn(a, span) > sizeOf(span);
  const kept: Hunk[] = [];
  for (const hunk of hunks) {
    const last = kept.at(-1);
    const isStray =
      last &&
      hasWord(last.base) &&
      hasWord(hunk.base) &&
      !hasWord({ start: last.base.end, end: hunk.base.start }) &&
      isBalanced(a, last.base) !== isBalanced(b, last.side);
    if (isStray) kept[kept.length - 1] = { base: hull(last.base, hunk.base), side: hull(last.side, hunk.side) };
    else kept.push(hunk);
  }
  return kept;
}

function lineByLine(a: Tokens, b: Tokens, pairs: readonly [Row, Row][]): PlacedHunk[] {
  const hunks: PlacedHunk[] = [];
  const push = (hunk: Hunk, reach = hunk.base): void => {
    const count = hunks.length;
    pushHunk(hunks, hunk);
    const last = hunks[hunks.length - 1];
    if (last && (hunks.length > count || !last.reach))
      hunks[hunks.length - 1] = { ...last, reach: hunks.length > count ? reach : last.base };
  };
  let x = 0;
  let y = 0;
  for (const [base, side] of pairs) {
    push(hunkOf(x, base.start, y, side.start));
    for (const hunk of diffAndSlide(a, b, { base, side }, (own) => withoutStrayBrackets(a, b, own)))
      push(hunk, hunk.reach);
    x = base.end;
    y = side.end;
  }
  push(hunkOf(x, a.count, y, b.count));
  return hunks;
}

function withoutCoincidences(a: Tokens, hunks: readonly Hunk[]): Hunk[] {
  const kept: Hunk[] = [];
  const size = (hunk: Hunk): number => Math.max(sizeOf(hunk.base), sizeOf(hunk.side));
  for (let hunk of hunks) {
    for (let last = kept.at(-1); last; last = kept.at(-1)) {
      const survivor = { start: last.base.end, end: hunk.base.start };
      if (sizeOf(survivor) > Math.min(size(last), size(hunk)) || weightIn(a, survivor) >= MIN_SURVIVOR_WEIGHT) break;
      hunk = hunkOf(last.base.start, hunk.base.end, last.side.start, hunk.side.end);
      kept.pop();
    }
    kept.push(hunk);
  }
  return kept;
}

/** Several new lines in the middle of an old one are new statements around it, not a wrapping of it. */
function wedgesLinesIn(a: Tokens, b: Tokens, { base, side }: Hunk): boolean {
  let breaks = 0;
  for (let at = side.start + 1; at < side.end && breaks < 2; at++) breaks += Number(startsLine(b, at));
  return breaks === 2 && sizeOf(base) === 0 && !startsLine(a, base.start);
}

/** Nothing, or the mark that carries a line on: a backslash at its end, or a comment's mark at its start. */
function isLineMark(tokens: Tokens, { start, end }: Span): boolean {
  if (end !== start + 1) return end === start;
  const token = tokens.text.slice(tokens.starts[start], tokens.ends[start]);
  return token === "\\" ? startsLine(tokens, end) : continuesComment(token) && startsLine(tokens, start);
}

export function alignTokens(a: Tokens, b: Tokens): PlacedHunk[] {
  const whole = hunkOf(0, a.count, 0, b.count);
  if (a.count === 0 || b.count === 0) return a.count + b.count === 0 ? [] : [{ ...whole, reach: whole.base }];
  const isLongLine = (tokens: Tokens): boolean =>
    tokens.count > MAX_TOKENS_WEIGHED && tokens.text.indexOf("\n", tokens.starts[0]) >= tokens.ends[tokens.count - 1];
  if (isLongLine(a) && isLongLine(b)) return diffAndSlide(a, b, whole);
  const rowsOfA = rowsOf(a);
  const rowsOfB = rowsOf(b);
  const byLine = lineByLine(a, b, pairRows(rowsOfA, rowsOfB));
  if (rowsOfA.length === 1 && rowsOfB.length === 1) return byLine;
  const isRewrapping = (hunks: readonly Hunk[]): boolean =>
    hunks.every(({ base, side }) => isLineMark(a, base) && isLineMark(b, side));
  const across = diffAndSlide(a, b, whole, (hunks) => (isRewrapping(hunks) ? hunks : withoutCoincidences(a, hunks)));
  const lost = (hunks: readonly Hunk[]): number => sum(hunks, (hunk) => weightIn(a, hunk.base));
  const lighter = Math.min(weightIn(a, whole.base), weightIn(b, whole.side));
  const [keptByLine, keptAcross] = [byLine, across].map((hunks) => weightIn(a, whole.base) - lost(hunks));

  // It must win back at least half of what line by line gives up, and more than a stray word.
  const clearlyMore = keptAcross - keptByLine > WORD_WEIGHT && 2 * keptAcross >= keptByLine + lighter;
  return isRewrapping(across) || (clearlyMore && !across.some((hunk) => wedgesLinesIn(a, b, hunk))) ? across : byLine;
}
