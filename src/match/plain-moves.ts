/**
 * Most of a large reorganisation is whole blocks that moved word for word, far from anything that the other side did.
 * They carry nothing and explain nothing, so their tokens need not be matched.
 */
import { combineHashes } from "../text/hashing.js";
import { hull, type Span, sizeOf } from "../text/span.js";

import type { Stretch } from "./stretches.js";

/** A shorter block may be equal to another by chance. */
const MIN_BLOCK_LINES = 4;

interface Paragraph extends Span {
  /** Undefined unless it is one whole block. */
  readonly key: number | undefined;
}

function paragraphsOf({ text, lines }: Stretch): Paragraph[] {
  const paragraphs: Paragraph[] = [];
  const { keys } = text;
  for (let start = text.filledFrom(lines.start); start < lines.end; ) {
    let end = start;
    let key = 0;
    for (; end < lines.end && !text.isBlank(end); end++) key = combineHashes(key, keys[end]);
    const span = { start, end };
    const depth = text.depth(start);
    const next = text.filledFrom(end);
    const isWhole = sizeOf(span) >= MIN_BLOCK_LINES && text.leastDepth(span) === depth && text.depth(next) <= depth;
    paragraphs.push({ start, end, key: isWhole ? key : undefined });
    start = next;
  }
  return paragraphs;
}

function countKeys(stretches: readonly (readonly Paragraph[])[]): Map<number | undefined, number> {
  const counts = new Map<number | undefined, number>();
  for (const paragraphs of stretches) for (const { key } of paragraphs) counts.set(key, (counts.get(key) ?? 0) + 1);
  return counts;
}

function without(stretch: Stretch, paragraphs: readonly Paragraph[], keys: ReadonlySet<number | undefined>): Stretch[] {
  const parts: Stretch[] = [];
  let start = stretch.lines.start;
  const keepUpTo = (end: number): void => {
    if (stretch.text.filledFrom(start) < end) parts.push({ ...stretch, lines: { start, end } });
  };
  for (const paragraph of paragraphs.filter(({ key }) => keys.has(key))) {
    keepUpTo(paragraph.start);
    start = paragraph.end;
  }
  keepUpTo(stretch.lines.end);
  return parts;
}

/** The neighbours of contested text stay, since they place it if it is repeated, and anchor what was put beside it. */
export function withoutPlainMoves(
  removed: readonly Stretch[],
  added: readonly Stretch[],
  isContested: (file: number, lines: Span) => boolean,
): [Stretch[], Stretch[]] {
  const sources = removed.map(paragraphsOf);
  const targets = added.map(paragraphsOf);
  const left = countKeys(sources);
  const came = countKeys(targets);
  const plain = new Set<number | undefined>();
  sources.forEach((paragraphs, stretch) => {
    paragraphs.forEach(({ key, ...own }, at) => {
      if (key === undefined || left.get(key) !== 1 || came.get(key) !== 1) return;
      if (!isContested(removed[stretch].file, hull(paragraphs[at - 1] ?? own, paragraphs[at + 1] ?? own)))
        plain.add(key);
    });
  });
  return [
    removed.flatMap((stretch, at) => without(stretch, sources[at], plain)),
    added.flatMap((stretch, at) => without(stretch, targets[at], plain)),
  ];
}
