/**
 * The lists of a text: arguments, items, members, keys and statements, each entry with its span and key.
 *
 * Invariant: a list's entries are in order and do not overlap, and only white space lies between them.
 */

import { isBlankText } from "../text/lines.js";
import { contains, type Span, touching } from "../text/span.js";
import { isSpace } from "../text/tokens.js";
import { isExit, neverCompletes } from "./exits.js";
import { Normalizer, normalizedComment } from "./normalize.js";
import { isList, type Traits, traitsOf } from "./traits.js";
import type { Node } from "./tree.js";

const OPENERS = "([{";
const TRAILING_SPACE = /[ \t\r]+(?=\n)/y;

function trimmed(text: string, { start, end }: Span): Span {
  while (start < end && isSpace(text.charCodeAt(start))) start++;
  while (end > start && isSpace(text.charCodeAt(end - 1))) end--;
  return { start, end };
}

/** Its span holds the comments above it, its code, its separator and the comment after it on its last line. */
export class Entry implements Span {
  start: number;
  end: number;
  /** Empty for a comment that stands by itself. */
  code: Span;
  /** Where the separator ends, or else the code. */
  separatorEnd: number;
  nodes: Node[] = [];
  private knownTraits?: Traits;
  private knownNormalized?: string;
  private knownLists?: List[];

  constructor(
    readonly list: List,
    { start, end }: Span,
  ) {
    this.start = start;
    this.end = this.separatorEnd = end;
    this.code = { start: end, end };
  }

  get text(): string {
    return this.list.text.slice(this.start, this.end);
  }

  get isComment(): boolean {
    return this.nodes.length === 0;
  }

  /** Where its code proper begins, below its decorators. */
  get head(): number {
    const isPrefix = (node: Node): boolean => node.is("prefix") || node.is("decorator") || node.is("comment");
    const headOf = (node: Node): number | undefined => {
      if (isPrefix(node)) return undefined;
      const [first] = node.children;
      if (!first || first.start > node.start) return node.start;
      for (const child of node.children) {
        const head = headOf(child);
        if (head !== undefined) return head;
      }
      return undefined;
    };
    return this.nodes.map(headOf).find((head) => head !== undefined) ?? this.code.start;
  }

  /** The last label above it in its list, which holds for all that follows, as `private` does. */
  get label(): Entry | undefined {
    return this.list.labels.findLast((label) => label.start < this.start);
  }

  /** It means what it does only because nothing stands before it, as a docstring does. */
  get isFirst(): boolean {
    return this.list.items[0] === this && this.nodes.some((node) => node.is("first"));
  }

  /** False if the language refuses it after that entry, or would never reach it. */
  mayFollow(previous: Entry): boolean {
    const is = ({ nodes }: Entry, capture: string): boolean => nodes.some((node) => node.is(capture));
    if (is(previous, "last") || (is(previous, "late") && !is(this, "late") && !is(this, "last"))) return false;
    return !previous.nodes.some(isExit) || this.isEntryPoint;
  }

  /** False if no way through that entry goes on to this one. */
  isReachedFrom(previous: Entry): boolean {
    return !previous.nodes.some(neverCompletes) || this.isEntryPoint;
  }

  /** It can be reached by a name or a label, whatever stands before it. */
  private get isEntryPoint(): boolean {
    return this.traits.name !== undefined || /label|case|default|preproc|else|rescue|ensure|when/.test(this.kind);
  }

  /** Entries of one kind are the same sort of thing, such as imports or methods. */
  get kind(): string {
    return this.traits.isImport ? "import" : (this.nodes.findLast((node) => node.isNamed)?.type ?? "comment");
  }

  /**
   * `key` identifies it among its siblings, and if `isUnique` may stand there once. One that `isUnordered` means the
   * same wherever it stands, unless it `hasEffect` and passes another that has.
   */
  get traits(): Traits {
    this.knownTraits ??= traitsOf(this.nodes, this.list.text, (key) => this.list.elementAbove(this, key));
    return this.knownTraits;
  }

