/** What one side did to the project's interfaces. A file's is worked out once, when a question is about a word that it changed. */

import type { TextDiff } from "../../diff/text-diff.js";
import { versionsOf } from "../../diff/text-diff.js";
import type { Declaration } from "../../syntax/bindings.js";
import { isLocal, isMember } from "../../syntax/bindings.js";
import type { ModuleRules } from "../../syntax/modules/rules.js";
import { declaringOffsetsOf } from "../../syntax/names/declaring.js";
import { lazy, memoized, memoizedWeakly } from "../../text/collections.js";
import type { Side } from "../../text/sides.js";
import { otherSide, pairOf } from "../../text/sides.js";
import { mentions, stemOf, stemsOf } from "../../text/words.js";
import type { Code } from "../project/project.js";
import { namesakesIn } from "../resolve/lookup.js";
import type { Merge } from "../side-view.js";
import type { CodeFile } from "./changes.js";
import { crossesMargin, isChangedBy, rulesOf, stemsIn, touchedStems } from "./changes.js";
import { interfaceOf, wordsLost } from "./interface.js";

/** The declarations of one version of a file that a side changed, but for the functions of which it changed only the body. */
export function touchedIn({ bindings }: Code, diff: TextDiff, version: "base" | "side"): Declaration[] {
  const lines = diff[version];
  const spans = diff
    .changes()
    .filter((change) => !change.layoutOnly || crossesMargin(diff, change))
    .map(({ [version]: { start, end } }) => ({
      start: lines.contentStart(start),
      end: Math.max(lines.contentStart(start), start < end ? lines.contentEnd(end - 1) : 0),
    }));
  const touched = spans.flatMap((span) => {
    const body = bindings.bodyAround(span);
    return bindings.declarationsIn(span).filter((own) => !body || own.start >= body.start);
  });
  return [...new Set(touched)];
}

export const deltasOf = memoizedWeakly((merge: Merge) => pairOf((side) => new SideDelta(merge, side)));

export class SideDelta {
  /** The stems of the names that a file no longer offers as it did. */
  readonly lostFrom = memoized((file: CodeFile): ReadonlySet<string> => {
    const before = this.merge.codeIn(file, "base");
    if (!before) return new Set();
    const after = this.hasMoved(file) ? undefined : this.merge.codeIn(file, this.side);
    // Where a method declares a field by assigning to it, that part of the interface stands in a body.
    const assigned = before.rules.isDynamic
      ? this.touched(file, before).filter((own) => own.isAssignment && isMember(own))
      : [];
    const fields = assigned.flatMap((own) => (namesakesIn(after, own).length > 0 ? [] : own.name));
    return new Set([...wordsLost(interfaceOf(before), after && interfaceOf(after)), ...fields].map(stemOf));
  });

  /** The stems of the paths and packages that the side gave up. */
  readonly vacated = lazy((): ReadonlySet<string> => {
    const givenUp = this.merge.files.flatMap((file) => {
      const { exists, paths } = file;
      const isGone = exists.base && (!exists[this.side] || paths[this.side] !== paths.base);
      return [...(isGone ? [paths.base.replace(/\.\w+$/, "")] : []), ...this.packagesLeftBy(file)];
    });
    return new Set(givenUp.flatMap(stemsOf));
  });

  /** The stems of what the other side newly declared for all to use, and this side's moves carried off. */
  readonly carriedOff = lazy((): ReadonlySet<string> => {
    const { merge } = this;
    const writer = otherSide(this.side);
    const declarations = merge.files.flatMap((file) => {
      const diff = file.diffs[writer];
      const migrations = merge.provenance.migrationsFrom(file.index, writer);
      const carried = migrations.flatMap((migration) => merge.provenance.spansOf(migration).carried);
      const isUsedElsewhere = (stem: string): boolean =>
        !mentions(diff.base.text, stem) && merge.changes[writer].filesMentioning(stem).some((own) => own !== file);
      const mayMatter = diff.side.isWorthReading(() => [...stemsIn(diff.side, carried)].some(isUsedElsewhere));
      const code = carried.length > 0 && mayMatter ? merge.codeIn(file, writer) : undefined;
      const isNew = (own: Declaration): boolean => !own.import && !isLocal(own) && isUsedElsewhere(stemOf(own.name));
      return carried.flatMap((span) => code?.bindings.declarationsIn(span).filter(isNew) ?? []);
    });
    return new Set(declarations.map(({ name }) => stemOf(name)));
  });

  /** False only if no declaration or module of that name is affected, in any file. It parses none. */
  readonly mayConcern = memoized((stem: string): boolean => {
    const mayDeclareIt = (file: CodeFile): boolean =>
      Object.values(versionsOf(file.diffs)).some(
        ({ text }) => declaringOffsetsOf(text, stem, rulesOf(file)).length > 0,
      );
    const files = this.merge.changes[this.side].filesMentioning(stem);
    return this.vacated().has(stem) || files.some((file) => mayDeclareIt(file) && this.touches(file, stem));
  });

  constructor(
    private readonly merge: Merge,
    private readonly side: Side,
  ) {}

  /** It has another path, or another package. */
  hasMoved(file: CodeFile): boolean {
    return file.paths[this.side] !== file.paths.base || this.packagesLeftBy(file).length > 0;
  }

  /** Whether the side moved a file, or changed a line of it that has a word or is under one that has. */
  touches(file: CodeFile, stem: string): boolean {
    return isChangedBy(file, this.side) && (this.hasMoved(file) || touchedStems(file.diffs[this.side]).has(stem));
  }

  /** False only if a file still offers, as it did, every name that is wanted. It parses nothing. */
  mayLose(file: CodeFile, isWanted: (stem: string) => boolean): boolean {
    const keywords = rulesOf(file)?.structuralTypes ?? [];
    const mayMatter = (stem: string): boolean => keywords.includes(stem) || isWanted(stem);
    return this.hasMoved(file) || [...touchedStems(file.diffs[this.side])].some(mayMatter);
  }

  /** Whether a file no longer offers a name as it did. */
  changes(file: CodeFile, stem: string): boolean {
    return this.touches(file, stem) && this.lostFrom(file).has(stem);
  }

  /** Whether the side changed what a manifest says about where a language's modules are. */
  changesLayoutOf(modules: ModuleRules | undefined): boolean {
    const { paths, layoutIn } = modules?.manifests ?? {};
    return this.merge.files.some(
      ({ path, exists, diffs: { [this.side]: diff } }) =>
        !!paths?.test(path) &&
        exists.base &&
        diff.base !== diff.side &&
        JSON.stringify(layoutIn?.(diff.base.text, path)) !== JSON.stringify(layoutIn?.(diff.side.text, path)),
    );
  }

  private touched(file: CodeFile, before: Code): readonly Declaration[] {
    return this.hasMoved(file)
      ? before.bindings.declarationsIn(before.bindings.top)
      : touchedIn(before, file.diffs[this.side], "base");
  }

  private packagesLeftBy(file: CodeFile): readonly string[] {
    return isChangedBy(file, this.side) ? this.merge.changes[this.side].packagesLeftBy(file) : [];
  }
}
