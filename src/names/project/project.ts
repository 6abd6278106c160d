/** One version of the whole project: its changed files, and the unchanged ones, which are read only when asked for. */

import type { Document } from "../../syntax/document.js";
import type { Documents } from "../../syntax/documents.js";
import type { NameRules } from "../../syntax/languages.js";
import { type FileTree, fileNameOf, folderOf, type Source } from "../../syntax/modules/rules.js";
import { groupBy, lazy, memoized } from "../../text/collections.js";
import { mentions } from "../../text/words.js";

/** Thrown for an answer that the caller has yet to fetch. It notes the question, which is asked again later. */
export const NOT_YET_READ = Symbol("not yet read");

/** Thrown for a file that is there, but cannot be had. The question that needs it gets no answer. */
export const UNREADABLE = Symbol("unreadable");

/** The files that neither side changed. Any method may throw `NOT_YET_READ` or `UNREADABLE`. */
export interface UnchangedFiles {
  paths(): ReadonlySet<string>;
  textOf(path: string): string | undefined;
  /** The paths of the code that has a word in it, or that could not be searched. */
  mentioning(word: string): readonly string[];
}

/** The results of an action on each item, and the items for which it needs something that is not read yet. */
function attempt<T, R>(items: readonly T[], action: (item: T) => R): { results: R[]; waiting: T[] } {
  const [results, waiting]: [R[], T[]] = [[], []];
  for (const item of items)
    try {
      results.push(action(item));
    } catch (error) {
      if (error !== NOT_YET_READ) throw error;
      waiting.push(item);
    }
  return { results, waiting };
}

/** Asks about every item before it gives up, so that all that is missing is fetched in one batch. */
export function mapAll<T, R>(items: readonly T[], action: (item: T) => R): R[] {
  const { results, waiting } = attempt(items, action);
  if (waiting.length > 0) throw NOT_YET_READ;
  return results;
}

/** Work that pauses whenever its caller is to read what has been asked for. */
export type Reading<T> = Generator<void, T, void>;

/** After each pause, only the items that were waiting are tried again. The results are in the order of the items. */
export function* flatMapReading<T, R>(items: readonly T[], action: (item: T) => readonly R[]): Reading<R[]> {
  const results = new Map<T, readonly R[]>();
  const answer = (item: T): void => {
    try {
      results.set(item, action(item));
    } catch (error) {
      if (error !== UNREADABLE) throw error;
    }
  };
  for (let waiting = items; ; yield) {
    ({ waiting } = attempt(waiting, answer));
    if (waiting.length === 0) return items.flatMap((item) => results.get(item) ?? []);
  }
}

/** A parsed file in a language that has names. */
export interface Code extends Source {
  readonly rules: NameRules;
  readonly document: Document;
}

export function codeOf(documents: Documents, path: string, text: string | undefined): Code | undefined {
  const rules = documents.languageOf(path)?.names;
  const document = rules && text !== undefined ? documents.of(path, text) : undefined;
  const bindings = document?.bindings();
  return rules && document && bindings && { path, text: document.text, rules, document, bindings };
}

/** What all versions share: the unchanged files, and indexes of every path that any version has. */
export class ProjectIndex {
  readonly byFolder = lazy(() => groupBy(this.allPaths(), folderOf));
  readonly byName = lazy(() => groupBy(this.allPaths(), fileNameOf));
  readonly foldersByName = lazy(() => groupBy(this.byFolder().keys(), fileNameOf));

  /** `changedWith` gives the changed paths at which some version may have a word. */
  constructor(
    readonly unchanged: UnchangedFiles,
    readonly changedPaths: ReadonlySet<string>,
    readonly changedWith: (word: string) => readonly string[],
    readonly documents: Documents,
  ) {}

  private allPaths(): string[] {
    return [...this.changedPaths, ...this.unchanged.paths()];
  }
}

export class Project implements FileTree {
  readonly sourceOf = memoized((path: string) => codeOf(this.index.documents, path, this.textOf(path)));
  readonly changedMentioning = memoized((word: string) =>
    this.index.changedWith(word).filter((path) => mentions(this.changedText(path) ?? "", word)),
  );
  readonly filesIn = memoized((folder: string) => this.present(this.index.byFolder().get(folder)));

  /** `changedText` gives this version of a path that some side changed, if it has one. */
  constructor(
    private readonly index: ProjectIndex,
    readonly changedText: (path: string) => string | undefined,
  ) {}

  has(path: string): boolean {
    const { changedPaths, unchanged } = this.index;
    return changedPaths.has(path) ? this.changedText(path) !== undefined : unchanged.paths().has(path);
  }

  filesNamed(name: string): string[] {
    return this.present(this.index.byName().get(name));
  }

  foldersNamed(name: string): string[] {
    return (this.index.foldersByName().get(name) ?? []).filter((folder) => this.filesIn(folder).length > 0);
  }

  textOf(path: string): string | undefined {
    return this.index.changedPaths.has(path) ? this.changedText(path) : this.index.unchanged.textOf(path);
  }

  textsOf(paths: readonly string[]): (string | undefined)[] {
    return mapAll(paths, (path) => this.textOf(path));
  }

  listIn(path: string, key: string): string[] {
    const document = this.index.documents.of(path, this.textOf(path) ?? "");
    const entry = document
      .top()
      .withInner()
      .flatMap(({ items }) => items)
      .find(({ traits }) => traits.key === key);
    const items = entry?.lists[0]?.items ?? [];
    return items.map(({ code }) => document.text.slice(code.start, code.end).replace(/^(?:-\s+)?["']?|["']$/g, ""));
  }

  unchangedMentioning(word: string): readonly string[] {
    return this.index.unchanged.mentioning(word);
  }

  /** The files of one family of languages that have all of some words. Each is parsed only when it is reached. */
  *codeWith(
    words: readonly string[],
    family: string,
    batches: Iterable<readonly string[]> = this.anywhere(words[0]),
  ): Iterable<Code> {
    const seen = new Set<string>();
    for (const batch of batches) {
      const paths = batch.filter(
        (path) => this.index.documents.familyOf(path) === family && !seen.has(path) && seen.add(path),
      );
      const texts = this.textsOf(paths);
      for (const [at, path] of paths.entries()) {
        const code = words.every((word) => mentions(texts[at] ?? "", word)) ? this.sourceOf(path) : undefined;
        if (code) yield code;
      }
    }
  }

  private *anywhere(word: string): Iterable<readonly string[]> {
    yield this.changedMentioning(word);
    yield this.unchangedMentioning(word);
  }

  private present(paths: readonly string[] = []): string[] {
    return paths.filter((path) => this.has(path));
  }
}

export function someOf<T>(items: Iterable<T>, test: (item: T) => boolean): boolean {
  for (const item of items) if (test(item)) return true;
  return false;
}
