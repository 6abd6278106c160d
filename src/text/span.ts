/** Positions from `start` up to, but not including, `end`. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Replacement extends Span {
  readonly text: string;
}

export const sizeOf = (span: Span): number => span.end - span.start;

export function positionsIn({ start, end }: Span): number[] {
  const positions: number[] = [];
  for (let at = start; at < end; at++) positions.push(at);
  return positions;
}

/** An empty span overlaps a span that it lies strictly inside. */
export const overlap = (a: Span, b: Span): boolean => a.start < b.end && b.start < a.end;

export const touch = (a: Span, b: Span): boolean => a.start <= b.end && b.start <= a.end;

export const contains = (outer: Span, inner: Span): boolean => outer.start <= inner.start && inner.end <= outer.end;

export const sameSpan = (a: Span, b: Span): boolean => a.start === b.start && a.end === b.end;

export const hull = (a: Span, b: Span): Span => ({ start: Math.min(a.start, b.start), end: Math.max(a.end, b.end) });

export const intersection = (a: Span, b: Span): Span => ({
  start: Math.max(a.start, b.start),
  end: Math.min(a.end, b.end),
});

export const byPosition = (a: Span, b: Span): number => a.start - b.start || a.end - b.end;

/** The first index below `count` that passes a test which, once passed, passes for all later ones; else `count`. */
export function firstIndex(count: number, passes: (index: number) => boolean): number {
  let low = 0;
  let high = count;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The items that touch `span`, of a list whose spans are in order and do not overlap. */
export function touching<T>(items: readonly T[], span: Span, spanOf: (item: T) => Span): T[] {
  const first = firstIndex(items.length, (index) => spanOf(items[index]).end >= span.start);
  let end = first;
  while (end < items.length && spanOf(items[end]).start <= span.end) end++;
  return items.slice(first, end);
}
