export function appendTo<K, V>(groups: Map<K, V[]>, key: K, value: V): void {
  const group = groups.get(key);
  if (group) group.push(value);
  else groups.set(key, [value]);
}

export function groupBy<K, V>(values: Iterable<V>, keyOf: (value: V) => K): Map<K, V[]> {
  const groups = new Map<K, V[]>();
  for (const value of values) appendTo(groups, keyOf(value), value);
  return groups;
}

export const sum = <T>(items: readonly T[], measure: (item: T) => number): number =>
  items.reduce((total, item) => total + measure(item), 0);

/** Computes a value on first use. */
export function lazy<T>(compute: () => T): () => T {
  let cell: { value: T } | undefined;
  return () => {
    cell ??= { value: compute() };
    return cell.value;
  };
}

/** Counts how often each value is added. */
export class Tally<T> {
  private readonly counts = new Map<T, number>();

  add(value: T, times = 1): void {
    this.counts.set(value, (this.counts.get(value) ?? 0) + times);
  }

  values(): T[] {
    return [...this.counts.keys()];
  }

  /** The values, the most frequent first. */
  ranked(): T[] {
    return [...this.counts].sort(([, a], [, b]) => b - a).map(([value]) => value);
  }

  /** The earliest of the most frequent values. */
  commonest(): T | undefined {
    let best: T | undefined;
    let most = 0;
    for (const [value, count] of this.counts)
      if (count > most) {
        best = value;
        most = count;
      }
    return best;
  }
}

/** A growing list of 32-bit integers, for data with one entry per token or line. */
export class IntList {
  private items: Int32Array;
  length = 0;

  constructor(capacity = 0) {
    this.items = new Int32Array(Math.max(16, capacity));
  }

  at(index: number): number {
    return this.items[index];
  }

  push(value: number): void {
    if (this.length === this.items.length) {
      const larger = new Int32Array(this.length * 2);
      larger.set(this.items);
      this.items = larger;
    }
    this.items[this.length++] = value;
  }

  view(): Int32Array {
    return this.items.subarray(0, this.length);
  }
}

type Store<K, V> = Pick<Map<K, V>, "has" | "get"> & { set(key: K, value: V): unknown };

function remembering<K, V>(known: Store<K, V>, compute: (key: K) => V): (key: K) => V {
  return (key) => {
    const value = known.get(key);
    if (value !== undefined || known.has(key)) return value as V;
    const computed = compute(key);
    known.set(key, computed);
    return computed;
  };
}

/** The value that is kept under a key, which is computed if there is none yet. */
export const once = <K, V>(known: Map<K, V>, key: K, compute: () => V): V => remembering(known, compute)(key);

/** Computes a value once for each key. */
export function memoized<K, V>(compute: (key: K) => V): (key: K) => V {
  return remembering(new Map<K, V>(), compute);
}

/** Computes a value once for each object, and forgets it with the object. */
export function memoizedWeakly<K extends object, V>(compute: (key: K) => V): (key: K) => V {
  return remembering(new WeakMap<K, V>(), compute);
}
