/** What one side did to the code, told by words and lines. A file is diffed only once a question is about a word in it. */

import type { TextDiff } from "../../diff/text-diff.js";
import type { TextFile } from "../../propagate/file.js";
import type { NameRules } from "../../syntax/languages.js";
import { declaringOffsetsOf } from "../../syntax/names/declaring.js";
import { memoized, memoizedWeakly, sum, Tally } from "../../text/collections.js";
import type { Lines } from "../../text/lines.js";
import type { Side } from "../../text/sides.js";
import { type Span, sizeOf } from "../../text/span.js";
import { mentions, offsetsOfWord, stemsOf } from "../../text/words.js";

export interface CodeFile extends Pick<TextFile, "paths" | "exists" | "diffs"> {
  /** Its place among the files of the merge. */
  readonly index: number;
  /** Its name in the result. */
  readonly path: string;

  /** Git would not have merged it so. */
  readonly isContested: boolean;
  /** It must stay as it is. */
  readonly isFixed: boolean;
  /** It holds only the edits that had nowhere to go. */
  readonly isDissolved: boolean;
  /** A person left markers or a syntax error in its result, so what it seems to declare is chance. */
  readonly isUnreadable?: boolean;
}

/** Tokens on either hand that must be the same. One would not tell `a.open(` from `b.close(`. */
const REACH = 2;
/** A longer line is generated. */
const LONGEST_LINE = 1000;
/** What took a word's place shows in the first of its places. */
const MAX_PLACES_TRACED = 200;

export const tokensOf = (text: string): string[] => text.match(/[\w$\u0080-\uffff]+|\S/g) ?? [];

export const rulesOf = ({ diffs }: Pick<CodeFile, "diffs">): NameRules | undefined => diffs.ours.base.language?.names;

export const familyOf = (file: Pick<CodeFile, "diffs">): string | undefined => rulesOf(file)?.family;

export const isChangedBy = ({ diffs, paths }: CodeFile, side: Side): boolean =>
  diffs[side].side.text !== diffs[side].base.text || paths[side] !== paths.base;

/** The characters of the lines that a side wrote, or removed. */
export const changedSpans = (diff: TextDiff, version: "base" | "side"): Span[] =>
  diff
    .changes()
    .flatMap((change) =>
      change.layoutOnly || sizeOf(change[version]) === 0 ? [] : diff[version].offsetsOf(change[version]),
    );

export const stemsIn = ({ text }: Lines, spans: readonly Span[]): Set<string> =>
  new Set(spans.flatMap(({ start, end }) => stemsOf(text.slice(start, end))));

/** The lines of the base under which a change is indented. A line with no word on it stands for the one above too. */
export function headersOf(
  { base, side }: TextDiff,
  { base: lines, side: written }: { base: Span; side: Span },
): number[] {
  const headers: number[] = [];
  const depth = Math.min(base.leastDepth(lines), side.leastDepth(written));
  for (let line = base.parent(lines.start, depth); line >= 0; line = base.parent(line)) {
    headers.push(line);
    if (stemsOf(base.content(line)).length === 0 && line > 0) headers.push(base.parent(line, base.depth(line) + 1));
  }
  return headers.filter((line) => line >= 0);
}

/** A line that left the margin, or came to it, stands under another condition, though only its layout changed. */
export const crossesMargin = ({ base, side }: TextDiff, change: { base: Span; side: Span }): boolean =>
  sizeOf(change.base) > 0 &&
  sizeOf(change.side) > 0 &&
  (base.depth(change.base.start) === 0) !== (side.depth(change.side.start) === 0);

/** The words on the lines that a side changed, and on those that enclose them. */
export const touchedStems = memoizedWeakly((diff: TextDiff): Set<string> => {
  const { base, side } = diff;
  const regrouped = diff.changes().filter((change) => change.layoutOnly && crossesMargin(diff, change));
  const changes = diff.changes().filter(({ layoutOnly }) => !layoutOnly);
  const headers = [...new Set(changes.flatMap((change) => headersOf(diff, change)))];
  const around = headers.map((line) => base.offsetsOf({ start: line, end: line + 1 }));
  return new Set([
    ...stemsIn(base, [
      ...changedSpans(diff, "base"),
      ...around,
      ...regrouped.map((change) => base.offsetsOf(change.base)),
    ]),
    ...stemsIn(side, changedSpans(diff, "side")),
  ]);
});

