/** Turns drafts into declarations, and keeps them by scope and by name. */

import { appendTo } from "../../text/collections.js";
import { byPosition, type Span } from "../../text/span.js";
import {
  type Declaration,
  type Expression,
  type Import,
  isInFunction,
  type Parameter,
  type Scope,
  scopesAround,
  type Use,
} from "../bindings.js";
import type { Node } from "../tree.js";
import { type DeclarationDraft, draftOf } from "./drafts.js";
import { accessAround, type Expressions, type NodeUse, nearest } from "./expressions.js";

const inOrder = (declarations: readonly Declaration[] = []): Declaration[] =>
  declarations.toSorted((a, b) => byPosition(a.site, b.site));

/** The type's name in `&'a mut path::Door<Open>` or `*List[T]`. */
const ownerNamedBy = (type: string): string | undefined =>
  /[\w$]+/.exec(type.replace(/^&(?:'\w+ )?(?:mut )?|^(?:\w+::)+/, ""))?.[0];

export class Declarations {
  private readonly byScope = new Map<Scope, Map<string, Declaration[]>>();
  private readonly byName = new Map<string, Declaration[]>();
  private readonly byOwner = new Map<string, Declaration[]>();
  private readonly parametersOf = new Map<Scope, DeclarationDraft[]>();
  private readonly outerNames = new Map<Scope, string[]>();
  private readonly unfinished: Declaration[] = [];
  private drafts: DeclarationDraft[] = [];
  private assignments: [Node, NodeUse][] = [];

  constructor(
    private readonly expressions: Expressions,
    /** Assigning to a member can be all the declaration that it has. */
    readonly assignsMembers: boolean,
  ) {}

  in(scope: Scope, name?: string): Declaration[] {
    const names = this.byScope.get(scope);
    return inOrder(name === undefined ? [...(names?.values() ?? [])].flat() : names?.get(name));
  }

  named(name: string): Declaration[] {
    return inOrder(this.byName.get(name));
  }

  extending(name: string): Declaration[] {
    return inOrder(this.byOwner.get(name));
  }

  add(draft: DeclarationDraft): DeclarationDraft {
    this.drafts.push(draft);
    if (draft.kind === "parameter" && !draft.node.is("not-an-argument"))
      appendTo(this.parametersOf, draft.scope, draft);
    return draft;
  }

  addImport(item: Import, scope: Scope): Import {
    const { start, end, name, local } = item;
    const own = { start, end, scope, site: item, visibleFrom: 0, modifiers: new Set<never>(), supertypes: [] };
    this.keep({ ...own, name: name === "*" ? "*" : local, kind: "import", import: item });
    return item;
  }

  /** Assigning to the name in this scope declares nothing. */
  addOuter(scope: Scope, name: string): void {
    appendTo(this.outerNames, scope, name);
  }

  noteAssignment(member: Node, use: NodeUse): void {
    const target = this.assignsMembers ? [member, accessAround(member)].find((own) => own?.is("assigned")) : undefined;
    if (target) this.assignments.push([target, use]);
  }

  /** Declares all that was added since the last call. Some of those declarations are `uses` too. */
  finish(uses: Use[]): Declaration[] {
    const [drafts, assignments] = [this.drafts, this.assignments];
    [this.drafts, this.assignments] = [[], []];
    // Expressions are read once every declaration exists.
    const declared = drafts.map((draft) => this.declare(draft, uses));
    for (const [at, own] of declared.entries()) for (const declaration of own) this.complete(declaration, drafts[at]);
    for (const [target, use] of assignments) use.declares = this.declareAssigned(target, use);
    return this.unfinished.splice(0);
  }

  private keep(declaration: Declaration): Declaration {
    const { scope, name, owner } = declaration;
    this.unfinished.push(declaration);
    appendTo(this.byName, name, declaration);
    if (owner !== undefined) appendTo(this.byOwner, owner, declaration);
    else {
      if (!this.byScope.has(scope)) this.byScope.set(scope, new Map());
      appendTo(this.byScope.get(scope) as Map<string, Declaration[]>, name, declaration);
    }
    return declaration;
  }

  private create(draft: DeclarationDraft, site: Span, owner: string | undefined, isAssignment: boolean): Declaration {
    const { node, kind, scope, modifiers, value } = draft;
    const isOrdered = kind === "variable" && !isAssignment && !modifiers.has("early") && isInFunction(scope);
    const ownValueEnd = value && !this.expressions.scopeAt.has(value) ? value.end : 0;
    return this.keep({
      name: this.expressions.text.slice(site.start, site.end),
      ...{ kind, scope, modifiers, owner, site, isAssignment, start: node.start, end: node.end, supertypes: [] },
      ownerText: draft.owner?.textIn(this.expressions.text).replace(/[\s*]/g, ""),
      visibleFrom: isOrdered && scope.kind !== "type" ? Math.max(site.end, ownValueEnd) : 0,
    });
  }

  private declare(draft: DeclarationDraft, uses: Use[]): Declaration[] {
    const { node, scope, modifiers } = draft;
    const { text } = this.expressions;
    const owner = draft.owner && ownerNamedBy(draft.owner.textIn(text));
    // `export const a = 1` marks the statement, which may hold several declarators.
    if (node.parent?.is("public") && !node.parent.is("declaration.type")) modifiers.add("public");
    if (node.prefixes.some((prefix) => prefix.is("wraps"))) modifiers.add("wrapped");
    const isNameless = draft.names.length === 0 && (draft.kind === "type" || modifiers.has("constructor"));
    return (isNameless ? [node] : draft.names).flatMap((name) => {
      const site = { start: name.start + Number(name.is("symbol")), end: isNameless ? name.start : name.end };
      const word = { ...site, name: text.slice(site.start, site.end), scope };
      const isAssignment = node.is("hoisted");
      if (modifiers.has("accessor") || (isAssignment && this.outerNames.get(scope)?.includes(word.name))) {
        uses.push({ ...word, role: "plain", isTarget: isAssignment });
        return [];
      }
      const declares = this.create(draft, site, owner, isAssignment);
      this.expressions.declarationAt.set(node, declares);
      for (const own of [draft.members, draft.parameterScope]) if (own) own.holder = declares;
      const canOverride = !isNameless && !modifiers.has("constructor") && !name.is("symbol") && !name.is("shorthand");
      declares.isKey = name.is("shorthand.key");
      if (node.parent?.is("literal")) uses.push(this.keyOfLiteral(draft, name, declares));
      else if (name.is("injected")) uses.push({ ...word, role: "injected", declares });
      else if ((scope.kind === "type" || owner) && canOverride)
        uses.push({ ...word, role: "override", receiver: { kind: "super", scope }, declares });
      else if (isAssignment) uses.push({ ...word, role: "plain", isTarget: true, declares });
      return [declares, ...this.declareProperty(draft, site)];
    });
  }

  /** A literal's key is also a use of that member of the type which the literal is to have. */
  private keyOfLiteral({ node, scope }: DeclarationDraft, name: Node, declares: Declaration): Use {
    const { expressions } = this;
    const literal = node.parent as Node;
    const keysOf = (): string[] => this.in(scope).map((own) => own.name);
    const use: Use = {
      ...{ start: name.start, end: name.end, name: declares.name, scope, declares, role: "member" },
      shorthand: name.is("shorthand") ? "key" : undefined,
      get receiver() {
        return expressions.expectedOf(literal);
      },
      get keysOfLiteral() {
        // What is cast to a type need not have all of it.
        const isWhole =
          literal.parts[0] === node && keysOf().length === literal.parts.length && !nearest(literal, "cast");
        return isWhole ? keysOf() : undefined;
      },
    };
    expressions.keyAt.set(node, use);
    return use;
  }

  /** A parameter of a constructor or a record may be a field too. */
  private declareProperty(draft: DeclarationDraft, { start, end }: Span): Declaration[] {
    if (draft.kind !== "parameter" || !draft.modifiers.has("property")) return [];
    const scope = draft.outer?.members ?? scopesAround(draft.scope).find(({ kind }) => kind === "type");
    const site = { start: start + Number(this.expressions.text[start] === "$"), end };
    return scope ? [this.create({ ...draft, kind: "variable", scope }, site, undefined, false)] : [];
  }

  /** The first parameter of a method, in a language that passes the object there. */
  private isSelf({ node, scope }: DeclarationDraft): boolean {
    return node.is("self-parameter") && scope.parent?.kind === "type" && !scope.holder?.modifiers.has("static");
  }

  private complete(declaration: Declaration, draft: DeclarationDraft): void {
    const { expressions } = this;
    const [type, value] = draft.isPattern ? [] : [draft.type, draft.names.length > 1 ? undefined : draft.value];
    const name = draft.names.find(({ start }) => start === declaration.site.start);
    const list = name?.parent?.is("tuple") && name.parent.parent === draft.node ? name.parent.parts : [];
    const whole = list.length > 0 ? expressions.of(draft.value) : undefined;
    const part: Expression | undefined =
      list.length > 1 && draft.value ? { kind: "part", of: whole, index: list.indexOf(name as Node) } : whole;
    const [typeScope, valueScope] = [type, value].map((node) =>
      node && !node.is("self") ? expressions.scopeAt.get(node) : undefined,
    );
    declaration.type = this.isSelf(draft) ? { kind: "self", scope: draft.scope } : expressions.of(type);
    declaration.hasType = this.isSelf(draft) || (type !== undefined && !type.is("inferred"));
    declaration.typeText = type?.textIn(expressions.text).replace(/\s+/g, "");
    declaration.value = part ?? expressions.of(value) ?? this.givenTo(draft, name);
    declaration.result = valueScope?.kind === "function" ? expressions.annotationOf(value) : undefined;
    declaration.hasValue = draft.value !== undefined;
    declaration.extended = expressions.of(draft.extended);
    declaration.supertypes = draft.supertypes.map((node) => expressions.of(node));
    const literal = type ? typeScope : valueScope;
    declaration.members =
      draft.members ?? (literal?.kind === "type" && draft.kind !== "function" ? literal : undefined);
    declaration.parameterScope = draft.parameterScope ?? (valueScope?.kind === "function" ? valueScope : undefined);
    for (const own of [declaration.members, declaration.parameterScope]) if (own) own.holder ??= declaration;
    const parameters = declaration.parameterScope && (this.parametersOf.get(declaration.parameterScope) ?? []);
    declaration.parameters = parameters?.flatMap((own) => this.parametersIn(own));
  }

  /** The value of a name that has none written beside it. */
  private givenTo({ node, names, isPattern, value }: DeclarationDraft, name: Node | undefined): Expression | undefined {
    const { expressions } = this;
    const key = name?.is("shorthand.key") ? name : name?.parent?.childWith("unpacked");
    if (key) return expressions.of(key);
    const isWhole = node.is("indexes") ? name === names[1] : (!isPattern || node.is("unwraps")) && names.length === 1;
    return isWhole && !value ? expressions.valueOf(node) : undefined;
  }

  /** Go gives one type to several parameters. */
  private parametersIn(draft: DeclarationDraft): Parameter[] {
    const { node, names, isPattern } = draft;
    const { text } = this.expressions;
    const next = node.parent?.children.find(({ start }) => start >= node.end);
    const named = node.is("rest")
      ? "rest"
      : node.is("optional-parameter") || next?.type === "="
        ? "optional"
        : "required";
    // In C++ the kind of pointer or reference stands with the name, and tells overloads apart too.
    const marks = /^[\s*&]*/.exec(node.child("declarator")?.textIn(text) ?? "")?.[0] ?? "";
    const typeText = ((draft.type?.textIn(text) ?? "") + marks).replace(/\s+/g, "");
    const spelled = isPattern || names.length === 0 ? [""] : names.map((name) => name.textIn(text));
    const type = this.expressions.of(draft.type);
    const isNamedOnly =
      node.is("named-only") || node.parent?.children.some((own) => own.start < node.start && own.is("ends-positional"));
    return spelled.map((name) => ({ name, kind: this.isSelf(draft) ? "self" : named, type, typeText, isNamedOnly }));
  }

  private meansSelf(receiver: Expression | undefined): boolean {
    if (receiver?.kind !== "use") return receiver?.kind === "self";
    const { scope, name, role } = receiver.use;
    const [nearest] = role === "plain" ? scopesAround(scope).flatMap((own) => this.in(own, name)) : [];
    return nearest?.kind === "parameter" && nearest.type?.kind === "self";
  }

  /** `self.x = ...` declares a field, and at the top of a file `thing.x = ...` a member of that thing. */
  private declareAssigned(target: Node, use: Use): Declaration | undefined {
    const around = scopesAround(use.scope).find(
      ({ kind, rebindsSelf, parent }) => kind === "type" || (rebindsSelf && parent?.kind !== "type"),
    );
    const isOfSelf = this.meansSelf(use.receiver);
    const home = isOfSelf && around?.kind === "type" ? around : undefined;
    const receiver = isInFunction(use.scope) ? undefined : target.childWith("receiver")?.textIn(this.expressions.text);
    const owner = isOfSelf ? (around?.holder?.owner ?? around?.holder?.name) : receiver?.replace(/\.prototype$/, "");
    if (!home && owner === undefined) return undefined;
    const assignment = target.parent as Node;
    const draft = draftOf(assignment, "variable", home ?? use.scope);
    [draft.type, draft.value] = [assignment.childWith("type"), assignment.childWith("value")];
    const declaration = this.create(draft, use, home ? undefined : owner, true);
    this.complete(declaration, draft);
    return declaration;
  }
}
