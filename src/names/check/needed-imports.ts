/** Imports that a use needs although they do not bind its name: a submodule's, a trait's, a file's, or one of a value. */

import type { Import, ImportSpec, Use } from "../../syntax/bindings.js";
import { isMember } from "../../syntax/bindings.js";
import { offsetsOfWord } from "../../text/words.js";
import { counterpartsIn } from "../delta/counterparts.js";
import type { Code } from "../project/project.js";
import { isSameImport } from "../repair/import-writer.js";
import { isUsed } from "../repair/leftovers.js";
import { Speller } from "../repair/spelling.js";
import type { Declared } from "../resolve/lookup.js";
import { BUILT_IN, declarationsOf, declared, isFound, isSameMeaning, suppliersOf, within } from "../resolve/lookup.js";
import type { Resolver } from "../resolve/resolver.js";
import { formOf, importNameOf } from "./facts.js";
import type { NewUse } from "./new-use.js";
import { lackOfImport } from "./new-use.js";
import type { Verdict, WantedImport } from "./verdict.js";

const importing = (use: NewUse, name: string, wanted: WantedImport): Verdict => ({
  finding: lackOfImport(use, name),
  remedy: { kind: "import", change: { kind: "imported", item: importNameOf(wanted) }, imports: [wanted] },
});

/** `import a.b` binds `a`, as `import a.c` does, but only the first makes `a.b` work. */
function submoduleFor(use: NewUse): Verdict | undefined {
  const { view, origin, written, place } = use;
  const isSpelled = ({ module, name, local }: Import): boolean =>
    name === undefined &&
    local === written.name &&
    module.startsWith(`${local}.`) &&
    offsetsOfWord(origin.text.slice(written.start, written.start + module.length + 1), module).length > 0;
  const item = written.role === "plain" ? origin.bindings.imports.findLast(isSpelled) : undefined;
  if (
    !item ||
    item.isNested ||
    place.code.bindings.imports.some(({ module }) => `${module}.`.startsWith(`${item.module}.`))
  )
    return undefined;
  const isThere = isSameMeaning(view.own.imported(origin, item), view.result.imported(place.code, item));
  return isThere ? importing(use, item.module, { module: item.module, name: undefined, local: item.local }) : undefined;
}

function traitFor(use: NewUse): Verdict | undefined {
  const { view, origin, written, place } = use;
  if (!origin.rules.modules?.importsTraits || written.role !== "member" || !written.call) return undefined;
  const meant = declarationsOf(view.own.meaningOf(origin, written));
  // A type's own method needs no trait.
  if (
    meant.some(
      ({ declaration: { scope } }) => scope.holder?.owner !== undefined && scope.holder.supertypes.length === 0,
    )
  )
    return undefined;
  const offersIt = ({ code, declaration: { members, modifiers } }: Declared): boolean =>
    modifiers.has("interface") && !!members && code.bindings.declaredIn(members, written.name).length > 0;
  const named = origin.bindings.imports.flatMap((item) =>
    item.name === "*"
      ? []
      : declarationsOf(view.own.imported(origin, item)).map((old) => ({ old, item: item as Import | undefined })),
  );
  const near = within(origin, origin.bindings.declaredIn(origin.bindings.top)).map((old) => ({ old, item: undefined }));
  const { old, item } = [...named, ...near].find((one) => offersIt(one.old)) ?? {};
  const trait = old && counterpartsIn(view).successorOf(old);
  if (!trait) return undefined;
  const target = declared([trait]);
  if (
    place.code.bindings.imports.some(
      (own) => own.local === "_" && isSameMeaning(view.result.imported(place.code, own), target),
    )
  )
    return undefined;
  const { name } = trait.declaration;
  const spelling = new Speller(view.result, place.code, use.use).spell(target, name, item && { code: origin, item });
  if (spelling.obstacle !== undefined)
    return meant.length > 0 ? { finding: { ...lackOfImport(use, name), obstacle: spelling.obstacle } } : undefined;
  return spelling.wanted && importing(use, name, spelling.wanted);
}

/** A third party's trait or namespace may be what gives a type a method. One that came with a carried call goes with it. */
function extensionFor(use: NewUse): Verdict | undefined {
  const { view, origin, written, place } = use;
  const { importsTraits, importsNamespaces } = origin.rules.modules ?? {};
  if (
    !place.isCarried ||
    written.role !== "member" ||
    !written.call ||
    view.own.meaningOf(origin, written).kind === "declared"
  )
    return undefined;
  const mayExtend = (item: Import): boolean =>
    item.name === "*"
      ? !!importsNamespaces
      : !!importsTraits && /^[A-Z]/.test(item.name ?? "") && !isUsed(origin, item);
  const item = origin.bindings.imports.find(
    (own) =>
      mayExtend(own) &&
      !own.isNested &&
      view.isWritten(origin, own) &&
      view.own.imported(origin, own).kind === "foreign" &&
      !place.code.bindings.imports.some((other) => isSameImport(other, own)),
  );
  return (
    item &&
    importing(use, item.name === "*" ? item.module : item.local, {
      module: item.module,
      name: item.name,
      local: item.local,
    })
  );
}