  /** Whether it matters which of two unordered entries comes first. Settings such as `margin` and `margin-top` overlap. */
  interferesWith(other: Entry): boolean {
    const settingsIn = (node: Node): Node[] => (node.is("affects") ? [node] : node.children.flatMap(settingsIn));
    const [own, others] = [this, other].map(({ nodes, list }) =>
      nodes.flatMap(settingsIn).map((node) => ({
        isShorthand: node.is("effect"),
        words: node
          .textIn(list.text)
          .toLowerCase()
          .replace(/^-\w+-/, "")
          .split(/(?<=\w)-/),
      })),
    );
    const covers = (a: (typeof own)[number], b: (typeof own)[number]): boolean =>
      a.isShorthand || a.words[0] === b.words[0] || a.words.every((word) => b.words.includes(word));
    return (
      (this.traits.hasEffect && other.traits.hasEffect) ||
      own.some((a) => others.some((b) => covers(a, b) || covers(b, a)))
    );
  }

  /** Its code with the layout taken off. */
  get normalized(): string {
    this.knownNormalized ??= new Normalizer(this.list.text).of(this.nodes);
    return this.knownNormalized;
  }

  /** Likewise with the comments above and after it. */
  get normalizedWithComments(): string {
    const { text } = this.list;
    const comments = `${text.slice(this.start, this.code.start)}\n${text.slice(this.separatorEnd, this.end)}`;
    return `${this.normalized}\n${normalizedComment(comments)}`;
  }

  /** The normalized form of what is left of its code without these lists of its own. */
  normalizedAround(lists: readonly List[]): string {
    const hidden = new Set(lists.flatMap(({ nodes }) => nodes));
    return new Normalizer(this.list.text, (node) => hidden.has(node)).of(this.nodes);
  }

  /** The outermost lists in its code. */
  get lists(): readonly List[] {
    this.knownLists ??= this.nodes.flatMap((node) => listsIn(node, this.list.text, this));
    return this.knownLists;
  }
}

/** Entries that give one thing different values. */
export interface Rivals {
  readonly name: string;
  readonly members: readonly Entry[];
}

/** Its span holds its brackets, if it has any. */
export class List implements Span {
  readonly start: number;
  readonly end: number;
  readonly inside: Span;
  readonly entries: Entry[] = [];
  /** A comma, or "". */
  readonly separator: string;
  /** False if a separator or a comment stands where entries cannot be taken apart and put together again. */
  isRegular = true;
  private knownElements: Entry[] | undefined;
  private knownItems: Entry[] | undefined;
  private knownLabels: Entry[] | undefined;

  /** `nodes` are the children of `node` that it is made of. */
  constructor(
    readonly text: string,
    private readonly node: Node,
    readonly nodes: readonly Node[],
    readonly holder: Entry | undefined,
  ) {
    const [first, last] = [nodes.at(0), nodes.at(-1)];
    const span =
      holder && first && last ? trimmed(text, { start: first.start, end: last.end }) : { start: 0, end: text.length };
    const isBracketed =
      holder !== undefined &&
      nodes.length > 1 &&
      !first?.isNamed &&
      !last?.isNamed &&
      OPENERS.includes(first?.type ?? "");
    this.start = span.start;
    this.end = span.end;
    this.inside = isBracketed ? { start: span.start + 1, end: last?.start ?? span.end } : span;
    this.separator = node.is("separated") ? "," : "";
    this.readEntries(isBracketed ? nodes.slice(1, -1) : nodes);
  }

  get kind(): string {
    return this.node.type;
  }

  /** The kind of thing that it is part of, such as a call or an assignment. */
  get context(): string | undefined {
    return this.node.parent?.type;
  }

  private get elements(): readonly Entry[] {
    this.knownElements ??= this.entries.filter(({ nodes }) => nodes[0]?.is("element"));
    return this.knownElements;
  }

  /** It holds an array of tables, so that what an entry means depends on its place. */
  get hasElements(): boolean {
    return !this.holder && this.elements.length > 0;
  }

  /** The number of the last element of an array of tables, above an entry, of which that entry's key names a part. Else -1. */
  elementAbove(entry: Entry, key: string | undefined): number {
    if (!this.hasElements) return -1;
    const path = key?.replace(/[\p{Control} ]/gu, "");
    return this.elements.findLastIndex(
      (own) => own.start < entry.start && path?.startsWith(`${own.traits.key?.replaceAll(" ", "")}.`),
    );
  }

  get labels(): readonly Entry[] {
    this.knownLabels ??= this.entries.filter(({ nodes }) => nodes[0]?.is("section"));
    return this.knownLabels;
  }

  /** The entries that are not comments. */
  get items(): readonly Entry[] {
    this.knownItems ??= this.entries.filter((entry) => !entry.isComment);
    return this.knownItems;
  }

