/** Whether a use still fits a declaration that is there: its arguments, its reach, its place, and what it assigns. */

import type { Arity, Misfit, NameFinding } from "../../findings/names.js";
import type { Expression } from "../../syntax/bindings.js";
import {
  type Call,
  isInFunction,
  isInStatic,
  isLocal,
  isMember,
  type Parameter,
  scopesAround,
  type Use,
} from "../../syntax/bindings.js";
import { mentions } from "../../text/words.js";
import { type Code, someOf } from "../project/project.js";
import { type Declared, declarationsOf, within } from "../resolve/lookup.js";
import type { Resolver } from "../resolve/resolver.js";
import type { SideView } from "../side-view.js";
import { formOf, named } from "./facts.js";

/** A use in one version, and what it means there. */
export interface Bound {
  readonly resolver: Resolver;
  readonly code: Code;
  readonly use: Use;
  readonly all: readonly Declared[];
}

/** The parameters that a call must fill. `self` is one of them if the method is called on its type. */
function parametersFor({ resolver, code, use }: Bound, { declaration }: Declared): readonly Parameter[] {
  const holder =
    use.receiver?.kind === "use" ? declarationsOf(resolver.meaningOf(code, use.receiver.use))[0] : undefined;
  const isUnbound =
    holder?.declaration.kind === "type" && declaration.name === use.name && !declaration.modifiers.has("static");
  return (declaration.parameters ?? []).filter(({ kind }) => kind !== "self" || isUnbound);
}

function accepts(parameters: readonly Parameter[], { positional, keywords }: Call): boolean {
  const fixed = parameters.filter(({ kind }) => kind !== "rest");
  const isFilled = ({ kind, name, isNamedOnly }: Parameter, at: number): boolean =>
    kind === "optional" || (at < positional.length && !isNamedOnly) || keywords.includes(name.replace("$", ""));
  // A keyword that names no parameter is judged by itself, and may be one that was renamed.
  const strays = keywords.filter((keyword) => !fixed.some(({ name }) => name.replace("$", "") === keyword));
  const unfilled = fixed.filter((parameter, at) => !isFilled(parameter, at));
  return (
    unfilled.length <= strays.length &&
    (fixed.length < parameters.length || positional.length <= fixed.filter(({ isNamedOnly }) => !isNamedOnly).length)
  );
}

/** Those of a use's declarations that take its arguments, or have as many parameters as it overrides. */
export function fitting(bound: Bound): Declared[] {
  const { resolver, use, all } = bound;
  const overrides =
    use.declares?.modifiers.has("override") && bound.code.rules.overloads ? use.declares.parameters : undefined;
  const takes = (one: Declared): boolean => {
    if (overrides) return one.declaration.parameters?.length === overrides.length;
    const { modifiers } = one.declaration;
    const isOpaque = (modifiers.has("wrapped") && !modifiers.has("record")) || modifiers.has("property");
    const parameters = parametersFor(bound, one);
    const isHash =
      bound.code.rules.gathersKeywords &&
      !!use.call?.keywords.length &&
      !parameters.some(({ isNamedOnly }) => isNamedOnly);
    return isOpaque || isHash || accepts(parameters, use.call as Call);
  };
  if (!overrides && !use.call?.isComplete) return [...all];
  return all.filter((callee) => {
    const functions = resolver.members.functionsOf(callee);
    return functions.length === 0 || functions.some(takes);
  });
}

