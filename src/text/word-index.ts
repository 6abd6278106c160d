/** Searches for many words in the same texts. The first few are searched for directly, and the rest in an index. */

import { IntList, lazy, memoized } from "./collections.js";
import { hashOf, Interner } from "./hashing.js";
import { isWordAt, offsetsOfWord, stemOf } from "./words.js";

/** Indexing a text costs about as much as this many searches through it. */
const SEARCHES_PER_INDEX = 16;

const IN_STEM = Uint8Array.from({ length: 128 }, (_, code) => Number(/\w/.test(String.fromCharCode(code))));

/** A stem's place: the number of its text, and its offset there. */
interface Place {
  readonly text: number;
  readonly start: number;
}

/** Files places under the hashes of stems. It makes no strings, which would take most of the time. */
class StemIndex {
  private readonly ids = new Interner();
  /** For each stem its latest entry, and for each entry its place and the entry before it. */
  private readonly latest: number[] = [];
  private readonly numbers = new IntList();
  private readonly starts = new IntList();
  private readonly earlier = new IntList();

  /** Files the first place of each stem in the text of that number, or with no number every place. */
  add(text: string, number?: number): void {
    const { ids, latest, numbers, starts, earlier } = this;
    for (let at = 0, start = 0; at <= text.length; at++) {
      const code = at < text.length ? text.charCodeAt(at) : 0;
      if (code >= 128 || IN_STEM[code] === 1) continue;
      if (at > start) {
        const id = ids.intern(hashOf(text, start, at));
        const last = id < latest.length ? latest[id] : -1;
        if (last < 0 || numbers.at(last) !== number) {
          latest[id] = numbers.length;
          numbers.push(number ?? 0);
          starts.push(start);
          earlier.push(last);
        }
      }
      start = at + 1;
    }
  }

  /** In the order of filing. Another stem may have the same hash, so each has to be checked. */
  candidatesFor(stem: string): Place[] {
    const found: Place[] = [];
    for (let entry = this.latest[this.ids.find(hashOf(stem))] ?? -1; entry >= 0; entry = this.earlier.at(entry))
      found.push({ text: this.numbers.at(entry), start: this.starts.at(entry) });
    return found.reverse();
  }
}

const isInStem = (text: string, at: number): boolean =>
  at >= 0 && at < text.length && (IN_STEM[text.charCodeAt(at)] ?? 1) === 1;

function hasStem(text: string, stem: string, from = 0): boolean {
  for (let at = stem ? text.indexOf(stem, from) : -1; at >= 0; at = text.indexOf(stem, at + 1))
    if (!isInStem(text, at - 1) && !isInStem(text, at + stem.length)) return true;
  return false;
}

/** `offsetsOfWord` for one text that may be asked about many words. */
export function offsetFinder(text: string): (word: string) => readonly number[] {
  const index = lazy(() => {
    const offsets = new StemIndex();
    // Punctuation beyond ASCII ends a word, but not a stem.
    offsets.add(text.replace(/[\u0080-\uffff]/g, " "));
    return offsets;
  });
  let searches = 0;
  return memoized((word) =>
    ++searches > SEARCHES_PER_INDEX && /^\w+$/.test(word)
      ? index()
          .candidatesFor(word)
          .map(({ start }) => start)
          .filter((start) => isWordAt(text, word, start))
      : offsetsOfWord(text, word),
  );
}

/** Gives the items of which some text has a word's stem. */
export function wordFinder<T>(
  items: readonly T[],
  textsOf: (item: T) => readonly string[],
): (word: string) => readonly T[] {
  const texts = lazy(() => items.flatMap((item, holder) => textsOf(item).map((text) => ({ holder, text }))));
  const index = lazy(() => {
    const places = new StemIndex();
    for (const [at, { text }] of texts().entries()) places.add(text, at);
    return places;
  });
  let searches = 0;
  return memoized((word) => {
    const stem = stemOf(word);
    if (++searches <= SEARCHES_PER_INDEX)
      return items.filter((item) => textsOf(item).some((text) => hasStem(text, stem)));
    const places = index()
      .candidatesFor(stem)
      .filter(({ text, start }) => hasStem(texts()[text].text, stem, start));
    return [...new Set(places.map(({ text }) => texts()[text].holder))].map((holder) => items[holder]);
  });
}
