/**
 * Tells, with no diff, whether contested text can have gone to a file, or have an equal that left it. Most of what a
 * long-lived branch changed has nothing to do with the few lines that the other side touched.
 */

import type { TextDiff } from "../diff/text-diff.js";
import { declaredName } from "../syntax/plain/shapes.js";
import { distinctiveWordsOf, isStockWord } from "../syntax/stock-words.js";
import { differingLines } from "../text/differing-lines.js";
import { combineHashes, hashOf } from "../text/hashing.js";
import { wordsOf } from "../text/words.js";
import type { Stretch } from "./stretches.js";

/** Text with fewer distinct words than the first is an idiom. A run as long as the second may be rare where no short one is. */
const [SHORT_RUN, LONG_RUN] = [3, 6];

/** Gives `visit` the hash of each run that ends at each word, until it says that it has seen enough. */
function someRun(
  words: readonly string[],
  idOf: (word: string) => number | undefined,
  visit: (hash: number) => boolean,
): boolean {
  const ids: number[] = [];
  for (const word of words) {
    const id = idOf(word);
    if (id === undefined) {
      if (ids.length > 0 && !isStockWord(word)) ids.length = 0;
      continue;
    }
    ids.push(id);
    for (let length = 1, hash = 0; length <= Math.min(LONG_RUN, ids.length); length++) {
      hash = combineHashes(hash, ids[ids.length - length]);
      if ((length === 1 || length === SHORT_RUN || length === LONG_RUN) && visit(hash)) return true;
    }
  }
  return false;
}

/**
 * A file is related if the lines that it gained or lost have a name that the text declares, or a run of its words. As in
 * matching, once more than `maxPlaces` files have had one and the same, it is too common to count.
 */
export function relatedTo(contested: readonly Stretch[], maxPlaces: number): (diff: TextDiff) => boolean {
  const ids = new Map<string, number>();
  const idOf = (word: string): number => ids.get(word) ?? (ids.set(word, hashOf(word)).get(word) as number);
  const [runs, names] = [new Set<number>(), new Set<number>()];
  for (const { text, lines } of contested) {
    const words = distinctiveWordsOf(text.slice(lines));
    const declared = text.contents(lines).flatMap((line) => wordsOf(declaredName(line) ?? "").slice(-1));
    someRun(words, idOf, (hash) => !runs.add(hash));
    for (const name of words.length < SHORT_RUN ? words : declared) names.add(combineHashes(0, idOf(name)));
  }
  for (const id of ids.values()) if (!names.has(combineHashes(0, id))) runs.delete(combineHashes(0, id));
  const tests = (["side", "base"] as const).map((version) => {
    const places = new Map([...runs].map((run) => [run, 0]));
    const isRare = (hash: number): boolean => {
      const count = places.get(hash);
      return count !== undefined && count <= maxPlaces && !!places.set(hash, count + 1);
    };
    return { version, isRare };
  });
  return (diff) => {
    const differing = differingLines(diff.base.text, diff.side.text);
    return tests.some(({ version, isRare }) => {
      const text = differing.map(({ [version]: { start, end } }) => diff[version].text.slice(start, end)).join("");
      return someRun(wordsOf(text), (word) => ids.get(word), isRare);
    });
  };
}
