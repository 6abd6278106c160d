/** Judges a new use of something that the project declares, by what became of that declaration. */

import type { NameFinding } from "../../findings/names.js";
import type { Use } from "../../syntax/bindings.js";
import { isLocal, isMember } from "../../syntax/bindings.js";
import { helperRemedy } from "../repair/helpers.js";
import { respelled, spell } from "../repair/respelling.js";
import type { Declared, Lookup } from "../resolve/lookup.js";
import { declarationsOf, declared, isSameDeclared, isSameMeaning, textOf } from "../resolve/lookup.js";
import type { ResultPosition } from "../side-view.js";
import { isInherited, isKeptByOther, leftItsModule, lostItsReceiver, newSuppliers } from "./evidence.js";
import { changedName, displaced, formOf, homeOf, named, sharesHome } from "./facts.js";
import type { Bound } from "./fit.js";
import { byArgumentTypes, fitting, misfitOf, retypedParameter } from "./fit.js";
import type { NewUse } from "./new-use.js";
import { lackOfImport, meaningInResult } from "./new-use.js";
import type { Verdict } from "./verdict.js";
import { guessedRenaming, needOf, renaming } from "./verdict.js";

/** What the writer meant by a use, and what the result has under its name. */
interface Meant {
  readonly before: Bound;
  /** Of several overloads, those that take its arguments. */
  readonly overloads: readonly Declared[];
  readonly old: Declared;
  readonly after: Lookup;
  /** The declarations that it finds now, but for those that the writer's own assignments make. */
  readonly found: readonly Declared[];
  /** An assignment to a name that is gone declares it again, as something else. */
  readonly isRedeclared: boolean;
}

/** What became of the declaration. `settled` needs no more from this use: it is judged elsewhere, or is no fault. */
type Fate =
  | { readonly kind: "unchanged" | "settled" | "captured" | "left behind" | "deleted" }
  | { readonly kind: "in doubt"; readonly next: Declared | undefined }
  | { readonly kind: "renamed"; readonly next: Declared; readonly name: string }
  | { readonly kind: "misfit"; readonly verdict: Verdict }
  | { readonly kind: "moved"; readonly next: Declared };

/** Whether a variable that the writer brought in is now assigned in one function, and used in another. */
function isSplit(subject: NewUse, all: readonly Declared[]): boolean {
  const { view, origin, written, place, before } = subject;
  const isNewLocal = ({ declaration }: Declared): boolean =>
    isLocal(declaration) && view.isWritten(origin, declaration.site);
  if (!written.declares || !all.every(isNewLocal)) return false;
  const [from, to] = [origin.bindings.bodyAround(written), place.code.bindings.bodyAround(subject.use)];
  const isReader = (other: Use): boolean =>
    !other.declares &&
    origin.bindings.bodyAround(other) === from &&
    isSameMeaning(view.own.meaningOf(origin, other), before);
  const isElsewhere = ({ code, start }: ResultPosition): boolean =>
    code.bindings.bodyAround({ start, end: start }) !== to;
  // If the function was copied, each copy has its own.
  return origin.bindings
    .usesNamed(written.name)
    .filter(isReader)
    .map((other) => view.placesOf(origin, other))
    .some((places) => places.length > 0 && places.every(isElsewhere));
}

function isCaptured(subject: NewUse, old: Declared, after: Lookup): boolean {
  const { use, place, counterparts } = subject;
  const [next] = declarationsOf(after);
  if (use.role !== "plain" || use.declares) return false;
  const isLocalNow = isLocal(next.declaration);
  if (isLocal(old.declaration) === isLocalNow) {
    // A namesake that the destination had all along is another thing.
    const survivor =
      place.isCarried && !isLocalNow && !isMember(next.declaration) ? counterparts.survivorOf(old) : undefined;
    const isIt = (one: Declared): boolean =>
      !survivor || isSameDeclared(one, survivor) || textOf(one) === textOf(survivor);
    if (declarationsOf(after).some(isIt) || counterparts.isNew(next)) return false;
  }
  return !isInherited(subject, after);
}

/** The receiver is a module or a type, and not a value. */
function isQualified(subject: NewUse): boolean {
  const { receiver } = subject.written;
  const meaning = receiver?.kind === "use" ? subject.view.own.meaningOf(subject.origin, receiver.use) : undefined;
  return meaning?.kind === "module" || (meaning?.kind === "declared" && meaning.all[0].declaration.kind === "type");
}

