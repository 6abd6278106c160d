/** Nothing stands twice for which the language has room only once, unless a side had it twice. */

import type { TextDiff } from "../diff/text-diff.js";
import type { Change } from "../findings/changes.js";
import type { Finding } from "../findings/finding.js";
import { isConflict } from "../merge/chunks.js";
import { type Declaration, type Import, qualifiedName } from "../syntax/bindings.js";
import type { Document } from "../syntax/document.js";
import type { Entry, List } from "../syntax/lists.js";
import { removalOfDuplicate } from "../syntax/removal.js";
import { distinctiveWordsOf, keyWordsOf } from "../syntax/stock-words.js";
import { appendTo, groupBy, lazy } from "../text/collections.js";
import { splitLines } from "../text/lines.js";
import { pairOf, SIDES } from "../text/sides.js";
import { hull, overlap, type Span, sizeOf } from "../text/span.js";
import type { RepairableFault, Review } from "./review.js";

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

function groupsIn(list: List, { language }: Document): Group[] {
  const keyed = list.entries.length > 1 ? list.entries.filter(({ traits }) => traits.isUnique) : [];
  const byKey = groupBy(keyed, (entry: Entry) => `${entry.kind} ${entry.traits.key}`);
  for (const entry of list.entries) for (const alias of entry.traits.aliases) appendTo(byKey, alias, entry);
  return [...byKey].flatMap(([identity, all]) => {
    const members = all.filter((entry) => all.some((other) => other !== entry && meet(entry, other)));
    if (members.length === 0) return [];
    const { traits, code } = members[0];
    const name = traits.aliases.includes(identity)
      ? identity
      : traits.isImport
        ? list.text.slice(code.start, code.end).split("\n")[0]
        : (traits.key ?? "").split(" ")[0];
    // A variable that is declared twice may be needed at the second place as it was at the first.
    const isDroppable = traits.isUnordered || language?.names?.modules === undefined;
    return { identity: `${list.kind} ${list.holder?.traits.key} ${identity}`, name, isDroppable, members };
  });
}

/** In `import a.b`, several statements share the name `a`. */
const bindsAlone = ({ local, name, module, isNested, mayRepeat }: Import): boolean =>
  !isNested && !mayRepeat && (name !== undefined || !module.startsWith(`${local}.`));

