/** Takes out what a move or a repair left with no use: imports, and the old copy of a helper. */
import { type Chunk, isConflict } from "../merge/chunks.js";
import type { Import } from "../syntax/bindings.js";
import { languageOf } from "../syntax/languages.js";
import { isInImport } from "../syntax/plain/declarations.js";
import { Lines, splitLines } from "../text/lines.js";
import { SIDES, type Side } from "../text/sides.js";
import { positionsIn } from "../text/span.js";
import { isSameImport } from "./import-writer.js";
import { countMentions } from "./mentions.js";
import { type CarriedEdit, type CodeFile, linesIn } from "./merged-code.js";
import type { Perspective } from "./perspective.js";
import type { Code } from "./view.js";

export const isUsed = ({ bindings }: Code, { local }: Import): boolean =>
  bindings.uses.some(({ name, role }) => name === local && role === "plain");

/** Whether some import may have lost its last use, going by the text alone. */
export function mayHaveUnusedImport(file: CodeFile, text: string, writer: Side, wasMovedFrom: boolean): boolean {
  const modules = languageOf(file.path)?.names?.modules;
  const revision = file.revisions[writer];
  if (!modules) return false;
  if (!modules.forbidsUnusedImports)
    return (
      wasMovedFrom &&
      revision.changes().some((change) => positionsIn(change.side).some((line) => isInImport(revision.side, line)))
    );
  if (SIDES.some((side) => linesIn(file, side).text === text)) return false;
  const qualifiers = new Set(linesIn(file, writer).text.match(/\b\w+\.(?=[A-Z])/g));
  return [...qualifiers].some(
    (qualifier) => !new RegExp(`^[^/\\n]*\\b${qualifier.replace(".", "\\.")}[A-Z]`, "m").test(text),
  );
}

/** Whether the edit to a moved section wrote an import, which the code left behind may be what needs. */
export function carriesImport({ from, to, texts }: CarriedEdit): boolean {
  if (from === to || !languageOf(to.path)?.names?.modules) return false;
  const [edited, old] = [new Lines(texts.edited), new Set(splitLines(texts.base))];
  return positionsIn({ start: 0, end: edited.count }).some(
    (line) => !old.has(edited.line(line)) && isInImport(edited, line),
  );
}

/** The imports that had a use on each side that has them, and have none now. Only the writer's new ones go, unless the language forbids the others too. */
export function unusedImports(perspective: Perspective, file: CodeFile, code: Code): Import[] {
  const isForbidden = code.rules.modules?.forbidsUnusedImports;
  const otherText = perspective.merge.merged.textOf(file, perspective.other);
  return code.bindings.imports.filter((item) => {
    if (item.local === "" || isUsed(code, item) || perspective.isInConflict(file)(item.statement)) return false;
    const statement = code.text.slice(item.statement.start, item.statement.end);
    // A comment, a string or the other half of a conflict may have the name.
    const isMentioned = (text: string): boolean =>
      countMentions(text, item.local) > countMentions(statement, item.local);
    if ((isMentioned(otherText) && otherText !== code.text) || (!isForbidden && isMentioned(code.text))) return false;
    const holders = SIDES.flatMap((side) => {
      const own = perspective.codeIn(file, side);
      const same = own?.bindings.imports.find((other) => isSameImport(other, item));
      return own && same ? { side, isUsed: isUsed(own, same) } : [];
    });
    // One that followed a move was on neither side here. Its source may have it only to offer it to others.
    const carried = holders.length === 0 ? perspective.originOfImport(file, item) : undefined;
    if (carried) return isUsed(carried.code, carried.item);
    return holders.every((one) => one.isUsed && (isForbidden || one.side === perspective.writer));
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
