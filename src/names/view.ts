/** One version of the whole project: its changed files, and the unchanged ones, which are read only when asked for. */
import type { NameRules } from "../syntax/languages.js";
import { languageOf, lineStatesOf } from "../syntax/languages.js";
import type { FileTree, Source } from "../syntax/modules/rules.js";
import type { Outline, Outlines } from "../syntax/outline.js";
import { type LikelyDeclaration, likelyDeclarations } from "../syntax/plain/declarations.js";
import { INERT } from "../syntax/plain/long-literals.js";
import { memoized, memoizedWeakly } from "../text/collections.js";
import type { Lines } from "../text/lines.js";
import { lineNumbersMentioning, mentions } from "./mentions.js";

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

const guessed = memoizedWeakly((_: Lines): LikelyDeclaration[][] => []);

export function likelyDeclarationsIn(path: string, lines: Lines, line: number): LikelyDeclaration[] {
  if (lineStatesOf(path, lines)[line] === INERT) return [];
  const known = guessed(lines);
  known[line] ??= likelyDeclarations(lines, line, languageOf(path)?.names);
  return known[line];
}

/** With `wanted`, it may be an excerpt that has those lines. That answers questions about them, and resolves no name. */
export function codeOf(
  outlines: Outlines,
  path: string,
  text: string | undefined,
  wanted?: (lines: Lines) => number[],
): Code | undefined {
  const rules = languageOf(path)?.names;
  if (!rules || text === undefined) return undefined;
  const outline = wanted ? outlines.around(path, text, wanted) : outlines.of(path, text);
  return outline && { path, text: outline.text, rules, outline, bindings: outline.bindings() };
}

export class View implements FileTree {
  readonly code = memoized((path: string) => codeOf(this.outlines, path, this.textOf(path)));
  readonly changedMentioning = memoized((word: string) =>
    [...this.changed].flatMap(([path, text]) => (familyOf(path) && mentions(text, word) ? path : [])),
  );
  /** By name and path, the excerpt that may declare it. */
  private readonly declaring = memoized((_: string) => new Map<string, Code | undefined>());

  constructor(
    readonly changed: ReadonlyMap<string, string>,
    private readonly unchanged: UnchangedFiles,
    readonly outlines: Outlines,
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

  /** As much of a file as holds the lines that mention a word and pass a test. */
  excerpt(path: string, word: string, fits: (lines: Lines, line: number) => boolean = () => true): Code | undefined {
    const text = this.textOf(path) ?? "";
    const lines = mentions(text, word) ? this.outlines.linesOf(text) : undefined;
    const wanted = lines ? lineNumbersMentioning(lines, word).filter((line) => fits(lines, line)) : [];
    return wanted.length > 0 ? codeOf(this.outlines, path, text, () => wanted) : undefined;
  }

  /** As much of a file as may declare a name for other files. */
  excerptDeclaring(path: string, name: string): Code | undefined {
    const declares = (lines: Lines, line: number): boolean =>
      likelyDeclarationsIn(path, lines, line).some((own) => own.name === name && !own.within && !own.isImport);
    const known = this.declaring(name);
    if (!known.has(path)) known.set(path, this.excerpt(path, name, declares));
    return known.get(path);
  }

  /** Whether a test holds of any file that mentions a word. The changed ones are asked first. */
  someMentioning(word: string, fits: (path: string) => boolean, test: (path: string) => boolean): boolean {
    if (this.changedMentioning(word).filter(fits).some(test)) return true;
    const others = this.unchanged.mentioning(word).filter(fits);
    mapAll(others, (path) => this.textOf(path));
    return others.some(test);
  }

  /** What `pick` finds in the files that may declare a name: in the changed ones, or failing that in the others. */
  searchDeclaring<T>(name: string, fits: (path: string) => boolean, pick: (code: Code) => T[]): T[] {
    const searchIn = (paths: readonly string[]): T[] =>
      mapAll(
        paths.filter((path) => familyOf(path) && fits(path)),
        (path) => {
          const excerpt = this.excerptDeclaring(path, name);
          const code = excerpt && pick(excerpt).length > 0 ? this.code(path) : undefined;
          return code ? pick(code) : [];
        },
      ).flat();
    const found = searchIn(this.changedMentioning(name));
    return found.length > 0 ? found : searchIn(this.unchanged.mentioning(name));
  }
}