/** Declarations of a name that stand in different statements or blocks. */
function declaredTwice(document: Document, name: string): Group[] {
  const { text } = document;
  const entryOf = (span: Span): Entry | undefined => document.top().entriesAround(span)[0];
  const sole = (document.bindings()?.declarationsNamed(name) ?? []).filter((own) =>
    own.import
      ? bindsAlone(own.import) && own.import.form !== "export"
      : own.modifiers.has("sole") || (own.kind === "parameter" && name !== "_"),
  );
  const identityOf = (own: Declaration): string => {
    const block = own.scope.holder?.ownerText ?? own.ownerText ?? (own.scope.kind === "block" ? own.scope.start : "");
    return `${own.import ? "import" : block} ${qualifiedName(own)}`;
  };
  return [...groupBy(sole, identityOf)].flatMap(([identity, all]) => {
    const meets = (a: Declaration, b: Declaration): boolean => {
      if (a.kind === "parameter" || b.kind === "parameter") return a !== b && a.kind === b.kind && a.scope === b.scope;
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

const placesOf = ({ wordOffsets }: Document, word: string): Span[] =>
  wordOffsets(word).map((start) => ({ start, end: start + word.length }));

const listsAround = (document: Document, spans: readonly Span[]): List[] => [
  ...new Set(
    spans.flatMap((span) =>
      document
        .top()
        .entriesAround(span)
        .map(({ list }) => list),
    ),
  ),
];

function groupsAbout(document: Document, words: readonly string[], lists: readonly List[]): Group[] {
  return [
    ...lists.flatMap((list) => groupsIn(list, document)),
    ...(document.language?.rivalsIn?.(document.top()) ?? []).map((own) => ({
      ...own,
      identity: own.name,
      isDroppable: false,
    })),
    ...words.flatMap((word) => declaredTwice(document, word)),
  ];
}

/** A longer line is generated, and holds much that its writer did not touch. */
const LONGEST_LINE = 10_000;

function writtenBy(diff: TextDiff): string[] {
  const lines = diff.writtenLines();
  if (lines.every(({ length }) => length <= LONGEST_LINE)) return lines;
  return diff.changes().flatMap((change) => diff.editsOf(change).flatMap(({ text }) => splitLines(text)));
}

/** Only what both sides wrote can stand twice, or what a repair wrote. */
function sharedWords({ diffs, merged, result, circumstances }: Review): string[] {
  const written = pairOf((side) => writtenBy(diffs[side]).flatMap(keyWordsOf));
  const ours = new Set(written.ours);
  const repaired = circumstances.matchesGit
    ? []
    : merged.chunks.flatMap((chunk) => (!isConflict(chunk) && chunk.notes ? keyWordsOf(chunk.text) : []));
  return [...new Set([...written.theirs.filter((word) => result.isWorthReading(() => ours.has(word))), ...repaired])];
}

/** A shorter statement that both sides added to one block is as likely to be meant twice, unless the block moved. */
const MIN_REPEATED_LINES = 5;

/** Entries that the language lets repeat, but that each side added, word for word and in another place. */
function addedByBoth({ result, circumstances, diffs }: Review, lists: readonly List[]): RepairableFault[] {
  const textOf = ({ start, end }: Span): string => result.text.slice(start, end);
  const countIn = ({ text }: Document, span: Span): number => text.split(textOf(span)).length;
  const isNewOn = ({ base, side }: TextDiff, span: Span): boolean =>
    countIn(base, span) < countIn(side, span) && countIn(side, span) < countIn(result, span);
  const isTelling = (span: Span): boolean =>
    distinctiveWordsOf(textOf(span)).length > 0 &&
    (!!circumstances.isMoved || sizeOf(result.linesOf(span)) >= MIN_REPEATED_LINES);
  return lists.flatMap(({ items, separator }) => {
    const byText = groupBy(separator === "" ? items : [], ({ code }) => textOf(code));
    const isRepeated = (entry: Entry | undefined): boolean =>
      !!entry &&
      (byText.get(textOf(entry.code))?.length ?? 0) > 1 &&
      !entry.traits.isUnique &&
      SIDES.every((side) => isNewOn(diffs[side], entry.code));
    const repeated = items.map(isRepeated);
    const runs = items.flatMap(({ code }, at) =>
      repeated[at] && !repeated[at - 1] ? hull(code, items[[...repeated, false].indexOf(false, at) - 1].code) : [],
    );
    const isRepeatedWhole = (run: Span): boolean => SIDES.every((side) => isNewOn(diffs[side], run));
    return runs
      .filter(isTelling)
      .filter(isRepeatedWhole)
      .map((run) => {
        const finding: Finding = { kind: "duplicate", name: textOf(run).split("\n")[0].trim() };
        return { ...run, isOneSided: true, isDoubt: true, finding };
      });
  });
}

export function duplicates(review: Review): RepairableFault[] {
  const { merged, reader, result, diffs } = review;
  const isNew = (span: Span): boolean =>
    merged.chunksIn(span, reader).some((chunk) => isConflict(chunk) || chunk.text !== chunk.source.base);
  // What stands twice has its words twice.
  const found = sharedWords(review)
    .map((word) => ({ word, places: placesOf(result, word) }))
    .filter(({ places }) => result.isWorthReading(() => places.length > 1) && places.some(isNew));
  const words = found.map(({ word }) => word);
  const lists = listsAround(
    result,
    found.flatMap(({ places }) => places.filter(isNew)),
  );
  const groupsOf = ({ side }: TextDiff): Group[] =>
    groupsAbout(
      side,
      words,
      listsAround(
        side,
        words.flatMap((word) => placesOf(side, word)),
      ),
    );
  const known = lazy(() => new Set(SIDES.flatMap((side) => groupsOf(diffs[side])).map(({ identity }) => identity)));
  const groups = groupsAbout(result, words, lists).filter(({ identity }) => !known().has(identity));
  const forbidden = groups.flatMap(({ name, isDroppable, members }, at): RepairableFault[] => {
    if (groups.slice(0, at).some((earlier) => earlier.members.some((one) => overlap(one, members[1])))) return [];
    const [first, ...later] = members;
    const shown = name.replace(/^"|"$/g, "");
    const finding: Finding = { kind: "duplicate", name: shown };
    if (!isDroppable || !result.isCertain || later.some(({ normalized }) => normalized !== first.normalized))
      return members.map(({ start, end }) => ({ start, end, isOneSided: true, isDoubt: !result.isCertain, finding }));
    const change: Change = { kind: "duplicate-dropped", name: shown };
    return later.map(({ start, end }) => ({
      start,
      end,
      isOneSided: true,
      finding,
      repair: { change, replacements: removalOfDuplicate(result, { start, end }, first) },
    }));
  });
  return [...forbidden, ...addedByBoth(review, lists)];
}
