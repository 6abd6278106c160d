/** Judges one new use of a name: does it mean in the result what it meant where it was written? */

import {
  type Expression,
  type Import,
  isInStatic,
  isLocal,
  isMember,
  scopesAround,
  type Use,
} from "../../syntax/bindings.js";
import { type Counterparts, counterpartsIn } from "../delta/counterparts.js";
import { type Code, someOf } from "../project/project.js";
import { helperRemedy } from "../repair/helpers.js";
import { Speller, type Spelling } from "../repair/spelling.js";
import {
  BUILT_IN,
  type Declared,
  declarationsOf,
  declared,
  isFound,
  isSameDeclared,
  isSameMeaning,
  type Lookup,
  suppliersOf,
  textOf,
} from "../resolve/lookup.js";
import { NO_NAME, unreadableIn } from "../resolve/resolver.js";
import type { ResultPosition, SideView } from "../side-view.js";
import { doubtAbout, doubtAboutAccessor, doubtAboutWildcard, lossBehindForeign, lossOf } from "./doubts.js";
import { type Bound, byArgumentTypes, fitting, misfitOf } from "./fit.js";
import { fixtureVerdictOf } from "./fixtures.js";
import { neededImportOf } from "./needed-imports.js";
import type { NewUse } from "./new-use.js";
import { lackOfImport } from "./new-use.js";
import { describeImport, fateOf, homeOf, newly, quoted } from "./phrases.js";
import { unmetRequirementOf } from "./requirements.js";
import { guessedRenaming, needOf, type Remedy, renaming, type Verdict } from "./verdict.js";

const startOf = (receiver: Expression | undefined): number | undefined =>
  receiver?.kind !== "use"
    ? undefined
    : receiver.use.role === "plain"
      ? receiver.use.start
      : startOf(receiver.use.receiver);

export class UseJudge implements NewUse {
  private readonly counterparts: Counterparts;
  private readonly before: Lookup;
  private readonly code: Code;

  constructor(
    readonly view: SideView,
    readonly origin: Code,
    readonly written: Use,
    readonly place: ResultPosition,
    readonly use: Use,
  ) {
    this.counterparts = counterpartsIn(view);
    this.before = view.own.meaningOf(origin, written);
    this.code = place.code;
  }

  private lookUp(name = this.use.name): Lookup {
    return this.view.result.meaningOf(this.code, this.use, name);
  }

  verdict(): Verdict | undefined {
    const { before, use, view, origin, written } = this;
    if (use.role === "self") return this.ofSelf();
    if (use.role === "jump") return this.ofJump();
    if (use.declares?.modifiers.has("misplaced") && !written.declares?.modifiers.has("misplaced"))
      return {
        reason: `this new ${quoted(use.name)} followed its neighbours into ${use.scope.holder?.name}, where it cannot be declared so`,
      };
    const needed = neededImportOf(this);
    if (needed) return needed;
    if (before.kind === "declared")
      return use.role === "injected"
        ? fixtureVerdictOf(this, before.all[0])
        : (this.ofDeclared(before.all) ?? unmetRequirementOf(this));
    if (before.kind === "module") return this.ofModule(before.module);
    if (before.via && use.role === "plain") return this.ofImported(before.via);
    if (before.kind === "foreign") return this.ofForeign() ?? doubtAboutWildcard(this);
    // A value may be of a subtype, which has more members.
    const isGlobal = use.role === "plain" && suppliersOf(before).includes(BUILT_IN);
    const mayBeOwn =
      (use.isInTemplate && !isGlobal) ||
      (before.kind === "unknown" ? before.mayBeOwn && !isGlobal : use.role === "member" || use.role === "keyword");
    const isDeclaring = written.declares !== undefined && !written.declares.modifiers.has("override");
    const doubt =
      mayBeOwn && !isDeclaring ? (doubtAbout(view, origin, written, use) ?? doubtAboutAccessor(this)) : undefined;
    return doubt ?? this.ofWildcard() ?? doubtAboutWildcard(this);
  }

  private ofForeign(): Verdict | undefined {
    const { view, code, use, before } = this;
    const loss = lossBehindForeign(view, code, use.name, before);
    return (
      loss && {
        reason: `${fateOf(loss.old, loss.next, view.label)}, and this new use may mean it`,
        isDoubt: true,
      }
    );
  }

