/** What the two sides' own code shows about a use that no longer finds what it found. */

import type { Use } from "../../syntax/bindings.js";
import type { Code } from "../project/project.js";
import { someOf } from "../project/project.js";
import type { Declared, Lookup } from "../resolve/lookup.js";
import { BUILT_IN, declarationsOf, isFound, isSameMeaning, suppliersOf } from "../resolve/lookup.js";
import { moduleOf, NO_NAME } from "../resolve/resolver.js";
import type { NewUse } from "./new-use.js";
import { meaningInResult } from "./new-use.js";

/** What could supply the name in the result, and could not where it was written. */
export function newSuppliers(subject: NewUse, after: Lookup): string[] {
  const known = suppliersOf(subject.view.own.meaningOf(subject.origin, subject.written, NO_NAME));
  return suppliersOf(after).filter((supplier) => supplier !== BUILT_IN && !known.includes(supplier));
}

/** If the other side builds with the same use, something that cannot be seen from here declares it. */
export function isKeptByOther(subject: NewUse): boolean {
  const { view, use, place } = subject;
  const others = view.merge.codeIn(place.file, view.other);
  const isAlike = (other: Use): boolean =>
    other.role === use.role &&
    other.role !== "override" &&
    !other.call === !use.call &&
    !other.declares &&
    other.receiver?.kind === use.receiver?.kind;
  const suppliers = suppliersOf(meaningInResult(subject)).join();
  const isAsLost = (lookup: Lookup): boolean => !isFound(lookup) && suppliersOf(lookup).join() === suppliers;
  return !!others?.bindings
    .usesNamed(use.name)
    .some((other) => isAlike(other) && isAsLost(view.others.meaningOf(others, other)));
}

/** Whether a use names, through a module that is still there, something that has left it for another file. */
export function leftItsModule({ view, origin, code, counterparts }: NewUse, member: Use | undefined): boolean {
  if (member?.receiver?.kind !== "use") return false;
  const holder = view.own.meaningOf(origin, member.receiver.use);
  const [old] = holder.kind === "module" ? declarationsOf(view.own.meaningOf(origin, member)) : [];
  if (holder.kind !== "module" || !old || !view.result.modules.has(code, holder.module)) return false;
  const next = counterparts.successorOf(old);
  const homeOf = ({ code: home, declaration }: Declared): string => moduleOf(home, declaration.scope);
  return !!next && homeOf(old) === holder.module && homeOf(next) !== holder.module;
}

export function lostItsReceiver(subject: NewUse, after: Lookup): boolean {
  const { view, code, use } = subject;
  return (
    after.kind === "unknown" &&
    use.role !== "plain" &&
    use.receiver?.kind !== "super" &&
    !declarationsOf(subject.before)[0]?.declaration.isKey &&
    !isFound(view.result.members.types.typeOf(code, use.receiver))
  );
}

/** Whether an old use of the same thing has this meaning now too, which makes that its successor. */
export function isInherited(subject: NewUse, after: Lookup): boolean {
  const { view, origin, written } = subject;
  return origin.bindings.usesNamed(written.name).some((old) => {
    if (view.isWritten(origin, old) || !isSameMeaning(view.own.meaningOf(origin, old), subject.before)) return false;
    return view.placesOf(origin, old).some(({ code, start }) => {
      const [now] = code.path === subject.code.path ? code.bindings.usesIn({ start, end: start + 1 }) : [];
      return now?.name === old.name && isSameMeaning(view.result.meaningOf(code, now), after);
    });
  });
}

/** Whether the other side uses the name in some file that has nothing to supply it but these. */
export function isUsedWithoutImport(subject: NewUse, suppliers: readonly string[]): boolean {
  const { use, code, view } = subject;
  const { others } = view;
  const needsNoMore = (other: Code, own: Use): boolean => {
    const meaning = own.role === "plain" ? others.meaningOf(other, own) : undefined;
    return meaning?.kind === "unknown" && !meaning.via && meaning.suppliers.every((one) => suppliers.includes(one));
  };
  return someOf(others.project.codeWith([use.name], code.rules.family), (other) =>
    other.bindings.usesNamed(use.name).some((own) => needsNoMore(other, own)),
  );
}
