/** Looks up members, keyword arguments and overrides, in the type that their receiver is proved to have. */

import type { Expression, Parameter } from "../../syntax/bindings.js";
import {
  type Declaration,
  qualifiedName,
  type Scope,
  scopesAround,
  type Use,
  useOfType,
} from "../../syntax/bindings.js";
import { mentions } from "../../text/words.js";
import type { Code } from "../project/project.js";
import {
  ABSENT,
  BUILT_IN,
  type Declared,
  declarationsOf,
  declared,
  FOREIGN,
  firstOf,
  isSameMeaning,
  type Lookup,
  suppliedBy,
  UNTYPED,
  within,
} from "./lookup.js";
import type { Scopes, Site } from "./scopes.js";
import { Types } from "./types.js";

function memberOfForeign({ rules }: Code, holder: Lookup & { kind: "foreign" }, name: string): Lookup {
  const { accessors, filters, visitors } = (holder.element && rules.builtIns?.containers) || {};
  const again = (): Lookup => ({ ...holder, isMap: false });
  return {
    kind: "foreign",
    name: `${holder.name} ${name}`,
    holdsValues: holder.holdsValues,
    result: accessors?.test(name)
      ? holder.element
      : filters?.test(name) && (!holder.isMap || /^(?:get|values)/.test(name))
        ? again
        : undefined,
    visits: visitors?.test(name) && !holder.isMap ? holder.element : undefined,
  };
}

export class Members {
  readonly types: Types;

  constructor(private readonly scopes: Scopes) {
    this.types = new Types(scopes, (callee) => this.functionsOf(callee));
  }

  meaningOf(code: Code, use: Use, name: string): Lookup {
    const { receiver, role } = use;
    if (role === "self") return this.types.selfIn(code, use.scope);
    if (role === "injected") return this.fixtureFor(code, use, name);
    if (role === "keyword") return this.keywordOf(this.types.calleeOf(code, receiver), name);
    const isCall = role === "override" ? use.declares?.kind === "function" : use.call ? true : undefined;
    if (receiver?.kind === "super") {
      const holder = role === "override" && receiver.scope.kind === "type" ? receiver.scope.holder : undefined;
      const [type] = holder
        ? within(code, [holder])
        : declarationsOf(
            use.declares?.owner ? this.types.ownerOf(code, use.declares) : this.types.selfIn(code, receiver.scope),
          );
      return type ? this.inherited(type, name, isCall) : role === "override" ? ABSENT : UNTYPED;
    }
    const holder = this.types.typeOf(code, receiver);
    if (holder.kind === "module") return this.scopes.exportOf(code, holder.module, name);
    const extension =
      code.rules.hasExtensions && holder.kind !== "foreign" ? this.extensionOn(code, use, name, holder) : undefined;
    if (extension) return extension;
    if (use.isLabel && holder.kind !== "declared") return firstOf([this.scopes.lookUp(code, name, use), UNTYPED]);
    if (holder.kind === "foreign")
      return code.rules.hasExtensions && this.extensionsNamed(code, use, name).length > 0
        ? UNTYPED
        : memberOfForeign(code, holder, name);
    if (holder.kind !== "declared")
      return receiver?.kind === "argument" ? this.takenFromArgument(code, receiver, name) : UNTYPED;
    const isField = code.rules.separateCallables === "everywhere" ? false : undefined;
    const member = firstOf(holder.all.map((type) => this.memberOf(type, name, isCall ?? isField)));
    // Another language's compiler makes members of its own, such as getters.
    if (member.kind === "absent" && holder.all[0].code.rules.modules !== code.rules.modules)
      return suppliedBy(["another language"], true);
    // A reference to a method has no brackets.
    return member.kind === "declared" || isField === undefined ? member : this.memberOf(holder.all[0], name, isCall);
  }

  private extensionsNamed(code: Code, { scope, start }: Use, name: string): Declared[] {
    const outside = scopesAround(scope).find(({ kind }) => kind === "type" || kind === "file") ?? scope;
    return declarationsOf(this.scopes.lookUp(code, name, { scope: outside, start })).filter(
      ({ declaration }) => declaration.extended,
    );
  }

  /** An extension of the receiver's very type, which has no member of that name. */
  private extensionOn(code: Code, use: Use, name: string, holder: Lookup): Lookup | undefined {
    const [type] = declarationsOf(holder);
    if (!type || this.memberOf(type, name, undefined).kind !== "absent") return undefined;
    const own = this.extensionsNamed(code, use, name).filter((one) =>
      isSameMeaning(this.types.namedBy(one.code, one.declaration.extended), holder),
    );
    return own.length > 0 ? declared(own) : undefined;
  }

