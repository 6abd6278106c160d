/** Reads uses, calls and types from the nodes that a query captured. Each is worked out when it is first asked for. */

import { memoized } from "../../text/collections.js";
import type { Call, Declaration, Expression, Import, Scope, Use } from "../bindings.js";
import type { Node } from "../tree.js";

export class Expressions {
  readonly useAt = new Map<Node, Use>();
  readonly declarationAt = new Map<Node, Declaration>();
  readonly scopeAt = new Map<Node, Scope>();
  readonly importAt = new Map<Node, Import>();
  /** The use that the key of a literal's entry is. */
  readonly keyAt = new Map<Node, Use>();

  constructor(readonly text: string) {}

  readonly callAt = memoized((node: Node): Call => {
    const list = node.childWith("arguments");
    const items = list?.parts.filter((item) => !item.is("not-an-argument")) ?? [];
    const keywordOf = (item: Node): Node | undefined => (item.is("keyword") ? item : item.childWith("keyword"));
    const callee = node.is("access") && !node.is("construction") ? node.childWith("member") : undefined;
    return {
      callee: this.of(callee ?? node.childWith("callee")),
      isConstruction: node.is("construction"),
      positional: items.flatMap((item) => (keywordOf(item) ? [] : [this.of(item)])),
      keywords: items.flatMap((item) => keywordOf(item)?.textIn(this.text) ?? []),
      isComplete: list !== undefined && !list.is("rest") && !items.some((item) => item.is("rest")),
    };
  });

  of(node: Node | undefined): Expression | undefined {
    if (!node) return undefined;
    const [use, declaration, scope] = [this.useAt.get(node), this.declarationAt.get(node), this.scopeAt.get(node)];
    if (scope && (node.is("self") || node.is("super"))) return { kind: node.is("self") ? "self" : "super", scope };
    if (use) return { kind: "use", use };
    const item = this.importAt.get(node);
    if (item) return { kind: "import", item };
    if (declaration?.kind === "type") return { kind: "declaration", declaration };
    if (node.is("null")) return { kind: "null" };
    if (node.is("builtin")) return { kind: "builtin", text: node.textIn(this.text) };
    if (node.is("array")) return { kind: "array", of: this.of(node.childWith("inner") ?? node.parts[0]) };
    if (node.is("indexed")) return { kind: "element", of: this.of(node.parts[0]) };
    if (node.is("cast")) return { kind: "instance", type: this.of(node.parts.at(-1)) };
    if (node.is("union")) {
      const given = node.parts.map((part) => this.of(part)).filter((part) => part?.kind !== "null");
      return given.length === 1 ? given[0] : undefined;
    }
    if (node.is("collection")) return { kind: "generic", parts: [] };
    if (node.is("generic"))
      return {
        kind: "generic",
        base: this.of(node.parts[0]),
        parts: node.parts.at(-1)?.parts.map((part) => this.of(part)) ?? [],
      };
    if (node.is("tuple") && node.parts.length > 1) {
      // Go gives one type to several names.
      const typesOf = (part: Node): Node[] =>
        part.children.filter(({ field }) => field === "name").map(() => part.child("type") ?? part);
      const parts = node.parts.flatMap((part) =>
        typesOf(part).length > 0 ? typesOf(part) : (part.child("type") ?? part),
      );
      return { kind: "tuple", parts: parts.map((part) => this.of(part)) };
    }
    if (node.is("tuple")) return this.of(node.parts[0]?.child("type") ?? node.parts[0]);
    if (node.is("awaited")) return { kind: "awaited", of: this.of(node.parts[0]) };
    if (node.is("call")) return { kind: "call", call: this.callAt(node) };
    if (node.is("access")) return this.of(node.childWith("member") ?? node.parts.at(-1)?.parts[0]);
    return node.is("wrapper") ? this.of(node.childWith("inner") ?? node.parts[0]) : undefined;
  }

  /** A literal that leaves its type out has that of the elements of the one around it. */
  calleeOf(call: Node | undefined): Expression | undefined {
    return call?.is("unnamed")
      ? { kind: "element", of: this.calleeOf(nearest(call.parent, "call")) }
      : this.of(call?.childWith("callee"));
  }

