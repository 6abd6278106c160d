/** Combines what both sides added at one spot, where the order cannot matter or is plain to see. */
import { compareBy, MIN_SORTED_DECLARATIONS, type SortKey, sortKeyOf } from "../syntax/plain/order.js";
import {
  declaredName,
  importedNames,
  isBullet,
  isCloser,
  isContinuation,
  isDecorator,
  isImport,
  opensImportGroup,
} from "../syntax/plain/shapes.js";
import { inImportList, isLeadIn, type Unit, type Units, unitsAt } from "../syntax/plain/units.js";
import { Lines } from "../text/lines.js";
import { otherSide, type Pair, pairOf, SIDES } from "../text/sides.js";

/** How far from the spot a list is read to see whether it is sorted. */
const MAX_LINES_SCANNED = 300;

/** The names of the imports or declarations that stand beside `line`, nearest first. */
function neighbours(base: Lines, line: number, step: 1 | -1, { kind, depth }: Units): string[] {
  const names: string[] = [];
  const inList = inImportList(base, line, depth);
  for (
    let at = step === 1 ? line : line - 1;
    at >= 0 && at < base.count && Math.abs(at - line) < MAX_LINES_SCANNED;
    at += step
  ) {
    const content = base.content(at);
    if (kind === "imports")
      return content && base.depth(at) === depth && (inList || isImport(content)) ? [content] : [];
    if (content && base.depth(at) < depth) break;
    const name = base.depth(at) === depth ? declaredName(content) : undefined;
    if (name !== undefined) names.push(name);
  }
  return names;
}

function orderAround(base: Lines, line: number, added: Pair<Units>): SortKey | undefined {
  const before = neighbours(base, line, -1, added.ours).reverse();
  const after = neighbours(base, line, 1, added.ours);
  const needed = added.ours.kind === "imports" ? 1 : MIN_SORTED_DECLARATIONS;
  if (before.length + after.length < needed) return undefined;
  return sortKeyOf(SIDES.map((side) => [...before, ...added[side].units.map((unit) => unit.name), ...after]));
}

const namesOf = (kind: Units["kind"], unit: Unit): string[] =>
  kind === "imports" ? [unit.name, ...importedNames(unit.name)] : [unit.name];

/** Ours first, but with each unit that both added kept once, in its place among each side's. */
function interleave(ours: readonly Unit[], theirs: readonly Unit[]): Unit[] {
  const result: Unit[] = [];
  let next = 0;
  for (const unit of ours) {
    const counterpart = theirs.findIndex(({ text }) => text === unit.text);
    if (counterpart >= next) result.push(...theirs.slice(next, counterpart));
    next = Math.max(next, counterpart + 1);
    result.push(unit);
  }
  result.push(...theirs.slice(next));
  return result.filter((unit) => ours.includes(unit) || !ours.some(({ text }) => text === unit.text));
}

function combineUnits(base: Lines, line: number, added: Pair<Units>): string | undefined {
  const { ours, theirs } = added;
  const all = [...ours.units, ...theirs.units];
  const owners = new Map(ours.units.flatMap((unit) => namesOf(ours.kind, unit).map((name) => [name, unit.text])));
  const isRival = (unit: Unit): boolean =>
    !ours.units.some(({ text }) => text === unit.text) && namesOf(theirs.kind, unit).some((name) => owners.has(name));
  if (theirs.units.some(isRival)) return undefined;
  // A list whose last item has no comma cannot take two last items.
  if (
    inImportList(base, line, ours.depth) &&
    !opensImportGroup(base.content(base.parent(line, ours.depth))) &&
    all.some(({ name }) => !name.endsWith(","))
  )
    return undefined;

  const key = orderAround(base, line, added);
  const units = interleave(ours.units, theirs.units);
  if (key) units.sort((a, b) => compareBy(key, a.name, b.name));
  const longer = (a: string, b: string): string => (b.length > a.length ? b : a);
  const lead = longer(ours.units[0].gap, theirs.units[0].gap);
  const trail = longer(ours.trail, theirs.trail);
  const firsts = [ours.units[0], theirs.units[0]];
  const between = ours.kind === "imports" ? "" : longer(lead, trail);
  return (
    lead +
    units.map((unit, at) => (at === 0 ? "" : firsts.includes(unit) ? between : unit.gap) + unit.text).join("") +
    trail
  );
}

/** Between two whole members, rather than after a decorator or ahead of a block's body. */
function isBetweenUnits(base: Lines, line: number, depth: number): boolean {
  const above = base.filledBefore(line);
  const below = base.filledFrom(line);
  if (above >= 0 && isDecorator(base.content(above))) return false;
  return (
    below === base.count ||
    base.depth(below) < depth ||
    (base.depth(below) === depth && (isCloser(base.content(below)) || !isContinuation(base.content(below))))
  );
}

/** The text that keeps both insertions above `line` of the base, or undefined if a person must order them. */
export function combineAdditions(base: Lines, line: number, texts: Pair<string>): string | undefined {
  const added = pairOf((side) => {
    const units = unitsAt(base, line, texts[side]);
    return units && isBetweenUnits(base, line, units.depth) ? units : undefined;
  });
  const { ours, theirs } = added;
  if (ours && theirs && ours.depth === theirs.depth)
    return ours.kind === theirs.kind ? combineUnits(base, line, { ours, theirs }) : undefined;
  for (const side of SIDES) {
    const units = added[side];
    const other = new Lines(texts[otherSide(side)]);
    const own = new Lines(texts[side]);
    const first = own.filledFrom(0);
    // What is nested in an item of a list comes before the next item.
    if (
      isBullet(own.content(first)) &&
      other.leastDepth() > own.depth(first) &&
      isBetweenUnits(base, line, own.depth(first))
    )
      return other.text + own.text;
    if (units?.kind !== "declarations") continue;
    // The other text belongs to the line below, or begins by carrying on the block above. The declarations go outside it.
    if (isLeadIn(other.text) && other.leastDepth() <= units.depth && line < base.count && !base.isBlank(line))
      return texts[side] + other.text;
    let outer = other.filledFrom(0);
    while (outer < other.count && other.depth(outer) > units.depth) outer = other.filledFrom(outer + 1);
    if (outer === other.count) return other.text + texts[side];
    const cut = other.starts[other.filledBefore(outer) + 1];
    const rest =
      cut > 0 ? combineAdditions(base, line, { ...texts, [otherSide(side)]: other.text.slice(cut) }) : undefined;
    if (rest !== undefined) return other.text.slice(0, cut) + rest;
  }
  return undefined;
}
