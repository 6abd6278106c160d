/** A use whose declaration cannot be found may still mean one that the other side renamed or removed. */

import { type Declaration, type Expression, isInFunction, isLocal, isMember, type Use } from "../../syntax/bindings.js";
import { memoized, memoizedWeakly } from "../../text/collections.js";
import { mentions } from "../../text/words.js";
import type { CodeFile } from "../delta/changes.js";
import { familyOf } from "../delta/changes.js";
import { counterpartsIn } from "../delta/counterparts.js";
import type { Code } from "../project/project.js";
import {
  type Declared,
  declarationsOf,
  isFound,
  isSameDeclared,
  isSameMeaning,
  type Lookup,
  within,
} from "../resolve/lookup.js";
import type { SideView } from "../side-view.js";
import { changedName, formOf, importNameOf, mayMean } from "./facts.js";
import type { NewUse } from "./new-use.js";
import { canReach, hasMemberInReach, hasNearerMember } from "./reach.js";
import { guessedRenaming, renaming, type Verdict } from "./verdict.js";

/** A declaration that is gone from its place, and what took over from it. */
export interface Loss {
  readonly old: Declared;
  readonly next: Declared | undefined;
}

/** A word that left more files, each for reasons of its own, is too common for its spelling to say anything. */
const MAX_FILES_LOSING = 4;

/** The declarations of a name, in the writer's version, that may no longer be in their places. */
const displacedIn = memoizedWeakly((view: SideView) =>
  memoized((family: string) =>
    memoized((name: string): Declared[] => {
      const { merge, other, writer } = view;
      const changes = merge.changes[other];
      const files = changes.filesDeclaring(name, "fewer").filter((file) => familyOf(file) === family);
      const isRenamedThroughout = (): boolean =>
        changes
          .replacementsOf(name)
          .slice(0, 1)
          .some((next) => 2 * changes.timesReplaced(name, next) > changes.timesChanged(name, "base"));
      return (files.length <= MAX_FILES_LOSING || isRenamedThroughout() ? files : []).flatMap((file) => {
        const code = merge.codeIn(file, writer);
        const isOld = (own: Declaration): boolean =>
          // Without an override, the supertype's member answers.
          !own.import &&
          !own.modifiers.has("override") &&
          (!isLocal(own) || own.kind === "parameter") &&
          !view.isWritten(code as Code, own.site) &&
          !view.isUntouched(code as Code, own.site);
        return code ? within(code, code.bindings.declarationsNamed(name).filter(isOld)) : [];
      });
    }),
  ),
);

/** Any function may drop a key from an object of its own, which says nothing of other objects. */
const isKeyOfLocalLiteral = (own: Declaration): boolean => isMember(own) && isInFunction(own.scope);

/** The likeliest of the things of a name that went: one that was renamed. */
export function lossOf(
  view: SideView,
  code: Code,
  name: string,
  fits: (declaration: Declaration, home: Code) => boolean,
): Loss | undefined {
  const losses = displacedIn(view)(code.rules.family)(name)
    .filter((old) => fits(old.declaration, old.code))
    .map((old) => ({ old, next: counterpartsIn(view).successorOf(old) }))
    .filter(({ old, next }) => (next ? next.declaration.name !== name : !isKeyOfLocalLiteral(old.declaration)));
  return losses.find(({ next }) => next) ?? losses[0];
}

/**
 * What seems to be a third party's may be the project's own, in a layout that could not be read. It shows where the
 * other side changed its own uses of that very thing, and a declaration of the name.
 */
export function lossBehindForeign(view: SideView, code: Code, name: string, meaning: Lookup): Loss | undefined {
  const { merge, other, own, writer } = view;
  if (meaning.kind !== "foreign" || !/^\S+ /.test(meaning.name)) return undefined;
  const isChanged = (file: CodeFile): boolean => {
    const before = merge.codeIn(file, writer);
    const isAlike = (use: Use): boolean => isSameMeaning(own.meaningOf(before as Code, use), meaning);
    return !!before?.bindings.usesNamed(name).some(isAlike);
  };
  // Only a file that names the same module, and has lost the word for good, can show that.
  const [module] = meaning.name.split(" ");
  const files = merge.changes[other].filesLosing(name).filter(({ diffs }) => {
    const { base, side } = diffs[other];
    return base.text.includes(module) && mentions(side.text, module);
  });
  const loss = files.length > 0 ? lossOf(view, code, name, (one) => one.kind !== "parameter") : undefined;
  return loss && files.some(isChanged) ? loss : undefined;
}

function fitsRole({ rules }: Code, { role, receiver, call, isInTemplate }: Use, declaration: Declaration): boolean {
  if (declaration.extended) return role === "member" || role === "plain";
  if (declaration.kind === "parameter" && !isMember(declaration)) {
    const callee = receiver?.kind === "use" ? receiver.use.name : undefined;
    return role === "keyword" && declaration.scope.holder?.name === callee;
  }
  if (rules.separateCallables && role !== "override" && call && declaration.kind === "variable") return false;
  // In some languages a module is a value like any other.
  return isMember(declaration)
    ? role !== "plain" || !!rules.implicitMembers || !!isInTemplate
    : role === "plain" || (role === "member" && !!rules.modules?.exportsObject);
}