/** An extension is imported by the name that its calls have after a dot. */
function namedExtensionFor(use: NewUse): Verdict | undefined {
  const { view, origin, written, place } = use;
  const item =
    origin.rules.hasExtensions && written.role === "member"
      ? origin.bindings.imports.find(({ local }) => local === written.name)
      : undefined;
  if (!item || place.code.bindings.imports.some(({ local }) => local === item.local)) return undefined;
  const [before, after] = [view.own.imported(origin, item), view.result.imported(place.code, item)];
  const isMeant = declarationsOf(view.own.meaningOf(origin, written)).every(({ declaration }) => declaration.extended);
  return isMeant && isFound(after) && after.kind === before.kind
    ? importing(use, item.local, { module: item.module, name: item.name, local: item.local })
    : undefined;
}

/** The import with which the writer's file loaded what a use means, in a language whose imports only load files. */
function loadingFor(use: NewUse): Verdict | undefined {
  const { view, origin, written, place } = use;
  const { loadsFiles, declares } = origin.rules.modules ?? {};
  if (!loadsFiles) return undefined;
  const { code } = place;
  const loaders = origin.bindings.imports.filter(({ name, isNested }) => name === undefined && !isNested);
  const isMissing = ({ module }: ImportSpec): boolean => !code.bindings.imports.some((own) => own.module === module);
  const others = view.merge.codeIn(place.file, view.other);
  // Then something that the file does load supplies it.
  if (others?.bindings.usesNamed(written.name).some(({ role }) => role === written.role)) return undefined;
  const before = view.own.meaningOf(origin, written);
  const [old] = declarationsOf(before);
  if (!old) {
    const isQualified = written.receiver?.kind === "use" && !isFound(view.own.meaningOf(origin, written.receiver.use));
    const isSupplier = (item: Import): boolean =>
      view.own.locate(origin, item.module).kind === "foreign" &&
      (declares?.(item.module, written.name) ??
        (place.isCarried && view.isWritten(origin, item) && !suppliersOf(before).includes(BUILT_IN)));
    const item = written.role === "plain" || isQualified ? loaders.filter(isMissing).find(isSupplier) : undefined;
    return item && importing(use, item.module, { module: item.module, name: undefined, local: "", form: item.form });
  }
  const loads = (resolver: Resolver, from: Code, item: Import, home: Code): boolean =>
    isSameMeaning(resolver.locate(from, item.module), { kind: "module", module: home.path });
  const item = loaders.find((own) => loads(view.own, origin, own, old.code));
  const after = view.result.meaningOf(code, use.use);
  // Where a name is found only through the files that are loaded, to find it is enough.
  const isLoaded = isFound(after) && code.rules.declaresBeforeUse === "always";
  const next =
    isLoaded || isMember(old.declaration) || (!item && isFound(after))
      ? undefined
      : counterpartsIn(view).successorOf(old);
  if (
    next?.declaration.name !== written.name ||
    code.bindings.imports.some((own) => loads(view.result, code, own, next.code))
  )
    return undefined;
  // An import that is broken is mended where it stands.
  if (item && !isMissing(item) && view.result.locate(code, item.module).kind !== "module") return undefined;
  const wanted = new Speller(view.result, code, use.use).specForFile(next, item);
  const closesCycle = wanted && next.code.bindings.imports.some((own) => loads(view.result, next.code, own, code));
  return wanted && !closesCycle ? importing(use, wanted.module, wanted) : undefined;
}

function valueFor({ view, origin, written, place, use }: NewUse): Verdict | undefined {
  const isOnlyType = (resolver: Resolver, code: Code, own: Use): boolean =>
    !!resolver.meaningOf(code, own).via?.isTypeOnly;
  const mayBe =
    use.role === "plain" &&
    place.code.bindings.imports.some(({ isTypeOnly, local }) => isTypeOnly && local === use.name);
  return mayBe && !use.isInType && isOnlyType(view.result, place.code, use) && !isOnlyType(view.own, origin, written)
    ? {
        finding: { kind: "type-only-import", by: view.other, name: use.name, use: formOf(use) },
      }
    : undefined;
}

export const neededImportOf = (use: NewUse): Verdict | undefined =>
  submoduleFor(use) ?? traitFor(use) ?? extensionFor(use) ?? namedExtensionFor(use) ?? loadingFor(use) ?? valueFor(use);
