/** Whether a call still has a number of arguments that its function takes. */
import type { Use } from "../syntax/bindings.js";
import type { Declared } from "./meaning.js";
import type { Perspective } from "./perspective.js";
import { homeOf, newly, quoted } from "./phrases.js";
import type { Resolver } from "./resolver.js";

/** How many arguments a call passes, or how many parameters an override has. */
export const countOf = (use: Use): number | undefined =>
  use.role === "override"
    ? use.declares?.modifiers.has("override")
      ? use.declares.arity?.min
      : undefined
    : use.call?.count;

/** Those of the declarations that take so many arguments. A decorator may have changed what one takes. */
export const taking = (resolver: Resolver, found: readonly Declared[], count: number | undefined): Declared[] =>
  found.filter((callee) => {
    const functions = count === undefined ? [] : resolver.members.functionsOf(callee);
    const takes = ({ declaration: { arity, modifiers } }: Declared): boolean =>
      !arity || modifiers.has("wrapped") || (arity.min <= (count as number) && (count as number) <= arity.max);
    return functions.length === 0 || functions.some(takes);
  });

/** Where any number of arguments is allowed, a change counts if the other side changed all such calls of its own. */
function keepsSuchCalls(perspective: Perspective, name: string, count: number): boolean {
  const calls = perspective.changedByOther().flatMap((path) => {
    const { view } = perspective.others;
    const code = view.changed.has(path) ? view.excerpt(path, name) : undefined;
    return code?.bindings.uses.filter((use) => use.name === name && use.call) ?? [];
  });
  return calls.length === 0 || calls.some((use) => use.call?.count === count);
}

/** The reason for a conflict, if a use fitted its function as it was written and does not fit `found`. */
export function arityProblem(perspective: Perspective, use: Use, found: readonly Declared[]): string | undefined {
  const { result, label } = perspective;
  const count = countOf(use);
  const callee = found.at(0);
  if (!callee || count === undefined || taking(result, found, count).length > 0) return undefined;
  const { name } = callee.declaration;
  if (callee.code.rules.looseArity && keepsSuchCalls(perspective, name, count)) return undefined;
  const counts = found
    .flatMap((one) => result.members.functionsOf(one))
    .flatMap(({ declaration: { arity } }) =>
      !arity
        ? []
        : arity.min === arity.max
          ? `${arity.min}`
          : arity.max > arity.min + 100
            ? `at least ${arity.min}`
            : `${arity.min} to ${arity.max}`,
    );
  const takes = [...new Set(counts)].sort().join(" or ");
  return `${quoted(name)} of ${homeOf(callee)} takes ${takes} argument${takes.endsWith(" 1") || takes === "1" ? "" : "s"} on ${label}, and ${newly(use)} with ${count}`;
}
