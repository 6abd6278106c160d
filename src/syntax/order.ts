/** Tells whether a list of imports, keys or declarations is sorted, and how. */

export type SortKey = (text: string) => string;

const bare: SortKey = (text) => text.replace(/[;,]$/, "");

/** Lists are sorted by the whole entry or by what is imported from, with or without regard to case. */
export const SORT_KEYS: readonly SortKey[] = [
  bare,
  (text) => bare(text).toLowerCase(),
  (text) => (/["'<]([^"'>]*)/.exec(text)?.[1] ?? text.replace(/^(?:from|import)\s+/, "")).toLowerCase(),
];

/** Fewer declarations than this are too often in order by chance. */
export const MIN_SORTED_DECLARATIONS = 3;

export const isSorted = (texts: readonly string[], key: SortKey): boolean =>
  texts.every((text, at) => at === 0 || key(texts[at - 1]) <= key(text));

/** A key by which each of the lists is in order. */
export const sortKeyOf = (lists: readonly (readonly string[])[]): SortKey | undefined =>
  SORT_KEYS.find((key) => lists.every((texts) => isSorted(texts, key)));

export const compareBy = (key: SortKey, a: string, b: string): number =>
  Number(key(a) > key(b)) - Number(key(a) < key(b));
