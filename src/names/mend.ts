/** Repairs the names whose fault is proved. It goes in rounds, since one repair can bring the next to light. */

import type { Change } from "../findings/changes.js";
import { splitLines } from "../text/lines.js";
import type { Pair, Side } from "../text/sides.js";
import { SIDES } from "../text/sides.js";
import { isUse } from "./check/answers.js";
import { importNameOf } from "./check/facts.js";
import type { NameFault } from "./check/faults.js";
import type { CodeFile } from "./delta/changes.js";
import type { Question } from "./delta/questions.js";
import { answersOf, packageLineFaults } from "./judge.js";
import type { Code, Reading } from "./project/project.js";
import { flatMapReading } from "./project/project.js";
import { Repairer } from "./repair/apply.js";
import { spanOfHelper } from "./repair/helpers.js";
import { mayOrphanImport, unusedImports } from "./repair/leftovers.js";
import type { Results } from "./results.js";
import { withEach } from "./results.js";
import type { Merge } from "./side-view.js";

/** An import, a helper, the helper's own helper and its import need a round each. */
const MAX_ROUNDS = 8;

export interface Mended {
  readonly results: Results;
  /** The questions whose answers a repair could still change. The rest have no fault. */
  readonly open: Pair<readonly Question[]>;
  readonly repaired: ReadonlySet<CodeFile>;
}

type MovedHelper = NonNullable<Question["movedWith"]>;

/** A helper with several users goes once. */
const withEachHelperOnce = (faults: readonly NameFault[]): NameFault[] =>
  faults.filter(
    ({ remedy }, at) =>
      !remedy?.helper ||
      faults.findIndex((own) => own.remedy?.helper?.declaration === remedy.helper?.declaration) === at,
  );

/** The helpers that go along raise questions in their turn. */
function withRemedies(merge: Merge, state: Mended, writer: Side, found: readonly NameFault[]): Mended {
  const faults = withEachHelperOnce(found);
  const repairerOf = (file: CodeFile): Repairer => new Repairer(merge.documents, writer, file);
  const rewritten = withEach(state.results, faults, (merged, own, file) =>
    repairerOf(file).repaired(
      merged,
      own.flatMap(({ remedy }) => remedy ?? []),
    ),
  );
  const helpers = faults.flatMap(({ file: to, remedy }): (MovedHelper & { file: CodeFile }) | [] =>
    remedy?.helper
      ? { helper: remedy.helper, to, file: merge.byPath[writer].get(remedy.helper.code.path) as CodeFile }
      : [],
  );
  const results = helpers.reduce(
    (own, one) => withEach(own, [one], (merged) => repairerOf(one.file).withoutHelper(merged, one.helper)),
    rewritten,
  );
  const raised = helpers.flatMap(({ file, ...movedWith }) => {
    const { code } = movedWith.helper;
    const uses = code.bindings.usesIn(spanOfHelper(movedWith.helper)).filter(({ declares }) => !declares);
    return uses.map((item) => ({ file, code, item, movedWith }));
  });
  return {
    results,
    open: { ...state.open, [writer]: [...state.open[writer], ...raised] },
    repaired: new Set([...state.repaired, ...[...faults, ...helpers].map(({ file }) => file)]),
  };
}

/** Asks one side's open questions about uses, or those about imports. */
function* afterAsking(merge: Merge, state: Mended, writer: Side, ofUses: boolean): Reading<[Mended, number]> {
  const isAsked = ({ item }: Question): boolean => isUse(item) === ofUses;
  const answers = yield* answersOf(merge.viewOf(state.results, writer), state.open[writer].filter(isAsked));
  const stillOpen = new Set(answers.flatMap(({ question, isOpen }) => (isOpen ? question : [])));
  const open = { ...state.open, [writer]: [...state.open[writer].filter((own) => !isAsked(own)), ...stillOpen] };
  const faults = answers.flatMap(({ fault }) => (fault?.remedy ? fault : []));
  return [withRemedies(merge, { ...state, open }, writer, faults), faults.length];
}

export function* withNamesRepaired(merge: Merge, start: Mended): Reading<Mended> {
  let state = start;
  for (const writer of SIDES)
    state = withRemedies(merge, state, writer, yield* packageLineFaults(merge.viewOf(state.results, writer)));
  for (let round = 1, isMending = true; isMending && round < MAX_ROUNDS; round++) {
    isMending = false;
    for (const ofUses of [false, true])
      for (const writer of SIDES) {
        const [next, repairs] = yield* afterAsking(merge, state, writer, ofUses);
        state = next;
        isMending ||= repairs > 0;
      }
  }
  return state;
}

/** For a user who asked for suggestions to be accepted. */
export function* withGuesses(merge: Merge, state: Mended, writer: Side): Reading<Mended> {
  const answers = yield* answersOf(merge.viewOf(state.results, writer), state.open[writer]);
  const guesses = answers.flatMap(({ fault }) => (fault?.guess ? { ...fault, remedy: fault.guess } : []));
  return withRemedies(merge, state, writer, guesses);
}

/** The lines of those import statements that only bind names. */
const importLinesOf = (code: Code | undefined): string[] =>
  code?.bindings.imports.flatMap(({ local, statement, form }) =>
    local === "" || form === "export"
      ? []
      : splitLines(code.text.slice(statement.start, statement.end)).map((line) => line.trim()),
  ) ?? [];

export function* withoutUnusedImports(merge: Merge, { results, repaired }: Mended, writer: Side): Reading<Results> {
  const { provenance, documents } = merge;
  const isMovedFrom = (file: CodeFile): boolean => provenance.migrationsFrom(file.index, writer).length > 0;
  const present = merge.files.filter((file) => !file.isFixed && results[file.index]);
  const dissolved = present.filter((file) => file.isDissolved && isMovedFrom(file)).map((file) => ({ file }));
  const cleared = withEach(results, dissolved, (merged, _, file) => {
    const lines = [writer, "base" as const].flatMap((version) => importLinesOf(merge.codeIn(file, version)));
    return new Repairer(documents, writer, file).cleared(merged, [], (line) => lines.includes(line));
  });

  const writesImport = (file: CodeFile): boolean =>
    !!merge.codeIn(file, writer)?.bindings.imports.some(({ start }) => file.diffs[writer].wrote(start));
  const gotImport = (file: CodeFile): boolean =>
    provenance.migrationsTo(file.index, writer).some(({ section }) => writesImport(merge.files[section.source.file]));
  const mayHaveUnused = (file: CodeFile): boolean =>
    ((isMovedFrom(file) || repaired.has(file)) && writesImport(file)) || gotImport(file) || mayOrphanImport(file);
  const view = merge.viewOf(cleared, writer);
  const unused = yield* flatMapReading(
    present.filter((file) => !file.isDissolved && mayHaveUnused(file)),
    (file) => unusedImports(view, file).map((item) => ({ file, item })),
  );
  return withEach(cleared, unused, (merged, own, file) =>
    own.reduce((text, { item }) => {
      const change: Change = { kind: "import-dropped", item: importNameOf(item), why: "unused" };
      return new Repairer(documents, writer, file).withoutImport(text, item, { kind: "import", change });
    }, merged),
  );
}
