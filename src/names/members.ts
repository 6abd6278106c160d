/** Looks up members, keyword arguments and overrides, as far as declared types and constructors tell their receivers. */
import { type Declaration, type Expression, type Scope, scopesAround, type Use } from "../syntax/bindings.js";
import {
  BUILT_IN,
  type Declared,
  declarationsOf,
  declared,
  FOREIGN,
  type Meaning,
  missing,
  suppliersOf,
  UNKNOWN,
  within,
} from "./meaning.js";
import type { Resolver } from "./resolver.js";
import { type Code, familyOf } from "./view.js";

/** The name of the type that a declaration is a member of. */
export const holderNameOf = ({ owner, scope }: Declaration): string | undefined =>
  owner ?? (scope.kind === "type" ? (scope.holder?.owner ?? scope.holder?.name) : undefined);

export class Members {
  constructor(private readonly resolver: Resolver) {}

  meaningOf(code: Code, use: Use, name: string): Meaning {
    if (use.role === "keyword") return this.keywordOf(code, use.receiver, name);
    const isCall = use.role === "override" ? use.declares?.kind === "function" : use.call ? true : undefined;
    if (use.receiver?.kind === "super") {
      const [type] = declarationsOf(this.selfIn(code, use.receiver.scope, use.role === "override"));
      return type?.declaration.kind === "type" ? this.inherited(type, name, isCall) : UNKNOWN;
    }
    const holder = this.holderOf(code, use.receiver);
    if (holder.kind === "module") return this.resolver.exportOf(code, holder.module, name);
    if (holder.kind === "external") return { kind: "external", name: `${holder.name} ${name}` };
    if (holder.kind !== "declared") return holder.kind === "unknown" ? holder : FOREIGN;
    const members = holder.found.map((type) => this.memberOf(type, name, isCall));
    return members.find(({ kind }) => kind === "declared") ?? members[0];
  }

  /** `isCall` tells a method from a field of the same name. Overloads come from the supertypes too. */
  memberOf(type: Declared, name: string, isCall: boolean | undefined): Meaning {
    const { code, declaration } = type;
    const isApart = code.rules.separateCallables !== undefined && isCall !== undefined;
    const fits = ({ kind }: Declaration): boolean =>
      kind !== "import" && (!isApart || kind === "type" || (kind === "function") === isCall);
    const own = within(code, declaration.members?.names.get(name)?.filter(fits));
    if (own.length > 0 && !(isCall && code.rules.overloads)) return declared(own);
    const inherited = this.inherited(type, name, isCall);
    const found = [...own, ...declarationsOf(inherited)];
    const added = own.length > 0 ? [] : this.addedTo(type, name).filter((one) => fits(one.declaration));
    if (added.length + found.length > 0) return declared(added.length > 0 ? added : found);
    const { catchAll } = code.rules;
    return missing([
      ...suppliersOf(inherited),
      ...(catchAll && declaration.members?.names.has(catchAll) ? [catchAll] : []),
    ]);
  }

  /** Members that are declared outside their type's body. */
  private addedTo({ code, declaration }: Declared, name: string): Declared[] {
    const typeName = declaration.owner && declaration.kind === "type" ? declaration.owner : declaration.name;
    const addedIn = (other: Code): Declared[] =>
      within(
        other,
        other.bindings.declarations.filter(
          (own) =>
            own.name === name &&
            typeName !== "" &&
            holderNameOf(own) === typeName &&
            (own.owner !== undefined || code.rules.openTypes),
        ),
      );
    const near = addedIn(code);
    const { openTypes, modules, family } = code.rules;
    if (near.length > 0 || !openTypes || !/^[\w$]/.test(name)) return near;
    const fits = (path: string): boolean => modules?.isIn?.(modules.moduleOf(code), path) ?? familyOf(path) === family;
    return this.resolver.view.searchDeclaring(name, fits, addedIn);
  }

  supertypesOf({ code, declaration }: Declared): Meaning[] {
    return declaration.supertypes.map((supertype) => this.typeNamedBy(code, supertype));
  }

  private inherited(type: Declared, name: string, isCall: boolean | undefined): Meaning {
    return this.resolver.once(type.declaration, () => {
      const members = this.supertypesOf(type).flatMap((supertype) =>
        supertype.kind === "declared" ? this.memberOf(supertype.found[0], name, isCall) : supertype,
      );
      const found = members.flatMap(declarationsOf);
      return found.length > 0 ? declared(found) : missing(members.flatMap(suppliersOf));
    });
  }

