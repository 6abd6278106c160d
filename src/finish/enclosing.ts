/** The declaration that a conflict stands in. */

import { withConflictsReplaced, withLineFeeds } from "../merge/marked-text.js";
import { Documents } from "../syntax/documents.js";
import type { Parsers } from "../syntax/tree-sitter/parsers.js";
import { asWholeLines } from "../text/lines.js";
import { mentions } from "../text/words.js";
import type { MarkedFile } from "./explain.js";

/** Its first line. The file is read with our halves, so that it parses. */
export function declarationAround(
  { path, text, conflicts }: MarkedFile,
  line: number,
  grammars: Parsers,
): string | undefined {
  const reading = withConflictsReplaced(text, conflicts, ({ ours }) => ours);
  const at = conflicts.findIndex(({ lines }) => lines.start === line);
  const place = reading.places[at] ?? { start: line, end: line + 1 };
  const documents = new Documents(grammars);
  try {
    const document = documents.of(path, asWholeLines(withLineFeeds(reading.text)));
    const around = document.entriesAtLine(Math.min(place.start, document.count - 1));
    const above = around.filter(({ code }) => document.lineAt(code.start) < place.start);
    const holder = above.findLast(({ traits }) => traits.name !== undefined) ?? above[0];
    if (!holder) return undefined;
    // Decorators and attributes stand above the line with the name.
    const lines = document.contents(document.linesOf(holder.code));
    return lines.find((own) => mentions(own, holder.traits.name ?? "\0")) ?? lines[0];
  } finally {
    documents.close();
  }
}
