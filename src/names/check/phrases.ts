/** The words in which a name's trouble is told. `label` names the side that caused it. */
import { type Declaration, type ImportSpec, scopesAround, type Use } from "../../syntax/bindings.js";
import type { Declared } from "../resolve/lookup.js";

export const quoted = (name: string): string => `\`${name}\``;

export const newly = ({ call, role }: Pick<Use, "call" | "role">): string =>
  `is newly ${role === "override" ? "overridden" : call ? "called" : "used"} here`;

const holderOf = ({ scope, owner }: Declaration): string | undefined =>
  owner ?? scopesAround(scope).find(({ holder }) => holder?.name)?.holder?.name;

/** The function or type that holds a declaration, and its file. */
export function homeOf({ code, declaration }: Declared): string {
  const holder = holderOf(declaration);
  return holder ? `${holder} in ${code.path}` : code.path;
}

/** What became of a declaration. */
export function fateOf(old: Declared, next: Declared | undefined, label: string): string {
  const name = quoted(old.declaration.name);
  if (!next) return `${name} was deleted from ${homeOf(old)} on ${label}`;
  const changes = [
    ...(next.declaration.name === old.declaration.name ? [] : [`renamed to ${quoted(next.declaration.name)}`]),
    ...(homeOf(next) === homeOf(old) ? [] : [`moved to ${homeOf(next)}`]),
  ];
  return changes.length > 0
    ? `${name} was ${changes.join(" and ")} on ${label}`
    : `${name} in ${homeOf(old)} is out of reach since a change on ${label}`;
}

export const describeImport = ({ module, name }: ImportSpec): string =>
  name === undefined || name === "*" || name === "default" || module === ""
    ? quoted(module || `${name}`)
    : `${quoted(name)} from ${module}`;
