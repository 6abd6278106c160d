/** Judges text that is in more than one place: a copy of a source that is still there, or one of several equals. */

import { boundName, declaredName } from "../syntax/plain/shapes.js";
import { endOfBlock, endOfLeadIn } from "../syntax/plain/units.js";
import { distinctiveWordsOf } from "../syntax/stock-words.js";
import { sum } from "../text/collections.js";
import { hull, intersection } from "../text/span.js";
import { type Chain, extentOf } from "./chains.js";
import { otherRole, ROLES, type Role } from "./corpus.js";
import { type End, isPreamble, type Placement } from "./placement.js";
import { DISTINCTIVE } from "./reader.js";
import { spanOf } from "./seeds.js";

/** A source of which this much remains in place is still there, and the match is a copy. */
const MAX_SHARE_REMAINING = 0.5;
/** Less will do when the declaration remains under its own name, or the lines on both hands were copied too. */
const MAX_SHARE_REMAINING_IN_CONTEXT = 0.3;
/** A further copy or source must match nearly as well as the best. */
const MIN_SHARE_OF_BEST = 0.85;
/** Less will do for a copy under the same name, since each edited line drops out of the match whole. */
const MIN_SHARE_OF_BEST_UNDER_ONE_NAME = 0.5;
/** How far a copy is traced beyond the lines that its source lost. */
const MAX_LINES_TRACED = 60;

/** The weight of the lines above the source, and of those below, that stayed and stand around the target too. */
function weightsCopiedAround({ diffs }: Placement, source: End, target: End): number[] {
  const diff = diffs[source.run.file];
  const { base } = diff;
  const floor = source.header < 0 ? base.outline().leastDepth(source.lines) : base.depth(source.header) + 1;
  return [-1, 1].map((step) => {
    let weight = 0;
    const [first, firstCounterpart] = [source, target].map(({ lines }) => (step < 0 ? lines.start - 1 : lines.end));
    for (let by = 0; Math.abs(by) < MAX_LINES_TRACED; by += step) {
      const line = first + by;
      const counterpart = firstCounterpart + by;
      const inTarget = counterpart >= target.run.lines.start && counterpart < target.run.lines.end;
      if (!inTarget || base.keys[line] !== target.run.text.keys[counterpart]) break;
      if (diff.lineOf(line) >= 0 && !isPreamble(base, line))
        weight += DISTINCTIVE * distinctiveWordsOf(base.content(line)).length;
      // Beyond the block that the source was in, the two places merely have the same scaffolding.
      if (!base.isBlank(line) && base.outline().depth(line) < floor) break;
    }
    return weight;
  });
}

/** The source is one assignment, and its variable went with it. Whatever resembles it in the old place is another one. */
function takesVariable({ diffs }: Placement, source: End, target: End): boolean {
  const diff = diffs[source.run.file];
  const { base, side } = diff;
  const first = Math.min(endOfLeadIn(base, source.lines.start), source.lines.end - 1);
  const name = boundName(base.content(first));
  const bindsIt = (line: string): boolean => boundName(line) === name;
  return (
    name !== undefined &&
    endOfBlock(base.outline(), first) >= source.lines.end &&
    target.run.text.contents(target.lines).some(bindsIt) &&
    !side.contents(diff.linesFor(source.lines)).some(bindsIt)
  );
}

export function isCopy(placement: Placement, chain: Chain): boolean {
  const { corpus } = placement;
  const [source, target] = ROLES.map((role) => placement.endOf(chain, role));
  const diff = placement.diffs[source.run.file];
  if (diff.side.count === 0 || takesVariable(placement, source, target)) return false;
  const takesName = source.name !== undefined && source.name === target.name;
  const header = takesName ? diff.lineOf(source.header) : -1;
  if (takesName && (header < 0 || declaredName(diff.side.content(header)) !== source.name)) return false;

  // A header alone may remain as a stub that forwards to the moved code.
  const headerTokens = corpus.tokensOfLines(source.run, { start: Math.max(0, source.header), end: source.header + 1 });
  const around = weightsCopiedAround(placement, source, target);
  let remaining = around[0] + around[1];
  let total = remaining;
  for (let token = source.tokens.start; token < source.tokens.end; token++) {
    if (corpus.weight(token) === 0 || (token >= headerTokens.start && token < headerTokens.end)) continue;
    total += corpus.weight(token);
    if (placement.remains(token)) remaining += corpus.weight(token);
  }
  const isFlanked = around.every((weight) => weight > DISTINCTIVE);
  return remaining >= total * (takesName || isFlanked ? MAX_SHARE_REMAINING_IN_CONTEXT : MAX_SHARE_REMAINING);
}

/** Whether `chain`, which lost its `role` end to `best`, is as good a match for that text. */
export function isEqualMatch(placement: Placement, chain: Chain, best: Chain, role: Role): boolean {
  const { corpus } = placement;
  const { run, tokens, header, name } = placement.endOf(chain, role);
  let unit = extentOf(best, role);
  if (header >= 0) {
    const declaration = { start: header, end: endOfBlock(run.text.outline(), header, run.lines.end) };
    unit = intersection(unit, hull(tokens, corpus.tokensOfLines(run, declaration)));
    // A copy may have a name and modifiers of its own.
    const body = corpus.tokensOfLines(run, { start: header, end: header + 1 }).end;
    if (role === "source" && body < unit.end) unit = { start: Math.max(unit.start, body), end: unit.end };
  }
  const weightOf = ({ matches }: Chain): number =>
    sum(matches, (match) => corpus.weightOf(intersection(unit, spanOf(match, role))));
  const bearsName = (candidate: Chain): boolean => {
    const end = placement.endOf(candidate, otherRole(role));
    return end.name === name || end.run.text.contents(end.lines).some((line) => declaredName(line) === name);
  };
  const share = weightOf(chain) / weightOf(best);
  const keepsName = name !== undefined && bearsName(chain);
  if (role === "source") return share >= (keepsName ? MIN_SHARE_OF_BEST_UNDER_ONE_NAME : MIN_SHARE_OF_BEST);
  return share >= MIN_SHARE_OF_BEST && (name === undefined || keepsName || !bearsName(best));
}
