/** Finds a block that both sides added at different places, which merges cleanly and is then there twice. */
import type { LineChange } from "../diff/line-changes.js";
import type { TextFile } from "../propagate/file.js";
import { isComment, isImport } from "../syntax/plain/shapes.js";
import { distinctiveWordsOf } from "../syntax/plain/words.js";
import { sum } from "../text/collections.js";
import { combineHashes } from "../text/hashing.js";
import type { Lines } from "../text/lines.js";
import { type Pair, pairOf, type Side } from "../text/sides.js";
import { hull, type Span, sizeOf, touch } from "../text/span.js";

/** A block is sizeable from this many lines that are not blank, with this many distinct words outside comments and imports. */
const MIN_LINES = 5;
const MIN_WORDS = 6;

export interface Block {
  readonly file: number;
  readonly change: LineChange;
  /** Lines of the side's version. */
  readonly lines: Span;
}

function* windowsOf(files: readonly TextFile[], side: Side): Generator<[number, Block]> {
  for (const [file, { diffs, isGenerated }] of files.entries()) {
    if (isGenerated) continue;
    const text = diffs[side].side;
    for (const change of diffs[side].changes()) {
      if (change.layoutOnly || sizeOf(change.side) < MIN_LINES) continue;
      const filled: number[] = [];
      for (let line = text.filledFrom(change.side.start); line < change.side.end; line = text.filledFrom(line + 1)) {
        if (filled.push(line) > MIN_LINES) filled.shift();
        if (filled.length === MIN_LINES)
          yield [
            filled.reduce((hash, at) => combineHashes(hash, text.keys[at]), 0),
            { file, change, lines: { start: filled[0], end: line + 1 } },
          ];
      }
    }
  }
}

const isSizeable = (text: Lines, lines: Span): boolean =>
  new Set(text.contents(lines).flatMap((line) => (isComment(line) || isImport(line) ? [] : distinctiveWordsOf(line))))
    .size >= MIN_WORDS;

export function duplicatedBlocks(files: readonly TextFile[]): Pair<Block>[] {
  const added = pairOf((side) =>
    sum(files, ({ diffs }) =>
      sum(diffs[side].changes(), ({ side: lines }) => (sizeOf(lines) >= MIN_LINES ? sizeOf(lines) : 0)),
    ),
  );
  if (added.ours === 0 || added.theirs === 0) return [];
  const [smaller, larger]: Side[] = added.ours <= added.theirs ? ["ours", "theirs"] : ["theirs", "ours"];
  const index = new Map<number, Block | undefined>();
  // Text that one side alone added several times is boilerplate.
  for (const [hash, block] of windowsOf(files, smaller)) index.set(hash, index.has(hash) ? undefined : block);
  const counterparts = new Map<number, Block | undefined>();
  for (const [hash, block] of windowsOf(files, larger))
    if (index.get(hash)) counterparts.set(hash, counterparts.has(hash) ? undefined : block);

  const found: Pair<Block>[] = [];
  for (const [hash, counterpart] of counterparts) {
    const block = index.get(hash);
    if (
      !block ||
      !counterpart ||
      (block.file === counterpart.file && touch(block.change.reach, counterpart.change.reach))
    )
      continue;
    const pair = pairOf((side) => (side === smaller ? block : counterpart));
    const last = found.at(-1);
    if (last && last.ours.change === pair.ours.change && last.theirs.change === pair.theirs.change) {
      found[found.length - 1] = pairOf((side) => ({ ...last[side], lines: hull(last[side].lines, pair[side].lines) }));
    } else found.push(pair);
  }
  // Across files, the block must be most of what a side added there, or it is only what such files have in common.
  return found.filter(({ ours, theirs }) => {
    const standsAlone = [ours, theirs].some(({ lines, change }) => 3 * sizeOf(lines) >= 2 * sizeOf(change.side));
    return (ours.file === theirs.file || standsAlone) && isSizeable(files[ours.file].diffs.ours.side, ours.lines);
  });
}
