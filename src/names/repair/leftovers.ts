/** Takes out what a move or a repair left with no use: imports, and the old copy of a helper. */

import { type Chunk, isConflict } from "../../merge/chunks.js";
import type { Import } from "../../syntax/bindings.js";
import { Lines, splitLines } from "../../text/lines.js";
import { SIDES, type Side } from "../../text/sides.js";
import { positionsIn } from "../../text/span.js";
import { countMentions } from "../../text/words.js";
import { type CodeFile, changedSpans, rulesOf, stemsIn } from "../delta/changes.js";
import type { Code } from "../project/project.js";
import { mapAll } from "../project/project.js";
import type { Lookup } from "../resolve/lookup.js";
import { BUILT_IN, isFound, isSameMeaning, suppliersOf } from "../resolve/lookup.js";
import type { Resolver } from "../resolve/resolver.js";
import type { Merge, ResultPosition, SideView } from "../side-view.js";
import { isSameImport } from "./import-writer.js";
import { isOfferedToOthers } from "./legality.js";

export const isUsed = ({ bindings }: Code, { local }: Import): boolean =>
  bindings.usesNamed(local).some(({ role }) => role === "plain");

/** Whether each side took away some mentions of one word, which may have been all the uses of an import. */
export function mayOrphanImport({ diffs }: CodeFile): boolean {
  const isShared = SIDES.every((side) => diffs[side].side.text !== diffs[side].base.text);
  if (!isShared || !rulesOf({ diffs })?.modules?.forbidsUnusedImports) return false;
  const [ours, theirs] = SIDES.map((side) => stemsIn(diffs[side].base, changedSpans(diffs[side], "base")));
  const hasFewer = (word: string): boolean =>
    SIDES.every((side) => countMentions(diffs[side].side.text, word) < countMentions(diffs[side].base.text, word));
  return [...ours].some((word) => theirs.has(word) && hasFewer(word));
}

/** The imports that followed a move to a file, as they stand in the result. Each had a use where it was written. */
function carriedImports(view: SideView, merge: Merge, file: CodeFile): number[] {
  const { writer } = view;
  return merge.provenance.migrationsTo(file.index, writer).flatMap((migration) => {
    const from = merge.codeIn(merge.files[migration.section.source.file], writer);
    const imports = merge.provenance.spansOf(migration).carried.flatMap((span) => from?.bindings.importsIn(span) ?? []);
    return imports.flatMap((item) =>
      from && isUsed(from, item)
        ? view
            .placesOf(from, item.nameSpan ?? item)
            .flatMap((place) => (place.file === file && place.isCarried ? place.start : []))
        : [],
    );
  });
}

/** The writer's new import of one of the project's namespaces, which gave it names, and now gives none that it may need. */
function isSpentWildcard(view: SideView, file: CodeFile, code: Code, item: Import): boolean {
  const origin = view.merge.codeIn(file, view.writer);
  const written = origin?.bindings.imports.find((own) => isSameImport(own, item));
  if (!origin || !written || !view.isWritten(origin, written) || view.own.locate(origin, item.module).kind !== "module")
    return false;
  const meaningsIn = (resolver: Resolver, own: Code): Lookup[] =>
    mapAll(
      own.bindings.usesIn(own.bindings.top).filter(({ role }) => role === "plain" || role === "member"),
      (use) => resolver.meaningOf(own, use),
    );
  const isThrough = ({ via }: Lookup): boolean => via?.module === item.module;
  // A member that is not found may be an extension from that namespace.
  const mayNeedIt = (meaning: Lookup): boolean =>
    isThrough(meaning) || (!isFound(meaning) && !suppliersOf(meaning).includes(BUILT_IN));
  return meaningsIn(view.own, origin).some(isThrough) && !meaningsIn(view.result, code).some(mayNeedIt);
}

/** The writer's new import that shows no use by name, where all its other new code left the file and took a copy along. */
function wentWithItsUsers(view: SideView, file: CodeFile, item: Import): boolean {
  const { merge, writer, result } = view;
  const origin = merge.codeIn(file, writer);
  const written = origin?.bindings.imports.find((own) => isSameImport(own, item));
  if (
    !origin ||
    !written ||
    isUsed(origin, written) ||
    !view.isWritten(origin, written) ||
    origin.rules.modules?.frontFiles?.test(origin.path)
  )
    return false;
  if (merge.codeIn(file, "base")?.bindings.imports.some((own) => isSameImport(own, item))) return false;
  const uses = changedSpans(file.diffs[writer], "side").flatMap((span) => origin.bindings.usesIn(span));
  const places = uses.flatMap((use) => view.placesOf(origin, use));
  const meaning = view.own.imported(origin, written);
  const hasCopy = ({ code }: ResultPosition): boolean =>
    code.bindings.imports.some((own) => own.name === item.name && isSameMeaning(result.imported(code, own), meaning));
  return places.length > 0 && !written.isExported && places.every((place) => place.file !== file && hasCopy(place));
}

/** The imports that had a use on each side that has them, and have none now. Only the writer's new ones go, unless the language forbids the others too. */
export function unusedImports(view: SideView, file: CodeFile): Import[] {
  const { merge, writer, other, result } = view;
  const code = result.project.sourceOf(file.path);
  const isForbidden = code?.rules.modules?.forbidsUnusedImports;
  const otherText = view.mergedOf(file)?.result(other).text ?? "";
  return (code?.bindings.imports ?? []).filter((item) => {
    if (code && wentWithItsUsers(view, file, item)) return true;
    if (code?.rules.modules?.importsNamespaces && item.name === "*") return isSpentWildcard(view, file, code, item);
    if (!code || item.local === "" || isUsed(code, item) || view.stateAt(file, item.statement) === "in conflict")
      return false;
    const statement = code.text.slice(item.statement.start, item.statement.end);
    // A comment, a string or the other half of a conflict may have the name.
    const isMentioned = (text: string): boolean =>
      countMentions(text, item.local) > countMentions(statement, item.local);
    if ((isMentioned(otherText) && otherText !== code.text) || (!isForbidden && isMentioned(code.text))) return false;
    const holders = SIDES.flatMap((side) => {
      const own = merge.codeIn(file, side);
      const same = own?.bindings.imports.find((one) => isSameImport(one, item));
      return own && same ? { side, isUsed: isUsed(own, same) } : [];
    });
    const lostItsUse =
      holders.length === 0
        ? carriedImports(view, merge, file).includes((item.nameSpan ?? item).start)
        : holders.every((one) => one.isUsed && (isForbidden || one.side === writer));
    return lostItsUse && !isOfferedToOthers(result, code, item);
  });
}

/** What is left of a dissolved file without some helpers that went along, and without changes that only import. */
export function withoutLeftovers(
  chunks: readonly Chunk[],
  keeper: Side,
  helpers: readonly string[],
  bindsNames: (line: string) => boolean,
): Chunk[] {
  return chunks.flatMap((chunk): Chunk[] => {
    if (!isConflict(chunk)) return [chunk];
    const text = helpers.reduce((rest, helper) => rest.replace(helper, ""), chunk.sides[keeper]);
    const differing = (from: string, to: string): boolean => {
      const [lines, others] = [new Lines(from), new Set(splitLines(to))];
      return positionsIn({ start: 0, end: lines.count }).some(
        (line) => !lines.isBlank(line) && !others.has(lines.line(line)) && !bindsNames(lines.content(line)),
      );
    };
    return differing(text, chunk.sides.base) || differing(chunk.sides.base, text)
      ? [{ ...chunk, sides: { ...chunk.sides, [keeper]: text } }]
      : [];
  });
}
