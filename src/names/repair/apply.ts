/** Writes remedies into a merged file. Each method gives the new file. */

import type { Amendment } from "../../merge/chunk-edits.js";
import type { MergedFile } from "../../merge/merged-file.js";
import type { ImportSpec } from "../../syntax/bindings.js";
import type { Documents } from "../../syntax/documents.js";
import { removalOf } from "../../syntax/removal.js";
import type { Side } from "../../text/sides.js";
import type { Replacement } from "../../text/span.js";
import type { Remedy } from "../check/verdict.js";
import type { CodeFile } from "../delta/changes.js";
import type { Code } from "../project/project.js";
import { codeOf } from "../project/project.js";
import type { Declared } from "../resolve/lookup.js";
import { namesakesIn } from "../resolve/lookup.js";
import { linesOfHelper } from "./helpers.js";
import { additionOf, isSameImport } from "./import-writer.js";
import { withoutLeftovers } from "./leftovers.js";

type Told = Pick<Remedy, "kind" | "change">;

/** The last of some replacements carries the note. */
const noted = (replacements: readonly Replacement[], note: Told | undefined): Amendment[] =>
  replacements.map(({ start, end, text }, at) => ({
    start,
    end,
    text,
    note: at === replacements.length - 1 && note ? { kind: note.kind, change: note.change } : undefined,
  }));

/** For one file, as one side reads it. */
export class Repairer {
  constructor(
    private readonly documents: Documents,
    private readonly writer: Side,
    private readonly file: CodeFile,
  ) {}

  private edited(merged: MergedFile, note: Told | undefined, edit: (code: Code) => readonly Replacement[]): MergedFile {
    const code = codeOf(this.documents, this.file.path, merged.result(this.writer).text);
    return merged.amended(this.writer, noted(code ? edit(code) : [], note));
  }

  withoutImport(merged: MergedFile, spec: ImportSpec, note: Told): MergedFile {
    return this.edited(merged, note, ({ document, bindings }) => {
      const item = bindings.importsIn(bindings.top).findLast((own) => isSameImport(own, spec));
      return item ? removalOf(document, item) : [];
    });
  }

  private withImportsOf(merged: MergedFile, remedy: Remedy): MergedFile {
    const added = (remedy.imports ?? []).reduce(
      (own, wanted) => this.edited(own, remedy, (code) => [additionOf(code, wanted) ?? []].flat()),
      merged,
    );
    return remedy.drops ? this.withoutImport(added, remedy.drops, remedy) : added;
  }

  repaired(merged: MergedFile, remedies: readonly Remedy[]): MergedFile {
    const rewritten = merged.amended(
      this.writer,
      remedies.flatMap((remedy) => noted(remedy.replacements ?? [], remedy)),
    );
    const ofImports = remedies.filter(({ imports, drops }) => imports || drops);
    const distinct = new Map(ofImports.map((remedy) => [JSON.stringify([remedy.change, remedy.drops?.local]), remedy]));
    return [...distinct.values()].reduce((own, remedy) => this.withImportsOf(own, remedy), rewritten);
  }

  withoutHelper(merged: MergedFile, helper: Declared): MergedFile | undefined {
    if (this.file.isDissolved) return this.cleared(merged, [linesOfHelper(helper)], () => false);
    return this.edited(merged, undefined, (code) =>
      namesakesIn(code, helper.declaration)
        .slice(0, 1)
        .flatMap((own) => removalOf(code.document, own.declaration)),
    );
  }

  /** Takes helpers and imports out of what is left of a dissolved file. Undefined once nothing is left. */
  cleared(merged: MergedFile, helpers: readonly string[], isImport: (line: string) => boolean): MergedFile | undefined {
    const rest = withoutLeftovers(merged.chunks, this.writer, helpers, isImport);
    if (helpers.length === 0 && rest.length === merged.chunks.length) return merged;
    return rest.length > 0 ? merged.withChunks(rest) : undefined;
  }
}
