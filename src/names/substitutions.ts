/** Which words a side wrote in place of which others, judged by the tokens around them, wherever in the project. */
import type { Revision } from "../diff/revision.js";
import { isComment } from "../syntax/plain/shapes.js";
import { appendTo, lazy, memoized } from "../text/collections.js";

/** Tokens on either hand that must be the same. One would not tell `a.open(` from `b.close(`. */
const REACH = 2;
/** A longer line is generated. */
const LONGEST_LINE = 1000;

const isWord = (token: string): boolean => /^[A-Za-z_$\u0080-\uffff]/.test(token);

export const tokensOf = (text: string): string[] => text.match(/[\w$\u0080-\uffff]+|\S/g) ?? [];

/** Each word of a line with its surroundings, in which the same word is blanked too. */
function contextsOn(line: string): [word: string, context: string][] {
  const tokens = tokensOf(line);
  return tokens.flatMap((word, at): [string, string][] => {
    const around = tokens.slice(Math.max(0, at - REACH), at + REACH + 1);
    return isWord(word) ? [[word, around.map((token) => (token === word ? "\0" : token)).join(" ")]] : [];
  });
}

export class Substitutions {
  private readonly changed = {
    removed: lazy(() => this.changedLines("base")),
    added: lazy(() => this.changedLines("side")),
  };
  private readonly byWord = memoized((change: "removed" | "added") => {
    const lines = new Map<string, string[]>();
    for (const line of this.changed[change]()) for (const word of new Set(tokensOf(line))) appendTo(lines, word, line);
    return lines;
  });
  private readonly addedByContext = lazy(() => {
    const words = new Map<string, Set<string>>();
    for (const line of new Set(this.changed.added()))
      for (const [word, context] of contextsOn(line))
        words.set(context, (words.get(context) ?? new Set<string>()).add(word));
    return words;
  });

  /** The words that stand where a word stood, with how often, the commonest first. */
  readonly for = memoized((old: string): ReadonlyMap<string, number> => {
    const counts = new Map<string, number>();
    for (const [word, context] of this.linesWith(old, "removed").flatMap(contextsOn))
      for (const next of (word === old && this.addedByContext().get(context)) || [])
        counts.set(next, (counts.get(next) ?? 0) + 1);
    return new Map([...counts].sort(([a, m], [b, n]) => n - m || Number(a > b) - Number(a < b)));
  });

  constructor(private readonly revisions: readonly Revision[]) {}

  /** The lines on which a word was removed, or written. */
  linesWith(word: string, change: "removed" | "added"): readonly string[] {
    return this.byWord(change).get(word) ?? [];
  }

  private changedLines(version: "base" | "side"): string[] {
    return this.revisions
      .flatMap((revision) =>
        revision.changes().flatMap((change) => (change.layoutOnly ? [] : revision[version].contents(change[version]))),
      )
      .filter((line) => line.length <= LONGEST_LINE && !isComment(line));
  }
}
