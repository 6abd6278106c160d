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

class PlainReader implements NodeSource {
  private readonly read = new Map<Node, { lines: Span; level: number; key?: string }>();

  constructor(private readonly lines: Lines) {}

  root(): Node {
    const root = new Node("document", 0, this.lines.text.length, undefined, true, "", this);
    this.read.set(root, { lines: { start: 0, end: this.lines.count }, level: 0 });
    return root;
  }

  mark(): void {}

  childrenOf(node: Node): Node[] {
    const own = this.read.get(node);
    if (!own) return [];
    const { lines, level, key } = own;
    if (node.type === "document" || node.type === "block") return this.entries(node, lines, level);
    return [...(key ? [new Key(key, node, this)] : []), ...this.parts(node, lines, level)];
  }

  private node(type: string, parent: Node, { start, end }: Span): Node {
    return new Node(type, this.lines.contentStart(start), this.lines.contentEnd(end - 1), parent, true, "", this);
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
        nodes.push(this.node(type, parent, { start, end }).mark(type));
        continue;
      }
      const node = this.node(
        imports ? "import" : declaration ? "declaration" : isBullet(lines.content(start)) ? "bullet" : "statement",
        parent,
        { start, end },
      );
      const key = imports && end === start + 1 ? importedNames(lines.content(start)).join() : declaration?.name;
      this.read.set(node, { lines: { start, end }, level, key });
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
      const node = this.node(isInner(start) ? "block" : "line", parent, { start, end });
      if (isInner(start)) this.read.set(node.mark("list"), { lines: { start, end }, level: level + 1 });
      nodes.push(node);
    }
    return nodes;
  }
}

export const plainTreeOf = (lines: Lines): Node => new PlainReader(lines).root();
