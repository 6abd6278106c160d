/** Builds a text's bindings from the captures of its language's query. docs/languages.md lists them. */
import { appendTo } from "../text/collections.js";
import { contains, firstIndex, type Span } from "../text/span.js";
import { type Bindings, type Declaration, type Expression, type Scope, scopesAround, type Use } from "./bindings.js";
import { DECLARATIONS, type Draft, draftOf, MODIFIERS, markDeclarator, SCOPES } from "./drafts.js";
import type { ModuleHead } from "./modules/rules.js";
import type { Node } from "./tree.js";

interface Context {
  readonly scope: Scope;
  readonly draft?: Draft;
  readonly call?: Node;
  readonly inPattern?: boolean;
}

const childWith = (node: Node | undefined, capture: string): Node | undefined =>
  node?.children.find((child) => child.is(capture));

class BindingsReader {
  readonly top: Scope;
  readonly uses: Use[] = [];
  readonly declarations: Declaration[] = [];
  private readonly drafts: Draft[] = [];
  /** In order. */
  private readonly scopes: Scope[] = [];
  private readonly scopeAt = new Map<Node, Scope>();
  private readonly useAt = new Map<Node, Use>();
  private readonly declarationAt = new Map<Node, Declaration>();
  private readonly parametersOf = new Map<Scope, Draft[]>();
  private readonly outerNames = new Map<Scope, string[]>();
  /** Expressions are read once every use and declaration exists. */
  private readonly afterwards: (() => void)[] = [];

  constructor(
    root: Node,
    private readonly text: string,
  ) {
    this.top = this.newScope(root, "file", undefined);
    this.walk(root, { scope: this.top });
    for (const draft of this.drafts) this.declare(draft);
    for (const step of this.afterwards) step();
  }

  scopeAround(span: Span): Scope {
    const last = this.scopes[firstIndex(this.scopes.length, (at) => this.scopes[at].start > span.start) - 1];
    return scopesAround(last).find((scope) => contains(scope, span)) ?? this.top;
  }

  private newScope(node: Node, kind: Scope["kind"], parent: Scope | undefined): Scope {
    const scope = {
      start: node.start,
      end: node.end,
      kind,
      parent,
      names: new Map(),
      rebindsSelf: node.is("rebinds-self"),
    };
    this.scopes.push(scope);
    this.scopeAt.set(node, scope);
    return scope;
  }

  private walk(node: Node, outer: Context): void {
    // Most captured nodes are plain uses.
    if (!outer.inPattern && node.hasOnly("identifier")) {
      this.addUse(node, outer.scope, outer.call);
      return;
    }
    const context = !node.isCaptured
      ? outer
      : node.is("ignored") || node.is("comment")
        ? undefined
        : this.enter(node, outer);
    for (let at = 0; context && at < node.children.length; at++) this.walk(node.children[at], context);
  }