  /** A value of the type that a declaration or a function is annotated with. */
  annotationOf(node: Node | undefined): Expression | undefined {
    const type = node?.childWith("type") ?? node?.childWith("annotation")?.childWith("type");
    return type && !type.is("inferred") ? { kind: "instance", type: this.of(type) } : undefined;
  }

  /** What the place of a literal says that it must be. */
  expectedOf(node: Node): Expression | undefined {
    const { parent } = node;
    if (!parent) return undefined;
    if (parent.is("arguments") && parent.parent?.is("call")) {
      const index = parent.parts.indexOf(node);
      const { callee } = this.callAt(parent.parent);
      return parent.parts.slice(0, index).some((own) => own.is("rest"))
        ? undefined
        : { kind: "argument", callee, index };
    }
    if (parent.is("collection")) {
      const of = this.expectedOf(parent);
      return of && { kind: "element", of };
    }
    if (parent.is("cast")) return this.of(parent);
    if (parent.is("wrapper")) return this.expectedOf(parent);
    if (parent.is("returns") || (parent.is("scope.function") && node.field === "body")) {
      const of = this.annotationOf(nearest(parent, "scope.function"));
      return of && { kind: "awaited", of };
    }
    const [key, target] = [this.keyAt.get(parent), parent.childWith("target")];
    return key ? { kind: "use", use: key } : target && target !== node ? this.of(target) : this.annotationOf(parent);
  }

  /** The value that a pattern takes apart. */
  sourceOf(pattern: Node | undefined): Expression | undefined {
    const holder = pattern?.parent;
    if (!pattern || !holder) return undefined;
    const receiver = pattern.childWith("receiver") ?? holder.childWith("member");
    if (receiver) return this.of(receiver);
    return this.annotationOf(nearest(holder, "declarator")?.parent ?? holder) ?? this.valueOf(holder);
  }

  /** What a declaration is given: its value, an element of what it goes through, or what a call hands to it. */
  valueOf(declaration: Node): Expression | undefined {
    const [value, iterated] = [declaration.childWith("value"), declaration.childWith("iterated")];
    if (value) return this.of(value);
    if (iterated) return { kind: declaration.is("indexes") ? "element" : "iterated", of: this.of(iterated) };
    const lambda = declaration.is("declaration.parameter") ? nearest(declaration, "scope.function") : undefined;
    const list = lambda?.parent?.is("arguments") ? lambda.parent : lambda?.parent?.parent;
    const isFirst =
      list?.is("arguments") && declaration.parent?.parts[0] === declaration && list.parts[0].start === lambda?.start;
    return isFirst && list?.parent?.is("call") ? { kind: "callback", call: this.callAt(list.parent) } : undefined;
  }
}

/** The innermost node with a capture that is this one, or holds it. */
export const nearest = (node: Node | undefined, capture: string): Node | undefined =>
  !node || node.is(capture) ? node : nearest(node.parent, capture);

/** A word that is about the loop or the function around it. */
export function jumpAt(node: Node, scope: Scope): Use {
  const { start, end, type: name } = node.children[0] ?? node;
  if (node.is("returns")) return { name, start, end, scope, role: "jump", leavesFunction: true };
  const goal = node.is("in-loop") ? "loop" : "async";
  let around = node.parent;
  while (around && !around.is(goal) && !around.is("scope.function")) around = around.parent;
  const lacks = goal === "loop" ? "loop" : around && "async function";
  return { name, start, end, scope, role: "jump", lacks: around?.is(goal) ? undefined : lacks };
}

/** The access of which a node is the member. */
export const accessAround = ({ parent }: Node): Node | undefined =>
  parent?.is("access") ? parent : parent?.parent?.is("access") ? parent.parent : undefined;

/** The use that a node is. `callNode` is the innermost call around it. */
export class NodeUse implements Use {
  readonly name: string;
  readonly start: number;
  readonly end: number;
  readonly role: Use["role"];
  readonly shorthand: Use["shorthand"];
  declares: Declaration | undefined;

