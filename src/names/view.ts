/** One version of the whole project: its changed files, and the unchanged ones, which are read only when asked for. */
import type { NameRules } from "../syntax/languages.js";
import { languageOf } from "../syntax/languages.js";
import type { FileTree, Source } from "../syntax/modules/rules.js";
import type { Outline, Outlines } from "../syntax/outline.js";
import { namesDeclaredOn } from "../syntax/plain/declarations.js";
import { memoized } from "../text/collections.js";
import { linesMentioning } from "./mentions.js";

/** Thrown for an answer that the caller has yet to fetch. It notes the question, and runs the stage again. */
export const NOT_YET_READ = Symbol("not yet read");

/** The files that neither side changed. Any method may throw `NOT_YET_READ`. */
export interface UnchangedFiles {
  paths(): ReadonlySet<string>;
  textOf(path: string): string | undefined;
  /** The paths of the code that has a word in it. */
  mentioning(word: string): readonly string[];
}

/** What an action gives, or undefined if it needs something that is not read yet. */
export function ifRead<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error !== NOT_YET_READ) throw error;
    return undefined;
  }
}

/** Asks about every item before it gives up, so that all that is missing is fetched in one batch. */
export function mapAll<T, R>(items: readonly T[], action: (item: T) => R): R[] {
  const results = items.flatMap((item) => ifRead(() => [action(item)]) ?? []);
  if (results.length < items.length) throw NOT_YET_READ;
  return results;
}

/** A parsed file in a language that has names. */
export interface Code extends Source {
  readonly rules: NameRules;
  readonly outline: Outline;
}

export const familyOf = (path: string): string | undefined => languageOf(path)?.names?.family;

export function codeOf(outlines: Outlines, path: string, text: string | undefined): Code | undefined {
  const rules = languageOf(path)?.names;
  const outline = rules && text !== undefined ? outlines.of(path, text) : undefined;
  return rules && outline && { path, text: outline.text, rules, outline, bindings: outline.bindings() };
}

export class View implements FileTree {
  readonly code = memoized((path: string) => codeOf(this.outlines, path, this.textOf(path)));

  constructor(
    readonly changed: ReadonlyMap<string, string>,
    private readonly unchanged: UnchangedFiles,
    private readonly outlines: Outlines,
  ) {}

  has(path: string): boolean {
    return this.changed.has(path) || this.unchanged.paths().has(path);
  }

  find(test: (path: string) => boolean): string | undefined {
    for (const path of this.changed.keys()) if (test(path)) return path;
    for (const path of this.unchanged.paths()) if (test(path)) return path;
    return undefined;
  }

  textOf(path: string): string | undefined {
    return this.changed.get(path) ?? this.unchanged.textOf(path);
  }

  /** What `pick` finds in the files that mention a word: in the changed ones, or failing that in the others. */
  search<T>(word: string, fits: (path: string, line: string) => boolean, pick: (code: Code) => T[]): T[] {
    const searchIn = (paths: readonly string[]): T[] =>
      mapAll(paths, (path) => {
        const isLikely =
          familyOf(path) && linesMentioning(this.textOf(path) ?? "", word).some((line) => fits(path, line));
        const code = isLikely ? this.code(path) : undefined;
        return code ? pick(code) : [];
      }).flat();
    const found = searchIn([...this.changed.keys()]);
    return found.length > 0 ? found : searchIn(this.unchanged.mentioning(word));
  }

  /** Likewise, in the files that may declare a name. */
  searchDeclaring<T>(name: string, fits: (path: string) => boolean, pick: (code: Code) => T[]): T[] {
    return this.search(name, (path, line) => fits(path) && namesDeclaredOn(line).includes(name), pick);
  }
}
