/** Judges a new use of a module, or of a name that comes from where it cannot be followed. */

import type { NameFinding } from "../../findings/names.js";
import type { Import } from "../../syntax/bindings.js";
import { isLocal, isMember } from "../../syntax/bindings.js";
import { respelled } from "../repair/respelling.js";
import type { Lookup } from "../resolve/lookup.js";
import { BUILT_IN, isFound, isSameMeaning, suppliersOf } from "../resolve/lookup.js";
import { unreadableIn } from "../resolve/resolver.js";
import { lossBehindForeign, lossOf } from "./doubts.js";
import {
  isInherited,
  isKeptByOther,
  isUsedWithoutImport,
  leftItsModule,
  lostItsReceiver,
  newSuppliers,
} from "./evidence.js";
import { changedName, formOf, importNameOf, mayMean } from "./facts.js";
import type { NewUse } from "./new-use.js";
import { lackOfImport, meaningInResult } from "./new-use.js";
import type { Remedy, Verdict } from "./verdict.js";
import { renaming } from "./verdict.js";

export function ofForeign(subject: NewUse): Verdict | undefined {
  const { view, code, use, before } = subject;
  const loss = use.isTarget ? undefined : lossBehindForeign(view, code, use.name, before);
  return loss && mayMean(view, loss, formOf(use));
}

export function ofModule(subject: NewUse, module: string): Verdict | undefined {
  const { view, use, code, counterparts } = subject;
  const after = meaningInResult(subject);
  if (isFound(after) || after.via || lostItsReceiver(subject, after) || code.rules.modules?.packages?.nests)
    return undefined;
  // The member's own repair names another module in place of this one.
  const { origin, written } = subject;
  const following = origin.bindings.usesIn({ start: written.end, end: written.end + "::x".length });
  const member = following.find(({ receiver }) => receiver?.kind === "use" && receiver.use === written);
  if (leftItsModule(subject, member)) return undefined;

  const isThere = view.result.modules.has(code, module);
  const moved = isThere ? module : counterparts.moduleFor(module, code);
  const finding: NameFinding = isThere
    ? lackOfImport(subject)
    : { kind: "module-moved", by: view.other, from: module, to: moved, use: formOf(use) };
  if (moved === undefined) return { finding, isDoubt: after.kind === "unknown" };
  const target: Lookup = { kind: "module", module: moved };
  const name = view.merge.changes[view.other]
    .replacementsOf(use.name)
    .find((own) => isSameMeaning(meaningInResult(subject, own), target));
  return use.role === "plain" || name === undefined
    ? respelled(subject, finding, target)
    : { finding, remedy: renaming(use, name) };
}

/** A name that an import brings from where it cannot be followed. */
export function ofImported(subject: NewUse, via: Import): Verdict | undefined {
  const { before, view, use, origin, place } = subject;
  const after = meaningInResult(subject);
  if (!isFound(after) && !after.via) {
    const isSupplied = suppliersOf(after).includes(`${via.module} *`) || (!place.isCarried && isKeptByOther(subject));
    if (isSupplied) return undefined;
    // Bringing the import back is no repair if what it names is the project's, and is gone.
    const loss =
      before.kind === "foreign"
        ? lossBehindForeign(view, subject.code, via.name ?? "", before)
        : lossOf(view, subject.code, via.name ?? "", (one) => !isMember(one));
    return loss ? { finding: changedName(view, loss, formOf(use)) } : respelled(subject, lackOfImport(subject), before);
  }
  const isOther =
    after.kind === "declared"
      ? isLocal(after.all[0].declaration) || place.isCarried
      : after.kind === "foreign" && before.kind === "foreign" && !isSameMeaning(before, after);
  const isNew = place.isCarried || after.kind === "declared" || view.isWritten(origin, via);
  return isOther && isNew && !isInherited(subject, after)
    ? {
        finding: { kind: "name-captured", by: view.other, name: use.name, written: importNameOf(via) },
      }
    : undefined;
}

/** A name that only a third party's wildcard import can have brought, and that import is not here. */
export function ofWildcard(subject: NewUse): Verdict | undefined {
  const { before, origin, use } = subject;
  const suppliers = suppliersOf(before);
  const wildcards = origin.bindings.imports.filter(
    ({ module, name }) => name === "*" && suppliers.includes(`${module} *`),
  );
  if (use.role !== "plain" || wildcards.length === 0 || suppliers.includes(BUILT_IN)) return undefined;
  const after = meaningInResult(subject);
  const lost = wildcards.filter(({ module }) => !suppliersOf(after).includes(`${module} *`));
  const mayBeLocal = suppliersOf(unreadableIn(origin, use.name)).length > 0;
  if (
    lost.length === 0 ||
    mayBeLocal ||
    isFound(after) ||
    isKeptByOther(subject) ||
    isUsedWithoutImport(subject, suppliersOf(after))
  )
    return undefined;
  const imports = lost.map(importNameOf);
  if (suppliers.length > 1 || newSuppliers(subject, after).length > 0)
    return {
      finding: { kind: "wildcard-removed", by: subject.view.other, name: use.name, imports },
      isDoubt: true,
    };
  const remedy: Remedy = {
    kind: "import",
    change: { kind: "import-kept", items: imports, name: use.name },
    imports: lost,
  };
  return { finding: lackOfImport(subject), remedy };
}
