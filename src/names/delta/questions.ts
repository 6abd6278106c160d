/**
 * Picks the uses and imports of one side, the writer, that the other side may have given another meaning:
 * those that followed a move, and those of a name whose declaration the other side touched.
 */

import type { TextDiff } from "../../diff/text-diff.js";
import { diffOf } from "../../diff/text-diff.js";
import type { Import, Use } from "../../syntax/bindings.js";
import { folderOf } from "../../syntax/modules/rules.js";
import { isReserved } from "../../syntax/names/declaring.js";
import { groupBy, lazy, memoized, sum } from "../../text/collections.js";
import { otherSide, type Side } from "../../text/sides.js";
import { overlap } from "../../text/span.js";
import { stemOf, stemsOf } from "../../text/words.js";
import type { Code } from "../project/project.js";
import type { Declared } from "../resolve/lookup.js";
import type { Merge } from "../side-view.js";
import {
  type CodeFile,
  changedSpans,
  familyOf,
  headersOf,
  isChangedBy,
  rulesOf,
  stemsIn,
  touchedStems,
} from "./changes.js";
import { keysOf } from "./interface.js";
import type { NewCode } from "./new-code.js";
import { importsInQuestion, onContestedLines, underNewHeaders, usesInQuestion } from "./new-code.js";
import type { SideDelta } from "./side-delta.js";
import { deltasOf, touchedIn } from "./side-delta.js";

/** Something in the writer's version. */
export interface Question {
  readonly file: CodeFile;
  readonly code: Code;
  readonly item: Use | Import;
  /** Its file moved, or lost a wildcard import, so that any name in it may have a new meaning. */
  readonly isAllInDoubt?: boolean;
  /** The helper that it is part of, and the file to which that went. */
  readonly movedWith?: { readonly helper: Declared; readonly to: CodeFile };
}

/** Whether the other side changed the first or last line of a list to which the writer added, as an import's are. */
function sharesList(own: TextDiff, other: TextDiff): boolean {
  const { base } = own;
  return own.changes().some((change) => {
    const [header] = change.layoutOnly ? [] : headersOf(own, change);
    if (header === undefined || base.depth(header) > 0)
      return other.changesTouching(change.base).some((rival) => overlap(rival.base, change.base));
    let closer = change.base.end;
    while (closer < base.count && (base.isBlank(closer) || base.depth(closer) > 0)) closer++;
    return other.isChanged(header) || other.isChanged(closer);
  });
}

const sizeOfChanges = (files: readonly CodeFile[], side: Side): number =>
  sum(files, ({ diffs }) => Math.max(diffs[side].base.text.length, diffs[side].side.text.length));

/** For the files of one family of languages. */
class Questions {
  private readonly other: Side;
  private readonly delta: SideDelta;
  private readonly written = memoized((file: CodeFile) => changedSpans(file.diffs[this.writer], "side"));
  private readonly writtenStems = memoized((file: CodeFile) => {
    const stems = [...stemsIn(file.diffs[this.writer].side, this.written(file))];
    return new Set(stems.filter((stem) => !isReserved(stem, rulesOf(file))));
  });
  private readonly writersModules = lazy(() => new Set(this.changedByWriter.map((file) => rulesOf(file)?.modules)));
  /** The other side changed where the project says that its modules are. */
  private readonly hasNewLayout = lazy(() => this.delta.changesLayoutOf(rulesOf(this.changedByWriter[0])?.modules));

  /** Up to two files whose new lines contain the word. The rest are not diffed to find out. */
  private readonly filesWriting = memoized((stem: string): CodeFile[] => {
    const found: CodeFile[] = [];
    const writesIt = (file: CodeFile): boolean =>
      familyOf(file) === familyOf(this.changedByWriter[0]) && this.writtenStems(file).has(stem);
    for (const file of this.merge.changes[this.writer].filesMentioning(stem))
      if (writesIt(file) && found.push(file) === 2) break;
    return found;
  });

  /** The names that the other side's files no longer offer as they did, or that its moves carried off. */
  private readonly lostNames = lazy(
    () => new Set([...this.changedByOther.flatMap((file) => this.namesLostFrom(file)), ...this.delta.carriedOff()]),
  );

  /** The writer's files with such a name, or with a word of a path that the other side gave up. */
  private readonly mentioningChanges = lazy(
    () =>
      new Set(
        [...this.lostNames(), ...this.delta.vacated()].flatMap((stem) =>
          this.merge.changes[this.writer].filesMentioning(stem),
        ),
      ),
  );

  constructor(
    private readonly merge: Merge,
    private readonly writer: Side,
    private readonly changedByWriter: readonly CodeFile[],
    private readonly changedByOther: readonly CodeFile[],
  ) {
    this.other = otherSide(writer);
    this.delta = deltasOf(merge)[this.other];
  }

