/** A new literal or implementation still has all that its type requires. */

import type { Declaration, Parameter, Use } from "../../syntax/bindings.js";
import { useOfType } from "../../syntax/bindings.js";
import type { Code } from "../project/project.js";
import type { Declared } from "../resolve/lookup.js";
import { declarationsOf, within } from "../resolve/lookup.js";
import type { Resolver } from "../resolve/resolver.js";
import { named } from "./facts.js";
import type { NewUse } from "./new-use.js";
import type { Verdict } from "./verdict.js";

/** The members that a type and its supertypes leave to others. */
function requiredBy(resolver: Resolver, type: Declared, seen = new Set<Declaration>()): Declared[] {
  const { code, declaration } = type;
  if (seen.has(declaration) || !seen.add(declaration)) return [];
  const own = declaration.members ? code.bindings.declaredIn(declaration.members) : [];
  const isAbstract = ({ modifiers, name }: Declaration): boolean =>
    modifiers.has("abstract") && !code.rules.builtIns?.members?.test(name);
  const inherited = resolver.members
    .supertypesOf(type)
    .flatMap(declarationsOf)
    .flatMap((one) => requiredBy(resolver, one, seen));
  return [
    ...within(
      code,
      own.filter((one) => one.kind !== "type" && isAbstract(one)),
    ),
    ...inherited.filter((one) => !own.some(({ name }) => name === one.declaration.name)),
  ];
}

/** The type that says, with this use, that it is of another. */
function implementerAt(resolver: Resolver, code: Code, use: Use): Declared | undefined {
  const around = code.bindings.declarationsIn(use);
  if (!code.rules.embedsTypes)
    return within(
      code,
      around.filter(({ supertypes }) => supertypes.some((one) => useOfType(one) === use)),
    )[0];
  const assertion = around.find(({ name, type }) => name === "_" && useOfType(type) === use);
  return declarationsOf(resolver.members.types.typeOf(code, assertion?.value)).find(
    ({ declaration }) => declaration.supertypes.length === 0,
  );
}

/** What is required at a use, and is not there. */
function lackingAt(resolver: Resolver, code: Code, use: Use): Declared[] {
  const keys = use.keysOfLiteral;
  if (keys) {
    const [type, ...others] = declarationsOf(resolver.members.types.typeOf(code, use.receiver));
    return type && others.length === 0
      ? requiredBy(resolver, type).filter(({ declaration }) => !keys.includes(declaration.name))
      : [];
  }
  const types = declarationsOf(resolver.meaningOf(code, use)).filter(({ declaration }) => declaration.kind === "type");
  const type = types.length > 0 ? implementerAt(resolver, code, use) : undefined;
  const { modifiers, members } = type?.declaration ?? {};
  if (!type || modifiers?.has("abstract") || modifiers?.has("interface")) return [];
  if (members && code.bindings.declaredIn(members).some((one) => one.modifiers.has("abstract"))) return [];
  if (members && code.bindings.suppliersIn(members).length > 0) return [];
  if (modifiers?.has("wrapped") || resolver.members.supertypesOf(type).some(({ kind }) => kind !== "declared"))
    return [];
  const isMet = ({ code: home, declaration: wanted }: Declared): boolean => {
    // A type parameter stands for whatever the implementation says.
    const isAlike = (own: Parameter, at: number): boolean => {
      const asked = wanted.parameters?.[at];
      const [given, named] = [own, asked].map((parameter) => useOfType(parameter?.type));
      return (
        !given ||
        !named ||
        given.name === named.name ||
        declarationsOf(resolver.meaningOf(home, named)).some((one) => one.declaration.kind !== "type") ||
        given.scope.parent?.holder !== type.declaration
      );
    };
    const fits = ({ declaration: one }: Declared): boolean =>
      !one.modifiers.has("abstract") &&
      (!code.rules.overloads ||
        ((one.parameters?.length ?? 0) === (wanted.parameters?.length ?? 0) && (one.parameters ?? []).every(isAlike)));
    const found = resolver.members.memberOf(
      type,
      wanted.name,
      code.rules.overloads && wanted.parameters ? true : undefined,
    );
    return found.kind !== "declared" || found.all.some(fits);
  };
  return types.flatMap((one) => requiredBy(resolver, one)).filter((one) => !isMet(one));
}

export function unmetRequirementOf({ view, origin, written, place, use }: NewUse): Verdict | undefined {
  const [lacking] = lackingAt(view.result, place.code, use);
  if (!lacking || lackingAt(view.own, origin, written).length > 0) return undefined;
  const what = use.keysOfLiteral ? "literal" : "implementation";
  return {
    finding: { kind: "member-required", by: view.other, required: named(lacking), lacking: what },
  };
}
