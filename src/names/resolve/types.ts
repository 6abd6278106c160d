/** Tells the type of an expression, as far as annotations, constructions and declared types prove it. */

import { type Call, type Declaration, type Expression, type Scope, scopesAround } from "../../syntax/bindings.js";
import { contains } from "../../text/span.js";
import type { Code } from "../project/project.js";
import {
  type Declared,
  declarationsOf,
  declared,
  FOREIGN,
  isFound,
  isSameMeaning,
  type Lookup,
  textOf,
  UNTYPED,
  within,
} from "./lookup.js";
import type { Scopes } from "./scopes.js";

const COLLECTION = { kind: "foreign", name: "", holdsValues: true } as const;

const PROMISE = /\b(?:Promise(?:Like)?|(?:Value)?Task|Awaitable|Future)$/;

/** The first argument of a type, if that is one of some generic types of a library. */
const argumentOf = (names: RegExp | undefined, type: Lookup): Lookup | undefined =>
  type.kind === "foreign" && names?.test(type.name.slice(type.name.lastIndexOf(" ") + 1))
    ? type.partAt?.(0)
    : undefined;

export class Types {
  constructor(
    private readonly scopes: Scopes,
    private readonly functionsOf: (callee: Declared) => readonly Declared[],
  ) {}

  /** The type, module or object in which the members of an expression's value are looked up. */
  typeOf(code: Code, expression: Expression | undefined): Lookup {
    switch (expression?.kind) {
      case "builtin":
        return FOREIGN;
      case "self":
        return this.selfIn(code, expression.scope);
      case "declaration":
        return declared(within(code, [expression.declaration]));
      case "generic":
      case "array":
        return this.namedBy(code, expression);
      case "instance":
        return this.namedBy(code, expression.type);
      case "element":
      case "iterated": {
        const container = this.typeOf(code, expression.of);
        // Where an array is a pointer, it has its elements' type.
        if (code.rules.indexesPointers && declarationsOf(container).some((one) => !textOf(one).includes("operator")))
          return container;
        const isKnown = container.kind === "foreign" && !(container.isMap && expression.kind === "iterated");
        return (isKnown && container.element?.()) || UNTYPED;
      }
      case "pointee": {
        const pointer = this.typeOf(code, expression.of);
        return argumentOf(code.rules.builtIns?.containers?.pointers, pointer) ?? pointer;
      }
      case "callback": {
        const method = this.calleeOf(code, expression.call.callee);
        return (method.kind === "foreign" && method.visits?.()) || UNTYPED;
      }
      case "argument": {
        const callees = declarationsOf(this.calleeOf(code, expression.callee));
        const typed = callees.find(({ declaration }) => declaration.kind === "variable" && declaration.hasType);
        if (typed)
          return (
            argumentOf(code.rules.builtIns?.containers?.components, this.namedBy(typed.code, typed.declaration.type)) ??
            UNTYPED
          );
        const functions = callees.flatMap(this.functionsOf);
        return agreed(
          functions.map((one) =>
            this.namedBy(
              one.code,
              one.declaration.parameters?.filter(({ kind }) => kind !== "self")[expression.index]?.type,
            ),
          ),
        );
      }
      case "import":
        return this.scopes.imported(code, expression.item);
      case "call":
        return this.resultOf(code, expression.call);
      case "awaited": {
        const type = this.typeOf(code, expression.of);
        return type.kind === "foreign" && PROMISE.test(type.name) ? (type.partAt?.(0) ?? UNTYPED) : type;
      }
      case "part": {
        const { of, index } = expression;
        if (of?.kind === "call") return this.resultOf(code, of.call, index);
        return this.typeOf(
          code,
          of?.kind === "tuple" ? of.parts[index] : index === 0 && of?.kind === "use" ? of : undefined,
        );
      }
      case "use": {
        const meaning = this.calleeOf(code, expression);
        if (meaning.kind === "declared") return this.valueOf(meaning.all);
        return meaning.kind === "foreign" && meaning.holdsValues ? UNTYPED : meaning;
      }
      default:
        return UNTYPED;
    }
  }

  /** What a name in an expression stands for. One that the project does not declare is a global. */
  calleeOf(code: Code, expression: Expression | undefined): Lookup {
    if (expression?.kind === "generic" && expression.base) return this.calleeOf(code, expression.base);
    if (expression?.kind !== "use") return this.typeOf(code, expression);
    const { use } = expression;
    const meaning = this.scopes.meaningOf(code, use);
    if (isFound(meaning)) return meaning;
    const isGlobal = meaning.kind === "absent" ? use.role === "plain" && !meaning.via : !meaning.mayBeOwn;
    return isGlobal ? { kind: "foreign", name: use.name, holdsValues: use.role !== "plain" } : UNTYPED;
  }

