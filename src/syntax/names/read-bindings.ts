/**
 * Builds a text's bindings from the captures of its language's query, which docs/languages.md lists.
 *
 * A function's body, and a class's that says nothing of the class itself, is read when a question reaches into it, or is about a word that occurs in it.
 */
import { appendTo, lazy, memoized } from "../../text/collections.js";
import { byPosition, contains, firstIndex, overlap, type Span, touch, touching } from "../../text/span.js";
import { offsetsOfWord } from "../../text/words.js";
import {
  type Bindings,
  type Declaration,
  type Exports,
  type Import,
  isInFunction,
  MODIFIERS,
  type Scope,
  scopesAround,
  type Use,
} from "../bindings.js";
import type { NameRules } from "../languages.js";
import { endOfHead, type ModuleRules } from "../modules/rules.js";
import type { Node } from "../tree.js";
import { Declarations } from "./declarations.js";
import { declaringOffsetsOf } from "./declaring.js";
import { DECLARATIONS, type DeclarationDraft, draftOf, markDeclarator, SCOPES } from "./drafts.js";
import { Expressions, jumpAt, NodeUse } from "./expressions.js";

interface Context {
  readonly scope: Scope;
  readonly draft?: DeclarationDraft;
  readonly call?: Node;
  readonly inPattern?: boolean;
}

/** The file, or a body, without the bodies in it. */
interface Region extends Span {
  readonly uses: Use[];
  readonly imports: Import[];
  declarations: readonly Declaration[];
  readonly isFunction: boolean;
  readonly bodies: (Span & { readonly isFunction: boolean; readonly read: () => Region })[];
}

