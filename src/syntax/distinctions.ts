/** What tells an entry from its siblings beside its name: a constant's value, or a decorator's arguments. */
import { splitLines } from "../text/lines.js";
import type { Document } from "./document.js";
import type { Entry } from "./lists.js";

export interface Distinction {
  /** Only values of one slot are compared. */
  readonly slot: string;
  readonly value: string;
  /** Set for a whole number. */
  readonly number?: number;
}

/** A literal, after the mark that makes it a value or a first argument. */
const MARKED_LITERAL =
  /(=>?|:|\(|^#\s*define\s+\w+)\s*(-?(?:0x[\da-f]+|\d+)[lu]*(?:\s*<<\s*\d+)?|"[^"\n]+"|'[^'\n]+')/gi;
const VALUE = new RegExp(`${MARKED_LITERAL.source}\\s*\\)?\\s*;?$`, "i");
/** A longer entry is no constant. */
const LONGEST_CONSTANT = 200;

function numberIn(literal: string): number | undefined {
  const [digits, shift = "0"] = literal.split("<<").map((part) => part.trim().replace(/[lu]+$/i, ""));
  return Number.isNaN(Number(digits)) ? undefined : Number(digits) * 2 ** Number(shift);
}

function constantOf(document: Document, entry: Entry): Distinction[] {
  const code = entry.code.end - entry.head <= LONGEST_CONSTANT ? document.text.slice(entry.head, entry.code.end) : "";
  const [, mark, literal] = VALUE.exec(code) ?? [];
  if (literal === undefined || entry.traits.isImport || document.bindings()?.bodyAround(entry)) return [];
  const number = numberIn(literal);
  // In data, and in a call, equal texts are common and mean nothing.
  const isConstant =
    mark !== ":" && (mark === "(" ? entry.traits.key !== undefined : !!document.language?.names?.modules);
  const counts = isConstant || (number !== undefined && mark !== "(");
  return counts ? [{ slot: `${entry.kind} ${typeof number}`, value: `${number ?? literal.slice(1, -1)}`, number }] : [];
}

/** Only those whose first argument is a text, as a route's or a command's is. */
function decoratorsOf({ text }: Document, entry: Entry): Distinction[] {
  return splitLines(text.slice(entry.code.start, entry.head)).flatMap((line) => {
    const [, slot, value] = /^\s*(?:@|#?\[)([\w.:\\]+)\((\s*(?:\w+\s*=\s*)?["'].*)\)\]?\s*$/.exec(line) ?? [];
    return slot === undefined ? [] : { slot, value: value.replace(/\s/g, "").replaceAll("'", '"') };
  });
}

export const distinctionsOf = (document: Document, entry: Entry): Distinction[] => [
  ...constantOf(document, entry),
  ...decoratorsOf(document, entry),
];

/** The numbers and texts that a line gives as values. Two entries that share a distinction share one of these. */
export const literalsOn = (line: string): string[] =>
  [...line.matchAll(MARKED_LITERAL)].map(
    ([, , literal]) => `${numberIn(literal) ?? literal.slice(1, -1).replace(/\s/g, "")}`,
  );
