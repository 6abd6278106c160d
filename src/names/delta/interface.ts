/**
 * A file's interface: all that a use in another file can depend on, as a value.
 *
 * Invariant: it holds no positions and nothing of a function's body, so an edit inside a function leaves it equal.
 */

import type { Declaration } from "../../syntax/bindings.js";
import { isLocal, qualifiedName, scopesAround } from "../../syntax/bindings.js";
import { memoizedWeakly } from "../../text/collections.js";
import type { Code } from "../project/project.js";

/** For each declaration, export and import that is passed on, its shape, and the words by which a use may depend on it. */
export type FileInterface = ReadonlyMap<string, readonly string[]>;

/** A literal need not name its type, and is found by that type's keys. */
export const keysOf = ({ bindings }: Code, { members, modifiers }: Declaration): string[] =>
  members && modifiers.has("erased") ? bindings.declaredIn(members).map(({ name }) => name) : [];

/** All of a declaration that a use depends on. */
function shapeOf(code: Code, { name, kind, modifiers, parameters, members, import: item }: Declaration): unknown[] {
  const isAskedOfUsers = (own: Declaration): boolean =>
    own.modifiers.has("constructor") ||
    own.modifiers.has("abstract") ||
    (modifiers.has("record") && own.kind !== "function");
  const inner = members && kind === "type" ? code.bindings.declaredIn(members).filter(isAskedOfUsers) : [];
  return [
    name,
    kind,
    [...modifiers].sort(),
    parameters?.map((own) => [own.name, own.kind, own.isNamedOnly, code.rules.overloads && own.typeText]),
    item && [item.module, item.name, item.isTypeOnly],
    inner.map((own) => [own.hasValue, shapeOf(code, own)]),
  ];
}

function declarationsOutsideFunctions({ bindings }: Code): Set<Declaration> {
  const all = new Set(bindings.outsideBodies);
  for (const { members } of all) for (const member of members ? bindings.declaredIn(members) : []) all.add(member);
  return all;
}

function isVisibleOutside({ rules }: Code, own: Declaration): boolean {
  if (own.import) return own.import.isExported;
  return !isLocal(own) || (own.kind === "parameter" && (!!rules.keywordArguments || !!own.isKey));
}

/** A call may name a parameter. */
const parametersOf = (code: Code, { parameterScope }: Declaration): readonly Declaration[] =>
  parameterScope ? code.bindings.declaredIn(parameterScope).filter(({ kind }) => kind === "parameter") : [];

export const interfaceOf = memoizedWeakly((code: Code): FileInterface => {
  const declarations = [...declarationsOutsideFunctions(code)].flatMap((own) => [own, ...parametersOf(code, own)]);
  const shapes = declarations
    .filter((own) => isVisibleOutside(code, own))
    .map((own): [string, string[]] => {
      const namespace = scopesAround(own.scope).find((scope) => scope.namespace !== undefined)?.namespace;
      const words = [own.name, ...(own.modifiers.has("default") ? ["default"] : []), ...keysOf(code, own)];
      return [JSON.stringify([namespace, qualifiedName(own), shapeOf(code, own)]), words];
    });
  const exported = [...code.bindings.exports.names].map(([name, local]): [string, string[]] => [
    `export ${local} as ${name}`,
    [name],
  ]);
  return new Map([...shapes, ...exported]);
});

/** The words of all that one interface has and a later one lacks, or has in another shape. */
export const wordsLost = (before: FileInterface, after: FileInterface | undefined): string[] =>
  [...before].flatMap(([shape, words]) => (after?.has(shape) ? [] : words));
