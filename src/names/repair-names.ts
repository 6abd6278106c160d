/**
 * The names stage: a name in code that one side wrote means in the result what it meant on that side.
 *
 * Each side's new uses are looked up twice, in its own version and in the result. What differs is repaired if that can
 * be proved, and is a conflict otherwise. Repairs go in rounds, since one can bring the next to light.
 */
import { type Chunk, isConflict } from "../merge/chunks.js";
import type { Import, Use } from "../syntax/bindings.js";
import type { Outlines } from "../syntax/outline.js";
import { wordsOf } from "../syntax/plain/words.js";
import { memoized } from "../text/collections.js";
import { splitLines } from "../text/lines.js";
import { type Pair, pairOf, SIDES, type Side } from "../text/sides.js";
import { type MadeRepair, Repairer } from "./apply.js";
import { doubtsAbout, EVERY_WORD } from "./doubts.js";
import type { Finding, Verdict } from "./finding.js";
import { judgeImport, judgePackageLine } from "./imports.js";
import { carriesImport, mayHaveUnusedImport, unusedImports } from "./leftovers.js";
import { mentions } from "./mentions.js";
import { type CarriedEdit, type CodeFile, linesIn, MergedCode, textsIn } from "./merged-code.js";
import { type Merge, Perspective } from "./perspective.js";
import { describeImport } from "./phrases.js";
import { Resolver } from "./resolver.js";
import { Substitutions } from "./substitutions.js";
import { UseJudge } from "./uses.js";
import { type Code, familyOf, ifRead, type UnchangedFiles, View } from "./view.js";

/** A package line, an import, a helper, the helper's own helper and its import need a round each. */
const MAX_ROUNDS = 8;

export interface NamesOptions {
  readonly repairs: boolean;
  readonly labels: Pair<string>;
  readonly outlines: Outlines;
}

export interface NamesResult {
  /** The files that changed. Undefined stands for one that is gone. */
  readonly chunks: ReadonlyMap<CodeFile, readonly Chunk[] | undefined>;
  readonly repairs: readonly MadeRepair[];
}

type Doubts = Map<CodeFile, Set<string>>;

/** The findings of one kind in all doubtful files. A question that must wait for more files to be read gives none. */
function findIn(perspective: Perspective, doubts: Doubts, kind: "imports" | "uses"): Finding[] {
  return [...doubts].flatMap(([file, words]) => {
    const code =
      file.isFixed || !perspective.result.view.changed.has(file.path)
        ? undefined
        : perspective.result.view.code(file.path);
    if (!code) return [];
    const isDoubted = (word: string): boolean => words.has(word) || words.has(EVERY_WORD);
    // With half of a conflict in it, the text may have scopes that no resolution will have.
    const isGarbled = (): boolean =>
      (perspective.merge.merged.chunksOf(file)?.some(isConflict) ?? false) &&
      code.outline.errors.length > (perspective.codeIn(file, perspective.writer)?.outline.errors.length ?? 0);
    const judged = <T extends Use | Import>(items: readonly T[], judge: (item: T) => Verdict | undefined): Finding[] =>
      items.flatMap((at) => {
        const { verdicts } = perspective;
        const isNew = (): boolean =>
          perspective.isWritersIn(code, at) ||
          ("role" in at ? perspective.isRebound(file, at.name) : perspective.isWritersIn(code, at.moduleSpan));
        if (!verdicts.has(at))
          ifRead(() => verdicts.set(at, isNew() && !perspective.isInConflict(file)(at) ? judge(at) : undefined));
        const verdict = verdicts.get(at);
        return verdict && (verdict.remedy || !isGarbled()) ? { ...verdict, file, at } : [];
      });
    if (kind === "uses")
      return judged(
        code.bindings.uses.filter(({ name }) => isDoubted(name)),
        (use) => {
          const origin = perspective.originOfUse(file, code, use);

          return origin && new UseJudge(perspective, file, code, use, origin).verdict();
        },
      );
    const packageLine = ifRead(() => judgePackageLine(perspective, file, code));
    const imports = code.bindings.imports.filter(({ module, name = "" }) => [name, ...wordsOf(module)].some(isDoubted));
    return packageLine
      ? [packageLine]
      : judged(imports, (item) => {
          const origin = perspective.originOfImport(file, item);
          return origin && judgeImport(perspective, code, item, origin);
        });
  });
}