export class SideChanges {
  /** For each place at which the side removed a word, or wrote it, the tokens around it. */
  private readonly contexts = memoized((version: "base" | "side") =>
    memoized((word: string): string[] =>
      this.placesOf(word, version).flatMap(({ diff, start }) => {
        const lines = diff[version];
        const line = lines.lineAt(start);
        if (lines.content(line).length > LONGEST_LINE) return [];
        const before = tokensOf(lines.text.slice(lines.starts[line], start)).slice(-REACH);
        const after = tokensOf(lines.text.slice(start + word.length, lines.contentEnd(line))).slice(0, REACH);
        return [...before, word, ...after].map((token) => (token === word ? "\0" : token)).join(" ");
      }),
    ),
  );

  /** The words that stand where a word stood, the commonest first. */
  readonly replacementsOf = memoized((old: string): string[] => {
    const words = new Tally<string>();
    for (const { diff, start } of this.placesOf(old, "base").slice(0, MAX_PLACES_TRACED)) {
      const offset = diff.offsetOf(start);
      const [next = old] = offset === undefined ? [] : tokensOf(diff.side.text.slice(offset, offset + LONGEST_LINE));
      if (next !== old) words.add(next);
    }
    return words.ranked();
  });

  /** The lines that opened a package in a file of the base, and that the side no longer has there. */
  readonly packagesLeftBy = memoized(({ exists, diffs }: CodeFile): string[] => {
    const opener = exists[this.side] ? rulesOf({ diffs })?.modules?.packages?.opener : undefined;
    const [before, after] = [diffs[this.side].base, diffs[this.side].side].map(
      ({ text }): string[] => (opener && text.match(opener)) ?? [],
    );
    return before.filter((line) => !after.includes(line));
  });

  /** The files that had a word, and in which the side left none of it. */
  readonly filesLosing = memoized((word: string): CodeFile[] =>
    this.filesMentioning(word).filter(({ diffs }) => {
      const { base, side } = diffs[this.side];
      return mentions(base.text, word) && !mentions(side.text, word);
    }),
  );

  /** `filesWith` gives the files of which some version has a word. */
  constructor(
    readonly side: Side,
    private readonly filesWith: (word: string) => readonly CodeFile[],
  ) {}

  filesMentioning(word: string): CodeFile[] {
    return this.filesWith(word).filter((file) => isChangedBy(file, this.side));
  }

  /** The files in which the side has fewer places that could declare a word than the base, or more. */
  filesDeclaring(word: string, change: "fewer" | "more"): CodeFile[] {
    return this.filesMentioning(word).filter((file) => {
      const [before, after] = (["base", "side"] as const).map(
        (version) => declaringOffsetsOf(file.diffs[this.side][version].text, word, rulesOf(file)).length,
      );
      return change === "fewer" ? after < before : after > before;
    });
  }

  /** The places at which the side removed a word, or wrote it. */
  placesOf(word: string, version: "base" | "side"): { file: CodeFile; diff: TextDiff; start: number }[] {
    return this.filesMentioning(word).flatMap((file) => {
      const diff = file.diffs[this.side];
      const isChanged = (offset: number): boolean =>
        version === "side" ? diff.wrote(offset) : diff.isChanged(diff.base.lineAt(offset));
      return offsetsOfWord(diff[version].text, word).flatMap((start) =>
        isChanged(start) ? { file, diff, start } : [],
      );
    });
  }

  /** How often `next` stands where `old` stood. */
  timesReplaced(old: string, next: string): number {
    const written = new Set(this.contexts("side")(next));
    return written.size > 0 ? sum(this.contexts("base")(old), (context) => Number(written.has(context))) : 0;
  }

  timesChanged(word: string, version: "base" | "side"): number {
    return this.contexts(version)(word).length;
  }
}
