/** Makes the changes that verdicts call for: repairs, warnings, or conflicts. */

import { applyEdits } from "../../diff/edits.js";
import { keyOfChange } from "../../findings/changes.js";
import type { Amendment } from "../../merge/chunk-edits.js";
import type { Suggestion } from "../../merge/chunks.js";
import { isConflict, renderVersion } from "../../merge/chunks.js";
import type { Fault } from "../../merge/fault.js";
import type { MergedFile } from "../../merge/merged-file.js";
import type { ImportSpec } from "../../syntax/bindings.js";
import type { Documents } from "../../syntax/documents.js";
import type { Entry } from "../../syntax/lists.js";
import { removalOf } from "../../syntax/removal.js";
import { groupBy } from "../../text/collections.js";
import { isBlankText } from "../../text/lines.js";
import { otherSide, type Side, seenFrom } from "../../text/sides.js";
import { byPosition, contains, type Replacement, type Span, sizeOf } from "../../text/span.js";
import type { Remedy, Verdict } from "../check/verdict.js";
import type { CodeFile } from "../delta/changes.js";
import { type Code, codeOf } from "../project/project.js";
import { type Declared, namesakesIn } from "../resolve/lookup.js";
import { linesOfHelper } from "./helpers.js";
import { additionOf, isSameImport } from "./import-writer.js";
import { withoutLeftovers } from "./leftovers.js";

/** Of a longer statement that is not all new, a conflict holds only the line with the use. */
const MAX_STATEMENT_LINES = 12;

/** What is put between markers for a use: as little as can be left out. */
function statementAround(merged: MergedFile, writer: Side, use: Span): Span {
  const result = merged.result(writer);
  const statements = result
    .top()
    .entriesAround(use)
    .filter(({ list }) => list.separator === "");
  const isNew = ({ code }: Entry): boolean =>
    merged.chunksIn(code, writer).every((chunk) => !isConflict(chunk) && isBlankText(chunk.source[otherSide(writer)]));
  let statement = statements.pop();
  // Where indentation makes a block, a block cannot be empty.
  const isAlone = (own: Entry): boolean => result.nestsByIndentation && own.list.items.length === 1;
  while (statement && isAlone(statement) && statements.length > 0 && isNew(statements[statements.length - 1]))
    statement = statements.pop();
  return statement && (sizeOf(result.linesOf(statement.code)) <= MAX_STATEMENT_LINES || isNew(statement))
    ? statement.code
    : use;
}

/** A verdict at its place in the result. */
export interface NameFault extends Verdict {
  readonly file: CodeFile;
  readonly at: Span;
}

/** The last of some replacements carries the note. */
const noted = (replacements: readonly Replacement[], note: Pick<Remedy, "kind" | "change"> | undefined): Amendment[] =>
  replacements.map(({ start, end, text }, at) => ({
    start,
    end,
    text,
    note: at === replacements.length - 1 && note ? { kind: note.kind, change: note.change } : undefined,
  }));

export class Repairer {
  constructor(
    private readonly documents: Documents,
    private readonly writer: Side,
    private readonly onlyWarns: boolean,
  ) {}

  private codeOf({ path, merged }: CodeFile): Code | undefined {
    return codeOf(this.documents, path, merged?.result(this.writer).text);
  }

  private change(
    file: CodeFile,
    note: Pick<Remedy, "kind" | "change"> | undefined,
    edit: (code: Code) => readonly Replacement[],
  ): void {
    const code = this.codeOf(file);
    file.merged = file.merged?.amended(this.writer, noted(code ? edit(code) : [], note));
  }

  dropImport(file: CodeFile, spec: ImportSpec, note: Pick<Remedy, "kind" | "change">): void {
    this.change(file, note, ({ document, bindings }) => {
      const item = bindings.importsIn(bindings.top).findLast((own) => isSameImport(own, spec));
      return item ? removalOf(document, item) : [];
    });
  }

