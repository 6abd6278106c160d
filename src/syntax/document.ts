/**
 * What one text is in its language. A grammar fills it in where there is one, and the plain reader does elsewhere, also
 * around what a grammar faults. The questions and the kinds of answer are the same. Each part is read on first use.
 */

import { lazy } from "../text/collections.js";
import { Lines } from "../text/lines.js";
import { type Sides, sidesOf, VERSIONS } from "../text/sides.js";
import { contains, overlap, positionsIn, type Span, touch, touching } from "../text/span.js";
import { offsetFinder } from "../text/word-index.js";
import type { Bindings } from "./bindings.js";
import type { Language } from "./languages.js";
import { type Entry, type List, topListOf } from "./lists.js";
import { type Literal, literalsIn } from "./literals.js";
import { mayDeclareIn } from "./names/declaring.js";
import { BindingsReader } from "./names/read-bindings.js";
import { Normalizer } from "./normalize.js";
import { outlineOf } from "./outline.js";
import { loneBracketsIn, plainErrorsIn, wrappingsOpenedIn } from "./plain/brackets.js";
import { blockBalanceOf, hasBlockMarks, mayOpenLongString, plainLiteralsIn } from "./plain/lexical.js";
import { MARGINS } from "./plain/marks.js";
import { type Mention, mentionsIn } from "./plain/mentions.js";
import { declaredName, isFileDirective } from "./plain/shapes.js";
import type { Node, Tree } from "./tree.js";

export type { Mention };

export interface Origin {
  readonly language: Language | undefined;
  /** Undefined if no grammar can read the text. */
  readonly parse: () => Tree | undefined;
  readonly readPlainly: (lines: Lines) => Node;
  readonly revise: (text: string, isPart?: boolean) => Document;
  readonly takesShortcuts: boolean;
}

/** A `lead-in` is a comment or a decorator. A `continuation` carries on an entry that began above it. */
export type LineRole = "blank" | "lead-in" | "start" | "continuation";

const characterAt = (start: number): Span => ({ start, end: start + 1 });

export class Document extends Lines {
  private readonly tree = lazy(() => this.origin.parse());
  private readonly plainTop = lazy(() => topListOf(this.origin.readPlainly(this.outline()), this.text));
  private readonly hasBlockMarks = lazy(() => hasBlockMarks(this.text));
  private readonly plainLiterals = lazy(() => plainLiteralsIn(this.text));

  readonly wordOffsets = offsetFinder(this.text);

  /** Its lines at the depths of their blocks, for questions about where a block begins and ends. */
  readonly outline = lazy((): Lines => outlineOf(this));

  readonly top = lazy((): List => {
    const tree = this.tree();
    return tree ? topListOf(tree.root, this.text) : this.plainTop();
  });

  /** The text with its layout taken off, as far as it is certain what is layout. */
  readonly normalized = lazy((): string => {
    const tree = this.tree();
    return tree ? new Normalizer(this.text).of([tree.root]) : this.text;
  });

  readonly errors = lazy((): readonly Span[] => this.tree()?.errors ?? plainErrorsIn(this));

  readonly bindings = lazy((): Bindings | undefined => {
    const rules = this.language?.names;
    const tree = rules && this.tree();
    return tree && new BindingsReader(tree.root, this.text, rules);
  });

  constructor(
    text: string,
    private readonly origin: Origin,
  ) {
    super(text);
  }

  get language(): Language | undefined {
    return this.origin.language;
  }

  /** The depth of a line may say which block it is in. */
  get nestsByIndentation(): boolean {
    return !this.language || !!this.language.nestsByIndentation;
  }

  /** Its answers are proof, and not only likely. */
  get isCertain(): boolean {
    return this.tree() !== undefined;
  }

  /** The top lists of some versions of a text, read alike: finely, and then coarsely if that faulted any of them. */
  static readingsOf(versions: Sides<Document>): Sides<List>[] {
    const readings = [sidesOf((version) => versions[version].top())];
    const trees = VERSIONS.map((version) => versions[version].tree());
    const isFaulted = trees.some(Boolean) && trees.some((tree) => !tree || tree.errors.length > 0);
    return isFaulted ? [...readings, sidesOf((version) => versions[version].plainTop())] : readings;
  }

  /** Another version of the same text. */
  revised(text: string): Document {
    return this.origin.revise(text);
  }

  /** Some lines of this file, or a version of them, read by themselves. */
  part(text: string): Document {
    return this.origin.revise(text, true);
  }

  /** For a shortcut that a test can turn off. `test` must hold whenever a closer look could find anything. */
  isWorthReading(test: () => boolean): boolean {
    return !this.origin.takesShortcuts || test();
  }

  /** The comments and strings that overlap a span, in order. */
  literals(within: Span): Literal[] {
    const tree = this.tree();
    if (tree) return literalsIn(tree.root, within);
    return touching(this.plainLiterals(), within, (own) => own).filter((own) => overlap(own, within));
  }

  literalAt(offset: number): Literal | undefined {
    return this.literals(characterAt(offset))[0];
  }

