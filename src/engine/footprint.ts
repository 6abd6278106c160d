/**
 * What one branch does to a project, as far as another branch could be concerned by it. It is worked out once for a
 * branch, holds only words and paths, and spares the merges of the pairs that cannot collide.
 */

import type { CodeFile } from "../names/delta/changes.js";
import { changedSpans, familyOf, rulesOf, stemsIn } from "../names/delta/changes.js";
import { SideDelta } from "../names/delta/side-delta.js";
import type { UnchangedFiles } from "../names/project/project.js";
import { Merge } from "../names/side-view.js";
import { propagate } from "../propagate/propagate.js";
import { Provenance } from "../propagate/provenance.js";
import { CLAIM_RULES } from "../syntax/claims/rules.js";
import type { Documents } from "../syntax/documents.js";
import { LANGUAGES } from "../syntax/languages.js";
import { folderOf, foldersUpFrom } from "../syntax/modules/rules.js";
import { isReserved } from "../syntax/names/declaring.js";
import { pairOf } from "../text/sides.js";
import { countMentions, wordsOf } from "../text/words.js";
import type { OpenFile } from "./open-files.js";

export interface Footprint {
  readonly paths: ReadonlySet<string>;
  /** The folders that hold files which it adds, and those of files which it deletes, with all above them. */
  readonly grown: ReadonlySet<string>;
  readonly shrunk: ReadonlySet<string>;
  /** The next three are by family of languages. The stems of the names and paths that it no longer offers as they were. */
  readonly lost: ReadonlySet<string>;
  /** The stems on its new lines of code. */
  readonly written: ReadonlySet<string>;
  /** The families that it changes code of, and those of which it changes where the modules are. */
  readonly families: ReadonlySet<string>;
  readonly relaidOut: ReadonlySet<string>;
  /** What its files claim, such as a top-level name in a package, or a place among migrations. */
  readonly claims: ReadonlySet<string>;
}

const NOTHING_UNCHANGED: UnchangedFiles = { paths: () => new Set(), textOf: () => undefined, mentioning: () => [] };

function claimsOf(file: CodeFile): string[] {
  const { side, base } = file.diffs.theirs;
  return CLAIM_RULES.flatMap((rule, at) => {
    const scope = rule.scopeOf(file.path, file.exists.theirs ? side : base);
    if (scope === undefined) return [];
    const made =
      rule.reads || !file.exists.theirs ? [] : rule.claimsOf([{ path: file.path, document: () => side }], []);
    // A rule that reads the whole folder may find any two changes in it at odds.
    const words = rule.reads ? [""] : made.flatMap(({ value }) => wordsOf(value).slice(-1));
    return words
      .filter((word) => word === "" || countMentions(side.text, word) > countMentions(base.text, word))
      .map((word) => `${at} ${scope} ${word}`);
  });
}

const inFamily = (file: Pick<CodeFile, "diffs">, stems: Iterable<string>): string[] =>
  [...stems].filter((stem) => !isReserved(stem, rulesOf(file))).map((stem) => `${familyOf(file)} ${stem}`);

/** `files` are a branch's changed texts, as their side of a merge in which ours changed nothing. It parses none. */
export const writtenIn = (files: readonly OpenFile[]): Set<string> =>
  new Set(
    files.flatMap((file) => {
      const stems = familyOf(file) ? stemsIn(file.diffs.theirs.side, changedSpans(file.diffs.theirs, "side")) : [];
      return [...inFamily(file, stems), ...[...stems].map((stem) => `* ${stem}`)];
    }),
  );

/** `changed` are all the branch's paths. A file is parsed only if it touches a word that another branch wrote. */
export function footprintOf(
  changed: readonly { path: string; isAdded: boolean; isDeleted: boolean }[],
  files: readonly OpenFile[],
  documents: Documents,
  isWrittenElsewhere: (word: string) => boolean,
): Footprint {
  const all = files.map(
    (file, index): CodeFile => ({
      ...file,
      index,
      path: file.input.path,
      isFixed: false,
      isContested: false,
      isDissolved: false,
    }),
  );
  const noMoves = propagate(
    files,
    pairOf(() => []),
    () => [],
    new Set(),
  );
  const delta = new SideDelta(new Merge(all, new Provenance(noMoves), documents, NOTHING_UNCHANGED, false), "theirs");
  const code = all.filter((file) => familyOf(file));
  const lostFrom = (file: CodeFile): string[] => {
    const spellings = (names: Iterable<string>): string[] =>
      inFamily(
        file,
        [...names].flatMap((name) => [name, ...(rulesOf(file)?.modules?.accessorNamesOf?.(name) ?? [])]),
      );
    const mayMatter = delta.mayLose(file, (stem) => spellings([stem]).some(isWrittenElsewhere));
    return mayMatter ? spellings(delta.lostFrom(file)) : [];
  };
  const foldersOf = (own: readonly { path: string }[]): Set<string> =>
    new Set(own.flatMap(({ path }) => foldersUpFrom(folderOf(path))).filter(Boolean));
  return {
    paths: new Set(changed.map(({ path }) => path)),
    grown: foldersOf(changed.filter(({ isAdded }) => isAdded)),
    shrunk: foldersOf(changed.filter(({ isDeleted }) => isDeleted)),
    lost: new Set([...code.flatMap(lostFrom), ...[...delta.vacated()].map((stem) => `* ${stem}`)]),
    written: writtenIn(files),
    families: new Set(code.flatMap((file) => familyOf(file) ?? [])),
    relaidOut: new Set(
      LANGUAGES.flatMap(({ names }) => (names && delta.changesLayoutOf(names.modules) ? names.family : [])),
    ),
    claims: new Set(all.flatMap(claimsOf)),
  };
}

function meet(a: ReadonlySet<string>, b: ReadonlySet<string>): boolean {
  const [fewer, more] = a.size < b.size ? [a, b] : [b, a];
  for (const item of fewer) if (more.has(item)) return true;
  return false;
}

const concerns = (one: Footprint, other: Footprint): boolean =>
  // A file where the other has a folder, or a new file in a folder that may have been moved.
  meet(one.paths, other.grown) ||
  meet(one.shrunk, other.grown) ||
  meet(one.lost, other.written) ||
  meet(one.relaidOut, other.families);

/** False only if both Git and the engine would merge the two with nothing to say. */
export const mayCollide = (a: Footprint, b: Footprint): boolean =>
  meet(a.paths, b.paths) || meet(a.claims, b.claims) || concerns(a, b) || concerns(b, a);