  private ofSelf(): Verdict | undefined {
    const hasSelf = ({ rules }: Code, { scope }: Use, lookup: Lookup): boolean =>
      declarationsOf(lookup).some(({ declaration }) => declaration.members) &&
      !(rules.separateCallables && isInStatic(scope));
    const isLost = hasSelf(this.origin, this.written, this.before) && !hasSelf(this.code, this.use, this.lookUp());
    const isInMethod = this.code.bindings
      .usesNamed(this.use.name)
      .some((other) => other.scope === this.use.scope && other !== this.use);
    return isLost && !isInMethod
      ? { reason: `this edit followed its code out of its class, and uses ${quoted(this.use.name)}` }
      : undefined;
  }

  private ofJump(): Verdict | undefined {
    const { use, written, view, origin, counterparts } = this;
    if (use.lacks && !written.lacks)
      return { reason: `after the changes on ${view.label}, this new ${quoted(use.name)} stands in no ${use.lacks}` };
    const [from, to] = [written, use].map(
      ({ scope }) => scopesAround(scope).find(({ kind }) => kind === "function")?.holder,
    );
    const hasLeftItsFunction =
      from && to && from.name !== to.name && counterparts.survivorOf({ code: origin, declaration: from });
    return this.place.isCarried && hasLeftItsFunction && use.leavesFunction
      ? {
          reason: `this new ${quoted(use.name)} was written for ${from.name}, and is now in ${to.name}`,
          isNotice: true,
        }
      : undefined;
  }