  constructor(
    private readonly expressions: Expressions,
    private readonly node: Node,
    readonly scope: Scope,
    private readonly callNode: Node | undefined,
  ) {
    this.name = node.textIn(expressions.text);
    this.start = node.start;
    this.end = node.end;
    const isKey = node.is("shorthand.key");
    const isMember = node.is("member") || isKey || this.followsDot || this.tokenBeside(1)?.type === ":";
    const named = node.is("keyword") ? "keyword" : isMember ? "member" : "plain";
    this.role = node.is("self") ? "self" : node.is("plain") ? "plain" : named;
    this.shorthand = isKey || node.is("shorthand") ? (this.role === "plain" ? "value" : "key") : undefined;
  }

  /** In a macro's arguments, the grammar gives bare tokens. */
  private tokenBeside(step: number): Node | undefined {
    const { parent } = this.node;
    return parent?.is("tokens") ? parent.children[parent.children.indexOf(this.node) + step] : undefined;
  }

  private get followsDot(): boolean {
    return /^(?:\.|::)$/.test(this.tokenBeside(-1)?.type ?? "");
  }

  get isInTemplate(): boolean {
    return this.node.parent?.is("in-template") ?? false;
  }

  get isUncertain(): boolean {
    return this.node.is("uncertain");
  }

  get isLabel(): boolean {
    return this.node.is("label");
  }

  get keysOfLiteral(): string[] | undefined {
    const element = this.node.parent?.parent;
    const keys = element?.is("attributes") ? element.parts.slice(1).map(({ parts }) => parts[0]) : [];
    const isWhole = keys[0] === this.node && keys.every((key) => key?.is("member"));
    return isWhole ? ["children", ...keys.map((key) => key.textIn(this.expressions.text))] : undefined;
  }

  get isInType(): boolean {
    return nearest(this.node, "in-type") !== undefined;
  }

  get namesType(): boolean {
    return this.node.is("names-type");
  }

  get isTarget(): boolean {
    return this.node.is("target") || (this.role === "member" && (this.node.parent?.is("target") ?? false));
  }

  get receiver(): Expression | undefined {
    const { expressions, node, role, scope } = this;
    if (role === "keyword") return expressions.calleeOf(this.callNode);
    if (node.is("of-self")) return { kind: "self", scope };
    if (node.is("unpacked")) return expressions.sourceOf(nearest(node, "unpacks"));
    const element = node.parent?.parent?.is("attributes") ? node.parent.parent : undefined;
    if (element) return { kind: "argument", callee: expressions.of(element.childWith("callee")), index: 0 };
    if (role !== "member" || this.shorthand) return undefined;
    const access = accessAround(node);
    const of = expressions.of(this.followsDot ? this.tokenBeside(-2) : access?.childWith("receiver"));
    return access?.is("dereferences") ? { kind: "pointee", of } : of;
  }

  /** The standard macros take expressions, so a name before brackets is a call there. Any other macro may make anything of it. */
  private get callInMacro(): Call | undefined {
    const list = this.tokenBeside(1);
    const macro = nearest(this.node, "evaluates");
    if (!macro || !list?.is("tokens") || list.children[0]?.type !== "(") return undefined;
    const tokens = list.children.slice(1, -1).filter((token) => !token.is("comment"));
    const count = tokens.filter((_, at) => at === 0 || tokens[at - 1].type === ",").length;
    // The commas of a closure's parameters, or of type arguments, stand in no brackets of their own.
    const isComplete = !tokens.some(({ type }) => /^(?:[|<]|\.\.)/.test(type));
    return {
      callee: { kind: "use", use: this },
      isConstruction: false,
      positional: Array(count).fill(undefined),
      keywords: [],
      isComplete,
    };
  }

  get call(): Call | undefined {
    if (this.node.parent?.is("tokens")) return this.callInMacro;
    const call = this.callNode && this.expressions.callAt(this.callNode);
    const callee = call?.callee?.kind === "generic" ? call.callee.base : call?.callee;
    return callee?.kind === "use" && callee.use === this ? call : undefined;
  }
}
