export type Side = "ours" | "theirs";
export type Version = "base" | Side;

/** One value for each side of a merge. */
export type Pair<T> = Readonly<Record<Side, T>>;

/** One value for the common ancestor and one for each side. */
export type Sides<T> = Readonly<Record<Version, T>>;

export const SIDES: readonly Side[] = ["ours", "theirs"];
export const VERSIONS: readonly Version[] = ["base", "ours", "theirs"];

export const otherSide = (side: Side): Side => (side === "ours" ? "theirs" : "ours");

export const pairOf = <T>(make: (side: Side) => T): Pair<T> => ({ ours: make("ours"), theirs: make("theirs") });

export const sidesOf = <T>(make: (version: Version) => T): Sides<T> => ({ base: make("base"), ...pairOf(make) });

/** Three versions, given as seen from `side`. */
export const seenFrom = <T>(side: Side, base: T, own: T, other: T): Sides<T> =>
  side === "ours" ? { base, ours: own, theirs: other } : { base, ours: other, theirs: own };

/** The version that holds a value's only change, or undefined when the sides changed it differently. */
export function changedSide<T>(sides: Sides<T>, equal: (a: T, b: T) => boolean = Object.is): Side | undefined {
  if (equal(sides.base, sides.theirs) || equal(sides.ours, sides.theirs)) return "ours";
  return equal(sides.base, sides.ours) ? "theirs" : undefined;
}

/** Orders two texts by length and then by content, for a choice that must not depend on which side has which. */
export const shorterTextFirst = (a: string, b: string): number => a.length - b.length || Number(a > b) - Number(a < b);
