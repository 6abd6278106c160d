/** The plain reader's tree: each statement is an entry, and the lines that are indented under it are its list. */
import type { Lines } from "../../text/lines.js";
import type { Span } from "../../text/span.js";
import { MAX_DEPTH, Node, type NodeSource } from "../tree.js";
import { importedNames, isBullet, isContinuation, isDecorator, isImport, opensImportGroup } from "./shapes.js";
import { declarationAt, endOfBlock, endOfPrefix, inImportList } from "./units.js";

/** Stands for a name that is put together from parts of a line. */
class Key extends Node {
  constructor(
    private readonly name: string,
    parent: Node,
    source: NodeSource,
  ) {
    super("key", parent.start, parent.start, parent, true, "", source);
    this.mark("key");
  }

  override textIn(): string {
    return this.name;
  }
}

/** A text, a statement or a block, whose lines are read when a question reaches into it. */
class Holder extends Node {
  constructor(
    type: string,
    { start, end }: Span,
    parent: Node | undefined,
    source: NodeSource,
    readonly level: number,
    readonly key?: string,
  ) {
    super(type, start, end, parent, true, "", source);
  }
}

class PlainReader implements NodeSource {
  constructor(private readonly lines: Lines) {}

  root(): Node {
    return new Holder("document", { start: 0, end: this.lines.text.length }, undefined, this, 0);
  }

  mark(): void {}

  childrenOf(node: Node): Node[] {
    if (!(node instanceof Holder)) return [];
    const { level, key, type } = node;
    if (type === "document") return this.entries(node, { start: 0, end: this.lines.count }, level);
    const lines = this.lines.linesOf(node);
    if (type === "block") return this.entries(node, lines, level);
    // `concat` leaves no room to grow, which a text of many short lines would pay for on each.
    return (key ? [new Key(key, node, this) as Node] : []).concat(this.parts(node, lines, level));
  }

  private contentOf({ start, end }: Span): Span {
    return { start: this.lines.contentStart(start), end: this.lines.contentEnd(end - 1) };
  }

  private leaf(type: string, parent: Node, lines: Span): Node {
    const { start, end } = this.contentOf(lines);
    return new Node(type, start, end, parent, true, "", this);
  }

  private entries(parent: Node, within: Span, level: number): Node[] {
    const { lines } = this;
    const nodes: Node[] = [];
    for (let start = lines.filledFrom(within.start), end = 0; start < within.end; start = lines.filledFrom(end)) {
      const prefix = endOfPrefix(lines, start);
      const imports = prefix === undefined && this.isImportAt(start);
      const declaration = prefix === undefined && !imports ? declarationAt(lines, start) : undefined;
      end = Math.min(within.end, prefix ?? declaration?.end ?? endOfBlock(lines, start, within.end));
      end = lines.filledBefore(end) + 1;
      if (prefix !== undefined) {
        const type = isDecorator(lines.content(start)) ? "prefix" : "comment";
        nodes.push(this.leaf(type, parent, { start, end }).mark(type));
        continue;
      }
      const type = imports
        ? "import"
        : declaration
          ? "declaration"
          : isBullet(lines.content(start))
            ? "bullet"
            : "statement";
      const key = imports && end === start + 1 ? importedNames(lines.content(start)).join() : declaration?.name;
      const node = new Holder(type, this.contentOf({ start, end }), parent, this, level, key);
      nodes.push(imports || declaration ? node.mark(imports ? "import" : "unordered", "unique") : node);
    }
    return nodes;
  }

  private isImportAt(line: number): boolean {
    const { lines } = this;
    const content = lines.content(line);
    if (isImport(content)) return endOfBlock(lines, line) === line + 1 || /[({,\\]$/.test(content);
    // A last item with no comma cannot stand anywhere else.
    const standsAnywhere = (): boolean => content.endsWith(",") || opensImportGroup(lines.content(lines.parent(line)));
    return inImportList(lines, line, lines.depth(line)) && !isContinuation(content) && standsAnywhere();
  }

  /** A statement's own lines, and the blocks between them. */
  private parts(parent: Node, within: Span, level: number): Node[] {
    const { lines } = this;
    const isInner = (line: number): boolean => 2 * level < MAX_DEPTH && lines.depth(line) > lines.depth(within.start);
    const nodes: Node[] = [];
    for (let start = within.start, end = 0; start < within.end; start = lines.filledFrom(end)) {
      end = start + 1;
      while (isInner(start) && lines.filledFrom(end) < within.end && isInner(lines.filledFrom(end)))
        end = lines.filledFrom(end) + 1;
      nodes.push(
        isInner(start)
          ? new Holder("block", this.contentOf({ start, end }), parent, this, level + 1).mark("list")
          : this.leaf("line", parent, { start, end }),
      );
    }
    return nodes;
  }
}

export const plainTreeOf = (lines: Lines): Node => new PlainReader(lines).root();
