/**
 * Applies a tree-sitter query to a tree, by marking each node with the names of the captures that it is in.
 *
 * tree-sitter takes up to 200 ms to compile a query, which is more than a whole small merge. This reads the part of the
 * language that ours use: nodes, fields, `!field`, `[alternatives]`, `_`, `?`, a `.` before the first or after the last
 * child, `#eq?`, `#match?` and `#not-match?`. The children of a pattern match in any order, each as often as it can.
 * Anything else is refused, with its file and line.
 */
import { appendTo } from "../../text/collections.js";
import { CAPTURES } from "../captures.js";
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

const TOKEN = /;.*|"(?:[^"\\]|\\.)*"|[@#!]?[\w-]+(?:\.[\w-]+)*\??:?|\S/g;

const PREDICATES: Readonly<Record<string, (value: string) => (text: string) => boolean>> = {
  "#eq?": (value) => (text) => text === value,
  "#match?": (value) => RegExp.prototype.test.bind(new RegExp(value)),
  "#not-match?": (value) => {
    const pattern = new RegExp(value);
    return (text) => !pattern.test(text);
  },
};

export interface QueryFile {
  readonly name: string;
  readonly source: string;
}

const unquoted = (token: string): string =>
  token.slice(1, -1).replace(/\\(.)/g, (_, char) => (char === "n" ? "\n" : char));

class QueryReader {
  private at = 0;
  private captured: Pattern[] = [];

  private readonly tokens: string[] = [];
  private readonly offsets: number[] = [];

  constructor(private readonly file: QueryFile) {
    for (const { 0: token, index } of file.source.matchAll(TOKEN))
      if (!token.startsWith(";")) {
        this.tokens.push(token);
        this.offsets.push(index);
      }
  }

  /** About the token that was read last. */
  private fault(what: string): Error {
    const line = this.file.source.slice(0, this.offsets[Math.min(this.at, this.offsets.length) - 1]).split("\n").length;
    return new Error(`${this.file.name}:${line}: ${what}`);
  }

  private next(): string {
    if (this.at >= this.tokens.length) throw this.fault("the query ends in the middle of a pattern");
    return this.tokens[this.at++];
  }

  patterns(): Pattern[] {
    const patterns: Pattern[] = [];
    while (this.at < this.tokens.length) {
      this.captured = [];
      patterns.push(this.pattern());
    }
    return patterns;
  }

  private take(token: string): boolean {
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
    if (this.tokens[this.at]?.endsWith(":")) pattern.field = interned(this.tokens[this.at++].slice(0, -1));
    const token = this.next();
    if (!/^(?:[[(_]$|".*"$)/s.test(token)) throw this.fault(`${token} cannot stand here, or is not supported`);
    if (token === "[") {
      pattern.alternatives = [];
      while (!this.take("]")) pattern.alternatives.push(this.pattern());
    } else if (token !== "(")
      Object.assign(pattern, token === "_" ? { type: "_" } : { type: interned(unquoted(token)), isNamed: false });
    else if (/^\w[\w-]*$/.test(this.tokens[this.at] ?? "")) {
      Object.assign(pattern, { type: interned(this.tokens[this.at++]), isNamed: true });
      this.readChildren(pattern);
    } else {
      // Brackets round one pattern and its predicates.
      pattern.alternatives = [this.pattern()];
      this.readChildren(pattern);
    }
    pattern.isOptional = this.take("?");
    while (this.tokens[this.at]?.startsWith("@")) {
      const capture = this.next().slice(1);
      // One that begins with an underscore is only for a predicate.
      if (!capture.startsWith("_") && !CAPTURES.has(capture)) throw this.fault(`there is no capture @${capture}`);
      pattern.captures.push(interned(capture));
    }
    this.captured.push(pattern);
    return pattern;
  }

  private readChildren({ children, absentFields }: Pattern): void {
    const isPredicate = (): boolean => this.tokens[this.at + 1]?.startsWith("#");
    while (!this.take(")")) {
      if (isPredicate()) this.readPredicate();
      else if (this.tokens[this.at]?.startsWith("!")) absentFields.push(this.tokens[this.at++].slice(1));
      else if (!this.take(".")) children.push(this.pattern());
      else if (children.length > 0) children[children.length - 1].edge = "last";
      else children.push(Object.assign(this.pattern(), { edge: "first" as const }));
    }
  }

  private readPredicate(): void {
    const [, name, capture, argument, closer] = [0, 1, 2, 3, 4].map(() => this.next());
    if (!Object.hasOwn(PREDICATES, name)) throw this.fault(`there is no predicate ${name}`);
    if (!argument.startsWith('"') || closer !== ")") throw this.fault(`${name} takes a capture and a string`);
    const tested = this.captured.filter(({ captures }) => captures.includes(capture.slice(1)));
    if (tested.length === 0) throw this.fault(`${name} is about ${capture}, which its pattern does not capture`);
    try {
      for (const { tests } of tested) tests.push(PREDICATES[name](unquoted(argument)));
    } catch {
      throw this.fault(`${argument} is no regular expression`);
    }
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

  constructor(files: readonly QueryFile[]) {
    for (const pattern of files.flatMap((file) => new QueryReader(file).patterns()))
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
