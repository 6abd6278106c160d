/** `--languages` */

import { knowledgeOf } from "../syntax/detection.js";
import { LANGUAGES } from "../syntax/languages.js";

export function languageList(): string {
  const [nameWidth, knowledgeWidth] = [LANGUAGES.map(({ name }) => name), LANGUAGES.map(knowledgeOf)].map((texts) =>
    Math.max(...texts.map(({ length }) => length)),
  );
  const rows = LANGUAGES.map(
    (language) =>
      `${language.name.padEnd(nameWidth)}  ${knowledgeOf(language).padEnd(knowledgeWidth)}  ${language.files}\n`,
  );
  return `${rows.join("")}\nMoves, and edits within a line, are followed in any text.\n`;
}