  /** With no type to go by, a function that takes its only argument apart shows which keys that has. */
  private takenFromArgument(code: Code, { callee, index }: Expression & { kind: "argument" }, name: string): Lookup {
    const [only, ...others] = declarationsOf(this.types.calleeOf(code, callee)).flatMap((one) => this.functionsOf(one));
    const { parameters, parameterScope } = only?.declaration ?? {};
    if (!parameterScope || others.length > 0 || index > 0 || parameters?.length !== 1) return UNTYPED;
    const keys = only.code.bindings
      .declaredIn(parameterScope, name)
      .filter(({ kind, isKey }) => kind === "parameter" && isKey);
    return firstOf([declared(within(only.code, keys)), UNTYPED]);
  }

  /** The function that fills a test's parameter: in its class, its file, or a file that serves its folder. */
  private fixtureFor(code: Code, { scope, start }: Use, name: string): Lookup {
    const { project } = this.scopes;
    const isFixture = ({ declaration }: Declared): boolean =>
      declaration.modifiers.has("fixture") && declaration !== scope.holder;
    const near = declarationsOf(this.scopes.lookUp(code, name, { scope: scope.parent ?? scope, start })).filter(
      isFixture,
    );
    if (near.length > 0) return declared(near);
    for (const other of project.codeWith([name], code.rules.family, [
      code.rules.modules?.fixtureFiles?.(code, project) ?? [],
    ])) {
      const found = within(other, other.bindings.declaredIn(other.bindings.top, name)).filter(isFixture);
      if (found.length > 0) return declared(found);
    }
    return suppliedBy(["a plug-in"], false);
  }

  /** A member that a method names with no `this`. */
  ofSelf(code: Code, scope: Scope, name: string, { call }: Site): Lookup {
    const [type] = declarationsOf(this.types.selfIn(code, scope));
    return type ? this.memberOf(type, name, call !== undefined && !call.isConstruction) : UNTYPED;
  }

  /** `isCall` tells a method from a field of the same name. Overloads come from the supertypes too. */
  memberOf(type: Declared, name: string, isCall: boolean | undefined): Lookup {
    const { code, declaration } = type;
    const { rules, bindings } = code;
    const isApart = rules.separateCallables !== undefined && isCall !== undefined;
    const fits = ({ kind, modifiers }: Declaration): boolean =>
      kind !== "import" &&
      (!isApart || kind === "type" || modifiers.has("property") || (kind === "function") === isCall);
    const own = within(code, declaration.members ? bindings.declaredIn(declaration.members, name).filter(fits) : []);
    // An assignment may be to a field that a supertype has.
    const isFinal = !(isCall && rules.overloads) && own.some((one) => !one.declaration.isAssignment);
    if (isFinal) return declared(own);
    const embedded = rules.embedsTypes
      ? declaration.supertypes.map(useOfType).find((one) => one?.name === name)
      : undefined;
    if (embedded && own.length === 0) return { ...this.scopes.meaningOf(code, embedded), via: undefined };
    const added = own.length > 0 ? [] : this.addedTo(type, name).filter((one) => fits(one.declaration));
    if (added.length > 0) return declared(added);
    const inherited = this.inherited(type, name, isCall);
    const found = [...own, ...declarationsOf(inherited)];
    return found.length > 0 ? declared(found) : firstOf([inherited, ...this.hiddenIn(type, name)]);
  }

  /** What may give a type a member that it does not declare. */
  private hiddenIn({ code: { rules, bindings }, declaration }: Declared, name: string): Lookup[] {
    const { members, modifiers, kind } = declaration;
    const catchAlls = rules.catchAlls?.filter((one) => members && bindings.declaredIn(members, one).length > 0) ?? [];
    const blocks = [members, ...bindings.extensionsOf(declaration.name).map((block) => block.members)];
    const suppliers = [
      ...catchAlls,
      ...blocks.flatMap((block) => (block ? bindings.suppliersIn(block) : [])),
      ...bindings.suppliersIn(declaration.scope).filter((text) => mentions(text, declaration.name)),
      ...(modifiers.has("wrapped") ? ["generated members"] : []),
      ...(kind !== "type" && (rules.isDynamic || !members) ? ["assignments from outside"] : []),
    ];
    return [suppliedBy(suppliers, true), suppliedBy(rules.builtIns?.members?.test(name) ? [BUILT_IN] : [], false)];
  }

  /** Members that are declared outside their type's body: in a block that extends it, or where it is opened again. */
  private addedTo(type: Declared, name: string): Declared[] {
    const { code, declaration } = type;
    const addsToType = (other: Code, block: Declaration | undefined): boolean => {
      if (block?.owner === undefined)
        return (
          !!code.rules.openTypes &&
          block?.kind === "type" &&
          !code.rules.separateCallables &&
          qualifiedName(block) === qualifiedName(declaration)
        );
      return block.owner === declaration.name && isSameMeaning(this.types.ownerOf(other, block), declared([type]));
    };
    const addedIn = (other: Code): Declared[] =>
      within(
        other,
        other.bindings
          .declarationsNamed(name)
          .filter((own) =>
            addsToType(other, own.owner !== undefined ? own : own.scope.kind === "type" ? own.scope.holder : undefined),
          ),
      );
    const near = declaration.name === "" ? [] : addedIn(code);
    const { openTypes, modules, family } = code.rules;
    if (near.length > 0 || !openTypes || declaration.name === "") return near;
    const files =
      modules?.packages?.packageOf &&
      modules.packages.filesOf(modules.packages.packageOf(code, code.bindings.top), name, code, this.scopes.project);
    for (const other of this.scopes.project.codeWith([name, declaration.name], family, files)) {
      const found = addedIn(other);
      if (found.length > 0) return found;
    }
    return [];
  }

