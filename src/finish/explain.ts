/** A reason and a suggestion for one conflict between markers that we did not write. Only its own file is looked at. */

import type { MergedTree } from "../engine/merge-trees.js";
import { mergeWholeTrees } from "../engine/merge-trees.js";
import type { Finding } from "../findings/finding.js";
import { DEFAULT_SETTINGS } from "../match/settings.js";
import type { MarkedConflict } from "../merge/marked-text.js";
import { findingFromTexts, withConflictsReplaced } from "../merge/marked-text.js";
import { DEFAULT_MARKERS } from "../merge/marker-style.js";
import { describeChange } from "../report/wording/descriptions.js";
import { Documents } from "../syntax/documents.js";
import type { Parsers } from "../syntax/tree-sitter/parsers.js";
import { splitLines } from "../text/lines.js";
import type { Sides } from "../text/sides.js";
import { sidesOf } from "../text/sides.js";

export interface MarkedFile {
  readonly path: string;
  readonly text: string;
  readonly conflicts: readonly MarkedConflict[];
}

export interface Explanation {
  readonly finding: Finding;
  readonly suggestion?: { readonly description: string; readonly text: string };
}

/** The other conflicts are read our way, so that the file parses. */
export function explainConflict(
  file: MarkedFile,
  conflict: MarkedConflict,
  texts: Sides<string>,
  grammars: Parsers,
): Explanation {
  const { text, places } = withConflictsReplaced(file.text, file.conflicts, ({ ours }) => ours);
  const [lines, place] = [splitLines(text), places[file.conflicts.indexOf(conflict)]];
  const [above, below] = [lines.slice(0, place.start).join(""), lines.slice(place.end).join("")];
  const trees = sidesOf((version) => new Map([[file.path, Buffer.from(above + texts[version] + below)]]));
  const merge = (accepts: boolean): MergedTree =>
    mergeWholeTrees(trees, {
      settings: { ...DEFAULT_SETTINGS, names: "repair", accepts },
      markers: DEFAULT_MARKERS,
      documents: new Documents(grammars),
    });

  const plain = merge(false);
  const [first] = plain.report.conflicts;
  const [offered] = plain.report.suggestions;
  const settled = first && offered ? merge(true) : plain;
  const result = Buffer.from(settled.files.get(file.path) ?? []).toString();
  const staysInPlace = result.startsWith(above) && result.slice(above.length).endsWith(below);
  const finding = first?.finding ?? findingFromTexts(texts);
  if (settled.report.conflicts.length > 0 || !staysInPlace) return { finding };
  const description = first ? offered.description : describeChange({ kind: "both-applied" });
  return { finding, suggestion: { description, text: result.slice(above.length, result.length - below.length) } };
}
