/** Checks that a section's edits may really be delivered. */

import type { Edit } from "../diff/edits.js";
import type { Finding, MoveObstacle } from "../findings/finding.js";
import type { Section } from "../match/section.js";
import type { Fault } from "../merge/fault.js";
import { distinctiveWordsOf } from "../syntax/stock-words.js";
import { appendTo, lazy, memoized } from "../text/collections.js";
import { type Charset, canEncode, isAsciiText, readsAsLatin1 } from "../text/encoding.js";
import { Lines } from "../text/lines.js";
import { otherSide, type Pair, pairOf, type Side } from "../text/sides.js";
import { sizeOf } from "../text/span.js";
import { destinationOf, type TextFile, textOf } from "./file.js";

const isTelling = (line: string): boolean => distinctiveWordsOf(line).length > 0;

const tellingLines = (text: string): string[] => new Lines(text).contents().filter(isTelling);

const mostlyIn = (lines: readonly string[], written: () => ReadonlySet<string>): boolean =>
  2 * lines.filter((line) => written().has(line)).length > lines.length;

/** An edit of live code would be lost in code that has been commented out. */
function commentTrouble({ source, target, pairs }: Section): MoveObstacle | undefined {
  const middle = pairs.at(pairs.length >> 1);
  return middle && target.text.isCommented(middle.target) && !source.text.isCommented(middle.source)
    ? "commented-out"
    : undefined;
}

/** Whether an edit would pass to another old declaration of its file, although its own still has the line. */
function leadsToTwin({ source, target, pairs }: Section, edit: Edit): boolean {
  if (source.file !== target.file) return false;
  const [base, moved] = [source.text, target.text];
  const edited = base.lineAt(edit.start);
  const pair = pairs.findLast((own) => own.source <= edited && isTelling(base.content(own.source)));
  if (!pair) return false;
  const key = base.keys[pair.source];
  const standsElsewhere = (): boolean =>
    [moved.keys.indexOf(key), moved.keys.lastIndexOf(key)].some((line) => line >= 0 && line !== pair.target);
  if (!moved.isWorthReading(standsElsewhere)) return false;

  const own = base.declarationAt(base.contentStart(pair.source));
  const other = moved.declarationAt(moved.contentStart(pair.target));
  if (!own || !other || own.traits.key === other.traits.key) return false;
  const namesake = other.list.items.find(({ traits }) => traits.key === own.traits.key);
  const areBothOld = own.list.items.some(({ traits }) => traits.key === other.traits.key);
  return areBothOld && !!namesake && moved.contents(moved.linesOf(namesake)).includes(base.content(pair.source));
}

/** Stands for a section when its merge is made again. */
export const keyOf = ({ source, target }: Section): string =>
  [source.file, source.start, target.file, target.start].join();

export class MigrationChecks {
  /** By file, the sections of the base whose edits stay although the section was found. */
  readonly faults = new Map<number, Fault[]>();
  /** Files of plain ASCII take the charset of the first other text that they receive. */
  readonly adoptedCharsets = new Map<number, Charset>();
  private readonly writtenAnywhere: Pair<() => Set<string>>;
  private readonly keepsBalance: Pair<(file: number) => boolean>;
  private readonly writtenIn: Pair<(file: number) => Set<string>>;

  /** `withheld` are the keys of the sections that must carry nothing. */
  constructor(
    private readonly files: readonly TextFile[],
    private readonly withheld: ReadonlySet<string>,
  ) {
    this.writtenAnywhere = pairOf((side) =>
      lazy(() => new Set(files.flatMap(({ diffs }) => diffs[side].writtenLines()))),
    );
    this.keepsBalance = pairOf((side) =>
      memoized((file) => {
        const { base, side: edited } = files[file].diffs[side];
        return base.loneBrackets() === edited.loneBrackets();
      }),
    );
    this.writtenIn = pairOf((side) => memoized((file) => new Set(files[file].diffs[side].writtenLines())));
  }

  /** Whether a side that seems to have deleted some text has in fact written most of it somewhere else. */
  reappears(side: Side, text: string): boolean {
    return mostlyIn(tellingLines(text), this.writtenAnywhere[side]);
  }

  /** `edited` is the section with `edits` applied. */
  allows(mover: Side, section: Section, edits: readonly Edit[], edited: string): boolean {
    const { source, target } = section;
    const from = this.files[source.file];
    const to = this.files[target.file];
    const removesLines = edits.some((edit) => edit.kind === "lines" && sizeOf(edit) > 0);
    if (from.frozen || (removesLines && this.isMovedByEditorToo(otherSide(mover), section, edited))) return false;
    if (edits.some((edit) => leadsToTwin(section, edit))) return false;
    const obstacle =
      to.frozen ??
      (this.withheld.has(keyOf(section)) ? "in-conflict" : undefined) ??
      commentTrouble(section) ??
      this.bracketTrouble(otherSide(mover), section, edits, edited) ??
      this.encodingTrouble(section, edits.map((edit) => edit.text).join(""));
    if (obstacle === undefined) return true;
    const finding: Finding = { kind: "cannot-follow", to: destinationOf(mover, target), obstacle };
    appendTo(this.faults, source.file, { start: source.start, end: source.end, finding });
    return false;
  }

  /** The editor's own move may have gone unrecognised. Its taking the text away is then no deletion. */
  private isMovedByEditorToo(editor: Side, { source, target }: Section, edited: string): boolean {
    const remaining = new Set(new Lines(edited).contents());
    const all = tellingLines(textOf(source));
    const removed = all.filter((line) => !remaining.has(line));
    if (2 * removed.length > all.length) return mostlyIn(removed, this.writtenAnywhere[editor]);
    return source.file !== target.file && mostlyIn(removed, () => this.writtenIn[editor](target.file));
  }

  /** A bracket must not travel without its partner. */
  private bracketTrouble(
    editor: Side,
    { source }: Section,
    edits: readonly Edit[],
    edited: string,
  ): MoveObstacle | undefined {
    const lone = (text: string): string => source.text.part(text).loneBrackets();
    const changesBrackets = edits.some(
      (edit) => lone(edit.text) !== lone(source.text.text.slice(edit.start, edit.end)),
    );
    if (!changesBrackets || lone(edited) === lone(textOf(source))) return undefined;
    return this.keepsBalance[editor](source.file) ? "lone-bracket" : undefined;
  }

  private encodingTrouble({ source, target }: Section, carried: string): MoveObstacle | undefined {
    const from = this.files[source.file].charset;
    const to = this.adoptedCharsets.get(target.file) ?? this.files[target.file].charset;
    if (from === to || isAsciiText(carried)) return undefined;
    if (to === "ascii" && (from === "legacy" || canEncode(carried, "utf-8"))) {
      this.adoptedCharsets.set(target.file, from === "legacy" ? "legacy" : "utf-8");
      return undefined;
    }
    const legacyText = to === "legacy" ? target.text.text : from === "legacy" ? carried + source.text.text : "";
    return canEncode(carried, to) && readsAsLatin1(legacyText) ? undefined : "encoding";
  }
}
