/**
 * Merges a moved section that both sides changed, and judges it in the file where it now stands. By itself a fragment
 * may parse in one version and not in the next, and the referee would then compare two readers.
 */

import { refereed } from "../check/referee.js";
import type { Circumstances } from "../check/review.js";
import { diffsOf, textsOf } from "../diff/text-diff.js";
import type { Section } from "../match/section.js";
import type { Chunk } from "../merge/chunks.js";
import { conflict, isConflict, settled, textAs } from "../merge/chunks.js";
import { MergedFile } from "../merge/merged-file.js";
import { wholeLinesOf } from "../propagate/rewritten-files.js";
import { lazy } from "../text/collections.js";
import { sidesOf, VERSIONS } from "../text/sides.js";
import { mergedByLines } from "./line-merge.js";
import { withSoundConflicts } from "./sound-conflicts.js";

/** Undefined if the first chunks do not begin with that text in every version. */
function withoutHead(chunks: readonly Chunk[], head: string): Chunk[] | undefined {
  if (head === "") return [...chunks];
  const [first, ...rest] = chunks;
  if (first && !isConflict(first) && head.startsWith(first.text))
    return withoutHead(rest, head.slice(first.text.length));
  return first && VERSIONS.every((version) => textAs(first, version).startsWith(head))
    ? [cut(first, head.length, 0), ...rest]
    : undefined;
}

function withoutTail(chunks: readonly Chunk[], tail: string): Chunk[] | undefined {
  if (tail === "") return [...chunks];
  const [last, rest] = [chunks.at(-1), chunks.slice(0, -1)];
  if (last && !isConflict(last) && tail.endsWith(last.text))
    return withoutTail(rest, tail.slice(0, tail.length - last.text.length));
  return last && VERSIONS.every((version) => textAs(last, version).endsWith(tail))
    ? [...rest, cut(last, 0, tail.length)]
    : undefined;
}

function cut(chunk: Chunk, head: number, tail: number): Chunk {
  const inner = (text: string): string => text.slice(head, text.length - tail);
  return isConflict(chunk)
    ? { ...chunk, sides: sidesOf((version) => inner(chunk.sides[version])) }
    : { ...chunk, text: inner(chunk.text) };
}

/** `merged` is the section by itself. */
export function judgedAtDestination(merged: MergedFile, { source, target }: Section): readonly Chunk[] {
  const texts = textsOf(merged.diffs);
  const { start, end } = wholeLinesOf(target);
  const [above, below] = [target.text.text.slice(0, start), target.text.text.slice(end)];
  const wholes = sidesOf((version) => above + texts[version] + below);
  const written = diffsOf(target.text.revised(wholes.base), wholes);

  const asWritten: Circumstances["asWritten"] = (side, offset) => {
    if (written[side].side.text === target.text.text) return undefined;
    const [old, lines] = [source.text.text, wholeLinesOf(source)];
    const document = source.text.revised(old.slice(0, lines.start) + texts[side] + old.slice(lines.end));
    return { document, offset: offset - above.length + lines.start };
  };

  const inFile = new MergedFile(written, () => [settled(above), ...merged.chunks, settled(below)]);
  const judged = refereed(inFile, { written, matchesGit: false, isMoved: true, asWritten });
  const sound = withSoundConflicts(
    judged,
    written,
    lazy(() => mergedByLines(written)),
  );
  const rest = sound && withoutHead(sound.chunks, above);
  const section = rest && withoutTail(rest, below);
  const fault = judged.chunks.find(isConflict);
  // What the referee mended beyond the section, it mends again when it sees the merged file.
  return section ?? (fault ? [conflict(texts, fault.finding)] : merged.chunks);
}
