/** Finds edited declarations by name, where the text alone points elsewhere. */
import type { Revision } from "../diff/revision.js";
import { appendTo, lazy } from "../text/collections.js";
import type { Lines } from "../text/lines.js";
import { declaredName } from "../text/shapes.js";
import { positionsIn, type Span, sizeOf } from "../text/span.js";
import { endOfBlock } from "../text/units.js";
import { wordSimilarity } from "../text/words.js";
import { type Extent, linesOf, type Section } from "./section.js";

/** A shorter declaration is an accessor or the like, which unrelated files have in common. */
const MIN_COPIED_LINES = 3;
/** A namesake this alike is the original, edited. One less alike is new code under the old name. */
const MIN_SIMILARITY = 0.75;

interface Declaration extends Extent {
  readonly name: string;
}

function declarationOn(file: number, text: Lines, header: number): Declaration | undefined {
  const name = declaredName(text.content(header));
  return name === undefined
    ? undefined
    : { name, file, text, ...text.offsetsOf({ start: header, end: endOfBlock(text, header) }) };
}

/** The innermost declaration around each of the editor's changes. */
function editedDeclarations(file: number, { base, changes }: Revision): Declaration[] {
  const headers = new Set<number>();
  for (const change of changes().filter(({ layoutOnly }) => !layoutOnly)) {
    let line = base.filledFrom(change.base.start);
    if (sizeOf(change.base) === 0)
      line = base.parent(line, Math.max(base.depth(line), base.depth(Math.max(0, line - 1))));
    while (line >= 0 && declaredName(base.content(line)) === undefined) line = base.parent(line);
    if (line >= 0) headers.add(line);
  }
  return [...headers].flatMap((header) => declarationOn(file, base, header) ?? []);
}

const contentsOf = (extent: Extent): string => extent.text.contents(linesOf(extent)).join("\n");

const filledLinesOf = ({ text }: Extent, lines: Span): number[] =>
  positionsIn(lines).filter((line) => !text.isBlank(line));

/**
 * Declarations of a renamed file that also stand, word for word, in files that the mover added.
 * The old file is gone, so the new name has no better claim to the edits than these copies.
 */
export function copiesOfRenamed(renamed: ReadonlyMap<number, Revision>, added: ReadonlyMap<number, Lines>): Section[] {
  const wanted = new Map<number, Declaration[]>();
  for (const [file, editor] of renamed) {
    for (const source of editedDeclarations(file, editor).filter((own) => sizeOf(linesOf(own)) >= MIN_COPIED_LINES))
      appendTo(wanted, source.text.keys[linesOf(source).start], source);
  }
  const sections: Section[] = [];
  for (const [file, text] of wanted.size > 0 ? added : []) {
    text.keys.forEach((key, header) => {
      for (const source of wanted.get(key) ?? []) {
        const target = declarationOn(file, text, header);
        if (!target || contentsOf(target) !== contentsOf(source)) continue;
        const targets = filledLinesOf(target, linesOf(target));
        const pairs = filledLinesOf(source, linesOf(source)).map((line, at) => ({ source: line, target: targets[at] }));
        sections.push({ source, target, pairs, isFurtherCopy: true });
      }
    });
  }
  return sections;
}

/** Declarations that seem renamed, only because a copy under a new name was put right beside them. */
export function displacedByCopies(file: number, mover: Revision, editor: Revision): Section[] {
  const { base, side } = mover;
  if (side.count === 0) return [];
  const written = lazy(() => mover.changes().flatMap((change) => (change.layoutOnly ? [] : positionsIn(change.side))));
  return editedDeclarations(file, editor).flatMap((source) => {
    const header = linesOf(source).start;
    const twin =
      mover.isChanged(header) && mover.changedKeys("side").has(base.keys[header]) ? mover.lineOf(header) : -1;
    if (twin < 0 || (declaredName(side.content(twin)) ?? source.name) === source.name) return [];
    const namesakes = written().filter(
      (line) => side.keys[line] === base.keys[header] && side.parent(line) === side.parent(twin),
    );
    const target = namesakes.length === 1 ? declarationOn(file, side, namesakes[0]) : undefined;
    if (!target || wordSimilarity(contentsOf(source), contentsOf(target)) < MIN_SIMILARITY) return [];
    return { source, target, pairs: [{ source: header, target: namesakes[0] }] };
  });
}
