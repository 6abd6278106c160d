/** Decides what becomes of the entries between two that all three versions have. */

import type { Entry, List } from "../../syntax/lists.js";
import type { SortKey } from "../../syntax/order.js";
import { compareBy, isSorted, MIN_SORTED_DECLARATIONS, SORT_KEYS } from "../../syntax/order.js";
import { memoized, memoizedWeakly } from "../../text/collections.js";
import { otherSide, type Pair, pairOf, SIDES, type Sides } from "../../text/sides.js";

export type Run = Sides<readonly Entry[]>;

/** For each side, its version of each entry of the base that it still has in place. */
export type Counterparts = Pair<ReadonlyMap<Entry, Entry>>;

export const sayTheSame = (a: readonly Entry[], b: readonly Entry[]): boolean =>
  a.length === b.length && a.every((entry, at) => entry.normalizedWithComments === b[at].normalizedWithComments);

const sortTextOf = ({ traits, list, code }: Entry): string =>
  traits.isImport ? list.text.slice(code.start, code.end) : (traits.key ?? "");

const isSetOff = (above: Entry, below: Entry): boolean => /\n\s*\n/.test(above.list.text.slice(above.end, below.start));

/** Entries of one kind that stand in a row. A blank line ends a group of imports. */
interface Group {
  readonly entries: Entry[];
  readonly isSortedBy: (key: SortKey) => boolean;
}

const groupsIn = memoizedWeakly(({ entries }: List): Map<Entry, Group> => {
  const groups = new Map<Entry, Group>();
  for (const [at, entry] of entries.entries()) {
    const above = entries[at - 1];
    const joins = above?.kind === entry.kind && !(entry.traits.isImport && isSetOff(above, entry));
    const members: Entry[] = [];
    const group = (joins && groups.get(above)) || {
      entries: members,
      isSortedBy: memoized((key: SortKey) => isSorted(members.map(sortTextOf), key)),
    };
    group.entries.push(entry);
    groups.set(entry, group);
  }
  return groups;
});

const groupOf = (entry: Entry): Group => groupsIn(entry.list).get(entry) as Group;

/** An entry that its list had already, such as one that closes each record, belongs to each side's additions. */
const isBoilerplate = (entry: Entry, added: Pair<readonly Entry[]>): boolean =>
  entry.list.items.some(
    (old) => old.normalized === entry.normalized && SIDES.every((side) => !added[side].includes(old)),
  );

/** Sorted if the list was sorted, else ours first. Imports come before anything else. */
function inOrder(added: Pair<readonly Entry[]>, hasOrder: boolean): Entry[] {
  const all: Entry[] = [];
  // What both added stands once, in its place among each side's.
  let next = 0;
  const counterpartOf = (entry: Entry, among: readonly Entry[]): number =>
    hasOrder && isBoilerplate(entry, added)
      ? -1
      : among.findIndex((other) => other.normalizedWithComments === entry.normalizedWithComments);
  const onlyTheirs = (entries: readonly Entry[]): Entry[] =>
    entries.filter((entry) => counterpartOf(entry, added.ours) < 0);
  for (const entry of added.ours) {
    const counterpart = counterpartOf(entry, added.theirs);
    all.push(...onlyTheirs(added.theirs.slice(next, Math.max(next, counterpart))), entry);
    next = Math.max(next, counterpart + 1);
  }
  all.push(...onlyTheirs(added.theirs.slice(next)));
  if (hasOrder || SIDES.some((side) => added[side].length === 0)) return all;
  if (all.some(({ kind }) => kind !== all[0].kind)) {
    const hasImports = pairOf((side) => added[side].some(({ traits }) => traits.isImport));
    return hasImports.ours || hasImports.theirs
      ? all.sort((a, b) => Number(b.traits.isImport) - Number(a.traits.isImport))
      : all;
  }
  const groups = SIDES.map((side) => groupOf(added[side][0]));
  const { traits, list } = all[0];
  const needed = traits.isImport || list.separator || !traits.isDeclaration ? 1 : MIN_SORTED_DECLARATIONS;
  const isShown = groups.every((group, at) => group.entries.length - added[SIDES[at]].length >= needed);
  const key = isShown ? SORT_KEYS.find((own) => groups.every((group) => group.isSortedBy(own))) : undefined;
  return key ? all.sort((a, b) => compareBy(key, sortTextOf(a), sortTextOf(b))) : all;
}

/** The entries that keep what both sides did to a run, or undefined if a person, or a merge of its text, must decide. */
export function combineRun(run: Run, counterparts: Counterparts, inAnyOrder: boolean): Entry[] | undefined {
  const kept = pairOf((side) => new Set(run.base.map((entry) => counterparts[side].get(entry))));
  const added = pairOf((side) => run[side].filter((entry) => !kept[side].has(entry)));
  const all = [...added.ours, ...added.theirs];
  const isEdited = (entry: Entry): boolean =>
    SIDES.some(
      (side) => (counterparts[side].get(entry) ?? entry).normalizedWithComments !== entry.normalizedWithComments,
    );
  if (run.base.some(isEdited)) return undefined;
  if (all.length === 0 && run.base[0].list.separator !== "") return [];
  const hasOrder =
    ![...run.base, ...all].every((entry) => entry.isComment || entry.traits.isUnordered) ||
    added.ours.some((entry) =>
      added.theirs.some((other) => entry.normalized !== other.normalized && entry.interferesWith(other)),
    );
  if (hasOrder && !inAnyOrder) return undefined;
  // An entry that both sides took away, where one put something else, was rewritten by that side.
  const isRewritten = run.base.some(
    (entry) => !entry.traits.isImport && SIDES.every((side) => !counterparts[side].has(entry)),
  );
  if (isRewritten && all.length > 0) return undefined;
  const isRival = (entry: Entry, others: readonly Entry[]): boolean =>
    entry.isComment
      ? !inAnyOrder &&
        others.some((other) => other.isComment) &&
        !others.some((other) => other.normalizedWithComments === entry.normalizedWithComments)
      : others.some(
          (other) =>
            entry.traits.key !== undefined &&
            other.traits.key === entry.traits.key &&
            other.traits.condition === entry.traits.condition &&
            !entry.traits.isAnonymous &&
            other.normalizedWithComments !== entry.normalizedWithComments,
        );
  return SIDES.some((side) => added[side].some((entry) => isRival(entry, added[otherSide(side)])))
    ? undefined
    : inOrder(added, hasOrder);
}
