/** Which words a side wrote in place of which others, judged by the tokens around them, wherever in the project. */
import type { Revision } from "../diff/revision.js";
import { isComment } from "../syntax/plain/shapes.js";
import { wordsOf } from "../syntax/plain/words.js";
import { appendTo, lazy, memoized, sum } from "../text/collections.js";
import { linesMentioning, mentions } from "./mentions.js";

/** Tokens on either hand that must be the same. One would not tell `a.open(` from `b.close(`. */
const REACH = 2;
/** A longer line is generated. */
const LONGEST_LINE = 1000;

/** A renaming shows in a word's commonest contexts, and in the first files that lost it. */
const [MAX_CONTEXTS, MAX_FILES_SEARCHED] = [16, 50];

const isWord = (token: string): boolean => /^[A-Za-z_$\u0080-\uffff]/.test(token);

export const tokensOf = (text: string): string[] => text.match(/[\w$\u0080-\uffff]+|\S/g) ?? [];

/** Each word of a line, or `only` one, with its surroundings, in which the same word is blanked too. */
function contextsOn(line: string, only?: string): [word: string, context: string][] {
  const tokens = tokensOf(line);
  const contexts: [string, string][] = [];
  tokens.forEach((word, at) => {
    if (only === undefined ? !isWord(word) : word !== only) return;
    const around = tokens.slice(Math.max(0, at - REACH), at + REACH + 1);
    contexts.push([word, around.map((token) => (token === word ? "\0" : token)).join(" ")]);
  });
  return contexts;
}

function wordsByContext(lines: Iterable<string>): Map<string, Set<string>> {
  const words = new Map<string, Set<string>>();
  for (const line of new Set(lines))
    for (const [word, context] of contextsOn(line))
      words.set(context, (words.get(context) ?? new Set<string>()).add(word));
  return words;
}

const changedLines = (revision: Revision, version: "base" | "side"): string[] =>
  revision
    .changes()
    .flatMap((change) => (change.layoutOnly ? [] : revision[version].contents(change[version])))
    .filter((line) => line.length <= LONGEST_LINE && !isComment(line));

/** Indexing lines by their words costs about as much as this many searches through them. */
const SEARCHES_PER_INDEX = 60;

function lineFinder(lines: readonly string[]): (word: string) => readonly string[] {
  const text = lines.join("\n");
  const index = lazy(() => {
    const byWord = new Map<string, string[]>();
    for (const line of lines) for (const word of new Set(wordsOf(line))) appendTo(byWord, word, line);
    return byWord;
  });
  let searches = 0;
  return memoized((word) =>
    !isWord(word) ? [] : ++searches > SEARCHES_PER_INDEX ? (index().get(word) ?? []) : linesMentioning(text, word),
  );
}

/** It takes apart only the lines that have a word which is asked about, since one side may have changed thousands of files. */
export class Substitutions {
  private readonly changed = memoized((version: "base" | "side") => {
    const lines = this.revisions.flatMap((revision) => changedLines(revision, version));
    return lineFinder(lines);
  });
  private readonly withinFile = memoized((revision: Revision) => wordsByContext(changedLines(revision, "side")));
  private readonly besideWord = memoized((word: string) => wordsByContext(this.linesWith(word, "added")));

  /** The contexts in which a word was removed, or written, with how often. */
  private readonly contexts = memoized((change: "removed" | "added") =>
    memoized((word: string) => {
      const counts = new Map<string, number>();
      for (const line of this.linesWith(word, change))
        for (const [, context] of contextsOn(line, word)) counts.set(context, (counts.get(context) ?? 0) + 1);
      return counts;
    }),
  );

  /** How often `next` stands where `old` stood. */
  count(old: string, next: string): number {
    const written = this.contexts("added")(next);
    const removed = written.size > 0 ? this.contexts("removed")(old) : new Map<string, number>();
    const [fewer, more] = written.size < removed.size ? [written, removed] : [removed, written];
    return sum([...fewer.keys()], (context) => (more.has(context) ? (removed.get(context) as number) : 0));
  }

  /** The words that stand where a word stood, the commonest first. */
  readonly for = memoized((old: string): string[] => {
    // With only punctuation around it, a word is sought in the files that lost it, and in new ones.
    const nearby = lazy(() =>
      [
        ...this.revisions.filter(({ base }) => mentions(base.text, old)),
        ...this.revisions.filter(({ base }) => base.count === 0),
      ]
        .slice(0, MAX_FILES_SEARCHED)
        .map(this.withinFile),
    );
    const counts = new Map<string, number>();
    for (const [context, times] of [...this.contexts("removed")(old)]
      .sort(([, m], [, n]) => n - m)
      .slice(0, MAX_CONTEXTS)) {
      const [longest] = context
        .split(" ")
        .filter(isWord)
        .sort((a, b) => b.length - a.length);
      const indexes = longest === undefined ? nearby() : [this.besideWord(longest)];
      for (const next of new Set(indexes.flatMap((index) => [...(index.get(context) ?? [])])))
        counts.set(next, (counts.get(next) ?? 0) + times);
    }
    return [...counts].sort(([a, m], [b, n]) => n - m || Number(a > b) - Number(a < b)).map(([word]) => word);
  });

  constructor(private readonly revisions: readonly Revision[]) {}

  /** The lines on which a word was removed, or written. */
  linesWith(word: string, change: "removed" | "added"): readonly string[] {
    return this.changed(change === "removed" ? "base" : "side")(word);
  }
}