  supertypesOf({ code, declaration }: Declared): Lookup[] {
    const blocks = declaration.owner === undefined ? code.bindings.extensionsOf(declaration.name) : [];
    const supertypes = [declaration, ...blocks].flatMap((one) => one.supertypes);
    // `var _ Store = Disk{}` says what a type implements.
    const isAbout = ({ value }: Declaration): boolean =>
      isSameMeaning(this.types.typeOf(code, value), declared([{ code, declaration }]));
    const assertions = code.rules.embedsTypes
      ? code.bindings.declaredIn(code.bindings.top, "_").filter((one) => one.type && isAbout(one))
      : [];
    return [...supertypes, ...assertions.map(({ type }) => type)].map((own) => this.types.namedBy(code, own));
  }

  private inherited(type: Declared, name: string, isCall: boolean | undefined): Lookup {
    return this.scopes.once(type.declaration, () => {
      const members = this.supertypesOf(type).map((supertype): Lookup => {
        if (supertype.kind === "declared") return firstOf(supertype.all.map((own) => this.memberOf(own, name, isCall)));
        return supertype.kind === "foreign" ? suppliedBy([supertype.name], false) : suppliedBy(["a supertype"], true);
      });
      const found = members.flatMap(declarationsOf);
      return found.length > 0 ? declared(found) : firstOf(members);
    });
  }

  /** What runs when a declaration is called. Empty if that cannot be told. */
  functionsOf(callee: Declared): readonly Declared[] {
    const { code, declaration } = callee;
    if (declaration.kind !== "type") return declaration.parameters ? [callee] : [];
    const members = declaration.members ? code.bindings.declaredIn(declaration.members) : [];
    const own = members.filter(({ modifiers }) => modifiers.has("constructor"));
    const fields =
      declaration.modifiers.has("record") && (own.length === 0 || code.rules.overloads)
        ? this.fieldsOf(callee)
        : undefined;
    if (fields) return within(code, [...own, { ...declaration, parameters: fields }]);
    if (declaration.modifiers.has("wrapped") && (own.length === 0 || code.rules.overloads)) return [];
    if (own.length > 0 || code.rules.overloads) return within(code, own);
    const [first = ABSENT] = this.supertypesOf(callee);
    const inherited = () => declared(declarationsOf(first).flatMap((type) => this.functionsOf(type)));
    return declarationsOf(this.scopes.once(declaration, inherited));
  }

  /** What a record's construction takes. Undefined if a supertype may add to that. */
  private fieldsOf({ code, declaration }: Declared): Parameter[] | undefined {
    const { isDynamic, overloads } = code.rules;
    const inherits = isDynamic && declaration.supertypes.some((one) => useOfType(one)?.name !== "NamedTuple");
    const isField = ({ kind, hasType, typeText = "", modifiers }: Declaration): boolean =>
      kind === "variable" &&
      !!hasType &&
      !/ClassVar|KW_ONLY/.test(typeText) &&
      (!overloads || modifiers.has("property"));
    const members = declaration.members && !inherits ? code.bindings.declaredIn(declaration.members) : undefined;
    const fields = members?.some(({ kind }) => kind === "parameter")
      ? members.filter(({ kind }) => kind === "parameter")
      : members?.filter(isField);
    return fields?.map(({ name, type, typeText = "", hasValue }) => ({
      name,
      type,
      typeText,
      kind: hasValue ? "optional" : "required",
    }));
  }

  private keywordOf(callee: Lookup, name: string): Lookup {
    if (callee.kind !== "declared") return callee.kind === "foreign" ? FOREIGN : UNTYPED;
    const functions = callee.all.flatMap((one) => this.functionsOf(one));
    const parameters = functions.flatMap(({ code, declaration: { parameterScope } }) =>
      within(
        code,
        parameterScope ? code.bindings.declaredIn(parameterScope, name).filter(({ kind }) => kind === "parameter") : [],
      ),
    );
    if (parameters.length > 0) return declared(parameters);
    const [first] = callee.all;
    if (
      first.declaration.kind === "type" &&
      (functions.every((one) => one.declaration.kind === "type") || first.code.rules.overloads)
    )
      return firstOf([false, true].map((isCall) => this.memberOf(first, name, isCall)));
    const takesAny = ({ declaration: { parameters: all, modifiers } }: Declared): boolean =>
      modifiers.has("wrapped") || !!all?.some(({ kind }) => kind === "rest");
    return functions.length === 0 ? UNTYPED : suppliedBy(functions.some(takesAny) ? ["any keyword"] : [], true);
  }
}