/** Whether two expressions of one file are the same variable, or the same field of the same thing. */
function isSameReceiver(view: SideView, code: Code, a: Expression | undefined, b: Expression | undefined): boolean {
  if (a?.kind === "self" && b?.kind === "self") return a.scope === b.scope;
  if (a?.kind !== "use" || b?.kind !== "use" || a.use.name !== b.use.name) return false;
  const [[one], [other]] = [a, b].map(({ use }) => declarationsOf(view.own.meaningOf(code, use)));
  return one && other
    ? isSameDeclared(one, other)
    : a.use.role === "member" && isSameReceiver(view, code, a.use.receiver, b.use.receiver);
}

/** What became, in the result, of the old uses of the same kind and name in the writer's file. */
function fatesOfOldUses({ view, origin, written }: NewUse, isAlike: (old: Use) => boolean): (string | undefined)[] {
  return origin.bindings
    .usesNamed(written.name)
    .filter((old) => old.role === written.role && !view.isWritten(origin, old) && isAlike(old))
    .flatMap((old) => view.placesOf(origin, old))
    .map(({ code, start }) => code.bindings.usesIn({ start, end: start + 1 })[0]?.name);
}

/** Nothing that the other side took away can be meant, if the language or a type that the file names has such a member. */
function isExplainedNearer({ view, code, written }: NewUse): boolean {
  const { common, members } = code.rules.builtIns ?? {};
  return (
    written.role === "member" &&
    (!!common?.test(written.name) || !!members?.test(written.name) || hasNearerMember(view, code, written.name))
  );
}

export function doubtAbout(subject: NewUse): Verdict | undefined {
  const { view, origin, written, use } = subject;
  // What the other side did with the same member of the same variable settles it.
  const precedents = fatesOfOldUses(subject, (old) => isSameReceiver(view, origin, old.receiver, written.receiver));
  const byRole = precedents.includes(written.name)
    ? undefined
    : lossOf(view, origin, written.name, (one) => fitsRole(origin, written, one));
  const next = byRole?.next?.declaration.name;
  if (byRole && next !== undefined && precedents.includes(next))
    return { finding: changedName(view, byRole, formOf(use)), remedy: renaming(use, next) };

  const couldMean = (one: Declaration, home: Code): boolean =>
    fitsRole(origin, written, one) && canReach(view.own, origin, home, isMember(one) || one.kind === "parameter");
  const loss = byRole && !isExplainedNearer(subject) ? lossOf(view, origin, written.name, couldMean) : undefined;
  // If the other side still uses the name here, something else has it.
  if (!loss || fatesOfOldUses(subject, () => true).includes(written.name)) return undefined;
  // With no new name to point to, one type fewer among several that have the member says nothing.
  if (!loss.next && written.role === "member" && hasMemberInReach(view, subject.code, written.name)) return undefined;
  return {
    ...mayMean(view, loss, formOf(use)),
    guess: guessedRenaming(use, loss.next),
  };
}

/** A use in one language of a member that another declares under a related name, as a getter is. */
export function doubtAboutAccessor({ view, origin, written, place, use }: NewUse): Verdict | undefined {
  const [type] =
    written.role === "member" ? declarationsOf(view.own.members.types.typeOf(origin, written.receiver)) : [];
  if (!type || type.code.rules.modules === origin.rules.modules || isFound(view.result.meaningOf(place.code, use)))
    return undefined;
  const old = origin.rules.modules
    ?.accessorNamesOf?.(written.name)
    .flatMap((name) => declarationsOf(view.own.members.memberOf(type, name, undefined)))[0];
  const next = old && counterpartsIn(view).successorOf(old);
  return old && next?.declaration.name !== old.declaration.name
    ? {
        finding: { ...changedName(view, { old, next }, formOf(use)), mayMeanIt: true, spelled: use.name },
        isDoubt: true,
      }
    : undefined;
}

/** A member that may be an extension from a wildcard import, which the other side dropped with every use of that member. */
export function doubtAboutWildcard({ view, origin, written, place: { code } }: NewUse): Verdict | undefined {
  if (written.role !== "member" || !(origin.rules.hasExtensions || origin.rules.hasConversions)) return undefined;
  const lost = origin.bindings.imports.find(
    ({ module, name }) => name === "*" && !code.bindings.imports.some((own) => own.module === module),
  );
  const old = origin.bindings.usesNamed(written.name).filter((use) => !view.isWritten(origin, use));
  const stays = (use: Use): boolean =>
    view.placesOf(origin, use).some((place) => place.code === code && code.text.startsWith(use.name, place.start));
  return lost && old.length > 0 && !old.some(stays)
    ? {
        finding: { kind: "wildcard-removed", by: view.other, name: written.name, imports: [importNameOf(lost)] },
        isDoubt: true,
      }
    : undefined;
}