  repair(file: CodeFile, remedies: readonly Remedy[]): void {
    file.merged = file.merged?.amended(
      this.writer,
      remedies.flatMap((remedy) => noted(remedy.replacements ?? [], remedy)),
    );
    const distinct = new Map(
      remedies.flatMap((remedy) =>
        remedy.imports || remedy.drops ? [[JSON.stringify([remedy.change, remedy.drops?.local]), remedy]] : [],
      ),
    );
    for (const remedy of distinct.values()) {
      for (const wanted of remedy.imports ?? [])
        this.change(file, remedy, (code) => [additionOf(code, wanted) ?? []].flat());
      if (remedy.drops) this.dropImport(file, remedy.drops, remedy);
    }
  }

  removeHelper(file: CodeFile, helper: Declared): void {
    if (file.isDissolved) this.clear(file, [linesOfHelper(helper)], () => false);
    else
      this.change(file, undefined, (code) =>
        namesakesIn(code, helper.declaration)
          .slice(0, 1)
          .flatMap((own) => removalOf(code.document, own.declaration)),
      );
  }

  /** Takes helpers and imports out of what is left of a dissolved file. */
  clear(file: CodeFile, helpers: readonly string[], isImport: (line: string) => boolean): void {
    const chunks = file.merged?.chunks ?? [];
    const rest = withoutLeftovers(chunks, this.writer, helpers, isImport);
    if (helpers.length > 0 || rest.length < chunks.length)
      file.merged = rest.length > 0 ? file.merged?.withChunks(rest) : undefined;
  }

  /** For faults that both sides have a part in. Each side's half is its own lines. */
  reportRivals(faults: readonly NameFault[]): void {
    const isWarning = ({ isDoubt }: NameFault): boolean => !!isDoubt || this.onlyWarns;
    this.report(faults.filter(isWarning));
    for (const [file, own] of groupBy(
      faults.filter((fault) => !isWarning(fault)),
      (fault) => fault.file,
    ))
      file.merged = file.merged?.disputed(
        this.writer,
        own.map(({ at: { start, end }, finding }) => ({ start, end, finding })),
      );
  }

  /** A doubt becomes a warning. Any other fault has its statement put between markers, against nothing. */
  report(faults: readonly NameFault[]): void {
    const { writer } = this;
    const all = this.onlyWarns ? faults.map((fault) => ({ ...fault, isDoubt: !fault.isNotice })) : faults;
    for (const [file, own] of groupBy(all, (fault) => fault.file)) {
      const merged = file.merged as MergedFile;
      const result = merged.result(writer);
      const suggestionFor = (lines: Span, guess: Remedy | undefined): Suggestion | undefined => {
        const whole = result.offsetsOf(result.linesOf(lines));
        const alike = own.flatMap((fault) =>
          guess &&
          fault.guess &&
          keyOfChange(fault.guess.change) === keyOfChange(guess.change) &&
          contains(whole, fault.at)
            ? (fault.guess?.replacements ?? [])
            : [],
        );
        return guess && { change: guess.change, text: applyEdits(result.text, whole, alike.sort(byPosition)) };
      };
      const warnings = own.flatMap(({ at, finding, isDoubt, isNotice, guess }): Amendment | [] =>
        isDoubt || isNotice
          ? {
              start: at.start,
              end: at.end,
              note: { kind: isDoubt ? "doubt" : "warning", finding, suggestion: suggestionFor(at, guess) },
            }
          : [],
      );
      const conflicts = own.flatMap(({ at, finding, isDoubt, isNotice, guess, need }): Fault | [] => {
        if (isDoubt || isNotice) return [];
        const { start, end } = statementAround(merged, writer, at);
        return {
          start,
          end,
          finding,
          need: need && { ...need, writer },
          suggestion: suggestionFor({ start, end }, guess),
          sides: (inside) => seenFrom(writer, "", renderVersion(inside, writer), ""),
        };
      });
      file.merged = merged.amended(writer, warnings).disputed(writer, conflicts);
    }
  }
}
