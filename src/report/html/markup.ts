/**
 * Writes HTML in which text cannot become markup.
 *
 * Invariant: a string put into an `html` template is escaped, and whatever in it a reader could not see is spelt out.
 */

/** Text that is HTML already. */
export class Markup {
  constructor(readonly source: string) {}
}

export type Content = Markup | string | number | false | undefined | readonly Content[];

const ENTITIES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
};

/** Controls, bidirectional overrides, characters of no width, and halves of surrogate pairs. */
const UNSEEN = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}\p{Default_Ignorable_Code_Point}]/u;

/** The selector and the joiner that shape an emoji hide nothing. */
const EMOJI_GLUE =
  /(?<=\p{Extended_Pictographic})\ufe0f|(?<=\p{Extended_Pictographic}(?:\ufe0f|\p{EMod})?)\u200d(?=\p{Extended_Pictographic})/u;

const SPECIAL = new RegExp(`[&<>"']|(?=${UNSEEN.source})(?!${EMOJI_GLUE.source})[^]`, "gu");

const codePointOf = (char: string): string =>
  `U+${(char.codePointAt(0) as number).toString(16).toUpperCase().padStart(4, "0")}`;

const escaped = (text: string, spell: (char: string) => string): string =>
  text.replace(SPECIAL, (char) => ENTITIES[char] ?? spell(char));

const badge = (char: string): string => `<span class="unseen">${codePointOf(char)}</span>`;

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (content === false || content === undefined) return "";
  if (typeof content === "object") return content.map(sourceOf).join("");
  return escaped(String(content), (char) => `[${codePointOf(char)}]`);
}

/** Its values are safe both between tags and in quoted attributes. */
export const html = (parts: TemplateStringsArray, ...values: readonly Content[]): Markup =>
  new Markup(parts.reduce((source, part, at) => source + sourceOf(values[at - 1]) + part));

/** A path, label or sentence between tags, where unseen characters can be set apart from text that spells the same. */
export const shown = (text: string): Markup => new Markup(escaped(text, badge));

/** As `shown`, but a tab is ordinary in code. */
export const shownCode = (text: string): Markup =>
  new Markup(escaped(text, (char) => (char === "\t" ? char : badge(char))));
