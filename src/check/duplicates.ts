/** Nothing stands twice for which the language has room only once, unless a side had it twice. */
import { isConflict } from "../merge/chunks.js";
import { type Declaration, type Import, qualifiedName } from "../syntax/bindings.js";
import type { Entry, List } from "../syntax/lists.js";
import type { Outline } from "../syntax/outline.js";
import { isComment } from "../syntax/plain/shapes.js";
import { keyWordsOf } from "../syntax/plain/words.js";
import { removalOf } from "../syntax/removal.js";
import { groupBy, lazy } from "../text/collections.js";
import { pairOf, SIDES } from "../text/sides.js";
import { overlap, type Span } from "../text/span.js";
import { offsetsOfWord } from "../text/words.js";
import type { Fault, Review } from "./review.js";

interface Group {
  /** Stands for the key and its list in any version. */
  readonly identity: string;
  readonly name: string;
  /** One of two that are equal can go. */
  readonly isDroppable: boolean;
  readonly members: readonly (Span & { readonly normalized: string })[];
}

/** Entries under different conditions may never meet. One with none meets them all. */
const meet = (a: Entry, b: Entry): boolean =>
  a.traits.condition === b.traits.condition || a.traits.condition === "" || b.traits.condition === "";

function groupsIn(list: List, { language }: Outline): Group[] {
  const keyed = list.entries.length > 1 ? list.entries.filter(({ traits }) => traits.isUnique) : [];
  return [...groupBy(keyed, (entry: Entry) => `${entry.kind} ${entry.traits.key}`)].flatMap(([identity, all]) => {
    const members = all.filter((entry) => all.some((other) => other !== entry && meet(entry, other)));
    if (members.length === 0) return [];
    const { traits, code } = members[0];
    const name = traits.isImport
      ? list.text.slice(code.start, code.end).split("\n")[0]
      : (traits.key ?? "").split(" ")[0];
    // A variable that is declared twice may be needed at the second place as it was at the first.
    const isDroppable = traits.isUnordered || language.names?.modules === undefined;
    return { identity: `${list.kind} ${list.holder?.traits.key} ${identity}`, name, isDroppable, members };
  });
}

/** A key that is given a value, and that a dotted key or heading elsewhere gives one too, or adds to. */
function keyPathsTwice(outline: Outline): Group[] {
  const pathOf = ({ traits, list }: Entry): string =>
    `${list.holder ? pathOf(list.holder) : ""}${traits.key?.replace(/[\s"']/g, "")}.`;
  const top = outline.top().items.filter(({ traits }) => traits.isUnique && traits.condition === "");
  const isTable = ({ code }: Entry): boolean => outline.text[code.start] === "[";
  const all = top.flatMap((entry) => (isTable(entry) ? [entry, ...entry.lists.flatMap(({ items }) => items)] : entry));
  const paths = all.map(pathOf);
  return all.flatMap((entry, at) => {
    const isRival = (other: Entry, index: number): boolean =>
      paths[index].startsWith(paths[at]) && (other.list !== entry.list || paths[index] !== paths[at]);
    const rivals = isTable(entry) ? [] : all.filter(isRival);
    const name = paths[at].slice(0, -1);
    return rivals.length > 0 ? { identity: name, name, isDroppable: false, members: [entry, rivals[0]] } : [];
  });
}

/** In `import a.b`, several statements share the name `a`. */
const bindsAlone = ({ local, name, module, isNested, mayRepeat }: Import): boolean =>
  !isNested && !mayRepeat && (name !== undefined || !module.startsWith(`${local}.`));

