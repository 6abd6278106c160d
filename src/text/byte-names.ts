/**
 * File names are bytes, which need not be UTF-8. Each byte that is not becomes a lone surrogate (U+DC80 to U+DCFF),
 * so that a name is a readable string and still gives back its bytes.
 */
import { isUtf8 } from "node:buffer";

const ESCAPE_BASE = 0xdc00;

export function decodeName(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  return String.fromCharCode(...Array.from(bytes, (byte) => (byte < 0x80 ? byte : ESCAPE_BASE + byte)));
}

export function encodeName(name: string): Buffer {
  const parts = name.split(/(\p{Surrogate})/u);
  if (parts.length === 1) return Buffer.from(name);
  return Buffer.concat(
    parts.map((part, at) => (at % 2 === 0 ? Buffer.from(part) : Buffer.of(part.charCodeAt(0) - ESCAPE_BASE))),
  );
}

const SHORT_ESCAPES: Readonly<Record<string, string>> = {
  "\x07": "a",
  "\b": "b",
  "\t": "t",
  "\n": "n",
  "\v": "v",
  "\f": "f",
  "\r": "r",
  '"': '"',
  "\\": "\\",
};

/** Control characters, stray bytes, and the marks that reorder text on a screen. */
const UNPRINTABLE = /[\p{Control}\p{Surrogate}\p{Bidi_Control}\u2028\u2029]/gu;

const escaped = (char: string): string =>
  SHORT_ESCAPES[char]
    ? `\\${SHORT_ESCAPES[char]}`
    : Array.from(encodeName(char), (byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");

/** Text that is safe to print on a terminal. */
export const printable = (text: string): string => text.replace(UNPRINTABLE, escaped);

/** In double quotes with C escapes, as Git writes and reads names. */
export const alwaysQuoted = (name: string): string => `"${printable(name.replace(/["\\]/g, escaped))}"`;

/** Quoted only if it needs to be. */
export const quoted = (name: string): string =>
  printable(name) === name && !/["\\]/.test(name) ? name : alwaysQuoted(name);
