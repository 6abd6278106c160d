/**
 * Finds single lines that a side put elsewhere among their siblings, as in sorting settings or imports.
 * They are too short to match by their tokens, but each is the only one of its kind that left and that came.
 */
import type { Revision } from "../diff/revision.js";
import { combineHashes, hashOf } from "../text/hashing.js";
import type { Lines } from "../text/lines.js";
import { positionsIn, type Span } from "../text/span.js";
import { endOfBlock } from "../text/units.js";
import { distinctiveWordsOf } from "../text/words.js";
import { ROLES, type Role } from "./corpus.js";
import { linesOf, type Section } from "./section.js";

const REPEATED = -1;

/** The last item of a list may lack its comma. */
function keyOf(text: Lines, line: number): number {
  const end = text.contentEnd(line);
  const own = text.text[end - 1] === "," ? hashOf(text.text, text.contentStart(line), end - 1) : text.keys[line];
  return combineHashes(own, text.keys[text.parent(line)] ?? 0);
}

function changedLinesByKey(revision: Revision, version: "base" | "side"): Map<number, number> {
  const text = revision[version];
  const lines = new Map<number, number>();
  for (const change of revision.changes().filter(({ layoutOnly }) => !layoutOnly)) {
    for (let line = change[version].start; line < change[version].end; line++) {
      const key = keyOf(text, line);
      lines.set(key, lines.has(key) ? REPEATED : line);
    }
  }
  return lines;
}

/** `edited` are the other side's changes to the base. `known` are the sections with an end in this file. */
export function reorderedLines(
  file: number,
  revision: Revision,
  edited: readonly Span[],
  known: readonly Section[],
): Section[] {
  const { base, side } = revision;
  const texts = { source: base, target: side };
  const taken = { source: new Uint8Array(base.count), target: new Uint8Array(side.count) };
  for (const section of known) {
    for (const role of ROLES.filter((own) => section[own].file === file))
      taken[role].fill(1, linesOf(section[role]).start, linesOf(section[role]).end);
  }
  const candidates = edited
    .flatMap(positionsIn)
    .filter(
      (line) => !taken.source[line] && revision.isChanged(line) && distinctiveWordsOf(base.content(line)).length > 0,
    );
  if (candidates.length === 0) return [];

  const left = changedLinesByKey(revision, "base");
  const came = changedLinesByKey(revision, "side");
  return candidates.flatMap((source) => {
    const key = keyOf(base, source);
    const pair = { source, target: came.get(key) ?? REPEATED };
    if (left.get(key) !== source || pair.target === REPEATED || taken.target[pair.target]) return [];
    const standsAlone = (role: Role): boolean => endOfBlock(texts[role], pair[role]) === pair[role] + 1;
    if (revision.lineOf(source) === pair.target || !ROLES.every(standsAlone)) return [];
    const extentOf = (role: Role) => ({
      file,
      text: texts[role],
      ...texts[role].offsetsOf({ start: pair[role], end: pair[role] + 1 }),
    });
    return { source: extentOf("source"), target: extentOf("target"), pairs: [pair] };
  });
}
