/** What a query's captures say of an entry: its key, and whether its place in its list matters. */

import { appendTo } from "../text/collections.js";
import { Normalizer } from "./normalize.js";
import type { Node } from "./tree.js";

const NO_NODES: readonly Node[] = [];

/** A key without the quotes, brackets and colons in which its format lets it be spelt. */
const bareWord = (key: string): string =>
  key
    .replace(/^[\s[:]*["']?|["']?[\s\]:]*$/g, "")
    .replace(/["']?\s*\.\s*["']?/g, (dot) => (/["']/.test(dot) ? "." : dot));

export const isList = (node: Node): boolean => node.is("list") || node.is("separated");

/** The captured nodes that speak for an entry: those in it, but not in its own lists. */
function capturedIn(node: Node, found: Node[]): void {
  const { children, isCaptured } = node;
  if (isCaptured) found.push(node);
  const isCut = isCaptured && isList(node) && !node.is("signature");
  const end = isCut ? children.findLastIndex((child) => child.is("head")) + 1 : children.length;
  for (let at = 0; at < end; at++) capturedIn(children[at], found);
}

export interface Traits {
  readonly key: string | undefined;
  readonly isUnique: boolean;
  /** The configuration under which it exists, if not under all. */
  readonly condition: string;
  readonly isUnordered: boolean;
  /** Its key is a placeholder, such as `_`, and names nothing. */
  readonly isAnonymous: boolean;
  readonly isImport: boolean;
  readonly hasEffect: boolean;
  /** Further keys that may stand only once in its list, such as a field's number. */
  readonly aliases: readonly string[];
  /** It is named code, and not a key with a value. */
  readonly isDeclaration: boolean;
  /** It is an item of an outline, which is complete in itself. */
  readonly isBullet: boolean;
  /** Set for a function, a type or a test. */
  readonly name: string | undefined;
}

/** With nothing captured in it, an entry's traits follow from its node's type, so such entries share them. */
const UNCAPTURED_TRAITS = new Map<string, Traits>();

function byCapture(nodes: readonly Node[]): (capture: string) => readonly Node[] {
  const groups = new Map<string, Node[]>();
  for (const node of nodes)
    for (const capture of node.captures) if (groups.get(capture)?.at(-1) !== node) appendTo(groups, capture, node);
  return (capture) => groups.get(capture) ?? NO_NODES;
}

/** `elementAbove` gives the number of the element of an array of tables that a key belongs to, or -1. */
export function traitsOf(nodes: readonly Node[], text: string, elementAbove: (key?: string) => number): Traits {
  const all: Node[] = [];
  for (const node of nodes) capturedIn(node, all);
  const type = nodes.findLast((node) => node.isNamed)?.type ?? "";
  const shared = all.length === 0 ? UNCAPTURED_TRAITS.get(type) : undefined;
  if (shared) return shared;

  const captured = byCapture(all);
  const has = (capture: string): boolean => captured(capture).length > 0;
  const normalized = (own: readonly Node[]): string => new Normalizer(text).of(own);
  const isImport = has("import");
  // A parameter's type is part of its method's key, and is no key of the parameter.
  const named = [...captured("key"), ...(has("signature") && has("unordered") ? captured("key.part") : [])];
  const keys = named.map((node) => (node.is("key.word") ? bareWord(node.textIn(text)) : normalized([node])));
  const bare = (): string => normalized(nodes.filter((node) => !node.is("prefix")));
  const key = keys.length > 0 ? keys.join(" ") : isImport ? bare() : undefined;
  // A table named `a.b` belongs to the last element of the array `a` above it, and so depends on its place.
  const element = elementAbove(key);
  const isNamed =
    has("signature") ||
    (/decl|def|_item|method|class|signature|module|export/.test(type) && !/field|const(?:ant)?_|static_/.test(type));
  const traits: Traits = {
    name: isNamed && !isImport && has("unordered") ? named.find((node) => node.isNamed)?.textIn(text) : undefined,
    key: key?.replace(/\p{Control}/gu, ""),
    isImport,
    isBullet: /sequence_item|bullet/.test(type),
    isAnonymous: keys[0] === "_",
    isUnique: key !== undefined && keys[0] !== "_" && has("unique") && !has("repeatable"),
    condition: element >= 0 ? `in element ${element}` : normalized(captured("condition")),
    isUnordered: key !== undefined && element < 0 && (isImport || has("unordered")),
    hasEffect: has("effect"),
    aliases: captured("alias").map((node) => node.textIn(text).replace(/.*\./, "")),
    isDeclaration: has("signature") || /decl|def|_item|method|class|signature|module|section|bullet/.test(type),
  };
  if (all.length === 0) UNCAPTURED_TRAITS.set(type, traits);
  return traits;
}
