/**
 * What a piece of code says, with its layout taken off: white space, quote style, trailing commas, optional semicolons,
 * and brackets that only group. Two texts are normalized alike exactly when a formatter could turn one into the other.
 */
import type { Node } from "./tree.js";

/** These stand for the tree's shape, so that dropping a pair of brackets which mattered does change the result. */
const [OPEN, CLOSE] = ["\x02", "\x03"];

const QUOTED = /^([a-z]{0,3})("""|'''|"|')(.*)\2$/is;

function normalizedString(literal: string, isKey: boolean): string {
  const [, prefix, , content] = QUOTED.exec(literal) ?? [];
  if (content === undefined) return literal;
  const kind = prefix.toLowerCase().replace("u", "");
  const value = kind.includes("r")
    ? content
    : content.replace(/\\(.)/gs, (pair, char) => ("\"'".includes(char) ? char : pair));
  return isKey ? value : `${kind}"${value}"`;
}

const normalizedNumber = (literal: string): string =>
  literal
    .toLowerCase()
    .replace(/^\./, "0.")
    .replace(/^(\d+)\.(\d*?)0*(?=$|e)/, "$1.$2")
    .replace(/^([\d.]+e)\+/, "$1");

/** Text that may be wrapped anywhere. */
const withoutSpace = (text: string): string => text.replace(/\\\r?\n|\s+/g, "");

/** The words of some comments, without the marks that each of their lines begins with. */
export const normalizedComment = (text: string): string =>
  withoutSpace(text.replace(/^[ \t]*(?:\/\/+!?|\/\*+|\*+(?!\/)|#+)|\*+\//gm, ""));

const isCloser = (node: Node | undefined): boolean =>
  node === undefined || (!node.isNamed && ")]}>".includes(node.type));

/** A shorter node is normalized again sooner than it is looked up. */
const MIN_CHARACTERS_KEPT = 256;

/** Each entry around a node asks for it again, so that deep nesting would take cubic time. */
const known = new WeakMap<Node, { code: string; comments: string }>();

export class Normalizer {
  private comments = "";

  /** `isLeftOut` picks nodes that are compared by themselves. */
  constructor(
    private readonly text: string,
    private readonly isLeftOut?: (node: Node) => boolean,
  ) {}

  /** The code of some siblings, and then the comments among them, which a formatter may put elsewhere in the tree. */
  of(nodes: readonly Node[]): string {
    const code = this.joined(nodes);
    return this.comments === "" ? code : `${code}\n${this.comments}`;
  }

  private joined(nodes: readonly Node[]): string {
    const parts: string[] = [];
    for (let at = 0; at < nodes.length; at++) {
      const node = nodes[at];
      if (node.type === "," && isCloser(nodes.slice(at + 1, at + 4).find((next) => !next.is("comment")))) continue;
      const part = this.isLeftOut?.(node) ? "" : this.remembered(node);
      if (part !== "") parts.push(part);
    }
    return parts.length > 1 ? OPEN + parts.join(" ") + CLOSE : (parts[0] ?? "");
  }

  private remembered(node: Node): string {
    if (this.isLeftOut || node.end - node.start < MIN_CHARACTERS_KEPT) return this.single(node);
    let own = known.get(node);
    if (!own) {
      const inner = new Normalizer(this.text);
      own = { code: inner.single(node), comments: inner.comments };
      known.set(node, own);
    }
    this.comments += own.comments;
    return own.code;
  }

  /** Only the code that is embedded in such a literal has layout. */
  private verbatim(node: Node): string {
    let [normalized, at] = ["", node.start];
    for (const code of node.children.filter((child) => child.is("embedded"))) {
      normalized += this.text.slice(at, code.start) + this.single(code);
      at = code.end;
    }
    return normalized + this.text.slice(at, node.end);
  }

  private single(node: Node): string {
    if (node.isCaptured) {
      if (node.is("optional")) return "";
      if (node.is("rule")) return withoutSpace(node.textIn(this.text)).replace(/-+/g, "-");
      if (node.is("comment")) {
        this.comments += normalizedComment(node.textIn(this.text));
        return "";
      }
      if (node.is("prose")) return withoutSpace(normalizedString(node.textIn(this.text), false));
      if (node.is("number")) return normalizedNumber(node.textIn(this.text));
      if (node.is("string")) return normalizedString(node.textIn(this.text), node.is("key"));
      if (node.is("verbatim")) return this.verbatim(node);
      if (node.is("grouping") && node.parts.length === 1)
        return this.joined(node.children.filter((child) => child.isNamed));
    }
    return node.children.length === 0
      ? node.textIn(this.text).trim()
      : this.joined(node.children) + this.hiddenIn(node);
  }

  /** A grammar may make no node for some tokens, such as the digits before a unit, or text that it skipped. */
  private hiddenIn({ start, end, children }: Node): string {
    let hidden = "";
    for (let at = 0; at <= children.length; at++) {
      const [from, to] = [children[at - 1]?.end ?? start, children[at]?.start ?? end];
      const gap = to > from ? withoutSpace(this.text.slice(from, to)) : "";
      if (gap !== "" && gap !== ";") hidden += ` ${at}:${gap}`;
    }
    return hidden;
  }
}
