import type { Entry, List, Rivals } from "./lists.js";

/** A key that is given a value, and that a dotted key or heading elsewhere gives one too, or adds to. */
export function keyPathsTwice({ items, text }: List): Rivals[] {
  const pathOf = ({ traits, list }: Entry): string =>
    `${list.holder ? pathOf(list.holder) : ""}${traits.key?.replace(/[\s"']/g, "")}.`;
  const top = items.filter(({ traits }) => traits.isUnique && traits.condition === "");
  const isTable = ({ code }: Entry): boolean => text[code.start] === "[";
  const all = top.flatMap((entry) => (isTable(entry) ? [entry, ...entry.lists.flatMap((list) => list.items)] : entry));
  const paths = all.map(pathOf);
  return all.flatMap((entry, at) => {
    const isRival = (other: Entry, index: number): boolean =>
      paths[index].startsWith(paths[at]) && (other.list !== entry.list || paths[index] !== paths[at]);
    const rivals = isTable(entry) ? [] : all.filter(isRival);
    const name = paths[at].slice(0, -1);
    return rivals.length > 0 ? { name, members: [entry, rivals[0]] } : [];
  });
}
