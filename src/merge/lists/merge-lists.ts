/**
 * Merges three versions of a text entry by entry, as far as that settles what a merge of their text cannot: a change
 * against new layout, additions to a list whose order means nothing, and the separators around them.
 *
 * It gives three versions again. What it settled is the same in all of them, and the rest is as each had it, so the
 * merge of text and its guards still judge everything else. With them goes where each entry came from.
 */
import { type Reindented, restyledLevel, type Shift, samplesOf } from "../../diff/indentation.js";
import { type TextDiff, versionsOf } from "../../diff/text-diff.js";
import type { Entry, List } from "../../syntax/lists.js";
import { normalizedComment } from "../../syntax/normalize.js";
import {
  changedSide,
  otherSide,
  type Pair,
  pairOf,
  SIDES,
  type Sides,
  shorterTextFirst,
  sidesOf,
  VERSIONS,
  type Version,
} from "../../text/sides.js";
import type { Span } from "../../text/span.js";
import { byContent, extentOf, type Item, ListLayout, ShiftedText } from "./layout.js";
import { identityOf, pairEntries, passesToNeighbour, sharedLists, staysInPlace } from "./pairing.js";
import { type Counterparts, combineRun, type Run, sayTheSame } from "./runs.js";
import type { Rewritten, SharedEntry } from "./sources.js";

const inAll = <T>(value: T): Sides<T> => sidesOf(() => value);

/** Texts in which no entry can be followed. */
const whole = (texts: Sides<string>): Rewritten => ({ texts, shared: [] });

const shiftedBy = (shared: readonly SharedEntry[], offsets: Sides<number>): SharedEntry[] =>
  shared.map(({ source, target }) => ({
    source,
    target: sidesOf((version) => ({
      start: target[version].start + offsets[version],
      end: target[version].end + offsets[version],
    })),
  }));

const isUntouched = (entries: Sides<Entry>): boolean => SIDES.every((side) => entries[side].text === entries.base.text);

/** An entry that all three versions have, as each is to have it. `inner` counts from its start. */
interface MergedEntry {
  readonly items: Sides<Item>;
  readonly inner: readonly SharedEntry[];
}

/**
 * The version that settles a piece of text, if layout is all that stands in the way. A change that meets none is left
 * for the merge of text to see, unless `isForced`: one side changed only the layout of all that lies around it.
 */
function winnerOf(texts: Sides<string>, normalizedOf: () => Sides<string>, isForced: boolean): Version | undefined {
  const only = changedSide(texts);
  if (only && (isForced || texts.ours === texts.theirs)) return only;
  const { base, ours, theirs } = normalizedOf();
  if (ours === theirs) return byContent(texts);
  return only ? undefined : ours === base ? "theirs" : theirs === base ? "ours" : undefined;
}

/** `layout`: one side changed nothing else. `any order`: additions are combined also where their order may matter. */
export type ListMode = "proved" | "layout" | "any order";

class ListMerger {
  constructor(
    private readonly diffs: Pair<TextDiff>,
    private readonly sources: Sides<ShiftedText>,
    private readonly inAnyOrder: boolean,
  ) {}