/** Declarations of a name that stand in different statements or blocks. */
function declaredTwice(outline: Outline, name: string): Group[] {
  const { language, text } = outline;
  const entryOf = (span: Span): Entry | undefined => outline.top().entriesAround(span)[0];
  const sole = (language.names ? outline.bindings().declarationsNamed(name) : []).filter((own) =>
    own.import ? bindsAlone(own.import) && own.import.form !== "export" : own.modifiers.has("sole"),
  );
  const identityOf = (own: Declaration): string => {
    const block = own.scope.holder?.ownerText ?? own.ownerText ?? (own.scope.kind === "block" ? own.scope.start : "");
    return `${own.import ? "import" : block} ${qualifiedName(own)}`;
  };
  return [...groupBy(sole, identityOf)].flatMap(([identity, all]) => {
    const meets = (a: Declaration, b: Declaration): boolean => {
      const [one, other] = [entryOf(a), entryOf(b)];
      return (
        a !== b &&
        (!one || !other || meet(one, other)) &&
        (a.import !== undefined || a.scope !== b.scope || a.scope.kind === "block")
      );
    };
    const members = all
      .filter((own) => all.some((other) => meets(own, other)))
      .map(({ start, end, import: item }) => ({
        start,
        end,
        normalized: item
          ? `${item.module} ${item.name} ${item.form} ${entryOf(item)?.traits.condition}`
          : text.slice(start, end),
      }));
    return members.length > 0
      ? { identity: identity.replace(/^\d+/, ""), name, isDroppable: !!all[0].import, members }
      : [];
  });
}

function groupsAbout(
  outline: Outline | undefined,
  words: readonly string[],
  isWanted: (span: Span) => boolean,
): Group[] {
  if (!outline) return [];
  const found = words.map((word) =>
    offsetsOfWord(outline.text, word)
      .map((start) => ({ start, end: start + word.length }))
      .filter(isWanted),
  );
  const lists = new Set(
    found.flat().flatMap((span) =>
      outline
        .top()
        .entriesAround(span)
        .map(({ list }) => list),
    ),
  );
  return [
    ...[...lists].flatMap((list) => groupsIn(list, outline)),
    ...(outline.language.hasKeyPaths && lists.size > 0 ? keyPathsTwice(outline) : []),
    ...words.flatMap((word, at) => (found[at].length > 0 ? declaredTwice(outline, word) : [])),
  ];
}

/** Only what both sides wrote can stand twice, or what a repair wrote. */
function sharedWords({ diffs, merged, matchesGit }: Review): string[] {
  const written = pairOf((side) =>
    diffs[side].writtenLines().flatMap((line) => (isComment(line) ? [] : keyWordsOf(line))),
  );
  const ours = new Set(written.ours);
  const repaired = matchesGit
    ? []
    : merged.chunks.flatMap((chunk) => (!isConflict(chunk) && chunk.notes ? keyWordsOf(chunk.text) : []));
  return [...new Set([...written.theirs.filter((word) => ours.has(word)), ...repaired])];
}

export function duplicates(review: Review): Fault[] {
  const { merged, reader } = review;
  const words = sharedWords(review);
  const result = words.length > 0 ? review.result : undefined;
  const isNew = (span: Span): boolean =>
    merged.chunksIn(span, reader).some((chunk) => isConflict(chunk) || chunk.text !== chunk.source.base);
  const known = lazy(
    () =>
      new Set(
        SIDES.flatMap((side) => groupsAbout(review.outline(side), words, () => true)).map(({ identity }) => identity),
      ),
  );
  const groups = groupsAbout(result, words, isNew).filter(({ identity }) => !known().has(identity));
  return groups.flatMap(({ name, isDroppable, members }, at): Fault[] => {
    if (groups.slice(0, at).some((earlier) => earlier.members.some((one) => overlap(one, members[1])))) return [];
    const [first, ...later] = members;
    const shown = JSON.stringify(name.replace(/^"|"$/g, ""));
    const reason = `both sides added ${shown}`;
    if (!result || !isDroppable || later.some(({ normalized }) => normalized !== first.normalized))
      return members.map(({ start, end }) => ({ start, end, isOneSided: true, reason }));
    const description = `dropped the second ${shown}, which both sides added`;
    return later.map(({ start, end }) => ({
      start,
      end,
      isOneSided: true,
      reason,
      repair: { description, replacements: removalOf(result, { start, end }) },
    }));
  });
}
