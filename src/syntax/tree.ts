/** A syntax tree, whichever parser made it. Nothing outside this folder looks into one. */
import { byPosition, firstIndex, type Span } from "../text/span.js";

const NONE: never[] = [];

/** V8 keeps one copy of a property's name, and compares such strings by address. */
export const interned = (name: string): string => Object.keys({ [name]: true })[0];

/** Fills in the nodes of a tree as they are reached, so that a question costs only the nodes that it needs. */
export interface NodeSource {
  childrenOf(node: Node): Node[];
  /** Runs the query's patterns that begin at a node. They may mark its descendants too. */
  mark(node: Node): void;
}

export class Node implements Span {
  private known: Node[] | undefined;
  /** The names of the captures that a query, or a parser of our own, gave this node. */
  private own: readonly string[] = NONE;
  private isMarked: boolean;

  /** With no `source`, it adds itself to its parent. */
  constructor(
    readonly type: string,
    readonly start: number,
    public end: number,
    readonly parent: Node | undefined,
    readonly isNamed = true,
    readonly field = "",
    private readonly source?: NodeSource,
  ) {
    this.isMarked = source === undefined;
    if (source) return;
    this.known = NONE;
    if (parent?.known === NONE) parent.known = [this];
    else parent?.known?.push(this);
  }

  /** For the query, which must not set off the marking of what it looks at. */
  get unmarkedChildren(): Node[] {
    this.known ??= this.source?.childrenOf(this) ?? NONE;
    return this.known;
  }

  /** A node is reached through its parent, so every pattern that could mark it has run by the time it is asked. */
  get children(): Node[] {
    if (!this.isMarked) this.markByQuery();
    return this.unmarkedChildren;
  }

  get captures(): readonly string[] {
    if (!this.isMarked) this.markByQuery();
    return this.own;
  }

  private markByQuery(): void {
    this.isMarked = true;
    this.source?.mark(this);
    if (this.own.includes("atom")) this.known = NONE;
  }

  /** Takes another tree's nodes in among its own children, in the order of the text. */
  adopt(nodes: readonly Node[]): void {
    this.known = [...this.children, ...nodes].sort(byPosition);
  }

  is(capture: string): boolean {
    if (!this.isMarked) this.markByQuery();
    const { own } = this;
    for (let at = 0; at < own.length; at++) if (own[at] === capture) return true;
    return false;
  }

  get isCaptured(): boolean {
    return this.captures !== NONE;
  }

  mark(...captures: string[]): this {
    return this.markWith(captures);
  }

  markWith(captures: readonly string[]): this {
    this.own = this.own === NONE ? captures : this.own.concat(captures);
    return this;
  }

  hasOnly(capture: string): boolean {
    return this.captures.length === 1 && this.captures[0] === capture;
  }

  child(field: string): Node | undefined {
    return this.children.find((child) => child.field === field);
  }

  childOfType(type: string): Node | undefined {
    return this.children.find((child) => child.type === type);
  }

  childWith(capture: string): Node | undefined {
    return this.children.find((child) => child.is(capture));
  }

  /** The attributes or decorators that stand before it as its siblings. */
  get prefixes(): Node[] {
    const siblings = this.parent?.children ?? [];
    const end = firstIndex(siblings.length, (at) => siblings[at].start >= this.start);
    let start = end;
    while (start > 0 && (siblings[start - 1].is("prefix") || siblings[start - 1].is("comment"))) start--;
    return siblings.slice(start, end);
  }

  /** The named children, bar comments. */
  get parts(): Node[] {
    return this.children.filter((child) => child.isNamed && !child.is("comment"));
  }

  textIn(text: string): string {
    return text.slice(this.start, this.end);
  }
}

export interface Tree {
  readonly root: Node;
  readonly errors: readonly Span[];
}

/** A longer text is generated, and its tree would take some 60 bytes of memory a character. */
export const MAX_PARSED_CHARACTERS = 1_000_000;

/** A deeper tree would overflow the stack of the code that walks it. With a grammar, such nodes are read as one token. */
export const MAX_DEPTH = 600;

/** A text could not be parsed at all. The message ends a sentence about its file. */
export class ParseFailure extends Error {}

export const tooDeep = (): ParseFailure => new ParseFailure(`it is nested more than ${MAX_DEPTH} deep`);