  /** The type that an annotation or a list of supertypes names. */
  namedBy(code: Code, type: Expression | undefined): Lookup {
    if (type?.kind === "array") return { ...COLLECTION, element: () => this.namedBy(code, type.of) };
    if (type?.kind === "generic") {
      const base = type.base ? this.namedBy(code, type.base) : COLLECTION;
      if (base.kind !== "foreign") return base;
      const { lists, maps, transparent } = code.rules.builtIns?.containers ?? {};
      const name = base.name.slice(base.name.lastIndexOf(" ") + 1);
      const partAt = (at: number): Lookup => this.namedBy(code, type.parts.at(at));
      if (transparent?.test(name)) return partAt(0);
      const isMap = maps?.test(name);
      const element = isMap ? () => partAt(-1) : lists?.test(name) ? () => partAt(0) : undefined;
      return { ...base, holdsValues: true, partAt, element, isMap };
    }
    const meaning = type?.kind === "call" ? UNTYPED : this.calleeOf(code, type);
    if (meaning.kind !== "declared") return meaning.kind === "foreign" ? meaning : UNTYPED;
    const types = meaning.all.filter(({ declaration }) => declaration.kind === "type");
    return types.length > 0 ? declared(types) : UNTYPED;
  }

  /** The type or object that a declaration adds to from outside. */
  ownerOf(code: Code, { owner, scope, start }: Declaration): Lookup {
    const outside = scopesAround(scope).find(({ kind }) => kind !== "type") ?? scope;
    const found = owner === undefined ? UNTYPED : this.scopes.lookUp(code, owner, { scope: outside, start });
    return found.kind === "declared" ? found : UNTYPED;
  }

  /** The type that `this` has. It is absent where there is no `this`. */
  selfIn(code: Code, scope: Scope): Lookup {
    const { implicitMembers, hasExtensions } = code.rules;
    const around = scopesAround(scope).find(
      ({ kind, rebindsSelf, parent, holder }) =>
        kind === "type" ||
        (kind === "function" && (holder?.owner ?? holder?.extended) !== undefined) ||
        (rebindsSelf && (!implicitMembers || hasExtensions) && parent?.kind !== "type"),
    );
    const holder = around?.holder;
    if (!holder) return around ? UNTYPED : { kind: "absent" };
    if (around.kind === "function" && holder.owner === undefined && hasExtensions)
      return this.namedBy(code, holder.extended);
    const isOwn = holder.owner === undefined || (around.kind === "type" && holder.kind !== "type");
    return isOwn ? declared(within(code, [holder])) : this.ownerOf(code, holder);
  }

  private resultOf(code: Code, { callee, isConstruction, positional }: Call, index?: number): Lookup {
    const meaning = this.calleeOf(code, callee);
    if (meaning.kind === "foreign") {
      if (meaning.result) return meaning.result();
      // What a library is handed, it may hand back.
      const holdsOwn = (argument: Expression | undefined): boolean => this.typeOf(code, argument).kind === "declared";
      const mayGiveOwn = meaning.holdsValues || callee?.kind === "generic" || positional.some(holdsOwn);
      return isConstruction ? { ...meaning, holdsValues: mayGiveOwn } : mayGiveOwn ? UNTYPED : FOREIGN;
    }
    const all = declarationsOf(meaning);
    if (all.length === 0) return UNTYPED;
    if (isConstruction || all[0].declaration.kind === "type")
      return all[0].declaration.isAssignment ? UNTYPED : meaning;
    if (all.length === 1 && all[0].declaration.result) return this.typeOf(all[0].code, all[0].declaration.result);
    const isPlain = ({ declaration }: Declared): boolean =>
      declaration.kind === "function" || declaration.modifiers.has("property");
    return agreed(
      all.map((one) => (isPlain(one) ? this.namedBy(one.code, returnedBy(one.declaration, index)) : UNTYPED)),
    );
  }

  private valueOf(all: readonly Declared[]): Lookup {
    const typed = all.find(({ declaration }) => declaration.hasType && !declaration.members);
    const { code, declaration } = typed ?? all[0];
    const { kind, members, modifiers, parameters } = declaration;
    if (kind === "type" || (members && all.length === 1)) return declared(all);
    const isCalled = modifiers.has("property") || code.rules.callsWithoutBrackets;
    if (parameters && !isCalled) return declared(all);
    if (typed) return this.namedBy(code, declaration.type);
    const given = all.filter((one) => one.declaration.value?.kind !== "null");
    if (code.rules.isDynamic && all.some(isReassigned)) return UNTYPED;
    return agreed(
      given.map((one) =>
        this.scopes.once(one.declaration.site, () => this.typeOf(one.code, one.declaration.value), UNTYPED),
      ),
    );
  }
}

const returnedBy = ({ type }: Declaration, index: number | undefined): Expression | undefined =>
  index === undefined ? type : type?.kind === "tuple" ? type.parts[index] : undefined;

/** The one type that all of several declarations give. */
function agreed(types: readonly Lookup[]): Lookup {
  const [first = UNTYPED] = types;
  if (types.length > 0 && types.every(({ kind }) => kind === "foreign"))
    return types.find((type) => type.kind === "foreign" && type.holdsValues) ?? first;
  return isFound(first) && types.every((type) => isSameMeaning(type, first)) ? first : UNTYPED;
}

/** With no declared type, a variable holds whatever it was given last. */
const isReassigned = ({ code, declaration: { name, scope, modifiers } }: Declared): boolean =>
  !modifiers.has("constant") &&
  code.bindings.usesNamed(name).some((use) => use.isTarget && !use.declares && contains(scope, use));