  /** From the smaller side: its changed declarations, or else its new uses. */
  all(): Question[] {
    if (this.changedByOther.length === 0 && !this.hasNewLayout()) return [];
    const startsFromUses =
      sizeOfChanges(this.changedByOther, this.other) > sizeOfChanges(this.changedByWriter, this.writer);
    return this.changedByWriter.flatMap((file) => (file.exists[this.writer] ? this.about(file, startsFromUses) : []));
  }

  private namesLostFrom(file: CodeFile): string[] {
    const { modules } = rulesOf(file) ?? {};
    const isSeenAbroad = [...this.writersModules()].some((own) => own !== modules);
    const withAccessors = (name: string): string[] => [
      name,
      ...((isSeenAbroad && modules?.accessorNamesOf?.(name)) || []),
    ];
    const isWrittenElsewhere = (stem: string): boolean =>
      !isReserved(stem, rulesOf(file)) && this.filesWriting(stem).some((own) => own !== file);
    const isWritten = (stem: string): boolean => withAccessors(stem).some(isWrittenElsewhere);
    const mayMatter = file.exists.base && this.delta.mayLose(file, isWritten);
    return mayMatter ? [...this.delta.lostFrom(file)].flatMap(withAccessors) : [];
  }

  /** The names whose declarations the other side touched in a file that the writer changed too, locals among them. */
  private redeclaredIn(file: CodeFile): Set<string> {
    const diff = file.diffs[this.other];
    const sharesWord = [...this.writtenStems(file)].some((stem) => touchedStems(diff).has(stem));
    const names = (["base", "side"] as const).flatMap((version) => {
      const code = sharesWord ? this.merge.codeIn(file, version === "base" ? version : this.other) : undefined;
      return code ? touchedIn(code, diff, version).flatMap((own) => [own.name, ...keysOf(code, own)]) : [];
    });
    return new Set(names.map(stemOf));
  }

  private isShared(file: CodeFile): boolean {
    return file.exists[this.other] && isChangedBy(file, this.other);
  }

  private isAllInDoubt(file: CodeFile): boolean {
    if (folderOf(file.path) !== folderOf(file.paths[this.writer])) return true;
    if (!this.isShared(file)) return false;
    const others = file.diffs[this.other];
    const losesWildcard = changedSpans(others, "base").some(({ start, end }) =>
      rulesOf(file)?.modules?.wildcards?.test(others.base.text.slice(start, end)),
    );
    // A template may spell a name in another way.
    return losesWildcard || others.side.language?.embedding !== undefined;
  }

  /** Tells the names of a file that are in question. With `takesAll`, looking each up decides. */
  private doubtsIn(file: CodeFile, takesAll: boolean): (name: string) => boolean {
    if (takesAll) return () => true;
    const redeclared = this.isShared(file) ? this.redeclaredIn(file) : new Set<string>();
    return (name) => redeclared.has(stemOf(name)) || this.lostNames().has(stemOf(name));
  }

  private about(file: CodeFile, startsFromUses: boolean): Question[] {
    const { merge, writer, delta } = this;
    const own = file.diffs[writer];
    const others = this.isShared(file) ? file.diffs[this.other] : diffOf(own.base)(own.base);
    const sections = merge.provenance.migrationsFrom(file.index, writer).map(merge.provenance.spansOf);
    const isAllInDoubt = this.isAllInDoubt(file);
    const takesAll = own.side.isWorthReading(() => isAllInDoubt || startsFromUses);
    const isApart = !takesAll && !this.isShared(file) && sections.length === 0;
    if (isApart && !this.hasNewLayout() && !this.mentioningChanges().has(file)) return [];

    const isDoubted = this.doubtsIn(file, takesAll);
    const isAllRedirected =
      this.hasNewLayout() || (this.isShared(file) && rulesOf(file)?.modules !== undefined && sharesList(own, others));
    const hasDoubtedWord = (): boolean =>
      [...this.writtenStems(file)].some((stem) => isDoubted(stem) || delta.vacated().has(stem));
    const meetsOther = (): boolean =>
      sections.length + onContestedLines(own, others).length + underNewHeaders(own, others).length > 0;
    const code = isAllRedirected || hasDoubtedWord() || meetsOther() ? merge.codeIn(file, writer) : undefined;
    if (!code) return [];

    const newCode: NewCode = { code, own, others, sections, isDoubted, written: this.written(file) };
    const mayBeRedirected = ({ module, name }: Import): boolean =>
      isAllRedirected || stemsOf(`${module} ${name}`).some((stem) => delta.vacated().has(stem));
    return [...importsInQuestion(newCode, mayBeRedirected), ...usesInQuestion(newCode)].map((item) => ({
      file,
      code,
      item,
      isAllInDoubt,
    }));
  }
}

export function questionsFor(merge: Merge, writer: Side): Question[] {
  const changedBy = (side: Side): Map<string | undefined, CodeFile[]> =>
    groupBy(
      merge.files.filter((file) => familyOf(file) && isChangedBy(file, side)),
      (file) => familyOf(file),
    );
  const others = changedBy(otherSide(writer));
  return [...changedBy(writer)].flatMap(([family, files]) =>
    new Questions(merge, writer, files, others.get(family) ?? []).all(),
  );
}
