/** Writes entries from any version as one list, in the layout that the list ends up with. */
import { isNoShift, type Reindented, type Shift, shiftIndent } from "../../diff/indentation.js";
import type { Document } from "../../syntax/document.js";
import type { Entry, List } from "../../syntax/lists.js";
import { isBlankText } from "../../text/lines.js";
import { changedSide, SIDES, type Sides, shorterTextFirst, sidesOf, type Version } from "../../text/sides.js";
import type { Span } from "../../text/span.js";
import { isSpace } from "../../text/tokens.js";

/** One version's text, and how its levels of indentation become the result's. */
export class ShiftedText {
  constructor(
    readonly document: Document,
    private readonly level: Reindented | undefined,
  ) {}

  indentAt(offset: number): string {
    return this.document.indent(this.document.lineAt(offset));
  }

  shiftBetween(from: string, to: string): Shift {
    return { anchor: { from, to }, level: this.level };
  }

  /** Strings keep their indentation, and blank lines stay blank. */
  read({ start, end }: Span, shift: Shift): string {
    const { text } = this.document;
    if (isNoShift(shift)) return text.slice(start, end);
    return text.slice(start, end).replace(/(?<=\n)[ \t]*(?![ \t\r\n])/g, (indent, at) => {
      const spot = { start: start + at, end: start + at };
      const isKept = this.document
        .literals(spot)
        .some((own) => own.keepsIndentation && own.start < spot.start && spot.start < own.end);
      return isKept || "\r\n".includes(text[spot.start + indent.length] ?? "\n") ? indent : shiftIndent(indent, shift);
    });
  }
}

/** Between two layouts the choice must not depend on whose they are. */
export const byContent = (texts: Sides<string>): Version =>
  changedSide(texts) ?? (shorterTextFirst(texts.ours, texts.theirs) > 0 ? "ours" : "theirs");

/** A list with no brackets begins with the white space before its first entry, which is its indentation. */
export function extentOf({ text, start, end, inside }: List): Span {
  let from = start;
  while (inside.start === start && from > 0 && isSpace(text.charCodeAt(from - 1))) from--;
  return { start: from, end };
}

/** An entry as it will be written. */
export interface Item {
  readonly gap: string;
  /** With the comments above it. */
  readonly text: string;
  readonly trailer: string;
  readonly isComment: boolean;
}

const hasBreak = (gap: string): boolean => gap.includes("\n");

const countBreaks = (gap: string): number => gap.split("\n").length;

export class ListLayout {
  /** The version whose brackets, wrapping and trailing separator the result has. */
  private readonly leader: Version;
  private readonly shifts: Sides<Shift>;
  /** The indentation of an entry that begins a line. */
  private readonly indent: string;
  private readonly isWrapped: Sides<boolean>;
  private readonly positions: Sides<Map<Entry, number>>;

  /** `outer` is how the text around the list is shifted. */
  constructor(
    private readonly sources: Sides<ShiftedText>,
    private readonly lists: Sides<List>,
    private readonly outer: Sides<Shift>,
  ) {
    this.positions = sidesOf((version) => new Map(lists[version].entries.map((entry, at) => [entry, at])));
    const gaps = sidesOf((version) => lists[version].entries.map((_, at) => this.rawGap(version, at)));
    const top = lists.base.holder === undefined;
    this.isWrapped = sidesOf((version) => top || 2 * gaps[version].filter(hasBreak).length > gaps[version].length);
    const shapes = sidesOf((version) => {
      const { text, start, inside, items } = lists[version];
      return items.length === 0
        ? ""
        : [
            this.isWrapped[version],
            text.slice(start, inside.start),
            hasBreak(gaps[version][0]),
            this.endsInSeparator(version),
          ].join();
    });
    const filled = sidesOf((version) => shapes[version] || shapes.base);
    const preferred =
      shapes[byContent(filled)] === "" ? (SIDES.find((side) => shapes[side] !== "") ?? "base") : byContent(filled);
    // Statements cannot be put on one line as items can.
    this.leader =
      lists.base.separator || this.isWrapped[preferred]
        ? preferred
        : (SIDES.find((side) => this.isWrapped[side]) ?? preferred);
    const own = sidesOf((version) => gaps[version].find(hasBreak)?.replace(/^.*\n/s, ""));
    const placed = sidesOf((version) => own[version] && shiftIndent(own[version], outer[version]));
    const known = sidesOf((version) => placed[version] ?? placed.base ?? "");
    this.indent = known[changedSide(known) ?? (shapes.ours === shapes.theirs ? byContent(known) : this.leader)];
    this.shifts = sidesOf((version) =>
      own[version] === undefined ? outer[version] : sources[version].shiftBetween(own[version], this.indent),
    );
  }

