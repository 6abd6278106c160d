/**
 * Applies a tree-sitter query to a tree, by marking each node with the names of the captures that it is in.
 *
 * tree-sitter takes up to 200 ms to compile a query, which is more than a whole small merge. This reads the part of the
 * language that ours use: nodes, fields, `!field`, `[alternatives]`, `_`, `?`, a `.` before the first or after the last
 * child, `#eq?`, `#match?` and `#not-match?`. The children of a pattern match in any order, each as often as it can.
 */
import { appendTo } from "../../text/collections.js";
import { interned, type Node } from "../tree.js";

interface Pattern {
  /** A node's type, or `_`. Absent for alternatives. */
  type: string | undefined;
  isNamed: boolean | undefined;
  field: string | undefined;
  alternatives: Pattern[] | undefined;
  isOptional: boolean;
  edge: "first" | "last" | undefined;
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
    // All patterns have one shape, which keeps matching quick.
    const pattern: Pattern = {
      type: undefined,
      isNamed: undefined,
      field: undefined,
      alternatives: undefined,
      isOptional: false,
      edge: undefined,
      children: [],
      absentFields: [],
      captures: [],
      tests: [],
    };
    if (this.tokens[this.at].endsWith(":")) pattern.field = interned(this.tokens[this.at++].slice(0, -1));
    const token = this.tokens[this.at++];
    if (token === "[") {
      pattern.alternatives = [];
      while (!this.take("]")) pattern.alternatives.push(this.pattern());
    } else if (token !== "(")
      Object.assign(pattern, token === "_" ? { type: "_" } : { type: interned(unquoted(token)), isNamed: false });
    else if (/^\w/.test(this.tokens[this.at])) {
      Object.assign(pattern, { type: interned(this.tokens[this.at++]), isNamed: true });
      this.readChildren(pattern);
    } else {
      // Brackets round one pattern and its predicates.
      pattern.alternatives = [this.pattern()];
      this.readChildren(pattern);
    }
    pattern.isOptional = this.take("?");
    while (this.tokens[this.at]?.startsWith("@")) pattern.captures.push(interned(this.tokens[this.at++].slice(1)));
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

/** The pattern without the alternatives that no node of this type can match. */
function narrowedTo(type: string, pattern: Pattern): Pattern {
  const alternatives = pattern.alternatives?.filter((own) => typesOf(own).some((one) => one === type || one === "_"));
  return { ...pattern, alternatives };
}

/** Nodes, and the captures that each is to get. */
interface Found {
  readonly nodes: Node[];
  readonly captures: string[][];
}

const isPart = ({ isNamed, type }: Node): boolean => isNamed && !type.endsWith("comment");

/** Adds to `found`, which is left as it was if there is no match. Its loops are indexed, since it mostly runs unoptimised. */
function matches(pattern: Pattern, node: Node, text: string, found: Found): boolean {
  const { type, alternatives, children, absentFields, tests } = pattern;
  if (pattern.field !== undefined && pattern.field !== node.field) return false;
  if (!alternatives && ((type !== node.type && type !== "_") || (pattern.isNamed ?? node.isNamed) !== node.isNamed))
    return false;
  const count = found.nodes.length;
  let isMatch = !alternatives;
  for (let at = 0; alternatives && !isMatch && at < alternatives.length; at++)
    isMatch = matches(alternatives[at], node, text, found);
  for (let at = 0; at < absentFields.length; at++)
    isMatch &&= !node.unmarkedChildren.some(({ field }) => field === absentFields[at]);
  for (let at = 0; isMatch && at < children.length; at++) {
    const child = children[at];
    const candidates = child.edge
      ? node.unmarkedChildren.filter(isPart).slice(...(child.edge === "first" ? [0, 1] : [-1]))
      : node.unmarkedChildren;
    isMatch = child.isOptional;
    for (let own = 0; own < candidates.length; own++) if (matches(child, candidates[own], text, found)) isMatch = true;
  }
  for (let at = 0; at < tests.length; at++) isMatch &&= tests[at](node.textIn(text));
  if (isMatch && pattern.captures.length > 0) {
    found.nodes.push(node);
    found.captures.push(pattern.captures);
  } else if (!isMatch && found.nodes.length > count) {
    found.nodes.length = count;
    found.captures.length = count;
  }
  return isMatch;
}

export class Query {
  private readonly byType = new Map<string, Pattern[]>();

  constructor(source: string) {
    const tokens = (source.match(TOKEN) ?? []).filter((token) => !token.startsWith(";"));
    for (const pattern of new QueryReader(tokens).patterns())
      for (const type of new Set(typesOf(pattern))) appendTo(this.byType, type, narrowedTo(type, pattern));
  }

  /** Runs the patterns that begin at a node. */
  mark(node: Node, text: string): void {
    const patterns = this.byType.get(node.type);
    if (!patterns) return;
    const found: Found = { nodes: [], captures: [] };
    for (let at = 0; at < patterns.length; at++) matches(patterns[at], node, text, found);
    for (let at = 0; at < found.nodes.length; at++) found.nodes[at].markWith(found.captures[at]);
  }
}
