/**
 * The names stage: a name in code that one side wrote means in the result what it meant on that side.
 *
 * Each such use is looked up twice, in its own version and in the result. What differs is repaired if that can be
 * proved. Repairs go in rounds, since one can bring the next to light, and a round asks only what is still open.
 */

import { folderOf } from "../syntax/modules/rules.js";
import { groupBy, memoizedWeakly } from "../text/collections.js";
import { splitLines } from "../text/lines.js";
import { type Pair, pairOf, SIDES, type Side } from "../text/sides.js";
import type { Answer } from "./check/answers.js";
import { answersTo, isUse } from "./check/answers.js";
import { importNameOf } from "./check/facts.js";
import { judgePackageLine } from "./check/imports.js";
import { lostMentions, mentionsWithoutImport } from "./check/mentions.js";
import { rivalWildcards } from "./check/wildcards.js";
import { type CodeFile, rulesOf } from "./delta/changes.js";
import { type Question, questionsFor } from "./delta/questions.js";
import { type Code, flatMapReading, type Reading } from "./project/project.js";
import { type NameFault, Repairer } from "./repair/apply.js";
import { spanOfHelper } from "./repair/helpers.js";
import { mayOrphanImport, unusedImports } from "./repair/leftovers.js";
import type { Merge } from "./side-view.js";

/** An import, a helper, the helper's own helper and its import need a round each. */
const MAX_ROUNDS = 8;

export interface NamesOptions {
  readonly repairs: boolean;
  /** Guesses are written too. */
  readonly accepts: boolean;
  /** A fault is a warning, since taking one side of it would mend nothing. */
  readonly onlyWarns: boolean;
  /** Set if only the names in these files matter. */
  readonly only?: ReadonlySet<CodeFile>;
}

const questionsIn = memoizedWeakly((merge: Merge) => pairOf((writer) => questionsFor(merge, writer)));

class NamesStage {
  private readonly repairs: boolean;
  private readonly repairers: Pair<Repairer>;
  private readonly repaired = new Set<CodeFile>();

  constructor(
    private readonly merge: Merge,
    private readonly options: NamesOptions,
  ) {
    this.repairs = options.repairs;
    this.repairers = pairOf((side) => new Repairer(merge.documents, side, options.onlyWarns));
  }

  *run(): Reading<void> {
    const { merge } = this;
    const { only, accepts } = this.options;
    const matters = ({ file }: Question): boolean =>
      !only || only.has(file) || merge.provenance.destinationsOf(file.index).some((at) => only.has(merge.files[at]));
    const open: Record<Side, Question[]> = { ...pairOf((writer) => questionsIn(merge)[writer].filter(matters)) };
    for (const writer of SIDES) yield* this.mendPackageLines(writer);
    for (let round = 1, isMending = this.repairs; isMending && round < MAX_ROUNDS; round++) {
      isMending = false;
      for (const ofUses of [false, true])
        for (const writer of SIDES) {
          const asked = open[writer].filter(({ item }) => isUse(item) === ofUses);
          const answers = yield* this.answer(writer, asked);
          const faults = answers.flatMap(({ fault }) => (fault?.remedy ? fault : []));
          const stillOpen = new Set(answers.flatMap(({ question, isOpen }) => (isOpen ? question : [])));
          open[writer] = [
            ...open[writer].filter(({ item }) => isUse(item) !== ofUses),
            ...stillOpen,
            ...this.repair(writer, faults),
          ];
          isMending ||= faults.length > 0;
        }
    }
    for (const writer of SIDES) {
      let answers = yield* this.answer(writer, open[writer]);
      const guesses = answers.flatMap(({ fault }) =>
        accepts && fault?.guess ? { ...fault, remedy: fault.guess } : [],
      );
      if (guesses.length > 0) {
        this.repair(writer, guesses);
        answers = yield* this.answer(writer, open[writer]);
      }
      const view = merge.viewOf(writer);
      const unresolvable = merge.files.filter((file) => file.isContested && !rulesOf(file)?.modules);
      this.repairers[writer].report([
        ...answers.flatMap(({ fault }) => fault ?? []),
        ...unresolvable.flatMap((file) => [...lostMentions(view, file), ...mentionsWithoutImport(view, file)]),
      ]);
    }
    if (only) return;
    const view = merge.viewOf("ours");
    const rivals = yield* flatMapReading(merge.files, (file) => rivalWildcards(view, file));
    this.repairers.ours.reportRivals(rivals);

    for (const writer of this.repairs ? SIDES : []) yield* this.dropUnusedImports(writer);
  }

