/**
 * Applies a tree-sitter query to a tree, by marking each node with the names of the captures that it is in.
 *
 * tree-sitter takes up to 200 ms to compile a query, which is more than a whole small merge. This reads the part of the
 * language that ours use: nodes, fields, `!field`, `[alternatives]`, `_`, `?`, a `.` before the first or after the last
 * child, `#eq?`, `#match?` and `#not-match?`. The children of a pattern match in any order, each as often as it can.
 */
import { appendTo } from "../../text/collections.js";
import type { Node } from "../tree.js";

interface Pattern {
  /** A node's type, or `_`. Absent for alternatives. */
  type?: string;
  isNamed?: boolean;
  field?: string;
  alternatives?: Pattern[];
  isOptional?: boolean;
  edge?: "first" | "last";
  readonly children: Pattern[];
  readonly absentFields: string[];
  readonly captures: string[];
  readonly tests: ((text: string) => boolean)[];
}

const TOKEN = /;.*|"(?:[^"\\]|\\.)*"|[()[\].?]|[@#!]?[\w-]+(?:\.[\w-]+)*\??:?/g;

const unquoted = (token: string): string =>
  token.slice(1, -1).replace(/\\(.)/g, (_, char) => (char === "n" ? "\n" : char));

class QueryReader {
  private at = 0;
  private captured: Pattern[] = [];

  constructor(private readonly tokens: readonly string[]) {}

  patterns(): Pattern[] {
    const patterns: Pattern[] = [];
    while (this.at < this.tokens.length) {
      this.captured = [];
      patterns.push(this.pattern());
    }
    return patterns;
  }

  private take(token: string): boolean {
    if (this.at >= this.tokens.length && (token === ")" || token === "]"))
      throw new Error(`the query lacks a ${token}`);
    const isNext = this.tokens[this.at] === token;
    if (isNext) this.at++;
    return isNext;
  }

  private pattern(): Pattern {
    const pattern: Pattern = { children: [], absentFields: [], captures: [], tests: [] };
    if (this.tokens[this.at].endsWith(":")) pattern.field = this.tokens[this.at++].slice(0, -1);
    const token = this.tokens[this.at++];
    if (token === "[") {
      pattern.alternatives = [];
      while (!this.take("]")) pattern.alternatives.push(this.pattern());
    } else if (token !== "(")
      Object.assign(pattern, token === "_" ? { type: "_" } : { type: unquoted(token), isNamed: false });
    else if (/^\w/.test(this.tokens[this.at])) {
      Object.assign(pattern, { type: this.tokens[this.at++], isNamed: true });
      this.readChildren(pattern);
    } else {
      // Brackets round one pattern and its predicates.
      pattern.alternatives = [this.pattern()];
      this.readChildren(pattern);
    }
    pattern.isOptional = this.take("?");
    while (this.tokens[this.at]?.startsWith("@")) pattern.captures.push(this.tokens[this.at++].slice(1));
    this.captured.push(pattern);
    return pattern;
  }

  private readChildren({ children, absentFields }: Pattern): void {
    const isPredicate = (): boolean => this.tokens[this.at + 1]?.startsWith("#");
    while (!this.take(")")) {
      if (isPredicate()) this.readPredicate();
      else if (this.tokens[this.at].startsWith("!")) absentFields.push(this.tokens[this.at++].slice(1));
      else if (!this.take(".")) children.push(this.pattern());
      else if (children.length > 0) children[children.length - 1].edge = "last";
      else children.push(Object.assign(this.pattern(), { edge: "first" as const }));
    }
  }

  private readPredicate(): void {
    const [, name, capture, argument] = this.tokens.slice(this.at, this.at + 4);
    this.at += 5;
    const value = unquoted(argument);
    const regExp = name === "#eq?" ? undefined : new RegExp(value);
    const test = (text: string): boolean => (regExp ? regExp.test(text) === (name === "#match?") : text === value);
    for (const pattern of this.captured) if (pattern.captures.includes(capture.slice(1))) pattern.tests.push(test);
  }
}

const typesOf = ({ type, alternatives }: Pattern): string[] => alternatives?.flatMap(typesOf) ?? [type as string];

/** Pushes each captured node and its pattern on `found`, which is left as it was if there is no match. */
function matches(pattern: Pattern, node: Node, text: string, found: [Node, Pattern][]): boolean {
  const { type, alternatives, children } = pattern;
  if (pattern.field !== undefined && pattern.field !== node.field) return false;
  if (!alternatives && ((type !== node.type && type !== "_") || (pattern.isNamed ?? node.isNamed) !== node.isNamed))
    return false;
  const count = found.length;
  let isMatch = alternatives ? alternatives.some((alternative) => matches(alternative, node, text, found)) : true;
  for (const field of pattern.absentFields) isMatch &&= node.child(field) === undefined;
  for (let at = 0; isMatch && at < children.length; at++) {
    const child = children[at];
    const candidates = child.edge ? node.parts.slice(...(child.edge === "first" ? [0, 1] : [-1])) : node.children;
    isMatch = child.isOptional === true;
    for (const candidate of candidates) if (matches(child, candidate, text, found)) isMatch = true;
  }
  for (const test of pattern.tests) isMatch &&= test(node.textIn(text));
  if (!isMatch) found.length = count;
  else if (pattern.captures.length > 0) found.push([node, pattern]);
  return isMatch;
}

export class Query {
  private readonly byType = new Map<string, Pattern[]>();

  constructor(source: string) {
    const tokens = (source.match(TOKEN) ?? []).filter((token) => !token.startsWith(";"));
    for (const pattern of new QueryReader(tokens).patterns())
      for (const type of new Set(typesOf(pattern))) appendTo(this.byType, type, pattern);
  }

  mark(root: Node, text: string): void {
    const found: [Node, Pattern][] = [];
    const pending = [root];
    for (let node = pending.pop(); node; node = pending.pop()) {
      const patterns = this.byType.get(node.type);
      if (patterns) for (const pattern of patterns) matches(pattern, node, text, found);
      for (const child of node.children) pending.push(child);
    }
    for (const [node, { captures }] of found) node.mark(...captures);
  }
}
