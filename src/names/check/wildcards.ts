/** Two wildcard imports or exports, one from each side, are independent only if both modules were read and share no name. */

import type { NameFinding } from "../../findings/names.js";
import type { Import } from "../../syntax/bindings.js";
import type { Side } from "../../text/sides.js";
import { otherSide, pairOf, SIDES } from "../../text/sides.js";
import type { CodeFile } from "../delta/changes.js";
import { isChangedBy, rulesOf } from "../delta/changes.js";
import type { Code } from "../project/project.js";
import { mapAll } from "../project/project.js";
import { isSameImport } from "../repair/import-writer.js";
import { declarationsOf, isSameMeaning } from "../resolve/lookup.js";
import type { Resolver } from "../resolve/resolver.js";
import type { SideView } from "../side-view.js";
import type { NameFault } from "./faults.js";

/** Undefined if some of them cannot be seen. */
function namesOffered(resolver: Resolver, from: Code, item: Import, seen = new Set<string>()): string[] | undefined {
  const located = resolver.locate(from, item.module);
  const code = located.kind === "module" ? resolver.project.sourceOf(located.module) : undefined;
  if (!code || code.bindings.exports.isOpen) return undefined;
  if (seen.has(code.path) || !seen.add(code.path)) return [];
  const { top, exports, imports } = code.bindings;
  const passedOn = imports
    .filter((own) => own.name === "*" && own.isExported)
    .map((own) => namesOffered(resolver, code, own, seen));
  const own = [...code.bindings.declaredIn(top).map(({ name }) => name), ...exports.names.keys()];
  const isOffered = (name: string): boolean =>
    !["", "*", "default"].includes(name) && !code.rules.privateNames?.test(name);
  return passedOn.includes(undefined) ? undefined : [...own.filter(isOffered), ...(passedOn.flat() as string[])];
}

/** A name that both bring, each with a meaning of its own, and that the file does not settle by declaring it. */
function sharedName(
  resolver: Resolver,
  code: Code,
  items: readonly Import[],
  names: readonly string[],
): string | undefined {
  return names.find((name) => {
    const [one, other] = items.map(({ module }) => resolver.imported(code, { module, name }));
    const isPrivate = declarationsOf(one)
      .concat(declarationsOf(other))
      .some((own) => !resolver.modules.canImport(own.declaration, own.code, code));
    return (
      one.kind === "declared" &&
      other.kind === "declared" &&
      !isPrivate &&
      !isSameMeaning(one, other) &&
      code.bindings.declaredIn(code.bindings.top, name).length === 0
    );
  });
}

/** In the result as `view` reads it. Where a package is no file, its names cannot be listed, and only their uses are judged. */
export function rivalWildcards(view: SideView, file: CodeFile): NameFault[] {
  const { modules } = rulesOf(file) ?? {};
  const writesOne = (side: Side): boolean =>
    file.diffs[side].writtenLines().some((line) => !!modules && line.includes("*"));
  const isShared = !modules?.packages && !file.isFixed && SIDES.every((side) => isChangedBy(file, side));
  const code = isShared && SIDES.every(writesOne) ? view.result.project.sourceOf(file.path) : undefined;
  if (!code) return [];

  const has = (side: Side, item: Import): boolean =>
    !!view.merge.codeIn(file, side)?.bindings.imports.some((own) => isSameImport(own, item));
  const wildcards = code.bindings.imports.filter(
    (item) => item.name === "*" && view.stateAt(file, item) !== "in conflict",
  );
  const added = pairOf((side) => wildcards.filter((item) => has(side, item) && !has(otherSide(side), item)));
  return added.ours.flatMap((ours) =>
    added.theirs.flatMap((theirs) => {
      const items = { ours, theirs };
      const [names, others] = mapAll([ours, theirs], (item) => namesOffered(view.result, code, item));
      const name = names && sharedName(view.result, code, [ours, theirs], names);
      const isAtOneSpot = SIDES.every((side) => view.stateAt(file, items[side]) === "combined");
      if (ours.form !== theirs.form || (name === undefined && ((names && others) || !isAtOneSpot))) return [];
      const finding: NameFinding = {
        kind: "rival-wildcards",
        by: view.other,
        modules: [ours.module, theirs.module],
        name,
      };
      return SIDES.map((side) => ({
        file,
        at: items[side].statement,
        finding,
        isDoubt: !isAtOneSpot && ours.form !== "export",
      }));
    }),
  );
}
