/** Sorts out text that both sides moved. */
import type { LineChange } from "../diff/line-changes.js";
import { cutSection, linesOf, type Section } from "../match/section.js";
import { groupBy } from "../text/collections.js";
import { otherSide, type Pair, pairOf, SIDES, type Side } from "../text/sides.js";
import { contains, hull, intersection, overlap, type Span, sameSpan, sizeOf, touch } from "../text/span.js";
import type { TextFile } from "./file.js";

export interface Rivalry {
  readonly sections: Pair<Section>;
  /** Both sides put it in the same place. */
  readonly agree: boolean;
}

export interface Sorted {
  /** The sections that only their own side moved. */
  readonly unrivalled: Pair<readonly Section[]>;
  readonly rivalries: readonly Rivalry[];
}

/** Sections that share fewer lines than this, and neither a declaration nor most of both, merely meet at a stock line. */
const MIN_SHARED_LINES = 3;

/** The lines of the base at which a section arrives. */
function arrivalOf(files: readonly TextFile[], side: Side, { target }: Section): Span {
  const diff = files[target.file].diffs[side];
  const lines = linesOf(target);
  const spans = diff.changesBringing(lines).map((change) => change.reach);
  return spans.length > 0 ? diff.base.withBlanks(spans.reduce(hull)) : { start: 0, end: diff.base.count };
}

function share({ source: a }: Section, { source: b }: Section): boolean {
  const shared = intersection(a, b);
  const isDeclaration = overlap(a, b) && a.text.kindOf(a.text.linesOf(shared)) === "declarations";
  return (
    overlap(a, b) &&
    (sizeOf(a.text.linesOf(shared)) >= MIN_SHARED_LINES ||
      2 * sizeOf(shared) > Math.max(sizeOf(a), sizeOf(b)) ||
      isDeclaration)
  );
}

/** Both sides have the section's destination word for word, as after a cherry-pick. There is nothing to carry. */
function isMadeByBoth(files: readonly TextFile[], side: Side, { target }: Section): boolean {
  const { [side]: own, [otherSide(side)]: other } = files[target.file].diffs;
  const changes = own.changesBringing(linesOf(target)).filter((change) => overlap(change.side, linesOf(target)));
  const hasCounterpart = (change: LineChange): boolean =>
    other
      .changesTouching(change.base)
      .some(
        (counterpart) =>
          sameSpan(counterpart.base, change.base) && other.side.slice(counterpart.side) === own.side.slice(change.side),
      );
  return changes.length > 0 && changes.every(hasCounterpart);
}

/**
 * Two neighbours that swap places may be read as a move of either. If the other side moved the one that seems to have
 * stayed, and the opposite way, then both moved it. This gives the first side's move in that reading.
 */
function asOppositeMove(files: readonly TextFile[], side: Side, own: Section, rival: Section): Section | undefined {
  const { file, text } = own.source;
  if ([own.target, rival.target].some((target) => target.file !== file)) return undefined;
  const passed = text.withBlanks(linesOf(rival.source));
  const from = linesOf(own.source);
  const arrival = arrivalOf(files, side, own);
  const rivalArrival = arrivalOf(files, otherSide(side), rival);
  const opposes =
    from.end === passed.start
      ? arrival.start <= passed.end && arrival.end >= passed.end && rivalArrival.start > passed.end
      : from.start === passed.end &&
        arrival.start <= passed.start &&
        arrival.end >= passed.start &&
        rivalArrival.end < passed.start;
  const diff = files[file].diffs[side];
  const pairs = opposes ? diff.survivors(linesOf(rival.source)).map(([source, target]) => ({ source, target })) : [];
  if (pairs.length === 0) return undefined;
  const lines = { start: pairs[0].target, end: pairs[pairs.length - 1].target + 1 };
  return { source: rival.source, target: { file, text: diff.side, ...diff.side.offsetsOf(lines) }, pairs };
}

function withOppositeMoves(files: readonly TextFile[], found: Pair<readonly Section[]>): Pair<readonly Section[]> {
  const byFile = pairOf((side) => groupBy(found[side], ({ source }) => source.file));
  return pairOf((side) => [
    ...found[side],
    ...found[side].flatMap((own) =>
      (byFile[otherSide(side)].get(own.source.file) ?? []).flatMap(
        (rival) => asOppositeMove(files, side, own, rival) ?? [],
      ),
    ),
  ]);
}

export function sortRivals(files: readonly TextFile[], matched: Pair<readonly Section[]>): Sorted {
  const found = withOppositeMoves(
    files,
    pairOf((side) => matched[side].filter((section) => !isMadeByBoth(files, side, section))),
  );
  const agree = (pair: Pair<Section>): boolean =>
    pair.ours.target.file === pair.theirs.target.file &&
    touch(arrivalOf(files, "ours", pair.ours), arrivalOf(files, "theirs", pair.theirs));

  /** Reordering within the other side's section, or taking something out of one of its blocks, is an edit of it. */
  const isEditOf = (side: Side, inner: Section, outer: Section): boolean => {
    const lines = linesOf(inner.source);
    const around = linesOf(outer.source);
    if (!contains(around, lines) || sizeOf(around) === sizeOf(lines)) return false;
    if (
      inner.target.file === inner.source.file &&
      contains(outer.source.text.withBlanks(around), arrivalOf(files, side, inner))
    )
      return true;
    return inner.source.text.leastDepth(lines) > inner.source.text.leastDepth(around);
  };

  const byFile = pairOf((side) => groupBy(found[side], ({ source }) => source.file));
  const rivalsOf = (side: Side, section: Section, among: Pair<Map<number, Section[]>>): Section[] =>
    (among[otherSide(side)].get(section.source.file) ?? []).filter((rival) => share(section, rival));
  const agreeAs = (side: Side, own: Section, other: Section): boolean =>
    agree(side === "ours" ? { ours: own, theirs: other } : { ours: other, theirs: own });

  const standing = pairOf((side) =>
    found[side].filter(
      (section) =>
        !rivalsOf(side, section, byFile).some(
          (rival) => !agreeAs(side, section, rival) && isEditOf(side, section, rival),
        ),
    ),
  );
  const standingByFile = pairOf((side) => groupBy(standing[side], ({ source }) => source.file));
  const pieces = pairOf((side) =>
    standing[side].flatMap((section) => {
      const edges = rivalsOf(side, section, standingByFile).flatMap((rival) => Object.values(linesOf(rival.source)));
      return cutSection(section, "source", edges);
    }),
  );

  const piecesByFile = pairOf((side) => groupBy(pieces[side], ({ source }) => source.file));
  const all = pieces.ours.flatMap((ours) =>
    rivalsOf("ours", ours, piecesByFile).map((theirs) => ({
      sections: { ours, theirs },
      agree: agree({ ours, theirs }),
    })),
  );
  const involved = (rivalries: readonly Rivalry[]): Set<Section> =>
    new Set(rivalries.flatMap(({ sections }) => SIDES.map((side) => sections[side])));
  const rivalled = involved(all);
  const agreed = involved(all.filter((rivalry) => rivalry.agree));
  return {
    unrivalled: pairOf((side) => pieces[side].filter((piece) => !rivalled.has(piece))),
    rivalries: all.filter((rivalry) => rivalry.agree || SIDES.every((side) => !agreed.has(rivalry.sections[side]))),
  };
}