  /** Whether a variable that the writer brought in is now assigned in one function, and used in another. */
  private isSplit(all: readonly Declared[]): boolean {
    const { view, origin, written, place, before } = this;
    const isNewLocal = ({ declaration }: Declared): boolean =>
      isLocal(declaration) && view.isWritten(origin, declaration.site);
    if (!written.declares || !all.every(isNewLocal)) return false;
    const [from, to] = [origin.bindings.bodyAround(written), place.code.bindings.bodyAround(this.use)];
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

  /** What could supply the name in the result, and could not where it was written. */
  private newSuppliers(after: Lookup): string[] {
    const known = suppliersOf(this.view.own.meaningOf(this.origin, this.written, NO_NAME));
    return suppliersOf(after).filter((supplier) => supplier !== BUILT_IN && !known.includes(supplier));
  }

  /** If the other side builds with the same use, something that cannot be seen from here declares it. */
  private isKeptByOther(): boolean {
    const { view, use, place } = this;
    const others = view.merge.codeIn(place.file, view.other);
    const isAlike = (other: Use): boolean =>
      other.role === use.role &&
      other.role !== "override" &&
      !other.call === !use.call &&
      !other.declares &&
      other.receiver?.kind === use.receiver?.kind;
    const suppliers = suppliersOf(this.lookUp()).join();
    const isAsLost = (lookup: Lookup): boolean => !isFound(lookup) && suppliersOf(lookup).join() === suppliers;
    return !!others?.bindings
      .usesNamed(use.name)
      .some((other) => isAlike(other) && isAsLost(view.others.meaningOf(others, other)));
  }

  private ofDeclared(all: readonly Declared[]): Verdict | undefined {
    const { view, use, code, origin, written, counterparts, place } = this;
    if (this.isSplit(all))
      return {
        reason: `this edit followed its code to another function, and assigns ${quoted(use.name)} for code that stayed`,
      };
    const before: Bound = { resolver: view.own, code: origin, use: written, all };
    const meant = byArgumentTypes(before, fitting(before).length > 0 ? fitting(before) : all);
    const isOwn = ({ code: home, declaration }: Declared): boolean => view.isWritten(home, declaration.site);
    const old = meant.find((one) => !isOwn(one)) ?? meant[0];
    const after = this.lookUp();
    // An assignment to a name that is gone declares it again, as something else.
    const anew = isOwn(old)
      ? []
      : all.filter((one) => isOwn(one) && one.declaration.isAssignment).flatMap((one) => counterparts.inPlaceOf(one));
    const found = declarationsOf(after).filter((one) => !anew.some((own) => isSameDeclared(own, one)));
    const misfitWith = (others: readonly Declared[]): string | undefined =>
      misfitOf(view, before, { resolver: view.result, code, use, all: others });
    const isCaptured = found.length > 0 && this.isCaptured(old, declared(found));
    const misfit = found.length > 0 ? misfitWith(found) : undefined;
    if (found.length > 0 && !isCaptured && !misfit) return this.ofOverload(meant, found);
    // A broken import is judged by itself, and so is a receiver that lost its type.
    if (
      found.length === 0 &&
      (after.via || after.kind === "foreign" || after.kind === "module" || this.lostItsReceiver(after))
    )
      return undefined;

    const next = counterparts.successorOf(old);
    const reason = `${fateOf(old, next, view.label)}, and ${newly(use)}`;
    const isRenamed = next !== undefined && next.declaration.name !== old.declaration.name;
    if (this.newSuppliers(after).length > 0 && !place.isCarried)
      return next && !isRenamed ? undefined : { reason, isDoubt: true };
    const name = isRenamed ? use.name.replace(old.declaration.name, next.declaration.name) : use.name;
    const renamed = isRenamed ? declarationsOf(this.lookUp(name)) : [];
    if (next && renamed.some((one) => isSameDeclared(one, next))) {
      const unfit = misfitWith(renamed);
      return unfit ? { reason: unfit } : { reason, remedy: renaming(use, name) };
    }
    if (misfit) return { reason: misfit };
    if (isCaptured)
      return {
        reason: `${quoted(use.name)} was written for the one in ${homeOf(old)}, but after the changes on ${view.label} means the one in ${homeOf(found[0])}`,
      };
    const stayed = place.isCarried && next !== undefined && isLocal(next.declaration);
    if (stayed)
      return { reason: `this edit followed its code out of ${homeOf(old)}, where ${quoted(use.name)} stayed` };
    const isOptional = anew.length > 0 || (use.role === "override" && !use.declares?.modifiers.has("override"));
    // Where types are not checked, a literal may have more keys than its type.
    if (
      written.declares &&
      use.role === "member" &&
      !written.declares.isAssignment &&
      (code.rules.isDynamic || after.kind !== "absent")
    )
      return undefined;
    // Interfaces of one name may be one interface.
    const [from, to] = [old, next].map((one) => one?.declaration.scope.holder);
    const isMerged = !isRenamed && from?.name === to?.name && !!to?.modifiers.has("erased");
    if (isOptional || isMerged || this.isKeptByOther()) return undefined;
    const inPlace = (): Declared | undefined =>
      counterparts
        .inPlaceOf(old)
        .find(
          (one) =>
            counterparts.isNew(one) &&
            declarationsOf(this.lookUp(one.declaration.name)).some((own) => isSameDeclared(own, one)),
        );
    if (!next)
      return {
        reason,
        need: needOf(old),
        guess: guessedRenaming(use, inPlace()),
        isDoubt: after.kind === "unknown" && (use.role === "keyword" || !isLocal(old.declaration)),
      };
    const unfit = fitting(before).length > 0 ? misfitWith([next]) : undefined;
    return unfit && use.call && !next.declaration.modifiers.has("private")
      ? { reason: unfit }
      : this.ofMoved(old, next, reason, after);
  }

  private lostItsReceiver(after: Lookup): boolean {
    const { view, code, use } = this;
    return (
      after.kind === "unknown" &&
      use.role !== "plain" &&
      use.receiver?.kind !== "super" &&
      !declarationsOf(this.before)[0]?.declaration.isKey &&
      !isFound(view.result.members.types.typeOf(code, use.receiver))
    );
  }

  /** Another overload may take the arguments, and not be the one that was meant. */
  private ofOverload(meant: readonly Declared[], found: readonly Declared[]): Verdict | undefined {
    const { view, counterparts, use } = this;
    if (!this.code.rules.overloads || !use.call || found.length >= declarationsOf(this.before).length) return undefined;
    const gone = meant.find((one) => counterparts.successorOf(one)?.declaration.name !== use.name);
    const next = gone && counterparts.successorOf(gone);
    if (!gone || !next) return undefined;
    const { name } = next.declaration;
    const isProved = meant.length === 1 && declarationsOf(this.lookUp(name)).some((one) => isSameDeclared(one, next));
    const fate = `one ${fateOf(gone, next, view.label)}`;
    return isProved
      ? { reason: `${fate}, and ${newly(use)}`, remedy: renaming(use, name) }
      : { reason: `${fate}, and this new call may mean it`, isDoubt: true };
  }

  /** The declaration is still there, but cannot be reached by this name from here. */
  private ofMoved(old: Declared, next: Declared, reason: string, after: Lookup): Verdict {
    const { view, use, code, origin, place } = this;
    const isSame = next.declaration.name === use.name && homeOf(next) === homeOf(old);
    const story =
      isSame && (place.isCarried || code.path !== origin.path)
        ? `this edit followed its code to ${code.path}, and needs ${quoted(use.name)} of ${homeOf(next)}`
        : isSame && this.before.via
          ? lackOfImport(this)
          : reason;
    const helper = isSame ? helperRemedy(view, code, use, old, () => this.spell(declared([next]))) : undefined;
    if (helper) return { reason: story, remedy: helper };
    const { modifiers, kind } = next.declaration;
    const needsNoObject = !isMember(next.declaration) || modifiers.has("static") || kind === "type";
    if (use.role === "plain" || (use.role === "member" && this.isQualified() && needsNoObject)) {
      const verdict = this.respelled(story, declared([next]));
      return verdict.remedy || after.kind === "absent" ? verdict : { ...verdict, isDoubt: true };
    }
    // The value may be of a subtype, or get the member from a mixin, a trait or an extension.
    return {
      reason,
      isDoubt: after.kind === "unknown" || code.rules.isDynamic || code.rules.openTypes || code.rules.hasConversions,
    };
  }

  /** Whether an old use of the same thing has this meaning now too, which makes that its successor. */
  private isInherited(after: Lookup): boolean {
    const { view, origin, written } = this;
    return origin.bindings.usesNamed(written.name).some((old) => {
      if (view.isWritten(origin, old) || !isSameMeaning(view.own.meaningOf(origin, old), this.before)) return false;
      return view.placesOf(origin, old).some(({ code, start }) => {
        const [now] = code.path === this.code.path ? code.bindings.usesIn({ start, end: start + 1 }) : [];
        return now?.name === old.name && isSameMeaning(view.result.meaningOf(code, now), after);
      });
    });
  }

  private isCaptured(old: Declared, after: Lookup): boolean {
    const { use, place, counterparts } = this;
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
    return !this.isInherited(after);
  }

  /** The receiver is a module or a type, and not a value. */
  private isQualified(): boolean {
    const { receiver } = this.written;
    const meaning = receiver?.kind === "use" ? this.view.own.meaningOf(this.origin, receiver.use) : undefined;
    return meaning?.kind === "module" || (meaning?.kind === "declared" && meaning.all[0].declaration.kind === "type");
  }

  private ofModule(module: string): Verdict | undefined {
    const { view, use, code, counterparts } = this;
    const after = this.lookUp();
    if (isFound(after) || after.via || this.lostItsReceiver(after) || code.rules.modules?.packages?.nests)
      return undefined;
    const isThere = view.result.hasModule(code, module);
    const moved = isThere ? module : counterparts.moduleFor(module, code);
    if (moved === undefined)
      return {
        reason: `${module} was deleted on ${view.label}, and ${newly(use)}`,
        isDoubt: after.kind === "unknown",
      };
    const reason = isThere ? lackOfImport(this) : `${module} was moved to ${moved} on ${view.label}, and ${newly(use)}`;
    const target: Lookup = { kind: "module", module: moved };
    const name = view.merge.changes[view.other]
      .replacementsOf(use.name)
      .find((own) => isSameMeaning(this.lookUp(own), target));
    return use.role === "plain" || name === undefined
      ? this.respelled(reason, target)
      : { reason, remedy: renaming(use, name) };
  }

  /** A name that an import brings from where it cannot be followed. */
  private ofImported(via: Import): Verdict | undefined {
    const { before, view, use, origin, place } = this;
    const after = this.lookUp();
    if (!isFound(after) && !after.via) {
      const isSupplied = suppliersOf(after).includes(`${via.module} *`) || (!place.isCarried && this.isKeptByOther());
      if (isSupplied) return undefined;
      // Bringing the import back is no repair if what it names is the project's, and is gone.
      const loss =
        before.kind === "foreign"
          ? lossBehindForeign(view, this.code, via.name ?? "", before)
          : lossOf(view, this.code, via.name ?? "", (one) => !isMember(one));
      return loss
        ? { reason: `${fateOf(loss.old, loss.next, view.label)}, and ${newly(use)}` }
        : this.respelled(lackOfImport(this), before);
    }
    const isOther =
      after.kind === "declared"
        ? isLocal(after.all[0].declaration) || place.isCarried
        : after.kind === "foreign" && before.kind === "foreign" && !isSameMeaning(before, after);
    const isNew = place.isCarried || after.kind === "declared" || view.isWritten(origin, via);
    return isOther && isNew && !this.isInherited(after)
      ? {
          reason: `${quoted(use.name)} was written for the import of ${describeImport(via)}, but after the changes on ${view.label} means something else`,
        }
      : undefined;
  }

  /** A name that only a third party's wildcard import can have brought, and that import is not here. */
  private ofWildcard(): Verdict | undefined {
    const { before, origin, use } = this;
    const suppliers = suppliersOf(before);
    const wildcards = origin.bindings.imports.filter(
      ({ module, name }) => name === "*" && suppliers.includes(`${module} *`),
    );
    if (use.role !== "plain" || wildcards.length === 0 || suppliers.includes(BUILT_IN)) return undefined;
    const after = this.lookUp();
    const lost = wildcards.filter(({ module }) => !suppliersOf(after).includes(`${module} *`));
    const mayBeLocal = suppliersOf(unreadableIn(origin, use.name)).length > 0;
    if (
      lost.length === 0 ||
      mayBeLocal ||
      isFound(after) ||
      this.isKeptByOther() ||
      this.isUsedWithoutImport(suppliersOf(after))
    )
      return undefined;
    const imports = lost.map(describeImport).join(" and ");
    if (suppliers.length > 1 || this.newSuppliers(after).length > 0)
      return {
        reason: `${quoted(use.name)} may come from ${imports}, which is not imported here after the changes on ${this.view.label}`,
        isDoubt: true,
      };
    const remedy: Remedy = {
      kind: "import",
      description: `kept the import of ${imports}, which ${quoted(use.name)} comes from`,
      imports: lost,
    };
    return { reason: lackOfImport(this), remedy };
  }

  /** Whether the other side uses the name in some file that has nothing to supply it but these. */
  private isUsedWithoutImport(suppliers: readonly string[]): boolean {
    const { use, code, view } = this;
    const { others } = view;
    const needsNoMore = (other: Code, own: Use): boolean => {
      const meaning = own.role === "plain" ? others.meaningOf(other, own) : undefined;
      return meaning?.kind === "unknown" && !meaning.via && meaning.suppliers.every((one) => suppliers.includes(one));
    };
    return someOf(others.project.codeWith([use.name], code.rules.family), (other) =>
      other.bindings.usesNamed(use.name).some((own) => needsNoMore(other, own)),
    );
  }

  private spell(target: Lookup): Spelling {
    const { before, origin, use, view, code } = this;
    const precedent = before.via && use.role === "plain" ? { code: origin, item: before.via } : undefined;
    return new Speller(view.result, code, use).spell(target, use.name, precedent);
  }

  private respelled(reason: string, target: Lookup): Verdict {
    const { use } = this;
    const isDotted = (item: Import): boolean =>
      item.name === undefined &&
      item.module.startsWith(`${item.local}.`) &&
      isSameMeaning(this.view.result.imported(this.code, item), target);
    const dotted =
      use.role === "member" && target.kind === "module" ? this.code.bindings.imports.find(isDotted) : undefined;
    const spelling: Spelling = dotted ? { text: dotted.module } : this.spell(target);
    if (spelling.whyNot !== undefined) return { reason: `${reason}, but ${spelling.whyNot}` };
    const { text, wanted } = spelling;
    const start = use.role === "plain" ? use.start : startOf(use.receiver);
    if (start === undefined) return { reason };
    const name = this.code.text.slice(start, use.end);
    const changed = text === name ? undefined : renaming({ start, end: use.end, name, shorthand: use.shorthand }, text);
    const description = [changed?.description, wanted && `imported ${describeImport(wanted)}`]
      .filter(Boolean)
      .join(", and ");
    if (description === "") return { reason };
    return {
      reason,
      remedy: {
        kind: wanted ? "import" : "rename",
        description,
        replacements: changed?.replacements,
        imports: wanted && [wanted],
      },
    };
  }
}

/** The writer changed the arguments of a call, and the other side put another function in its place. */
export function judgeReplacedCallee(
  view: SideView,
  origin: Code,
  written: Use,
  place: ResultPosition,
): Verdict | undefined {
  const { merge, other, own, result, reader, label } = view;
  const [old] = written.call ? declarationsOf(own.meaningOf(origin, written)) : [];
  const lines = place.file.merged?.result(reader);
  if (!old || !lines || !counterpartsIn(view).survivorOf(old)) return undefined;
  const rest = { start: place.start, end: lines.contentEnd(lines.lineAt(place.start)) };
  const use = place.code.bindings.usesIn(rest).find(({ call }) => call);
  const countOf = ({ call }: Use): number | undefined => call && call.positional.length + call.keywords.length;
  if (!use || countOf(use) !== countOf(written)) return undefined;
  if (
    merge
      .codeIn(place.file, other)
      ?.bindings.usesNamed(use.name)
      .some((one) => countOf(one) === countOf(use))
  )
    return undefined;
  const all = declarationsOf(result.meaningOf(place.code, use));
  const takesThem = all.length > 0 && fitting({ resolver: result, code: place.code, use, all }).length > 0;
  return takesThem
    ? undefined
    : {
        reason: `these arguments were written for ${quoted(written.name)}, but ${label} calls ${quoted(use.name)} here`,
      };
}