  private readEntries(nodes: readonly Node[]): void {
    const { text, entries } = this;
    for (const node of nodes) {
      const span = trimmed(text, node);
      if (span.start === span.end) continue;
      const last = entries.at(-1);
      const gap = text.slice(last?.end ?? this.inside.start, span.start);
      const breaks = gap.split("\n").length - 1;
      const followsPrefix = last?.nodes.at(-1)?.is("prefix") ?? false;
      if (!isBlankText(gap)) this.isRegular = false;
      if (last && !last.isComment && node.type === this.separator) {
        if (gap !== "" || last.end !== last.code.end) this.isRegular = false;
        last.end = last.separatorEnd = span.end;
      } else if (node.is("comment")) {
        if (!last || (!followsPrefix && breaks > Number(last.isComment))) entries.push(new Entry(this, span));
        else {
          last.end = span.end;
          if (last.isComment) last.code = { start: span.end, end: span.end };
          if (last.isComment) last.separatorEnd = span.end;
        }
      } else {
        if (node.type === this.separator) this.isRegular = false;
        const carriesOn = last && !last.isComment && (followsPrefix || !node.isNamed);
        // A comment right after the opening bracket speaks of the whole list.
        const isLedIn =
          last?.isComment &&
          breaks < 2 &&
          (breaks === 0 || !this.holder || text.slice(this.inside.start, last.start).includes("\n"));
        // Two parts of one item would be given a separator if they were written anew.
        if (this.separator && last && !last.isComment && !carriesOn && last.separatorEnd === last.code.end)
          this.isRegular = false;
        const entry = last && (carriesOn || isLedIn) ? last : entries[entries.push(new Entry(this, span)) - 1];
        entry.code = { start: carriesOn ? entry.code.start : span.start, end: span.end };
        entry.end = entry.separatorEnd = span.end;
        // A first `push` would reserve room for many, and most entries have one node.
        if (entry.isComment) entry.nodes = [node];
        else entry.nodes.push(node);
      }
    }
    // White space at the end of a line stays with that line.
    for (const entry of entries) {
      TRAILING_SPACE.lastIndex = entry.end;
      if (TRAILING_SPACE.test(text) && TRAILING_SPACE.lastIndex <= this.inside.end)
        entry.end = TRAILING_SPACE.lastIndex;
    }
    if (!isBlankText(text.slice(entries.at(-1)?.end ?? this.inside.start, this.inside.end))) this.isRegular = false;
  }

  /** This list and every list within it, outer ones first. */
  withInner(found: List[] = []): List[] {
    found.push(this);
    for (const entry of this.entries) for (const list of entry.lists) list.withInner(found);
    return found;
  }

  /** The entries that hold a span, outermost first. */
  entriesAround(span: Span): Entry[] {
    const entry = touching(this.entries, span, (own) => own).findLast((own) => contains(own, span));
    const inner = entry?.lists.find((list) => contains(list, span));
    return entry ? [entry, ...(inner?.entriesAround(span) ?? [])] : [];
  }
}

/** The children that make a node's list: its brackets with all between them, or else its named ones, between any head and tail. */
function childrenOfList({ children }: Node): Node[] {
  const rest = children.slice(
    children.findLastIndex((child) => child.is("head")) + 1,
    children.findIndex((child) => child.is("tail")) >>> 0,
  );
  const first = rest.findIndex((child) => child.isNamed || OPENERS.includes(child.type));
  const isBracketed = first >= 0 && !rest[first].isNamed;
  const last = rest.findLastIndex((child) =>
    isBracketed ? !child.isNamed && ")]}".includes(child.type) : child.isNamed || ",;".includes(child.type),
  );
  return first < 0 ? [] : rest.slice(first, last + 1);
}

function listsIn(node: Node, text: string, holder: Entry, found: List[] = []): List[] {
  const own = isList(node) ? childrenOfList(node) : [];
  const [first, last] = [own[0], own.at(-1) ?? node].map((child) => node.children.indexOf(child));
  node.children.forEach((child, at) => {
    if (at === first) found.push(new List(text, node, own, holder));
    else if (first < 0 || at < first || at > last) listsIn(child, text, holder, found);
  });
  return found;
}

/** A whole text as a list of its top-level entries. */
export const topListOf = (root: Node, text: string): List => new List(text, root, root.children, undefined);
