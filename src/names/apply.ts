/** Makes the changes that findings call for: repairs, or conflicts. */
import { type Objection, type Replacement, withObjections } from "../merge/chunk-edits.js";
import { conflict } from "../merge/chunks.js";
import type { Repair } from "../report/report.js";
import type { ImportSpec } from "../syntax/bindings.js";
import type { Outlines } from "../syntax/outline.js";
import { removalOf } from "../syntax/removal.js";
import { groupBy } from "../text/collections.js";
import { Lines } from "../text/lines.js";
import { type Side, seenFrom } from "../text/sides.js";
import { type Span, sizeOf } from "../text/span.js";
import type { Finding, Remedy } from "./finding.js";
import { linesOfHelper } from "./helpers.js";
import { additionOf, isSameImport } from "./import-writer.js";
import { withoutLeftovers } from "./leftovers.js";
import { type Declared, namesakesIn } from "./meaning.js";
import type { CodeFile, MergedCode } from "./merged-code.js";
import { type Code, codeOf } from "./view.js";

/** A conflict holds the statement with the use, or only the use's line if that statement is longer than this. */
const MAX_STATEMENT_LINES = 12;

export interface MadeRepair extends Pick<Repair, "kind" | "description"> {
  readonly file: CodeFile;
  /** Near where it stands, since later changes shift it. */
  readonly line: number;
  readonly before: string;
  readonly after: string;
}

export class Repairer {
  readonly made: MadeRepair[] = [];

  constructor(
    private readonly merged: MergedCode,
    private readonly outlines: Outlines,
  ) {}

  private codeOf(file: CodeFile, side: Side): Code | undefined {
    return codeOf(this.outlines, file.path, this.merged.textOf(file, side));
  }

  private note(
    file: CodeFile,
    lines: Lines,
    { kind, description }: Pick<Remedy, "kind" | "description">,
    edit: Replacement,
  ): void {
    const own = lines.linesOf(edit);
    const { start, end } = lines.offsetsOf(own);
    const before = lines.text.slice(start, end);
    const after = lines.text.slice(start, edit.start) + edit.text + lines.text.slice(edit.end, end);
    const isNoted = this.made.some(
      (made) =>
        made.file === file && made.line === own.start && made.description === description && made.before === before,
    );
    if (!isNoted) this.made.push({ file, kind, description, line: own.start, before, after });
  }

  private change(
    file: CodeFile,
    side: Side,
    remedy: Pick<Remedy, "kind" | "description"> | undefined,
    edit: (code: Code) => readonly Replacement[],
  ): void {
    const code = this.codeOf(file, side);
    const replacements = code ? edit(code) : [];
    if (code && remedy && replacements.length > 0)
      this.note(file, new Lines(code.text), remedy, replacements[replacements.length - 1]);
    this.merged.replace(file, side, replacements);
  }

  dropImport(
    file: CodeFile,
    side: Side,
    spec: ImportSpec,
    remedy: Pick<Remedy, "kind" | "description"> | undefined,
  ): void {
    this.change(file, side, remedy, ({ outline, bindings }) => {
      const item = bindings.imports.findLast((own) => isSameImport(own, spec));
      return item ? removalOf(outline, item) : [];
    });
  }

  repair(findings: readonly Finding[], writer: Side): void {
    const helpers: Declared[] = [];
    for (const [file, own] of groupBy(findings, (finding) => finding.file)) {
      // A helper with several users goes once.
      const remedies = own.flatMap(({ remedy }) => {
        if (remedy?.helper && helpers.some(({ declaration }) => declaration === remedy.helper?.declaration)) return [];
        if (remedy?.helper) helpers.push(remedy.helper);
        return remedy ?? [];
      });
      const lines = new Lines(this.merged.textOf(file, writer));
      for (const remedy of remedies)
        for (const edit of remedy.replacements?.slice(0, 1) ?? []) this.note(file, lines, remedy, edit);
      this.merged.replace(
        file,
        writer,
        remedies.flatMap(({ replacements = [] }) => replacements),
      );
      for (const remedy of remedies) {
        const first = this.made.length;
        for (const wanted of remedy.imports ?? [])
          this.change(file, writer, remedy, (code) => [additionOf(code, wanted) ?? []].flat());
        if (remedy.drops) this.dropImport(file, writer, remedy.drops, remedy);
        // An import that was dropped in one place and added in another is one repair.
        const [added, dropped] = this.made.splice(first);
        if (added) this.made.push(dropped ? { ...added, before: added.before + dropped.before } : added);
      }
    }
    for (const helper of helpers) this.removeHelper(helper, writer);
  }

  private removeHelper(helper: Declared, writer: Side): void {
    const file = this.merged.files.find(({ paths }) => paths[writer] === helper.code.path) as CodeFile;
    if (file.isDissolved) this.clear(file, writer, [linesOfHelper(helper)], () => false);
    else
      this.change(file, writer, undefined, (code) =>
        namesakesIn(code, helper.declaration)
          .slice(0, 1)
          .flatMap((own) => removalOf(code.outline, own)),
      );
  }

  /** Takes helpers and imports out of what is left of a dissolved file. */
  clear(file: CodeFile, keeper: Side, helpers: readonly string[], isImport: (line: string) => boolean): void {
    const chunks = this.merged.chunksOf(file) ?? [];
    const rest = withoutLeftovers(chunks, keeper, helpers, isImport);
    if (helpers.length > 0 || rest.length < chunks.length)
      this.merged.repaired.set(file, rest.length > 0 ? rest : undefined);
  }

  /** Puts each finding's statement between markers, against nothing. */
  object(findings: readonly Finding[], writer: Side): void {
    for (const [file, own] of groupBy(findings, (finding) => finding.file)) {
      const code = this.codeOf(file, writer) as Code;
      const lines = new Lines(code.text);
      const objections = own.map(({ at, problem }): Objection => {
        const statement = code.outline
          .top()
          .entriesAround(at)
          .findLast(({ list }) => list.separator === "");
        const whole: Span | undefined = statement && lines.linesOf(statement.code);
        const span = whole && sizeOf(whole) <= MAX_STATEMENT_LINES ? whole : lines.linesOf(at);
        return { ...lines.offsetsOf(span), conflict: conflict(seenFrom(writer, "", lines.slice(span), ""), problem) };
      });
      this.merged.repaired.set(file, withObjections(this.merged.chunksOf(file) ?? [], writer, objections));
    }
  }
}