function meantBy(subject: NewUse, all: readonly Declared[]): Meant {
  const { view, origin, written, counterparts } = subject;
  const before: Bound = { resolver: view.own, code: origin, use: written, all };
  const overloads = byArgumentTypes(before, fitting(before).length > 0 ? fitting(before) : all);
  const isOwn = ({ code, declaration }: Declared): boolean => view.isWritten(code, declaration.site);
  const old = overloads.find((one) => !isOwn(one)) ?? overloads[0];
  const after = meaningInResult(subject);
  const anew = isOwn(old)
    ? []
    : all.filter((one) => isOwn(one) && one.declaration.isAssignment).flatMap((one) => counterparts.inPlaceOf(one));
  const found = declarationsOf(after).filter((one) => !anew.some((own) => isSameDeclared(own, one)));
  return { before, overloads, old, after, found, isRedeclared: anew.length > 0 };
}

function misfitWith({ view, code, use }: NewUse, { before }: Meant, all: readonly Declared[]): Fate | undefined {
  const finding = all.length > 0 ? misfitOf(view, before, { resolver: view.result, code, use, all }) : undefined;
  return finding === undefined ? undefined : { kind: "misfit", verdict: { finding } };
}

/** Whether the use does no harm although its declaration has gone from here. */
function needsNoDeclaration(subject: NewUse, { old, after, isRedeclared }: Meant, next: Declared | undefined): boolean {
  const { written, use, code } = subject;
  const isOptional = isRedeclared || (use.role === "override" && !use.declares?.modifiers.has("override"));
  // Where types are not checked, a literal may have more keys than its type.
  const isFurtherKey =
    !!written.declares &&
    use.role === "member" &&
    !written.declares.isAssignment &&
    (!!code.rules.isDynamic || after.kind !== "absent");
  // Interfaces of one name may be one interface.
  const [from, to] = [old, next].map((one) => one?.declaration.scope.holder);
  const isMerged =
    next?.declaration.name === old.declaration.name && from?.name === to?.name && !!to?.modifiers.has("erased");
  return isOptional || isFurtherKey || isMerged || isKeptByOther(subject);
}

function renamedFate(subject: NewUse, meant: Meant, next: Declared): Fate | undefined {
  const name = subject.use.name.replace(meant.old.declaration.name, next.declaration.name);
  const underNewName =
    next.declaration.name === meant.old.declaration.name ? [] : declarationsOf(meaningInResult(subject, name));
  return underNewName.some((one) => isSameDeclared(one, next))
    ? (misfitWith(subject, meant, underNewName) ?? { kind: "renamed", next, name })
    : undefined;
}

/** For a use that no longer finds its declaration under any name. */
function absentFate(subject: NewUse, meant: Meant, next: Declared | undefined): Fate {
  if (subject.place.isCarried && next && isLocal(next.declaration)) return { kind: "left behind" };
  if (needsNoDeclaration(subject, meant, next)) return { kind: "settled" };
  if (!next) return { kind: "deleted" };
  const misfit = fitting(meant.before).length > 0 ? misfitWith(subject, meant, [next]) : undefined;
  return misfit && subject.use.call && !next.declaration.modifiers.has("private") ? misfit : { kind: "moved", next };
}

function fateIn(subject: NewUse, meant: Meant): Fate {
  const { old, after, found } = meant;
  const misfit = misfitWith(subject, meant, found);
  const captured: Fate | undefined =
    found.length > 0 && isCaptured(subject, old, declared(found)) ? { kind: "captured" } : undefined;
  if (found.length > 0 && !captured && !misfit) return { kind: "unchanged" };
  // A broken import is judged by itself, and so is a receiver that lost its type.
  const isJudgedElsewhere = (): boolean =>
    !!after.via || after.kind === "foreign" || after.kind === "module" || lostItsReceiver(subject, after);
  const lostItsModule = (): boolean => !after.via && leftItsModule(subject, subject.written);
  if (found.length === 0 && isJudgedElsewhere() && !lostItsModule()) return { kind: "settled" };

  const next = subject.counterparts.successorOf(old);
  if (newSuppliers(subject, after).length > 0 && !subject.place.isCarried)
    return next?.declaration.name === old.declaration.name ? { kind: "settled" } : { kind: "in doubt", next };
  return (next && renamedFate(subject, meant, next)) ?? misfit ?? captured ?? absentFate(subject, meant, next);
}