/** The names in the body of a macro, and in a format string. The first group is set for a member. */
const MACRO_WORD = /"(?:[^"\\]|\\.)*"|\/\/.*|\/\*.*?\*\/|(\.|->)?\s*\b([A-Za-z_]\w*)/g;
const FORMAT_WORD = /\{\{|()\{([a-z_]\w*)(?=[:}])/g;

const INTERPOLATED_WORD = /\\.|()\$([A-Za-z_]\w*)/g;

const NO_EXPORTS: Exports = { names: new Map(), isOpen: false };

export class BindingsReader implements Bindings {
  readonly top: Scope;
  readonly namespaces: Scope[];
  readonly packageName: Span | undefined;
  private readonly modules: ModuleRules | undefined;
  private readonly expressions: Expressions;
  private readonly declarations: Declarations;
  private readonly suppliers = new Map<Scope, string[]>();
  private readonly file: Region;
  private readonly deferred = new Map<Scope, () => Region>();
  private readonly declaringOffsets = memoized((name: string) => declaringOffsetsOf(this.text, name, this.rules));
  readonly usesNamed = memoized((name: string): readonly Use[] =>
    this.regionsAt(offsetsOfWord(this.text, name))
      .flatMap(({ uses }) => uses.filter((use) => use.name === name))
      .sort(byPosition),
  );
  private readonly exported = lazy(() => this.modules?.exportsOf?.(this.root, this.text) ?? NO_EXPORTS);

  constructor(
    private readonly root: Node,
    private readonly text: string,
    private readonly rules: NameRules,
  ) {
    this.modules = rules.modules;
    this.expressions = new Expressions(text);
    this.declarations = new Declarations(this.expressions, rules.isDynamic ?? false);
    this.packageName = root.children.map((child) => child.childWith("package")).find(Boolean);
    const namespace = root.children
      .flatMap((child) => child.childWith("package")?.textIn(text) ?? [])
      .join(this.modules?.separator);
    this.top = { start: 0, end: text.length, kind: "file", parent: undefined, namespace, rebindsSelf: false };
    this.namespaces = [this.top];
    this.file = this.read([root], root, { scope: this.top }, false);
  }

  get imports(): readonly Import[] {
    return this.file.imports;
  }

  get outsideBodies(): readonly Declaration[] {
    return this.file.declarations;
  }

  get exports(): Exports {
    return this.exported();
  }

  get headEnd(): number {
    return endOfHead(this.root, this.text);
  }

  declaredIn(scope: Scope, name?: string): readonly Declaration[] {
    this.deferred.get(scope)?.();
    // A method may declare a field by assigning to it.
    if (scope.kind === "type" && name !== undefined && this.declarations.assignsMembers)
      this.regionsAt(this.declaringOffsets(name));
    const all = this.declarations.in(scope, name);
    return name === undefined && scope.kind === "type" ? all.filter((own) => !this.isInMethod(own, scope)) : all;
  }

  suppliersIn(scope: Scope): readonly string[] {
    this.deferred.get(scope)?.();
    if (scope.kind === "type" && this.declarations.assignsMembers) this.regionsIn(scope);
    return this.suppliers.get(scope) ?? [];
  }

  declarationsNamed(name: string, within: "bodies too" | "outside bodies" = "bodies too"): readonly Declaration[] {
    if (within === "outside bodies") {
      // Looking for a function's body reads the classes on the way.
      for (const start of this.deferred.size > 0 ? this.declaringOffsets(name) : [])
        this.bodyAround({ start, end: start + 1 });
      return this.declarations.named(name).filter((own) => !this.bodyAround(own));
    }
    this.regionsAt(this.declaringOffsets(name));
    return this.declarations.named(name);
  }

  declarationsIn(span: Span): readonly Declaration[] {
    const isNear = (own: Declaration): boolean => touch(own.import?.statement ?? own, span);
    return this.regionsIn(span).flatMap(({ declarations }) => declarations.filter(isNear));
  }

  extensionsOf(name: string): readonly Declaration[] {
    return this.declarations.extending(name).filter((own) => !this.bodyAround(own));
  }

  usesIn(span: Span): readonly Use[] {
    const within = ({ uses }: Region): Use[] =>
      uses.slice(...[span.start, span.end].map((edge) => firstIndex(uses.length, (at) => uses[at].start >= edge)));
    return this.regionsIn(span).flatMap(within).sort(byPosition);
  }

  importsIn(span: Span): readonly Import[] {
    return this.regionsIn(span).flatMap(({ imports }) => imports.filter(({ statement }) => overlap(statement, span)));
  }

  bodyAround(span: Span, region = this.file): Span | undefined {
    const body = touching(region.bodies, span, (own) => own).find((own) => contains(own, span));
    return body && !body.isFunction ? this.bodyAround(span, body.read()) : body;
  }

  private isInMethod({ scope, site, isAssignment }: Declaration, type: Scope): boolean {
    const holding = isAssignment && scope === type ? this.regionsIn(site).at(-1) : undefined;
    return !!holding?.isFunction && contains(type, holding);
  }

  private regionsIn(span: Span, region = this.file, found: Region[] = []): Region[] {
    found.push(region);
    for (const body of touching(region.bodies, span, (own) => own))
      if (overlap(body, span)) this.regionsIn(span, body.read(), found);
    return found;
  }

  private regionsAt(offsets: readonly number[]): Region[] {
    return [...new Set([this.file, ...offsets.flatMap((start) => this.regionsIn({ start, end: start + 1 }))])];
  }

  private read(nodes: readonly Node[], { start, end }: Span, context: Context, isFunction: boolean): Region {
    const region: Region = { start, end, isFunction, uses: [], imports: [], declarations: [], bodies: [] };
    for (const node of nodes) this.walk(node, context, region);
    region.declarations = this.declarations.finish(region.uses);
    region.uses.sort(byPosition);
    return region;
  }

  private walk(node: Node, outer: Context, region: Region): void {
    // Most captured nodes are plain uses.
    if (!outer.inPattern && node.hasOnly("identifier")) {
      this.addUse(node, outer, region);
      return;
    }
    const context = node.isCaptured ? this.enter(node, outer, region) : outer;
    if (!context) return;
    if (node.is("deferred")) {
      const read = lazy(() => this.read(node.children, node, { scope: context.scope }, false));
      this.deferred.set(context.scope, read);
      region.bodies.push({ start: node.start, end: node.end, isFunction: false, read });
      return;
    }
    const isFunction = node.is("scope.function");
    for (const child of node.children)
      if (isFunction && (child.field === "body" || child.is("body"))) {
        const read = lazy(() => this.read([child], child, { scope: context.scope }, true));
        region.bodies.push({ start: child.start, end: child.end, isFunction, read });
      } else this.walk(child, context, region);
  }

  /** Gives the context for the node's children, or nothing if they are not to be read. */
  private enter(node: Node, outer: Context, region: Region): Context | undefined {
    const imports = node.is("imports") ? (this.modules?.importsOf(node, this.text) ?? []) : [];
    for (const item of imports) {
      const isNested = outer.scope.namespace === undefined || node.is("conditional");
      const own = { ...item, isNested, isTypeOnly: item.form === "type" || node.is("type-only") };
      region.imports.push(this.declarations.addImport(own, outer.scope));
      this.expressions.importAt.set(node, own);
    }
    if (node.is("in-loop") || node.is("in-async") || node.is("returns")) region.uses.push(jumpAt(node, outer.scope));
    if (node.is("supplier")) this.addSupplier(node, outer.scope);
    if (imports.length > 0 || node.is("ignored") || node.is("package") || node.is("comment")) return undefined;

    const { scope, draft } = this.enterDeclaration(node, outer);
    const call = node.is("call") ? node : outer.call;
    const endsPattern = draft !== outer.draft || node.is("expression") || node.is("access") || node.is("assigned");
    const inPattern = !node.is("assigned") && !node.is("expression") && node.is("pattern") && !node.is("access");
    const context = { scope, draft, call, inPattern: inPattern || (outer.inPattern && !endsPattern) };
    if (node.is("outer")) this.declarations.addOuter(scope, node.textIn(this.text));
    if (node.is("self") || node.is("super")) {
      this.expressions.scopeAt.set(node, scope);
      if (node.is("self")) this.addUse(node, context, region);
      return undefined;
    }
    if (node.is("interpolated")) this.addWords(node, INTERPOLATED_WORD, scope, region);
    if (node.is("words")) this.addWords(node, MACRO_WORD, scope, region);
    if (node.is("builtin") && node.parent?.is("tokens")) this.addWords(node, FORMAT_WORD, scope, region);

    const isName =
      node.is("name") ||
      (node.is("first-name") && draft?.names.length === 0) ||
      (context.inPattern && node.is("identifier") && !node.is("keyword"));
    if (draft && (isName || node.is("shorthand.key"))) {
      draft.names.push(node);
      draft.isPattern ||=
        !node.is("name") && !node.is("first-name") && node !== draft.node && node.parent !== draft.node;
      if (!node.is("shorthand.key") && !node.is("shorthand")) return undefined;
    }
    const isUse = node.is("member") || node.is("keyword") || node.is("identifier");
    if (!isUse || node.is("container") || (node.parts.length > 0 && !node.is("identifier"))) return context;
    this.addUse(node, context, region);
    return undefined;
  }

  /** Notes what a node says of the declaration that it is in, and opens its own declaration and scope. */
  private enterDeclaration(node: Node, outer: Context): Pick<Context, "scope" | "draft"> {
    let { scope, draft } = outer;
    if (draft) {
      if (node.is("extended") && draft.names.length === 0) draft.extended = node;
      else if (node.is("type")) draft.type ??= node;
      if (node.is("value")) draft.value ??= node;
      // Go names a method's owner in a parameter.
      if (node.is("owner")) ((draft.kind === "parameter" && draft.outer) || draft).owner ??= node;
      if (node.is("supertype")) draft.supertypes.push(node);
      if (node.is("declarator")) markDeclarator(node, draft);
    }
    const kind = DECLARATIONS.find(({ capture }) => node.is(capture))?.kind;
    const scopeKind = SCOPES.find(({ capture }) => node.is(capture))?.kind;
    if (scopeKind) scope = this.newScope(node, scopeKind, scope);
    if (kind) {
      const hoisted = node.is("hoisted") ? scopesAround(outer.scope).find((own) => own.kind !== "block") : undefined;
      const home = kind === "inner" ? scope : (hoisted ?? outer.scope);
      draft = this.declarations.add(draftOf(node, kind === "inner" ? "variable" : kind, home, draft));
      if (scopeKind === "function") draft.parameterScope = scope;
      if (scopeKind === "type") draft.members = scope;
    } else if ((scopeKind === "type" || scopeKind === "module") && draft?.kind === "type") draft.members ??= scope;
    else if (scopeKind || node.is("value")) draft = undefined;
    // A prototype's parameters have no body to give them a scope.
    if (node.is("parameters") && draft?.parameterScope !== scope) {
      scope = this.newScope(node, "function", scope);
      if (draft) draft.parameterScope ??= scope;
    }
    if (node.is("open-ended")) this.declarations.add(draftOf(node.mark("rest"), "parameter", scope));
    for (const modifier of draft ? MODIFIERS : []) if (node.is(modifier)) draft?.modifiers.add(modifier);
    return { scope, draft };
  }

  private newScope(node: Node, kind: Scope["kind"], parent: Scope): Scope {
    const own = kind === "module" ? node.parent?.childWith("namespace")?.textIn(this.text) : undefined;
    const namespace = own && [parent.namespace, own].filter(Boolean).join(this.modules?.separator);
    const scope = { start: node.start, end: node.end, kind, parent, namespace, rebindsSelf: node.is("rebinds-self") };
    if (namespace) this.namespaces.push(scope);
    this.expressions.scopeAt.set(node, scope);
    return scope;
  }

  /** In a function, only what adds members to the type around it counts. */
  private addSupplier(node: Node, scope: Scope): void {
    const home = scopesAround(scope).find(({ kind }) => kind !== "block" && kind !== "function");
    if (home && (home.kind === "type" || !isInFunction(scope))) appendTo(this.suppliers, home, node.textIn(this.text));
  }

  private addWords(node: Node, pattern: RegExp, scope: Scope, { uses }: Region): void {
    for (const { 0: whole, 1: dot, 2: name, index } of node.textIn(this.text).matchAll(pattern)) {
      const end = node.start + index + whole.length;
      if (name) uses.push({ name, start: end - name.length, end, scope, role: dot ? "member" : "plain" });
    }
  }

  private addUse(node: Node, { scope, call }: Context, { uses }: Region): void {
    const use = new NodeUse(this.expressions, node, scope, call);
    uses.push(use);
    this.expressions.useAt.set(node, use);
    if (use.role === "keyword" && node.is("shorthand"))
      uses.push({ name: use.name, start: use.start, end: use.end, scope, role: "plain", shorthand: "value" });
    if (use.role === "member") this.declarations.noteAssignment(node, use);
  }
}
