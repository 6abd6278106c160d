/** Makes the changes that verdicts call for: repairs, warnings, or conflicts. */
import type { Amendment, Objection } from "../merge/chunk-edits.js";
import { renderVersion } from "../merge/chunks.js";
import { MergedFile } from "../merge/merged-file.js";
import type { ImportSpec } from "../syntax/bindings.js";
import type { Outlines } from "../syntax/outline.js";
import { removalOf } from "../syntax/removal.js";
import { groupBy } from "../text/collections.js";
import { type Side, seenFrom } from "../text/sides.js";
import { type Replacement, type Span, sizeOf } from "../text/span.js";
import type { CodeFile } from "./changes.js";
import type { Remedy, Verdict } from "./finding.js";
import { linesOfHelper } from "./helpers.js";
import { additionOf, isSameImport } from "./import-writer.js";
import { withoutLeftovers } from "./leftovers.js";
import { type Declared, namesakesIn } from "./lookup.js";
import { type Code, codeOf } from "./project.js";

/** A conflict holds the statement with the use, or only the use's line if that statement is longer than this. */
const MAX_STATEMENT_LINES = 12;

/** A verdict at its place in the result. */
export interface Finding extends Verdict {
  readonly file: CodeFile;
  readonly at: Span;
}

/** The last of some replacements carries the note. */
const noted = (replacements: readonly Replacement[], note: Amendment["note"]): Amendment[] =>
  replacements.map(({ start, end, text }, at) => ({
    start,
    end,
    text,
    note: at === replacements.length - 1 && note ? { kind: note.kind, description: note.description } : undefined,
  }));

export class Repairer {
  constructor(
    private readonly outlines: Outlines,
    private readonly writer: Side,
  ) {}

  private codeOf({ path, merged }: CodeFile): Code | undefined {
    return codeOf(this.outlines, path, merged?.linesAs(this.writer).text);
  }

  private change(file: CodeFile, note: Amendment["note"], edit: (code: Code) => readonly Replacement[]): void {
    const code = this.codeOf(file);
    file.merged = file.merged?.amended(this.writer, noted(code ? edit(code) : [], note));
  }

  dropImport(file: CodeFile, spec: ImportSpec, note: Amendment["note"]): void {
    this.change(file, note, ({ outline, bindings }) => {
      const item = bindings.importsIn(bindings.top).findLast((own) => isSameImport(own, spec));
      return item ? removalOf(outline, item) : [];
    });
  }

  repair(file: CodeFile, remedies: readonly Remedy[]): void {
    file.merged = file.merged?.amended(
      this.writer,
      remedies.flatMap((remedy) => noted(remedy.replacements ?? [], remedy)),
    );
    const distinct = new Map(
      remedies.flatMap((remedy) =>
        remedy.imports || remedy.drops ? [[JSON.stringify([remedy.description, remedy.drops?.local]), remedy]] : [],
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
          .flatMap((own) => removalOf(code.outline, own.declaration)),
      );
  }

  /** Takes helpers and imports out of what is left of a dissolved file. */
  clear(file: CodeFile, helpers: readonly string[], isImport: (line: string) => boolean): void {
    const chunks = file.merged?.chunks ?? [];
    const rest = withoutLeftovers(chunks, this.writer, helpers, isImport);
    if (helpers.length > 0 || rest.length < chunks.length)
      file.merged = rest.length > 0 ? new MergedFile(() => rest) : undefined;
  }

  /** A doubt becomes a warning. Any other finding has its statement put between markers, against nothing. */
  report(findings: readonly Finding[]): void {
    const { writer } = this;
    for (const [file, own] of groupBy(findings, (finding) => finding.file)) {
      const [code, merged] = [this.codeOf(file) as Code, file.merged as MergedFile];
      const lines = merged.linesAs(writer);
      const warnings = own.flatMap(({ at, problem, isDoubt }): Amendment | [] =>
        isDoubt ? { start: at.start, end: at.end, note: { kind: "doubt", description: problem } } : [],
      );
      const objections = own.flatMap(({ at, problem, isDoubt }): Objection | [] => {
        const statement = code.outline
          .top()
          .entriesAround(at)
          .findLast(({ list }) => list.separator === "");
        const isShort = statement !== undefined && sizeOf(lines.linesOf(statement.code)) <= MAX_STATEMENT_LINES;
        const { start, end } = isShort ? statement.code : at;
        return isDoubt
          ? []
          : { start, end, reason: problem, sides: (inside) => seenFrom(writer, "", renderVersion(inside, writer), "") };
      });
      file.merged = merged.amended(writer, warnings).disputed(writer, objections);
    }
  }
}
