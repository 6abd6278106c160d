/** Finds the lines that begin inside a comment or string, far more quickly than a parser would. */
import { memoizedWeakly } from "../../text/collections.js";
import type { Lines } from "../../text/lines.js";

/** How a line begins. `INERT` text has no code in it, while another string may have. */
export const [IN_CODE, IN_STRING, INERT] = [0, 1, 2];

const STRINGS = String.raw`"""[^]*?"""|'''[^]*?'''|"(?:[^"\\\n]|\\[^])*"|'(?:[^'\\\n]|\\.)*'`;

const scannerFor = (literals: RegExp, isInert: (text: string, start: number) => boolean) =>
  memoizedWeakly((lines: Lines): Uint8Array => {
    const states = new Uint8Array(lines.count);
    for (const { 0: literal, index } of lines.text.matchAll(literals)) {
      if (!literal.includes("\n")) continue;
      const last = lines.lineAt(index + literal.length - 1);
      states.fill(isInert(lines.text, index) ? INERT : IN_STRING, lines.lineAt(index) + 1, last + 1);
      // Code may follow the closing mark.
      if (index + literal.length < lines.contentEnd(last)) states[last] = IN_STRING;
    }
    return states;
  });

export type LineStates = (lines: Lines) => Uint8Array;

export const withSlashComments: LineStates = scannerFor(
  new RegExp(String.raw`//.*|/\*[^]*?\*/|\x60[^\x60]*\x60|${STRINGS}`, "g"),
  // A mark further along a line may be part of a regular expression.
  (text, start) => /^\s*\/\*$/.test(text.slice(text.lastIndexOf("\n", start) + 1, start + 2)),
);

export const withHashComments: LineStates = scannerFor(
  new RegExp(`#.*|${STRINGS}`, "g"),
  (text, start) => /^(?:"""|''')/.test(text.slice(start, start + 3)) && !/[ft]r?$/i.test(text.slice(start - 2, start)),
);