function ofDeleted(subject: NewUse, { old, after }: Meant, finding: NameFinding): Verdict {
  const { counterparts, use } = subject;
  const isReachable = (one: Declared): boolean =>
    declarationsOf(meaningInResult(subject, one.declaration.name)).some((own) => isSameDeclared(own, one));
  const inItsPlace = counterparts.inPlaceOf(old).find((one) => counterparts.isNew(one) && isReachable(one));
  const isDoubt = after.kind === "unknown" && (use.role === "keyword" || !isLocal(old.declaration));
  return { finding, need: needOf(old), guess: guessedRenaming(use, inItsPlace), isDoubt };
}

/** Another overload may take the arguments, and not be the one that was meant. */
function ofOverload(subject: NewUse, meant: readonly Declared[], found: readonly Declared[]): Verdict | undefined {
  const { view, counterparts, use } = subject;
  if (!subject.code.rules.overloads || !use.call || found.length >= declarationsOf(subject.before).length)
    return undefined;
  const gone = meant.find((one) => counterparts.successorOf(one)?.declaration.name !== use.name);
  const next = gone && counterparts.successorOf(gone);
  if (!gone || !next) return undefined;
  const { name } = next.declaration;
  const isProved =
    meant.length === 1 && declarationsOf(meaningInResult(subject, name)).some((one) => isSameDeclared(one, next));
  const finding = { ...changedName(view, { old: gone, next }, formOf(use)), isOverload: true };
  return isProved
    ? { finding, remedy: renaming(use, name) }
    : { finding: { ...finding, mayMeanIt: true }, isDoubt: true };
}

/** The new type may have a conversion from the old one, so this is a doubt. */
function ofRetyped({ view, code, use }: NewUse, { before, found }: Meant): Verdict | undefined {
  const misfit = retypedParameter(before, { resolver: view.result, code, use, all: found });
  const finding = misfit && {
    kind: "misfit" as const,
    by: view.other,
    declared: named(found[0]),
    use: formOf(use),
    misfit,
  };
  return finding && { finding, isDoubt: true };
}

/** The declaration is still there, but cannot be reached by this name from here. */
function ofMoved(subject: NewUse, old: Declared, next: Declared, finding: NameFinding, after: Lookup): Verdict {
  const { view, use, code, origin, place } = subject;
  const isSame = next.declaration.name === use.name && sharesHome(next, old);
  const story: NameFinding =
    isSame && (place.isCarried || code.path !== origin.path)
      ? { kind: "import-needed", by: view.other, name: use.name, to: code.path, home: homeOf(next) }
      : isSame && subject.before.via
        ? lackOfImport(subject)
        : finding;
  const helper = isSame ? helperRemedy(view, code, use, old, () => spell(subject, declared([next]))) : undefined;
  if (helper) return { finding: story, remedy: helper };
  const { modifiers, kind } = next.declaration;
  const needsNoObject = !isMember(next.declaration) || modifiers.has("static") || kind === "type";
  if (use.role === "plain" || (use.role === "member" && isQualified(subject) && needsNoObject)) {
    const verdict = respelled(subject, story, declared([next]));
    return verdict.remedy || after.kind === "absent" ? verdict : { ...verdict, isDoubt: true };
  }
  // The value may be of a subtype, or get the member from a mixin, a trait or an extension.
  return {
    finding,
    isDoubt: after.kind === "unknown" || code.rules.isDynamic || code.rules.openTypes || code.rules.hasConversions,
  };
}

export function ofDeclared(subject: NewUse, all: readonly Declared[]): Verdict | undefined {
  const { view, use } = subject;
  if (isSplit(subject, all))
    return {
      finding: displaced(view, use.name, { kind: "assigns-for-others" }),
    };

  const meant = meantBy(subject, all);
  const { old } = meant;
  const fate = fateIn(subject, meant);
  const story = (next?: Declared): NameFinding => changedName(view, { old, next }, formOf(use));
  switch (fate.kind) {
    case "unchanged":
      return ofOverload(subject, meant.overloads, meant.found) ?? ofRetyped(subject, meant);
    case "settled":
      return undefined;
    case "in doubt":
      return { finding: story(fate.next), isDoubt: true };
    case "renamed":
      return { finding: story(fate.next), remedy: renaming(use, fate.name) };
    case "misfit":
      return fate.verdict;
    case "captured":
      return {
        finding: {
          kind: "name-captured",
          by: view.other,
          name: use.name,
          written: homeOf(old),
          found: homeOf(meant.found[0]),
        },
      };
    case "left behind":
      return { finding: displaced(view, use.name, { kind: "left-behind", home: homeOf(old) }) };
    case "deleted":
      return ofDeleted(subject, meant, story());
    case "moved":
      return ofMoved(subject, old, fate.next, story(fate.next), meant.after);
  }
}
