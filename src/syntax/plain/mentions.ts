/** The plain reader's names: the words of the code, and which of them a line's shape declares. */
import type { Lines } from "../../text/lines.js";
import { positionsIn, type Span } from "../../text/span.js";
import { isWordCharacter } from "../../text/tokens.js";
import { isKeyword } from "../stock-words.js";
import { forEachCodeToken } from "./lexical.js";
import { boundName, declaredName, importedNames, isImport } from "./shapes.js";

export interface Mention extends Span {
  readonly name: string;
  /** Its line declares it, imports it, or gives it a value. */
  readonly declares: boolean;
  readonly isImported: boolean;
  /** The sign or the word before it that says what kind of name it is, as in `$size`, `*size` and `var.size`. */
  readonly qualifier: string;
  /** It is the first word of its line, as a target or a key is. */
  readonly leads: boolean;
  /** Some language has it as a keyword. */
  readonly mayBeKeyword: boolean;
}

/** Code never has this many plain words in a row, and a word of a sentence is no name. */
const PROSE = /(?:^|\s)(?:[\p{L}'-]+ ){7}\p{L}/u;

/** `$name`, `${name}`, `{name}` and `\(name)` in a string. */
const INTERPOLATED = /(?<=\$|\{|\\\()[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*/g;

const QUALIFIER = /(?:\w+\.|\$[({]?|--|[@*&%])$/;
const LONGEST_QUALIFIER = 40;

/** Each line is read by itself. */
export const mentionsIn = (lines: Lines, span: Span): Mention[] =>
  positionsIn(span).flatMap((line) => {
    const content = lines.content(line);
    const declared = isImport(content)
      ? importedNames(content)
      : [declaredName(content)?.split(".").at(-1), boundName(content)];
    const found: Mention[] = [];
    const add = (name: string, at: number): void => {
      const start = lines.contentStart(line) + at;
      if (!/^\d|^$|\./.test(name))
        found.push({
          qualifier:
            QUALIFIER.exec(content.slice(Math.max(0, at - LONGEST_QUALIFIER), at))?.[0].replace(/^\$[({]$/, "$") ?? "",
          leads: at === 0,
          mayBeKeyword: isKeyword(name),
          name,
          start,
          end: start + name.length,
          declares: declared.includes(name),
          isImported: declared.includes(name) && isImport(content),
        });
    };
    forEachCodeToken(PROSE.test(content) ? "" : content, (token, at) => {
      // A shell sets `name` and reads `$name`.
      if (isWordCharacter(token.charCodeAt(0))) add(token.replace(/^\$/, ""), at + Number(token[0] === "$"));
      else for (const { 0: name, index } of token.matchAll(INTERPOLATED)) add(name, at + index);
    });
    return found;
  });