  /** The white space before an entry that all versions have. */
  sharedGap(entries: Sides<Entry>): string {
    const gaps = sidesOf((version) => this.gapBefore(version, entries[version]));
    const agree = SIDES.every((side) => this.isWrapped[side] === this.isWrapped.base);
    return gaps[agree ? byContent(gaps) : this.leader];
  }

  /** The white space before one version's entry, where that is not the first. */
  gapBefore(version: Version, entry: Entry): string {
    const at = this.positions[version].get(entry) as number;
    const isWrapped = this.isWrapped[this.leader];
    const { entries } = this.lists[version];
    if (this.isWrapped[version] === isWrapped && (at > 0 || entries.length > 1))
      return this.gap(version, Math.max(1, at));
    return isWrapped || entry.start < entry.code.start ? `\n${this.indent}` : " ";
  }

  /** Likewise where it follows another side's addition, and so need not set a group off. */
  innerGapBefore(version: Version, entry: Entry): string {
    const next = this.lists[version].entries[(this.positions[version].get(entry) as number) + 1];
    const [own, after] = [entry, next?.kind === entry.kind ? next : entry].map((which) =>
      this.gapBefore(version, which),
    );
    return countBreaks(after) < countBreaks(own) ? after : own;
  }

  /** How an entry's lines are shifted when it follows `gap`. */
  shiftOf(version: Version, entry: Entry, gap: string): Shift {
    const source = this.sources[version];
    const at = this.positions[version].get(entry) as number;
    const [had, has] = [this.rawGap(version, at), at === 0 ? this.head() : gap];
    const opensFile = at === 0 && this.lists.base.holder === undefined;
    const beginsLine = (space: string): boolean => opensFile || hasBreak(space);
    if (!beginsLine(had) && !beginsLine(has)) return this.outer[version];
    const holder = shiftIndent(
      this.sources[this.leader].indentAt(this.lists[this.leader].start),
      this.outer[this.leader],
    );
    return source.shiftBetween(source.indentAt(entry.start), beginsLine(has) ? has.replace(/^.*\n/s, "") : holder);
  }

  /** `spans` are where the items stand in `text`, each with its separator and what trails it. */
  write(items: readonly Item[]): { text: string; spans: Span[] } {
    const list = this.lists[this.leader];
    const [opener, closer] = [
      list.text.slice(list.start, list.inside.start),
      list.text.slice(list.inside.end, list.end),
    ];
    const empty = SIDES.find((side) => this.lists[side].entries.length === 0);
    if (items.length === 0) {
      const text = empty ? this.sources[empty].read(extentOf(this.lists[empty]), this.outer[empty]) : opener + closer;
      return { text, spans: [] };
    }
    const last = items.findLastIndex(({ isComment }) => !isComment);
    // A lone item's comma may be what makes it a tuple.
    const isLoneAfterAll =
      last === 0 && SIDES.some((side) => this.lists[side].items.length === 1 && this.endsInSeparator(side));
    let written = opener;
    const spans = items.map(({ gap, text, trailer, isComment }, at) => {
      const hasSeparator = !isComment && (at < last || isLoneAfterAll || this.endsInSeparator(this.leader));
      written += at === 0 ? this.head() : gap;
      const start = written.length;
      written += text + (hasSeparator ? list.separator : "") + trailer;
      return { start, end: written.length };
    });
    const tail = this.edge((version) => {
      const { entries, inside } = this.lists[version];
      return this.sources[version].read(
        { start: entries.at(-1)?.end ?? inside.start, end: inside.end },
        this.outer[version],
      );
    });
    return { text: written + tail + closer, spans };
  }

  private head(): string {
    return this.edge((version) => this.gap(version, 0));
  }

  /** The white space at one end of the list. */
  private edge(read: (version: Version) => string): string {
    const texts = sidesOf((version) => read(this.lists[version].entries.length > 0 ? version : this.leader));
    const merged = texts[byContent(texts)];
    return hasBreak(merged) === hasBreak(texts[this.leader]) && isBlankText(merged) ? merged : texts[this.leader];
  }

  private endsInSeparator(version: Version): boolean {
    const last = this.lists[version].entries.findLast((entry) => !entry.isComment);
    return last !== undefined && last.separatorEnd > last.code.end;
  }

  private gapSpan(version: Version, at: number): Span {
    const list = this.lists[version];
    const start =
      list.entries[at - 1]?.end ?? (list.inside.start === list.start ? extentOf(list).start : list.inside.start);
    return { start, end: list.entries[at]?.start ?? start };
  }

  private rawGap(version: Version, at: number): string {
    const { start, end } = this.gapSpan(version, at);
    return this.lists[version].text.slice(start, end);
  }

  private gap(version: Version, at: number): string {
    return this.sources[version].read(this.gapSpan(version, at), this.shifts[version]);
  }
}