  list(lists: Sides<List>, shifts: Sides<Shift>, isForced: boolean): Rewritten {
    const texts = this.read(
      sidesOf((version) => extentOf(lists[version])),
      shifts,
    );
    if (
      texts.ours === texts.theirs ||
      texts.base.includes("\0") ||
      VERSIONS.some((version) => !lists[version].isRegular)
    )
      return whole(texts);
    const only = changedSide(texts);
    if (only) return whole(isForced ? inAll(texts[only]) : texts);

    const counterparts: Counterparts = pairOf((side) => pairEntries(lists.base, lists[side]));
    const layout = new ListLayout(this.sources, lists, shifts);
    const paired = pairOf((side) => new Set(counterparts[side].values()));
    const added = pairOf((side) => lists[side].items.filter((entry) => !paired[side].has(entry)));
    // Taking such an entry for deleted by both would undo the other side's deletion.
    const isKeptByOneSide = (entry: Entry): boolean =>
      SIDES.every((side) => !counterparts[side].has(entry)) &&
      SIDES.filter((side) => staysInPlace(entry, this.diffs[side], added[side])).length === 1;
    if (lists.base.items.some(isKeptByOneSide)) return whole(texts);

    const removed = pairOf(
      (side) => new Set(lists.base.items.filter((entry) => !counterparts[side].has(entry)).map(identityOf)),
    );
    const edited = pairOf((side) =>
      [...counterparts[side]].flatMap(([old, own]) =>
        lists.base.separator && old.text !== own.text && old.normalized !== own.normalized ? own : [],
      ),
    );
    const arrived = pairOf(
      (side) => new Set([...added[side], ...edited[side].filter(({ traits }) => !traits.isUnordered)].map(identityOf)),
    );
    // The merge of text has guards for an item that moved, and for one that both sides added.
    const isInDoubt = SIDES.some((side) =>
      added[side].some(
        (entry) =>
          !entry.traits.isUnordered &&
          (removed[side].has(identityOf(entry)) || arrived[otherSide(side)].has(identityOf(entry))),
      ),
    );
    const settlesAll = isForced || (lists.base.separator !== "" && !isInDoubt);
    // What one side moved and the other deleted is gone.
    const isDeletedElsewhere = (entry: Entry, version: Version): boolean =>
      version !== "base" &&
      entry.traits.isUnordered &&
      SIDES.every((side) => removed[side].has(identityOf(entry))) &&
      !arrived[otherSide(version)].has(identityOf(entry)) &&
      lists.base.items.some((old) => old.normalizedWithComments === entry.normalizedWithComments);

    // Such a new entry has nothing to do with what the other side does beside it.
    const isIndependent = ({ traits }: Entry): boolean => traits.isUnordered || traits.isBullet;

    const items = sidesOf((): Item[] => []);
    const next: Record<Version, number> = { base: 0, ours: 0, theirs: 0 };
    /** Tells whether there is one. */
    const takeRunBefore = (shared: Sides<Entry> | undefined): boolean => {
      const isNext = (version: Version): boolean => lists[version].entries[next[version]] === shared?.[version];
      if (VERSIONS.every(isNext)) {
        for (const version of VERSIONS) next[version]++;
        return false;
      }
      const run: Run = sidesOf((version) => {
        const { entries } = lists[version];
        const end = shared ? entries.indexOf(shared[version], next[version]) : entries.length;
        const own = entries.slice(next[version], end);
        next[version] = end + 1;
        return own.filter((entry) => !isDeletedElsewhere(entry, version));
      });
      const areIndependent = run.base.length === 0 && SIDES.every((side) => run[side].every(isIndependent));
      const merged = this.run(run, counterparts, layout, settlesAll || areIndependent);
      for (const version of VERSIONS) for (const item of merged[version]) items[version].push(item);
      return true;
    };
    const kept = lists.base.entries.flatMap((base) => {
      const [ours, theirs] = [counterparts.ours.get(base), counterparts.theirs.get(base)];
      if (!ours || !theirs) return [];
      const source = { base, ours, theirs };
      const followsRun = takeRunBefore(source);
      const { items: own, inner } = this.entry(source, layout, isForced);
      return { source, inner, followsRun, at: sidesOf((version) => items[version].push(own[version]) - 1) };
    });
    const endsInRun = takeRunBefore(undefined);
    // Among its like, an entry that nobody touched tells nothing.
    const telling = kept.filter(
      ({ source, followsRun }, at) => followsRun || (kept[at + 1]?.followsRun ?? endsInRun) || !isUntouched(source),
    );

    const written = sidesOf((version) => layout.write(items[version]));
    const shared = telling.flatMap(({ source, inner, at }) => {
      const target = sidesOf((version) => written[version].spans[at[version]]);
      return [
        { source, target },
        ...shiftedBy(
          inner,
          sidesOf((version) => target[version].start),
        ),
      ];
    });
    return { texts: sidesOf((version) => written[version].text), shared };
  }

  private read(spans: Sides<Span>, shifts: Sides<Shift>): Sides<string> {
    return sidesOf((version) => this.sources[version].read(spans[version], shifts[version]));
  }

  private itemOf(version: Version, entry: Entry, layout: ListLayout, gap = layout.gapBefore(version, entry)): Item {
    const read = (start: number, end: number): string =>
      this.sources[version].read({ start, end }, layout.shiftOf(version, entry, gap));
    return {
      gap,
      text: read(entry.start, entry.code.end),
      trailer: read(entry.separatorEnd, entry.end),
      isComment: entry.isComment,
    };
  }

  private run(run: Run, counterparts: Counterparts, layout: ListLayout, settlesAll: boolean): Sides<readonly Item[]> {
    const own = sidesOf((version) => run[version].map((entry) => this.itemOf(version, entry, layout)));
    const texts = sidesOf((version) => own[version].map(({ text, trailer }) => text + trailer).join("\n"));
    const normalizedOf = () =>
      sidesOf((version) => run[version].map((entry) => entry.normalizedWithComments).join("\n"));
    const winner = winnerOf(texts, normalizedOf, settlesAll);
    // Equal entries may still be spaced differently.
    const gaps = (): Sides<string> => sidesOf((version) => own[version].map(({ gap }) => gap).join());
    if (winner) return inAll(own[texts.ours === texts.theirs ? byContent(gaps()) : winner]);
    const combined = SIDES.some((side) => sayTheSame(run.base, run[side]))
      ? undefined
      : combineRun(run, counterparts, this.inAnyOrder);
    if (!combined) return own;
    const versionOf = (entry: Entry): Version => (run.ours.includes(entry) ? "ours" : "theirs");
    // Which side comes first must not change how far apart the entries stand.
    const widest = (gaps: readonly string[]): string => gaps.reduce((a, b) => (shorterTextFirst(a, b) < 0 ? b : a));
    const adders = SIDES.filter((side) => run[side].length > 0);
    const gapBefore = (entry: Entry): string =>
      run[versionOf(entry)][0] === entry
        ? widest(adders.map((side) => layout.innerGapBefore(side, run[side][0])))
        : layout.gapBefore(versionOf(entry), entry);
    const unwritten = run.theirs.filter((entry) => !combined.includes(entry));
    return inAll(
      combined.map((entry, at) => {
        const copies = [entry, ...unwritten.filter((other) => sayTheSame([entry], [other]))];
        const gaps = at === 0 ? adders.map((side) => own[side][0].gap) : copies.map(gapBefore);
        return this.itemOf(versionOf(entry), entry, layout, widest(gaps));
      }),
    );
  }