  /** Whether a line begins in a comment. */
  isCommented(line: number): boolean {
    const mayBe = (): boolean => !this.language || !/^[\w$)\]}]/.test(this.content(line)) || this.hasBlockMarks();
    return this.isWorthReading(mayBe) && this.literalAt(this.contentStart(line))?.kind === "comment";
  }

  /** False only if no string that runs on can begin on these lines. */
  mayOpenLongString(lines: Span): boolean {
    return this.isWorthReading(() => this.contents(lines).some(mayOpenLongString));
  }

  /** False only if putting `text` in place of these lines leaves every other line in or out of its comment or string. */
  mayShiftLiterals(lines: Span, text: string): boolean {
    return this.isWorthReading(() => blockBalanceOf(this.slice(lines)) !== blockBalanceOf(text));
  }

  /** The entries that hold a span, outermost first. */
  entriesAround(span: Span): Entry[] {
    const around = this.top().entriesAround(span);
    const isFaulted = this.tree()?.errors.some((error) => touch(error, around[0] ?? span));
    return isFaulted ? this.plainTop().entriesAround(span) : around;
  }

  /** The entries that hold a line's first character. */
  entriesAtLine(line: number): Entry[] {
    return line < 0 || this.isBlank(line) ? [] : this.entriesAround(characterAt(this.contentStart(line)));
  }

  /** The innermost named entry that holds an offset. */
  declarationAt(offset: number): Entry | undefined {
    return this.entriesAround(characterAt(offset)).findLast(({ traits }) => traits.name !== undefined);
  }

  roleOf(line: number): LineRole {
    if (line < 0 || this.isBlank(line)) return "blank";
    const start = this.contentStart(line);
    const around = this.entriesAtLine(line);
    const isAboveHead = (entry: Entry): boolean => entry.isComment || line < this.lineAt(entry.head);
    if (around.some(isAboveHead) || this.literalAt(start)?.kind === "comment") return "lead-in";
    return around.some(({ head }) => this.lineAt(head) === line) ? "start" : "continuation";
  }

  /** Only comments and decorators, with no blank line after them: they belong to the line below. */
  isLeadIn(lines: Span): boolean {
    const isOne = (line: number): boolean => this.isBlank(line) || this.roleOf(line) === "lead-in";
    return lines.start < lines.end && !this.isBlank(lines.end - 1) && positionsIn(lines).every(isOne);
  }

  /** A line that speaks for its whole file, and must stand at the top. */
  isDirective(line: number): boolean {
    return isFileDirective(this.content(line));
  }

  /** The marks that a line has at its two ends, such as a quotation's or a backslash. */
  marginsOf(line: number): string[] {
    return MARGINS.map((marginOf) => marginOf(this.content(line)));
  }

  /** The siblings that make up some lines exactly, if any do. */
  wholeEntriesIn(lines: Span): Entry[] | undefined {
    const [first, last] = [this.filledFrom(lines.start), this.filledBefore(lines.end)];
    const span = { start: this.contentStart(first), end: this.contentEnd(Math.max(first, last)) };
    const { list } = (first <= last && this.entriesAtLine(first).find(({ code }) => contains(span, code))) || {};
    const entries = touching(list?.entries ?? [], span, (own) => own).filter((own) => overlap(own, span));
    const isExact = entries.every(({ code }) => contains(span, code)) && (entries.at(-1)?.end ?? -1) >= span.end;
    return isExact && entries[0].start <= span.start ? entries : undefined;
  }

  /** Whether a line has the shape of a declaration's first. */
  looksLikeHeader(line: number): boolean {
    return declaredName(this.content(line)) !== undefined;
  }

  /** Whether some lines are whole imports, or whole functions, types or tests, and nothing else. */
  kindOf(lines: Span): "imports" | "declarations" | undefined {
    const mayDeclare = this.isWorthReading(() => mayDeclareIn(this.text, this.offsetsOf(lines), this.language?.names));
    const entries = mayDeclare ? this.wholeEntriesIn(lines) : undefined;
    const items = entries?.at(-1)?.isComment === false ? entries.filter(({ isComment }) => !isComment) : [];
    if (items.length === 0) return undefined;
    if (items.every(({ traits }) => traits.isImport)) return "imports";
    return items.every(({ traits }) => traits.name !== undefined) ? "declarations" : undefined;
  }

  isInImport(line: number): boolean {
    return this.entriesAtLine(line).some(({ traits, list }) => traits.isImport && list.separator === "");
  }

  /** The brackets, tags and blocks that begin in a span and end beyond it. */
  wrappingsOpenedIn(span: Span): Span[] {
    return wrappingsOpenedIn(this, span, (within) => this.literals(within));
  }

  /** The brackets of the text that have no partner in it. */
  loneBrackets(): string {
    return loneBracketsIn(this.text);
  }

  /** The words in the code of some lines that may be names, where `bindings` cannot say more. */
  mentionsIn(lines: Span): Mention[] {
    return this.wordsIn(lines).filter(({ mayBeKeyword }) => !mayBeKeyword);
  }

  /** Likewise, with the words that are keywords in some language or other. */
  wordsIn(lines: Span): Mention[] {
    return mentionsIn(this, lines);
  }
}
