/** A tree that stays in the parser's memory, and is copied out node by node as questions reach it. */

import { sum } from "../../text/collections.js";
import type { Span } from "../../text/span.js";
import { MAX_DEPTH, Node, type NodeSource, type Tree } from "../tree.js";
import type { Query } from "./query.js";
import type { Child, Grammar, Runtime } from "./runtime.js";
import { commonEnds, editsBetween } from "./text-edit.js";

const ERROR_SYMBOL = 65_535;

/** A tree takes some 30 bytes of memory a character. Beyond this much text, the oldest are freed. */
const MAX_LIVE_CHARACTERS = 4_000_000;

/** Less text than this is parsed sooner than another tree is edited. */
const MIN_CHARACTERS_REUSED = 2000;

/** The trees of one merge that are in the parser's memory. */
export class LiveTrees {
  private readonly live = new Map<ParsedText, number>();
  private characters = 0;

  /** `characters` leaves out the text whose nodes it shares with another tree. */
  add(parsed: ParsedText, characters: number): void {
    for (const oldest of this.live.keys())
      if (this.characters + characters > MAX_LIVE_CHARACTERS) this.free(oldest);
      else break;
    this.live.set(parsed, characters);
    this.characters += characters;
  }

  freeAll(): void {
    for (const parsed of this.live.keys()) this.free(parsed);
  }

  private free(parsed: ParsedText): void {
    this.characters -= this.live.get(parsed) as number;
    this.live.delete(parsed);
    parsed.free();
  }
}

class LazyNode extends Node {
  constructor(
    /** It holds only in the tree at `generation`. */
    public handle: Child,
    public generation: number,
    readonly depth: number,
    parent: LazyNode | undefined,
    { symbolOf, fieldOf }: Grammar,
    source: NodeSource,
  ) {
    const { type, isNamed } = symbolOf(handle.symbol);
    super(type, handle.start, handle.end, parent, isNamed, fieldOf(handle.field), source);
  }
}

export class ParsedText implements Tree, NodeSource {
  readonly root: LazyNode;
  readonly errors: readonly Span[];
  /** 0 once it is freed. */
  private address = 0;
  private generation = 0;

  /** `parsed` is what the grammar is given, which is as long as `text`. */
  constructor(
    private readonly runtime: Runtime,
    private readonly grammar: Grammar,
    private readonly query: () => Query,
    private readonly trees: LiveTrees,
    readonly text: string,
    private readonly parsed: string,
    /** Other versions of the same file. */
    private readonly versions: readonly ParsedText[],
  ) {
    const handle = runtime.rootOf(this.tree);
    this.root = new LazyNode(handle, this.generation, 0, undefined, grammar, this);
    this.errors = this.errorsIn(handle, 0);
  }

  /** A tree that was freed is parsed again if a question reaches new nodes in it. */
  private get tree(): number {
    if (this.address === 0) {
      const { tree, reused } = this.parseFromNearest() ?? {
        tree: this.runtime.parse(this.grammar, this.parsed),
        reused: 0,
      };
      this.address = tree;
      this.generation++;
      this.trees.add(this, this.text.length - reused);
    }
    return this.address;
  }

  /** How a parser gets past an error depends on the nodes that it is handed, so only sound trees are reused, or kept. */
  private parseFromNearest(): { tree: number; reused: number } | undefined {
    const { runtime, parsed } = this;
    const [nearest] = this.versions
      .filter(
        (other) => other !== this && other.runtime === runtime && other.address !== 0 && other.errors.length === 0,
      )
      .map((other) => ({ other, ...commonEnds(other.parsed, parsed) }))
      .sort((a, b) => b.head + b.tail - a.head - a.tail);
    if (!nearest) return undefined;
    const edits = editsBetween(nearest.other.parsed, parsed);
    const reused = parsed.length - sum(edits, ({ start, newEnd }) => newEnd.offset - start.offset);
    if (reused < MIN_CHARACTERS_REUSED) return undefined;
    const tree = runtime.parse(this.grammar, parsed, { tree: nearest.other.address, edits });
    if (!runtime.hasError(tree, runtime.rootOf(tree))) return { tree, reused };
    runtime.free(tree);
    return undefined;
  }

  free(): void {
    this.runtime.free(this.address);
    this.address = 0;
  }

  mark(node: Node): void {
    this.query().mark(node, this.text);
  }

  childrenOf(node: LazyNode): Node[] {
    if (node.handle.isLeaf || node.depth >= MAX_DEPTH) return [];
    return this.handlesUnder(node).map(
      (child) => new LazyNode(child, this.generation, node.depth + 1, node, this.grammar, this),
    );
  }

  private handlesUnder(node: LazyNode): Child[] {
    const { tree, generation, runtime } = this;
    const parent = node.parent as LazyNode | undefined;
    if (node.generation !== generation) {
      const handles = parent ? this.handlesUnder(parent) : [runtime.rootOf(tree)];
      const siblings = (parent?.unmarkedChildren ?? [node]) as LazyNode[];
      for (const [at, sibling] of siblings.entries()) Object.assign(sibling, { handle: handles[at], generation });
    }
    return runtime.childrenOf(tree, node.handle);
  }

  private errorsIn(node: Child, depth: number): Span[] {
    const { runtime, tree } = this;
    if (!runtime.hasError(tree, node) && node.symbol !== ERROR_SYMBOL) return [];
    const inner =
      depth < MAX_DEPTH ? runtime.childrenOf(tree, node).flatMap((child) => this.errorsIn(child, depth + 1)) : [];
    // A token that is missing may be one that the tree does not show.
    return node.symbol === ERROR_SYMBOL || inner.length === 0
      ? [{ start: node.start, end: node.end }, ...inner]
      : inner;
  }
}
