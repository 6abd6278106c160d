/** What a use of unknown type could mean: something that its file can reach, where nothing nearer has that name. */

import type { Declaration } from "../../syntax/bindings.js";
import { isMember } from "../../syntax/bindings.js";
import { folderOf, importsTestIntoProduct } from "../../syntax/modules/rules.js";
import { memoized, memoizedWeakly } from "../../text/collections.js";
import { mentions } from "../../text/words.js";
import type { Code } from "../project/project.js";
import { mapAll, someOf } from "../project/project.js";
import { declarationsOf } from "../resolve/lookup.js";
import type { Resolver } from "../resolve/resolver.js";
import { moduleOf } from "../resolve/resolver.js";
import type { SideView } from "../side-view.js";

/** A value may come from an imported function, whose own file imports its type. Further than that, all reaches all. */
const MAX_IMPORTS_AWAY = 2;

/** The files that a file's imports lead to. A name that is passed on leads to where it is declared. */
const importedBy = memoizedWeakly((resolver: Resolver) =>
  memoized((path: string): string[] => {
    const code = resolver.project.sourceOf(path);
    const found = mapAll(code?.bindings.importsIn(code.bindings.top) ?? [], (item) => [
      resolver.locate(code as Code, item.module),
      resolver.imported(code as Code, item),
    ]);
    return [
      ...new Set(
        found
          .flat()
          .flatMap((one) => (one.kind === "module" ? one.module : declarationsOf(one).map((own) => own.code.path))),
      ),
    ];
  }),
);

/** Whether a file has another in its package or folder, or comes to it through imports. */
export function canReach(resolver: Resolver, from: Code, home: Code, isOfValue: boolean): boolean {
  const { modules, isDynamic, openTypes } = from.rules;
  if (from.path === home.path || !modules) return true;
  if (!resolver.modules.sees(from, home.path) || importsTestIntoProduct(from.path, home.path)) return false;
  // A value may be handed to a neighbour that imports nothing.
  if (isOfValue && folderOf(from.path) === folderOf(home.path)) return true;
  // Where loading a file adds its names to the whole program, no import shows who uses them.
  if (modules.loadsFiles && isDynamic && openTypes) return true;

  const goals = new Set([home.path, ...home.bindings.namespaces.map((scope) => moduleOf(home, scope))]);
  const seen = new Set([from.path, ...from.bindings.namespaces.map((scope) => moduleOf(from, scope))]);
  let level = [from.path];
  for (let steps = 0; steps < MAX_IMPORTS_AWAY && ![...goals].some((goal) => seen.has(goal)); steps++) {
    level = mapAll(level, importedBy(resolver))
      .flat()
      .filter((path) => !seen.has(path) && seen.add(path));
  }
  return [...goals].some((goal) => seen.has(goal));
}

/** Whether a type that the file declares, imports or has in its package still has a member of that name. */
export function hasNearerMember({ result }: SideView, code: Code, name: string): boolean {
  const { packages } = code.rules.modules ?? {};
  const inPackage = packages ? result.project.filesIn(folderOf(code.path)) : [];
  const paths = [code.path, ...importedBy(result)(code.path).filter((path) => result.project.has(path)), ...inPackage];
  const isNamedHere = (home: Code, { scope, owner }: Declaration): boolean => {
    const holder = owner ?? scope.holder?.name;
    return home.path === code.path || (holder !== undefined && mentions(code.text, holder));
  };
  // An assignment through a value of unknown type may be the very use in question.
  const isInNewAssignment = (home: Code, own: Declaration): boolean =>
    home.path === code.path && !!own.isAssignment && own.owner !== undefined;
  return someOf(result.project.codeWith([name], code.rules.family, [paths]), (home) =>
    home.bindings
      .declarationsNamed(name)
      .some((own) => isMember(own) && !isInNewAssignment(home, own) && isNamedHere(home, own)),
  );
}

/** Whether some type that the file can reach still has a member of that name. */
export const hasMemberInReach = ({ result }: SideView, code: Code, name: string): boolean =>
  someOf(
    result.project.codeWith([name], code.rules.family),
    (home) =>
      home.path !== code.path &&
      home.bindings.declarationsNamed(name).some(isMember) &&
      canReach(result, code, home, true),
  );