  /** Gives the context for the node's children, or nothing if they are not to be read. */
  private enter(node: Node, outer: Context): Context | undefined {
    let { scope, draft, call, inPattern } = outer;
    if (draft) {
      if (node.is("type")) draft.type ??= node;
      if (node.is("value")) draft.value ??= node;
      // Go names a method's owner in a parameter.
      if (node.is("owner")) (this.drafts.findLast(({ kind }) => kind !== "parameter") ?? draft).owner ??= node;
      if (node.is("supertype")) draft.supertypes.push(node);
      if (node.is("declarator")) markDeclarator(node, draft);
    }
    const holder = draft;
    const kind = DECLARATIONS.find(({ capture }) => node.is(capture))?.kind;
    const scopeKind = SCOPES.find(({ capture }) => node.is(capture))?.kind;
    if (scopeKind) scope = this.newScope(node, scopeKind, scope);
    if (kind) {
      const hoisted = node.is("hoisted") ? scopesAround(outer.scope).find((own) => own.kind !== "block") : undefined;
      const home = kind === "inner" ? scope : (hoisted ?? outer.scope);
      draft = draftOf(node, kind === "inner" ? "variable" : kind, home);
      this.drafts.push(draft);
      if (kind === "parameter" && !node.is("not-an-argument")) appendTo(this.parametersOf, home, draft);
      if (scopeKind === "function") draft.parameters = scope;
      inPattern = false;
    } else if ((scopeKind === "type" || scopeKind === "module") && holder?.kind === "type") holder.members ??= scope;
    else if (scopeKind || node.is("value")) draft = undefined;
    // A prototype's parameters have no body to give them a scope.
    if (node.is("parameters") && draft?.parameters !== scope) {
      scope = this.newScope(node, "function", scope);
      if (draft) draft.parameters ??= scope;
    }
    if (node.is("open-ended")) appendTo(this.parametersOf, scope, draftOf(node.mark("rest"), "parameter", scope));
    for (const modifier of draft ? MODIFIERS : []) if (node.is(modifier)) draft?.modifiers.add(modifier);
    if (node.is("call")) call = node;
    if (node.is("outer")) appendTo(this.outerNames, scope, node.textIn(this.text));
    if (node.is("pattern")) inPattern = true;
    if (node.is("expression") || node.is("access") || node.is("assigned")) inPattern = false;
    if (node.is("self") || node.is("super")) {
      this.scopeAt.set(node, scope);
      return undefined;
    }
    if (node.is("words"))
      this.addWords(node, /"(?:[^"\\]|\\.)*"|\/\/.*|\/\*.*?\*\/|(\.|->)?\s*\b([A-Za-z_]\w*)/g, scope);
    if (node.is("builtin") && node.parent?.is("tokens")) this.addWords(node, /\{\{|()\{([a-z_]\w*)(?=[:}])/g, scope);

    const isName = node.is("name") || (inPattern && node.is("identifier") && !node.is("keyword"));
    if (draft && (isName || node.is("shorthand.key"))) {
      draft.names.push(node);
      draft.isPattern ||= !node.is("name") && node.parent !== draft.node && node !== draft.node;
      if (!node.is("shorthand.key")) return undefined;
    }
    const isUse = node.is("member") || node.is("keyword") || node.is("identifier");
    if (!isUse || node.is("container") || (node.parts.length > 0 && !node.is("identifier")))
      return { scope, draft, call, inPattern };
    this.addUse(node, scope, call);
    return undefined;
  }

  /** Finds names in text that the grammar leaves whole: the body of a macro, or a format string. */
  private addWords(node: Node, pattern: RegExp, scope: Scope): void {
    for (const { 0: whole, 1: dot, 2: name, index } of node.textIn(this.text).matchAll(pattern)) {
      const end = node.start + index + whole.length;
      if (name) this.uses.push({ name, start: end - name.length, end, scope, role: dot ? "member" : "plain" });
    }
  }

  private addUse(node: Node, scope: Scope, call: Node | undefined): void {
    const { start, end, parent } = node;
    const siblings = node.parent?.is("tokens") ? node.parent.children : [];
    const at = siblings.indexOf(node);
    const followsDot = at > 0 && /^(?:\.|::)$/.test(siblings[at - 1].type);
    const isKey = node.is("shorthand.key");
    const isMember = node.is("member") || isKey || followsDot || siblings[at + 1]?.type === ":";
    const role = node.is("plain") ? "plain" : node.is("keyword") ? "keyword" : isMember ? "member" : "plain";
    const shorthand = isKey || node.is("shorthand") ? (role === "plain" ? "value" : "key") : undefined;
    const name = node.textIn(this.text);
    const isTarget = node.is("target") || (role === "member" && parent?.is("target"));
    const use: Use = { name, start, end, scope, role, shorthand, isTarget, receiver: undefined, call: undefined };
    this.uses.push(use);
    this.useAt.set(node, use);
    if (role === "keyword" && node.is("shorthand"))
      this.uses.push({ name, start, end, scope, role: "plain", shorthand: "value" });
    const access = parent?.is("access") ? parent : parent?.parent?.is("access") ? parent.parent : undefined;
    const callee = childWith(call, "callee");
    this.afterwards.push(() => {
      if (role === "keyword") use.receiver = this.expressionOf(callee);
      else if (node.is("of-self")) use.receiver = { kind: "self", scope };
      else if (role === "member" && !isKey)
        use.receiver = this.expressionOf(followsDot ? siblings[at - 2] : childWith(access, "receiver"));
      const called = this.expressionOf(callee);
      if (call && called?.kind === "use" && called.use === use) {
        const list = childWith(call, "arguments");
        const isCounted = list && !list.parts.some((part) => part.is("rest"));
        use.call = { count: isCounted ? list.parts.length : undefined };
      }
      if (role === "member" && (node.is("assigned") || access?.is("assigned")))
        this.declareAssigned(use, node.is("assigned") ? node : (access as Node));
    });
  }

  /** `self.x = ...` declares a field, and `thing.x = ...` a member of whatever the thing is. */
  private declareAssigned(use: Use, target: Node): void {
    const around = scopesAround(use.scope).find((scope) => scope.kind === "type" || scope.rebindsSelf);
    const home = use.receiver?.kind === "self" && around?.kind === "type" ? around : undefined;
    const assignment = target.parent as Node;
    use.declares = home?.names.get(use.name)?.[0];
    if (use.declares) {
      use.declares.sites.push(use);
      return;
    }
    const owner = home
      ? undefined
      : (childWith(target, "receiver")
          ?.textIn(this.text)
          .replace(/\.prototype$/, "") ?? "this");
    const draft = draftOf(assignment, "variable", home ?? use.scope);
    draft.value = childWith(assignment, "value");
    use.declares = this.add(draft, use.name, use, owner);
    this.complete(use.declares, draft);
  }

  private add(draft: Draft, name: string, site: Span, owner: string | undefined): Declaration {
    const { node, kind, scope, modifiers, value } = draft;
    const isOrdered =
      kind === "variable" &&
      !node.is("hoisted") &&
      !node.is("unordered-name") &&
      scope.kind !== "type" &&
      scope.kind !== "file";
    const declaration: Declaration = {
      name,
      kind,
      scope,
      modifiers,
      owner,
      start: node.start,
      end: node.end,
      sites: [site],
      supertypes: [],
      visibleFrom: isOrdered ? Math.max(site.end, value && !this.scopeAt.has(value) ? value.end : 0) : 0,
    };
    this.declarations.push(declaration);
    if (owner === undefined) appendTo(scope.names, name, declaration);
    return declaration;
  }

  private declare(draft: Draft): void {
    const { node, scope } = draft;
    const owner =
      draft.owner && /[\w$]+/.exec(draft.owner.textIn(this.text).replace(/^&(?:'\w+ )?(?:mut )?|^(?:\w+::)+/, ""))?.[0];
    // `export const a = 1` marks the statement, which may hold several declarators.
    if (node.parent?.is("public") && !node.parent.is("declaration.type")) draft.modifiers.add("public");
    const isNameless = draft.names.length === 0 && (draft.kind === "type" || draft.modifiers.has("constructor"));
    for (const site of isNameless ? [node] : draft.names) {
      const symbol = Number(site.is("symbol"));
      const span = isNameless ? { start: node.start, end: node.start } : { start: site.start + symbol, end: site.end };
      const name = this.text.slice(span.start, span.end);
      const isOuter = this.outerNames.get(scope)?.includes(name);
      const earlier = node.is("hoisted") ? scope.names.get(name)?.[0] : undefined;
      earlier?.sites.push(span);
      const declaration = isOuter ? undefined : (earlier ?? this.add(draft, name, span, owner));
      if (node.is("hoisted"))
        this.uses.push({ name, start: span.start, end: span.end, scope, role: "plain", declares: declaration });
      if (!declaration || earlier) continue;
      this.declarationAt.set(node, declaration);
      if (draft.members) draft.members.holder = declaration;
      if (draft.parameters) draft.parameters.holder = declaration;
      this.afterwards.push(() => this.complete(declaration, draft));
      const type = scopesAround(scope).find(({ kind }) => kind === "type");
      if (draft.kind === "parameter" && draft.modifiers.has("property") && type) {
        const field: Draft = { ...draft, kind: "variable", scope: type };
        const bare = name.replace(/^\$/, "");
        const declared = this.add(field, bare, { start: span.end - bare.length, end: span.end }, undefined);
        this.afterwards.push(() => this.complete(declared, field));
      } else if (
        (scope.kind === "type" || owner) &&
        name !== "" &&
        !draft.modifiers.has("constructor") &&
        !site.is("symbol")
      )
        this.uses.push({
          name,
          start: span.start,
          end: span.end,
          scope,
          role: "override",
          receiver: { kind: "super", scope },
          declares: declaration,
        });
    }
  }

  private complete(declaration: Declaration, draft: Draft): void {
    const value = draft.isPattern || draft.names.length > 1 ? undefined : draft.value;
    const valueScope = value && !value.is("self") ? this.scopeAt.get(value) : undefined;
    declaration.type =
      draft.isPattern && !draft.node.is("declaration.parameter") ? undefined : this.expressionOf(draft.type);
    declaration.value = this.expressionOf(value);
    declaration.supertypes = draft.supertypes.map((node) => this.expressionOf(node));
    declaration.members = draft.members ?? (valueScope?.kind === "type" ? valueScope : undefined);
    if (declaration.members) declaration.members.holder ??= declaration;
    declaration.parameters = draft.parameters ?? (valueScope?.kind === "function" ? valueScope : undefined);
    if (!declaration.parameters) return;
    declaration.parameters.holder ??= declaration;
    let [min, max] = [0, 0];
    for (const { node, names, type, isPattern } of this.parametersOf.get(declaration.parameters) ?? []) {
      const count = isPattern ? 1 : Math.max(names.length, Number(type !== undefined));
      if (!node.is("optional-parameter") && !node.is("rest")) min += count;
      max += node.is("rest") ? Number.POSITIVE_INFINITY : count;
    }
    declaration.arity = { min, max };
  }

  private expressionOf(node: Node | undefined): Expression | undefined {
    if (!node) return undefined;
    const [use, declaration, scope] = [this.useAt.get(node), this.declarationAt.get(node), this.scopeAt.get(node)];
    if (use) return { kind: "use", use };
    if (scope && (node.is("self") || node.is("super"))) return { kind: node.is("self") ? "self" : "super", scope };
    if (declaration?.kind === "type") return { kind: "declaration", declaration };
    if (node.is("builtin")) return { kind: "builtin" };
    if (node.is("access") && !node.is("construction")) {
      const member = this.expressionOf(childWith(node, "member") ?? node.parts.at(-1)?.parts[0]);
      return node.is("call") ? { kind: "call", callee: member, isConstruction: false } : member;
    }
    if (node.is("call"))
      return {
        kind: "call",
        callee: this.expressionOf(childWith(node, "callee")),
        isConstruction: node.is("construction"),
      };
    return node.is("wrapper") ? this.expressionOf(childWith(node, "inner") ?? node.parts[0]) : undefined;
  }
}

/** `head` was read first, and has marked the nodes that it took for imports as ignored. */
export function readBindings(root: Node, text: string, head: ModuleHead): Bindings {
  const reader = new BindingsReader(root, text);
  const { top, declarations, uses } = reader;
  for (const item of head.imports) {
    const { start, end, local: name, name: imported } = item;
    const scope = reader.scopeAround(item);
    const declaration: Declaration = {
      start,
      end,
      name,
      scope,
      kind: "import",
      import: item,
      sites: [item],
      visibleFrom: 0,
      modifiers: new Set(),
      supertypes: [],
    };
    appendTo(scope.names, imported === "*" ? "*" : name, declaration);
  }
  return { ...head, top, declarations, uses: uses.sort((a, b) => a.start - b.start) };
}