/** Each kind of literal, its own type, and the other types that take it. */
const LITERAL_TYPES: readonly [RegExp, RegExp, RegExp][] = [
  [/^"/, /^[Ss]tring$/, /string|char\b|CharSequence|Serializable|Comparable/i],
  [/^\d+$/, /^int$/, /(?<![a-z])u?(?:int|long|short|byte)|size|float|double|decimal|number|Serializable|Comparable/i],
  [/^(?:true|false)$/, /^bool(?:ean)?$/, /bool|Serializable|Comparable/i],
];

/** The top type, or a type parameter. */
const TAKES_ANYTHING = /^(?:object|any\w*|dynamic|auto|[A-Z]\d?)\W*$/i;

/** Of several overloads, the one whose parameters have the very types of the arguments. No other can be more specific. */
export function byArgumentTypes({ resolver, code, use }: Bound, overloads: readonly Declared[]): readonly Declared[] {
  const positional = use.call?.positional ?? [];
  const hasType = (argument: Expression | undefined, type: string): boolean => {
    if (argument?.kind === "builtin")
      return LITERAL_TYPES.some(([literal, name]) => literal.test(argument.text) && name.test(type));
    const named = argument?.kind === "call" ? argument.call.callee : argument;
    if (named?.kind !== "use") return false;
    const all = declarationsOf(resolver.meaningOf(code, named.use));
    return (
      all.length > 0 && all.every(({ declaration: one }) => (one.kind === "type" ? one.name : one.typeText) === type)
    );
  };
  const isExact = ({ declaration: { parameters } }: Declared): boolean =>
    parameters?.length === positional.length &&
    parameters.every(({ typeText }, at) => hasType(positional[at], typeText));
  const exact = overloads.length > 1 && code.rules.overloads && use.call?.isComplete ? overloads.filter(isExact) : [];
  return exact.length > 0 ? exact : overloads;
}

/** A literal that had the very type of its parameter, where every function that fits now asks for another kind of thing. */
export function retypedParameter(before: Bound, after: Bound): Misfit | undefined {
  const parametersAt = (bound: Bound, at: number): (Parameter | undefined)[] =>
    fitting(bound)
      .flatMap((callee) => bound.resolver.members.functionsOf(callee))
      .map((one) => parametersFor(bound, one)[at]);
  for (const [at, argument] of (after.code.rules.overloads ? (after.use.call?.positional ?? []) : []).entries()) {
    const [, own, wider] =
      LITERAL_TYPES.find(([literal]) => argument?.kind === "builtin" && literal.test(argument.text)) ?? [];
    if (!own || !wider || !parametersAt(before, at).some((one) => own.test(one?.typeText ?? ""))) continue;
    const now = parametersAt(after, at);
    const refuses = (one: Parameter | undefined): boolean =>
      !!one?.typeText && !wider.test(one.typeText) && !TAKES_ANYTHING.test(one.typeText);
    if (now[0] && now.every(refuses)) return { kind: "parameter-type", parameter: now[0].name, type: now[0].typeText };
  }
  return undefined;
}

/** Where any number of arguments is allowed, a change counts if the other side changed all such calls of its own. */
function keepsSuchCalls({ merge, other }: SideView, name: string, count: number): boolean {
  const calls = merge.changes[other].filesMentioning(name).flatMap((file) => {
    const code = mentions(file.diffs[other].side.text, name) ? merge.codeIn(file, other) : undefined;
    return code?.bindings.usesNamed(name).flatMap(({ call }) => call ?? []) ?? [];
  });
  return calls.length === 0 || calls.some(({ positional }) => positional.length === count);
}

/** Where a function is declared apart from its definition, only that declaration has its default arguments. */
function fitsPrototype(bound: Bound): boolean {
  const { resolver, code, use } = bound;
  const fitsOneIn = (other: Code): boolean => {
    const all = within(other, other.bindings.declarationsNamed(use.name, "outside bodies"));
    const hasDefault = ({ declaration }: Declared): boolean =>
      !!declaration.parameters?.some(({ kind }) => kind === "optional");
    return fitting({ ...bound, all: all.filter(hasDefault) }).length > 0;
  };
  return (
    code.rules.declaresBeforeUse === "always" &&
    someOf(resolver.project.codeWith([use.name], code.rules.family), fitsOneIn)
  );
}

/** A member named with no object, in a method that runs on none. */
const lacksObject = ({ code, use, all }: Bound): boolean =>
  use.role === "plain" &&
  code.rules.separateCallables === "everywhere" &&
  isInStatic(use.scope) &&
  all.every(
    ({ declaration: one }) =>
      isMember(one) && one.kind !== "type" && !one.modifiers.has("static") && (!!one.parameters || !!one.hasType),
  );

function aritiesOf(after: Bound): Arity[] {
  return after.all
    .flatMap((one) => after.resolver.members.functionsOf(one))
    .map((one) => parametersFor(after, one))
    .map((parameters) => ({
      least: parameters.filter(({ kind }) => kind !== "optional" && kind !== "rest").length,
      most: parameters.some(({ kind }) => kind === "rest") ? undefined : parameters.length,
    }));
}

/** Whether all of a use's declarations stand below it in its own file, where they may not. */
function comesTooEarly({ code, use, all }: Bound): boolean {
  const when = code.rules.declaresBeforeUse;
  const isEarly = use.role === "plain" && !use.declares && (when === "always" || (when && !isInFunction(use.scope)));
  return (
    !!isEarly &&
    all.every(
      ({ code: home, declaration }) =>
        home.path === code.path &&
        !isMember(declaration) &&
        !isLocal(declaration) &&
        !(when !== "always" && declaration.modifiers.has("early")) &&
        declaration.start > use.start,
    )
  );
}

function isOutOfReach({ resolver, code, use, all }: Bound): boolean {
  const { openTypes, modules } = code.rules;
  const isInType = scopesAround(use.scope).some(({ kind }) => kind === "type");
  const isHidden = ({ code: home, declaration }: Declared): boolean => {
    const { modifiers, scope } = declaration;
    if (home.path === code.path || isLocal(declaration)) return false;
    // Another part of a type may stand in this file.
    const isShared = openTypes && (!code.rules.overloads || !!scope.holder?.modifiers.has("wrapped"));
    if (isMember(declaration) && modifiers.has("private") && !isShared) return true;
    return modules?.canReach
      ? !modules.canReach(declaration, home, code, resolver.project)
      : modifiers.has("protected") && !isInType;
  };
  return use.role !== "override" && all.every(isHidden);
}

/** A constant that is declared with no value is given one later, by a constructor or on each branch. */
function assignsConstant({ use, all }: Bound): boolean {
  const isInConstructor = scopesAround(use.scope).some(({ holder }) => holder?.modifiers.has("constructor"));
  const isFixed = ({ declaration }: Declared): boolean =>
    declaration.modifiers.has("constant") &&
    (isMember(declaration) ? !isInConstructor : declaration.kind === "parameter" || declaration.hasValue === true);
  return !!use.isTarget && all.every(isFixed);
}

/** For a use whose arguments no function of that name takes any longer. */
function misfitOfArguments(view: SideView, after: Bound): Misfit | undefined {
  const { use, all } = after;
  const keywords = use.call?.keywords ?? [];
  const at = use.call?.positional.length ?? 0;
  const [only, ...others] = all.flatMap((one) => after.resolver.members.functionsOf(one));
  const parameters = only && others.length === 0 ? parametersFor(after, only) : [];
  const byName = parameters.slice(0, at).find(({ isNamedOnly }) => isNamedOnly);
  if (byName) return { kind: "named-only", parameter: byName.name };

  const lacking = parameters.slice(at).find(({ kind, name }) => kind === "required" && !keywords.includes(name));
  if (lacking && keywords.length > 0) return { kind: "required", parameter: lacking.name };

  const given = use.call ? at + keywords.length : (use.declares?.parameters?.length ?? 0);
  const isHarmless = all[0].code.rules.looseArity && keepsSuchCalls(view, all[0].declaration.name, given);
  return isHarmless || fitsPrototype(after) ? undefined : { kind: "arity", takes: aritiesOf(after), given };
}

const OTHER_MISFITS = [
  [isOutOfReach, { kind: "private" }],
  [lacksObject, { kind: "needs-object" }],
  [assignsConstant, { kind: "constant" }],
  [comesTooEarly, { kind: "declared-later" }],
] as const;

/** What is wrong, if a use fitted as it was written and no longer does. */
export function misfitOf(view: SideView, before: Bound, after: Bound): NameFinding | undefined {
  const became = (test: (bound: Bound) => boolean): boolean => test(after) && !test(before);
  const misfit =
    (became((bound) => fitting(bound).length === 0) ? misfitOfArguments(view, after) : undefined) ??
    OTHER_MISFITS.find(([test]) => became(test))?.[1];
  return misfit && { kind: "misfit", by: view.other, declared: named(after.all[0]), use: formOf(after.use), misfit };
}
