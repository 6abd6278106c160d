/** Keeps what both sides added at one spot, or what one added among lines that the other took out. */

import { diffsOf, versionsOf } from "../diff/text-diff.js";
import { isConflict, renderVersion } from "../merge/chunks.js";
import { mergeLists } from "../merge/lists/merge-lists.js";
import { mergeDiffs } from "../merge/merge-text.js";
import { Document } from "../syntax/document.js";
import { splitLines } from "../text/lines.js";
import type { Sides } from "../text/sides.js";
import { SIDES, sidesOf, VERSIONS } from "../text/sides.js";
import { byPosition, overlap, sizeOf, touch } from "../text/span.js";
import type { InContext } from "./fitting.js";

/** The clean merge of three texts, if they have one. */
export function cleanMerge(like: Document, texts: Sides<string>): string | undefined {
  const chunks = mergeDiffs(diffsOf(like.revised(texts.base), texts), "tokens");
  return chunks.some(isConflict) ? undefined : renderVersion(chunks, "ours");
}

/** By the entries of the list that the conflict is in, each with the separator that its place needs. */
export function byEntries({ ours, above, below, sides }: InContext): string | undefined {
  const texts = sidesOf((version) => above + sides[version] + below);
  const diffs = diffsOf(ours.revised(texts.base), texts);
  const rest = mergeLists(diffs, Document.readingsOf(versionsOf(diffs))[0], "any order").texts;
  const whole = VERSIONS.every((version) => rest[version].endsWith("\n")) ? cleanMerge(ours, rest) : undefined;
  const isInPlace = whole?.startsWith(above) && whole.endsWith(below) && whole.length >= above.length + below.length;
  return isInPlace ? whole?.slice(above.length, whole.length - below.length) : undefined;
}

/** By whole lines, where those are no entries: the parts of one statement, or text. */
export function byWholeLines({ ours, above, below, sides }: InContext): string | undefined {
  const diffs = diffsOf(ours.part(sides.base), sides);
  const { base } = diffs.ours;
  const first = splitLines(above).length;
  const changes = SIDES.flatMap((side) =>
    diffs[side].changes().map((change) => ({
      ...change,
      text: diffs[side].side.slice(change.side),
      depth: diffs[side].side.leastDepth(change.side),
      isLeadIn: ours
        .revised(above + sides[side] + below)
        .isLeadIn({ start: first + change.side.start, end: first + change.side.end }),
    })),
  );
  const [insertions, others] = [true, false].map((wanted) =>
    changes.filter((change) => (sizeOf(change.base) === 0) === wanted),
  );
  const isAmongSiblings = (added: (typeof changes)[number]): boolean =>
    others.every((other) => {
      // A comment or a decorator was written for the line below it, and a deeper line for the block around it.
      const isSibling = !added.isLeadIn && added.depth <= base.leastDepth(other.base);
      return !touch(other.base, added.base) || (isSibling && (other.text === "" || !overlap(other.base, added.base)));
    });
  const lone = (text: string): string => ours.part(text).loneBrackets();
  // Brackets that close and open again hold whole entries too, only cut at another place.
  const isWhole = ({ text }: { text: string }): boolean => lone(text + text) === lone(text);
  const isApart = others.every((a, at) => others.slice(0, at).every((b) => !overlap(a.base, b.base)));
  if (insertions.length === 0 || !isApart || !insertions.every((added) => isAmongSiblings(added) && isWhole(added)))
    return undefined;
  let [merged, line] = ["", 0];
  for (const change of changes.toSorted((a, b) => byPosition(a.base, b.base))) {
    merged += base.slice({ start: line, end: Math.max(line, change.base.start) }) + change.text;
    line = Math.max(line, change.base.end);
  }
  return merged + base.slice({ start: line, end: base.count });
}
