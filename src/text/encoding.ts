/** Bytes to characters and back. Whatever `decode` accepts, `encode` gives back byte for byte. */
import { isAscii, isUtf8 } from "node:buffer";

/** `legacy` is any 8-bit code page, read one character a byte. `ascii` text fits UTF-8 and legacy files alike. */
export type Charset = "ascii" | "utf-8" | "utf-8-bom" | "utf-16le" | "utf-16be" | "legacy";

export interface Decoded {
  readonly text: string;
  readonly charset: Charset;
}

const BOM = "\ufeff";

export const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

export const sameBytes = (a: Uint8Array | undefined, b: Uint8Array | undefined): boolean =>
  a === b || (a !== undefined && b !== undefined && Buffer.compare(a, b) === 0);

export const isUtf16 = (charset: Charset): boolean => charset === "utf-16le" || charset === "utf-16be";

export const decodeAsLegacy = (bytes: Uint8Array): Decoded => ({
  text: asBuffer(bytes).toString("latin1"),
  charset: "legacy",
});

function decodeAnything(bytes: Buffer): Decoded {
  const mark = bytes.length % 2 === 0 && bytes.length > 0 ? bytes.readUInt16BE(0) : 0;
  if (mark === 0xfffe) return { text: bytes.toString("utf16le", 2), charset: "utf-16le" };
  if (mark === 0xfeff) return { text: Buffer.from(bytes).swap16().toString("utf16le", 2), charset: "utf-16be" };
  if (isAscii(bytes)) return { text: bytes.toString("latin1"), charset: "ascii" };
  if (!isUtf8(bytes)) return decodeAsLegacy(bytes);
  const text = bytes.toString();
  return text.startsWith(BOM) ? { text: text.slice(1), charset: "utf-8-bom" } : { text, charset: "utf-8" };
}

/** Undefined for a binary file. Decoded text therefore never holds a NUL. */
export function decode(bytes: Uint8Array): Decoded | undefined {
  const decoded = decodeAnything(asBuffer(bytes));
  return decoded.text.includes("\0") ? undefined : decoded;
}

export function encode(text: string, charset: Charset): Buffer {
  switch (charset) {
    case "legacy":
      return Buffer.from(text, "latin1");
    case "utf-8-bom":
      return Buffer.from(BOM + text);
    case "utf-16le":
      return Buffer.from(BOM + text, "utf16le");
    case "utf-16be":
      return Buffer.from(BOM + text, "utf16le").swap16();
    default:
      return Buffer.from(text);
  }
}

export const isAsciiText = (text: string): boolean => !/[\u0080-\uffff]/.test(text);

/**
 * A legacy file does not name its code page. Latin-1 is a safe reading only where accented letters stand among
 * plain ones: other scripts come in runs, use the control range, or are UTF-8 with a stray byte in it.
 */
export const readsAsLatin1 = (text: string): boolean => !/[\x80-\x9f]|[\xa0-\xff]{3}|[\xc2-\xdf][\xa0-\xbf]/.test(text);

export function canEncode(text: string, charset: Charset): boolean {
  if (isUtf16(charset)) return true;
  return charset === "legacy" ? !/[\u0100-\uffff]/.test(text) : !/\p{Surrogate}/u.test(text);
}