  private answer(writer: Side, questions: readonly Question[]): Reading<Answer[]> {
    const view = this.merge.viewOf(writer);
    return flatMapReading(questions, (question) => answersTo(view, question));
  }

  private *mendPackageLines(writer: Side): Reading<void> {
    const view = this.merge.viewOf(writer);
    const relocated = this.merge.files.filter(
      ({ exists, paths, path, isFixed }) =>
        exists[writer] && !exists.base && !isFixed && folderOf(paths[writer]) !== folderOf(path),
    );
    const faults = yield* flatMapReading(relocated, (file) =>
      [judgePackageLine(view, file) ?? []].flat().map((verdict) => ({ ...verdict, file })),
    );
    if (this.repairs) this.repair(writer, faults);
    else this.repairers[writer].report(faults);
  }

  /** Gives the questions that the helpers which went along raise in their turn. */
  private repair(writer: Side, faults: readonly NameFault[]): Question[] {
    const helpers: NonNullable<Question["movedWith"]>[] = [];
    for (const [file, own] of groupBy(faults, (fault) => fault.file)) {
      // A helper with several users goes once.
      const remedies = own.flatMap(({ remedy }) => {
        if (helpers.some(({ helper }) => helper.declaration === remedy?.helper?.declaration)) return [];
        if (remedy?.helper) helpers.push({ helper: remedy.helper, to: file });
        return remedy ?? [];
      });
      this.repairers[writer].repair(file, remedies);
      this.repaired.add(file);
    }
    return helpers.flatMap((movedWith) => {
      const { code } = movedWith.helper;
      const file = this.merge.byPath[writer].get(code.path) as CodeFile;
      this.repairers[writer].removeHelper(file, movedWith.helper);
      this.repaired.add(file);
      return code.bindings
        .usesIn(spanOfHelper(movedWith.helper))
        .flatMap((item) => (item.declares ? [] : { file, code, item, movedWith }));
    });
  }

  private *dropUnusedImports(writer: Side): Reading<void> {
    const { merge, repaired } = this;
    const { provenance } = merge;
    const repairer = this.repairers[writer];
    const isMovedFrom = (file: CodeFile): boolean => provenance.migrationsFrom(file.index, writer).length > 0;
    const present = merge.files.filter((file) => !file.isFixed && file.merged);
    for (const file of present.filter((own) => own.isDissolved && isMovedFrom(own))) {
      const imports = new Set(
        [writer, "base" as const].flatMap((version) => importLinesOf(merge.codeIn(file, version))),
      );
      repairer.clear(file, [], (line) => imports.has(line));
    }
    const writesImport = (file: CodeFile): boolean =>
      !!merge.codeIn(file, writer)?.bindings.imports.some(({ start }) => file.diffs[writer].wrote(start));
    const gotImport = (file: CodeFile): boolean =>
      provenance.migrationsTo(file.index, writer).some(({ section }) => writesImport(merge.files[section.source.file]));
    const candidates = present.filter(
      (file) =>
        !file.isDissolved &&
        (((isMovedFrom(file) || repaired.has(file)) && writesImport(file)) || gotImport(file) || mayOrphanImport(file)),
    );
    const view = merge.viewOf(writer);
    const unused = yield* flatMapReading(candidates, (file) =>
      unusedImports(view, file).map((item) => ({ file, item })),
    );
    for (const { file, item } of unused)
      repairer.dropImport(file, item, {
        kind: "import",
        change: { kind: "import-dropped", item: importNameOf(item), why: "unused" },
      });
  }
}

/** The lines of those import statements that only bind names. */
const importLinesOf = (code: Code | undefined): string[] =>
  code?.bindings.imports.flatMap(({ local, statement, form }) =>
    local === "" || form === "export"
      ? []
      : splitLines(code.text.slice(statement.start, statement.end)).map((line) => line.trim()),
  ) ?? [];

/** Changes the `merged` of the files that need it. */
export const repairNames = (merge: Merge, options: NamesOptions): Reading<void> => new NamesStage(merge, options).run();
