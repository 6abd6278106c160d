import { overlap, type Span, touching } from "../text/span.js";
import type { Node } from "./tree.js";

export interface Literal extends Span {
  readonly kind: "comment" | "string";
  /** The white space that its lines begin with is part of its value. */
  readonly keepsIndentation: boolean;
}

export function literalsIn(node: Node, within: Span, found: Literal[] = []): Literal[] {
  const kind = node.is("comment") ? "comment" : node.is("string") || node.is("verbatim") ? "string" : undefined;
  const keepsIndentation = kind === "string" && !node.is("prose") && !node.is("indented");
  if (kind) found.push({ start: node.start, end: node.end, kind, keepsIndentation });
  else
    for (const child of touching(node.children, within, (own) => own))
      if (overlap(child, within)) literalsIn(child, within, found);
  return found;
}
