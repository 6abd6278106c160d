/** Parses the formats that hold one entry a line: properties, INI, ignore and requirements files, and translations. */
import { Lines } from "../../text/lines.js";
import { Node, type Tree } from "../tree.js";

interface LineFormat {
  readonly comment: RegExp;
  /** Matches the start of a line that is its key. A line with no key keeps its place among the others. */
  readonly key: RegExp;
  readonly heading?: RegExp;
  /** Matches a line that begins another document, with keys of its own. */
  readonly separator?: RegExp;
  /** Whether `next` carries on the entry that begins at `first`. */
  readonly continues?: (lines: Lines, first: number, next: number) => boolean;
  /** Whether a key may stand only once. */
  readonly isStrict?: boolean;
}

const afterBackslash = (lines: Lines, _first: number, next: number): boolean =>
  /(?<!\\)(?:\\\\)*\\$/.test(lines.content(next - 1).slice(-80));

const parserOf =
  (format: LineFormat) =>
  (text: string): Tree => {
    const lines = new Lines(text);
    const root = new Node("document", 0, text.length, undefined);
    let section = root;
    for (let line = lines.filledFrom(0), end = 0; line < lines.count; line = lines.filledFrom(end)) {
      const [content, start] = [lines.content(line), lines.contentStart(line)];
      end = line + 1;
      if (format.separator?.test(lines.line(line).trimEnd())) {
        section = new Node("document", start, lines.contentEnd(line), root).mark("list");
        new Node("separator", start, section.end, section).mark("head");
      } else if (format.comment.test(content))
        new Node("comment", start, lines.contentEnd(line), section).mark("comment");
      else if (format.heading?.test(content)) {
        section = new Node("section", start, lines.contentEnd(line), root).mark("list", "unordered");
        if (format.isStrict) section.mark("unique");
        new Node("heading", start, section.end, section).mark("head", "key");
      } else {
        while (end < lines.count && !lines.isBlank(end) && format.continues?.(lines, line, end)) end++;
        const entry = new Node("entry", start, lines.contentEnd(end - 1), section).mark("verbatim");
        const key = format.key.exec(content)?.[0];
        if (key) new Node("key", start, start + key.length, entry.mark("unordered")).mark("key");
        if (format.isStrict) entry.mark("unique");
      }
      if (section !== root) section.end = lines.contentEnd(end - 1);
    }
    return { root, errors: [] };
  };

export const parseProperties = parserOf({
  comment: /^[#!]/,
  separator: /^[#!]---$/,
  key: /^(?:[^\s=:\\]|\\.)+/,
  continues: afterBackslash,
  isStrict: true,
});

const INI: LineFormat = {
  comment: /^[#;]/,
  // A key that ends in brackets adds to an array.
  key: /^[^=:[]*[^\s=:[](?=\s*[=:])/,
  heading: /^\[.*\]$/,
  continues: (lines, first, next) => lines.depth(next) > lines.depth(first),
};

/** Many programs collect the values of a key that stands several times. */
export const parseIni = parserOf(INI);

/** Python's `configparser` refuses that. */
export const parseStrictIni = parserOf({ ...INI, isStrict: true });

/** A pattern that begins with `!` takes back those above it, so its place matters. */
export const parseIgnoreFile = parserOf({ comment: /^#/, key: /^[^!].*/ });

/** A package may stand once for each environment that a marker names. */
export const parseRequirements = parserOf({
  comment: /^#/,
  key: /^\w.*;.*|^\w[\w.-]*(?![\w.+:/-])(?:\[.*\])?/,
  continues: afterBackslash,
  isStrict: true,
});

/** A gettext catalogue: each message is a heading, with its translation under it. */
export function parseCatalogue(text: string): Tree {
  const lines = new Lines(text);
  const root = new Node("document", 0, text.length, undefined);
  let message: Node | undefined;
  let part: Node | undefined;
  for (let line = lines.filledFrom(0); line < lines.count; line = lines.filledFrom(line + 1)) {
    const [content, start, end] = [lines.content(line), lines.contentStart(line), lines.contentEnd(line)];
    if (content.startsWith("#")) {
      new Node("comment", start, end, root).mark("comment");
      message = part = undefined;
    } else if (part && content.startsWith('"')) part.end = end;
    else {
      const isTranslation = content.startsWith("msgstr");
      if (!message || (!isTranslation && part?.type === "translation"))
        message = new Node("message", start, end, root).mark("list", "unordered", "unique");
      part = isTranslation
        ? new Node("translation", start, end, message)
        : new Node("source", start, end, message).mark("head", "key");
    }
    if (message) message.end = end;
  }
  return { root, errors: [] };
}