  private entry(entries: Sides<Entry>, layout: ListLayout, isForced: boolean): MergedEntry {
    const gap = layout.sharedGap(entries);
    const shifts = sidesOf((version) => layout.shiftOf(version, entries[version], gap));
    const comments = (spanOf: (entry: Entry) => Span): Sides<string> => {
      const texts = this.read(
        sidesOf((version) => spanOf(entries[version])),
        shifts,
      );
      const winner = winnerOf(texts, () => sidesOf((version) => normalizedComment(texts[version])), isForced);
      return winner ? inAll(texts[winner]) : texts;
    };
    const lead = comments(({ start, code }) => ({ start, end: code.start }));
    const trailer = comments(({ separatorEnd, end }) => ({ start: separatorEnd, end }));
    const code = this.code(entries, shifts, isForced);
    const items = sidesOf((version) => ({
      gap,
      text: lead[version] + code.texts[version],
      trailer: trailer[version],
      isComment: entries[version].isComment,
    }));
    return {
      items,
      inner: shiftedBy(
        code.shared,
        sidesOf((version) => lead[version].length),
      ),
    };
  }

  /** Both sides took the same text out of an entry, but one of them kept it next door. */
  private agreeByChance(entries: Sides<Entry>): boolean {
    if (SIDES.some((side) => entries[side].text === entries.base.text)) return false;
    return (
      entries.ours.normalized === entries.theirs.normalized &&
      SIDES.some((side) => passesToNeighbour(entries.base, entries[side], this.diffs[side]))
    );
  }

  private code(entries: Sides<Entry>, shifts: Sides<Shift>, isForced: boolean): Rewritten {
    const texts = this.read(
      sidesOf((version) => entries[version].code),
      shifts,
    );
    if (VERSIONS.some((version) => texts[version].includes("\0"))) return whole(texts);
    const winner = winnerOf(texts, () => sidesOf((version) => entries[version].normalized), isForced);
    if (winner && !isForced && this.agreeByChance(entries)) return whole(texts);
    if (changedSide(texts) || entries.ours.normalized === entries.theirs.normalized)
      return whole(winner ? inAll(texts[winner]) : texts);

    // The text around the lists is all one version's, since a bracket in one part may have its partner in another.
    const lists = sharedLists(entries);
    const frames = sidesOf((version) => {
      const { start, end } = entries[version].code;
      const holes = lists.map((list) => extentOf(list[version]));
      return [...holes, { start: end, end }].map((hole, at) =>
        this.sources[version].read({ start: holes[at - 1]?.end ?? start, end: hole.start }, shifts[version]),
      );
    });
    const framing = winnerOf(
      sidesOf((version) => frames[version].join("\0")),
      () => sidesOf((version) => entries[version].normalizedAround(lists.map((list) => list[version]))),
      winner !== undefined,
    );
    let merged = sidesOf((version) => frames[framing ?? version][0]);
    const shared = lists.flatMap((list, at) => {
      const [before, inner] = [merged, this.list(list, shifts, winner !== undefined)];
      merged = sidesOf((version) => before[version] + inner.texts[version] + frames[framing ?? version][at + 1]);
      return shiftedBy(
        inner.shared,
        sidesOf((version) => before[version].length),
      );
    });
    return winner && merged.ours !== merged.theirs ? whole(inAll(texts[winner])) : { texts: merged, shared };
  }
}

/** How each version's level of indentation becomes the result's. Undefined where it is that already. */
function levelsOf(diffs: Pair<TextDiff>): Sides<Reindented | undefined> {
  const changes = pairOf((side) => {
    const { base, side: own } = diffs[side];
    return restyledLevel(samplesOf(base, own, diffs[side].survivors({ start: 0, end: base.count })));
  });
  const changeIn = (version: Version): Reindented | undefined => (version === "base" ? undefined : changes[version]);
  const merged = changeIn(byContent(sidesOf((version) => changeIn(version)?.to ?? "")));
  return sidesOf((version) => {
    const own = changeIn(version);
    if (!own || !merged) return merged;
    return own.to === merged.to ? undefined : { from: own.to, to: merged.to };
  });
}

export function mergeLists(diffs: Pair<TextDiff>, tops: Sides<List>, mode: ListMode): Rewritten {
  const levels = levelsOf(diffs);
  const sources = sidesOf((version) => new ShiftedText(versionsOf(diffs)[version], levels[version]));
  const shifts = sidesOf((version) => sources[version].shiftBetween("", ""));
  return new ListMerger(diffs, sources, mode === "any order").list(tops, shifts, mode === "layout");
}