  /** What runs when a declaration is called. */
  functionsOf(callee: Declared): readonly Declared[] {
    const { code, declaration } = callee;
    if (declaration.kind !== "type") return declaration.parameters ? [callee] : [];
    const own = [...(declaration.members?.names.values() ?? [])]
      .flat()
      .filter(({ modifiers }) => modifiers.has("constructor"));
    if (own.length > 0 || code.rules.overloads) return within(code, own);
    const inherited = this.resolver.once(declaration, () =>
      declared(
        this.supertypesOf(callee)
          .slice(0, 1)
          .flatMap(declarationsOf)
          .flatMap((type) => this.functionsOf(type)),
      ),
    );
    return declarationsOf(inherited);
  }

  private keywordOf(code: Code, callee: Expression | undefined, name: string): Meaning {
    const meaning = callee?.kind === "use" ? this.resolver.meaningOf(code, callee.use) : this.holderOf(code, callee);
    if (meaning.kind !== "declared") return meaning.kind === "unknown" ? meaning : BUILT_IN;
    const functions = meaning.found.flatMap((one) => this.functionsOf(one));
    const parameters = functions.flatMap((one) =>
      within(
        one.code,
        one.declaration.parameters?.names.get(name)?.filter(({ kind }) => kind === "parameter"),
      ),
    );
    if (parameters.length > 0) return declared(parameters);
    const [first] = meaning.found;
    if (first.declaration.kind === "type" && (functions.length === 0 || code.rules.overloads))
      return this.memberOf(first, name, false);
    if (functions.length === 0) return UNKNOWN;
    return missing(
      functions.some(({ declaration }) => declaration.arity?.max === Number.POSITIVE_INFINITY) ? ["any keyword"] : [],
    );
  }

  /** The type that `this` has. `isOwn` asks for the block of members itself, which may only add to a type. */
  private selfIn(code: Code, scope: Scope, isOwn = false): Meaning {
    const around = scopesAround(scope).find(
      (own) => own.kind === "type" || (own.rebindsSelf && own.parent?.kind !== "type"),
    );
    const holder = around?.holder;
    if (!holder) return UNKNOWN;
    if (around.kind === "type" && (isOwn || holder.owner === undefined || holder.kind !== "type"))
      return declared(within(code, [holder]));
    const owner =
      holder.owner === undefined
        ? UNKNOWN
        : this.resolver.lookUp(code, holder.owner, { scope: holder.scope, start: holder.start });
    return owner.kind === "declared" ? owner : UNKNOWN;
  }

  private typeNamedBy(code: Code, type: Expression | undefined): Meaning {
    const meaning = type?.kind === "use" ? this.resolver.meaningOf(code, type.use) : this.holderOf(code, type);
    if (meaning.kind === "missing") return type?.kind === "use" ? { kind: "external", name: type.use.name } : BUILT_IN;
    const types = declarationsOf(meaning).filter(({ declaration }) => declaration.kind === "type");
    return meaning.kind !== "declared" ? meaning : types.length > 0 ? declared(types) : UNKNOWN;
  }

  /** The type, module or object in which the members of an expression's value are looked up. */
  holderOf(code: Code, expression: Expression | undefined): Meaning {
    switch (expression?.kind) {
      case undefined:
      case "super":
        return UNKNOWN;
      case "builtin":
        return BUILT_IN;
      case "self":
        return this.selfIn(code, expression.scope);
      case "declaration":
        return declared(within(code, [expression.declaration]));
      case "use": {
        const meaning = this.resolver.meaningOf(code, expression.use);
        return meaning.kind === "declared" ? this.valueOf(meaning.found) : meaning;
      }
      case "call": {
        const { callee, isConstruction } = expression;
        const meaning =
          callee?.kind === "use" ? this.resolver.meaningOf(code, callee.use) : this.holderOf(code, callee);
        if (meaning.kind !== "declared")
          return meaning.kind === "unknown"
            ? meaning
            : meaning.kind === "module"
              ? UNKNOWN
              : isConstruction
                ? BUILT_IN
                : FOREIGN;
        const [{ code: home, declaration }] = meaning.found;
        if (isConstruction || declaration.kind === "type") return meaning;
        return declaration.kind === "function" ? this.typeNamedBy(home, declaration.type) : UNKNOWN;
      }
    }
  }

  private valueOf(found: readonly Declared[]): Meaning {
    const [{ code, declaration }] = found;
    const { kind, type, value, members, modifiers, sites, parameters } = declaration;
    if (kind === "type" || (members && !type)) return declared(found);
    if (kind === "function" && !modifiers.has("property") && !code.rules.callsWithoutBrackets) return declared(found);
    const named = type && this.typeNamedBy(code, type);
    // `var` and `auto` are written like types.
    if (named && !(named.kind === "external" && /^[a-z]+$/.test(named.name) && value)) return named;
    if (parameters && kind !== "function") return declared(found);
    const held = sites.length === 1 && value ? this.resolver.once(sites[0], () => this.holderOf(code, value)) : UNKNOWN;
    return held.kind === "missing" ? FOREIGN : held;
  }
}
