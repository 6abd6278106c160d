/** What a line stands under: the entries and lists around it, and the last label above it in each. */

import type { Document } from "./document.js";
import type { List } from "./lists.js";

/** It stands for the place at the head of a list, which makes a string a docstring. */
const FIRST_PLACE = -1;

/** The line that opens a list: its bracket's, or the last one of code above it. */
function openerOf(document: Document, { inside, start, holder }: List): number[] {
  if (!holder) return [];
  const line = document.lineAt(start);
  if (inside.start > start || document.contentStart(line) < start) return [line];
  let above = document.filledBefore(line);
  while (above >= 0 && document.literalAt(document.contentStart(above))?.kind === "comment")
    above = document.filledBefore(above);
  return above >= 0 && above >= document.lineAt(holder.start) ? [above] : [];
}

/** By their lines, the outermost first. */
export function ownersOf(document: Document, line: number): number[] {
  const around = document.entriesAtLine(line);
  const owners = around.flatMap((entry, at) => {
    const hasOwnHead = around[at + 1]?.list.start !== entry.code.start;
    return [
      ...openerOf(document, entry.list),
      ...(entry.label ? [document.lineAt(entry.label.code.start)] : []),
      ...(entry.isFirst ? [FIRST_PLACE] : []),
      ...(hasOwnHead && document.lineAt(entry.head) < line ? [document.lineAt(entry.head)] : []),
    ];
  });
  return [...new Set(owners)].filter((owner) => owner !== line);
}