/** `look` gives the writer's perspective on the merge as it stands. */
function mend(look: () => Perspective, writer: Side, doubts: Doubts, repairer: Repairer, repairs: boolean): void {
  for (let round = 1; doubts.size > 0; round++) {
    const perspective = look();
    const isLast = !repairs || round === MAX_ROUNDS;
    const imports = findIn(perspective, doubts, "imports");
    const findings =
      !isLast && imports.some(({ remedy }) => remedy) ? imports : [...imports, ...findIn(perspective, doubts, "uses")];
    const remediable = isLast ? [] : findings.filter(({ remedy }) => remedy);
    if (remediable.length === 0) {
      repairer.object(findings, writer);
      return;
    }
    repairer.repair(remediable, writer);
    // What a repair brought along, or named anew, is in doubt in its turn.
    for (const { file, remedy } of remediable)
      for (const word of remedy?.helper ? [EVERY_WORD] : remedy?.drops ? [remedy.drops.local] : [])
        doubts.get(file)?.add(word);
    for (const { file, at } of remediable) if ("local" in at) doubts.get(file)?.add(at.local as string);
  }
}

/** The lines of those import statements that only bind names. */
const importLinesOf = (code: Code | undefined): string[] =>
  code?.bindings.imports.flatMap(({ local, statement, form }) =>
    local === "" || form === "export"
      ? []
      : splitLines(code.text.slice(statement.start, statement.end)).map((line) => line.trim()),
  ) ?? [];

function tidy(merge: Merge, look: () => Perspective, writer: Side, repairer: Repairer): void {
  const { merged, carried } = merge;
  const movedFrom = new Set(carried.flatMap(({ mover, from }) => (mover === writer ? [] : from)));
  const gainedImport = new Set(
    carried.flatMap((edit) => (edit.mover !== writer && carriesImport(edit) ? edit.to : [])),
  );
  for (const file of merged.files.filter((own) => !own.isFixed && merged.chunksOf(own))) {
    if (file.isDissolved) {
      const code =
        file.exists[writer] && movedFrom.has(file) ? merge.resolvers[writer].view.code(file.paths[writer]) : undefined;
      const imports = new Set(importLinesOf(code));
      if (code) repairer.clear(file, writer, [], (line) => imports.has(line));
      continue;
    }
    const wasMovedFrom = movedFrom.has(file) || merged.repaired.has(file);
    if (!gainedImport.has(file) && !mayHaveUnusedImport(file, merged.textOf(file, writer), writer, wasMovedFrom))
      continue;
    const perspective = look();
    const code = perspective.result.view.code(file.path);
    for (const item of code ? unusedImports(perspective, file, code) : [])
      repairer.dropImport(file, writer, item, {
        kind: "import",
        description: `dropped the import of ${describeImport(item)}, which nothing here uses now`,
      });
  }
}

/** Prepares the stage. It is then run once for each batch of unchanged files that its caller reads. */
export function namesStage(
  files: readonly CodeFile[],
  carried: readonly CarriedEdit[],
  { repairs, labels, outlines }: NamesOptions,
): (unchanged: UnchangedFiles) => NamesResult {
  const doubts = pairOf((writer) => doubtsAbout(writer, files, carried, outlines));
  const textsOf = memoized((side: Side) => textsIn(files, side));
  const changedBy = memoized((side: Side): CodeFile[] =>
    files.filter(({ path, revisions }) => revisions[side].base.text !== revisions[side].side.text && familyOf(path)),
  );
  // These do not depend on what has been read or repaired, so every run shares them.
  const substitutions = pairOf((side) => new Substitutions(changedBy(side).map(({ revisions }) => revisions[side])));
  const holders = pairOf((side) =>
    memoized((word: string) => changedBy(side).filter((file) => mentions(linesIn(file, "base").text, word))),
  );
  // What has been looked up stays true when more is read, so a run starts from what the earlier ones found.
  const sharedFor = memoized((unchanged: UnchangedFiles) => {
    const viewOf = (texts: ReadonlyMap<string, string>): View => new View(texts, unchanged, outlines);
    const resolvers = pairOf((side) => new Resolver(viewOf(textsOf(side))));
    return { carried, labels, viewOf, resolvers, substitutions, holders, perspectives: new Map<string, Perspective>() };
  });
  return (unchanged) => {
    const { perspectives, ...shared } = sharedFor(unchanged);
    const merged = new MergedCode(files);
    const lookAs = (writer: Side) => (): Perspective => {
      const key = writer + merged.state;
      if (!perspectives.has(key))
        perspectives.set(key, new Perspective({ ...shared, merged: merged.snapshot() }, writer));
      return perspectives.get(key) as Perspective;
    };
    const repairer = new Repairer(merged, outlines);
    for (const writer of SIDES) {
      const words = new Map([...doubts[writer]].map(([file, own]) => [file, new Set(own)]));
      mend(lookAs(writer), writer, words, repairer, repairs);
    }
    for (const writer of repairs ? SIDES : []) tidy({ ...shared, merged }, lookAs(writer), writer, repairer);
    return { chunks: merged.repaired, repairs: repairer.made };
  };
}
