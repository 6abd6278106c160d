/**
 * A file's form is how it was saved: charset, line ending and final newline. The merge works on text with the form
 * taken off, so that every line ends in a newline, and merges the form as a value of its own.
 */
import { memoized } from "./collections.js";
import {
  type Charset,
  canEncode,
  type Decoded,
  decode,
  decodeAsLegacy,
  encode,
  isUtf16,
  readsAsLatin1,
} from "./encoding.js";
import { changedSide, type Sides, sidesOf, VERSIONS } from "./sides.js";

export interface Form {
  readonly charset: Charset;
  /** Every "\n" of the text is written as CRLF. A file that mixes endings keeps them in its text instead. */
  readonly crlf: boolean;
  /** The line ending that was added to the last line, and is taken off again. */
  readonly addedEnding: string;
}

export interface Opened {
  /** Undefined where the file does not exist. */
  readonly texts: Sides<string | undefined>;
  readonly form: Form;
}

const NOTHING: Decoded = { text: "", charset: "ascii" };

/** Merges a property that a version may have no say in. Undefined when the sides disagree. */
function mergeProperty<T>(values: Sides<T | undefined>, fallback: T): T | undefined {
  const filled = sidesOf((version) => values[version] ?? values.base);
  const side = changedSide(filled);
  return side && (filled[side] ?? fallback);
}

function mergedCharset(decoded: Sides<Decoded>): Charset | undefined {
  const plainBase = decoded.base.charset === "utf-8" || decoded.base.charset === "legacy";
  const charsets = sidesOf((version) => {
    const { charset, text } = decoded[version];
    return charset === "ascii" && (text === "" || plainBase) ? undefined : charset;
  });
  const charset = mergeProperty(charsets, "ascii");
  if (charset === undefined) return undefined;
  const versions = VERSIONS.map((version) => decoded[version]);
  const legacy = versions.filter((version) => version.charset === "legacy");
  const transcoded = versions.some((version) => version.charset.startsWith("utf"));
  if (transcoded && !legacy.every(({ text }) => readsAsLatin1(text))) return undefined;
  const holdsAll = charset === "ascii" ? (legacy.length > 0 ? "legacy" : charset) : charset;
  return versions.every(({ text, charset: own }) => own === holdsAll || canEncode(text, holdsAll))
    ? holdsAll
    : undefined;
}

function endingOf(text: string): "lf" | "crlf" | "mixed" | undefined {
  if (!text.includes("\n")) return undefined;
  if (!text.includes("\r\n")) return "lf";
  return /(?<!\r)\n|\r\r\n/.test(text) ? "mixed" : "crlf";
}

/** Undefined when a version is binary, or when the versions have no charset in common. */
export function openVersions(bytes: Sides<Uint8Array | undefined>): Opened | undefined {
  const decodeOnce = memoized(decode);
  const attempts = sidesOf((version) => (bytes[version] ? decodeOnce(bytes[version]) : NOTHING));
  if (VERSIONS.some((version) => attempts[version] === undefined)) return undefined;
  let decoded = attempts as Sides<Decoded>;
  let charset = mergedCharset(decoded);
  if (charset === undefined) {
    if (VERSIONS.some((version) => isUtf16(decoded[version].charset))) return undefined;
    decoded = sidesOf((version) => (bytes[version] ? decodeAsLegacy(bytes[version]) : NOTHING));
    charset = "legacy";
  }

  const endings = sidesOf((version) => endingOf(decoded[version].text));
  const mixed = VERSIONS.some((version) => endings[version] === "mixed");
  const ending = mixed ? undefined : mergeProperty(endings, "lf");
  const bare = sidesOf((version) => {
    const { text } = decoded[version];
    return ending && endings[version] === "crlf" ? text.replaceAll("\r\n", "\n") : text;
  });
  const added = sidesOf((version) => missingEnding(bare[version]));
  return {
    texts: sidesOf((version) => bytes[version] && bare[version] + (added[version] ?? "")),
    form: { charset, crlf: ending === "crlf", addedEnding: mergeProperty(added, "") ?? "" },
  };
}

function missingEnding(text: string): string | undefined {
  if (text === "") return undefined;
  if (text.endsWith("\n")) return "";
  return text[text.lastIndexOf("\n") - 1] === "\r" && !text.endsWith("\r") ? "\r\n" : "\n";
}

/** The text that `applyForm` would turn into these bytes, if there is one. */
export function withoutForm(bytes: Uint8Array, form: Form): string | undefined {
  const decoded = (form.charset === "legacy" ? decodeAsLegacy(bytes) : decode(bytes))?.text ?? "";
  const text = (form.crlf ? decoded.replaceAll("\r\n", "\n") : decoded) + (decoded && form.addedEnding);
  return !missingEnding(text) && applyForm(text, form).equals(bytes) ? text : undefined;
}

export function applyForm(text: string, form: Form): Buffer {
  const ending = form.addedEnding && (text.endsWith(form.addedEnding) ? form.addedEnding : "\n");
  const cut = text.endsWith(ending) ? text.slice(0, text.length - ending.length) : text;
  return encode(form.crlf ? cut.replace(/(?<!\r)\n/g, "\r\n") : cut, form.charset);
}
