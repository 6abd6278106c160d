/** Finds an import or a declaration that both sides added, at different spots. */
import { sideSpan } from "../diff/edits.js";
import type { Revision } from "../diff/revision.js";
import { appendTo } from "../text/collections.js";
import type { Lines } from "../text/lines.js";
import { declaredName, isImport } from "../text/shapes.js";
import { type Pair, pairOf } from "../text/sides.js";
import { type Span, sizeOf, touch } from "../text/span.js";
import { REASONS } from "./reasons.js";
import type { Located, Suspicion } from "./suspicion.js";

/** A larger change is a rewrite, and not worth refining just to read its additions. */
const MAX_CHARACTERS_READ = 1_000_000;

/** What identifies an import or a declaration among its siblings: its name, then its parent's line. */
function identityOf(lines: Lines, line: number): string | undefined {
  const content = lines.content(line);
  const name = isImport(content) && !/[({]$/.test(content) ? content : declaredName(content);
  const parent = name === undefined ? -1 : lines.parent(line);
  return name && `${name}\n${parent < 0 ? "" : lines.content(parent)}`;
}

function identitiesIn(lines: Lines, offsets: Span): Set<string> {
  const span = lines.linesOf(offsets);
  const depth = lines.leastDepth(span);
  const identities = new Set<string>();
  for (let line = span.start; line < span.end; line++) {
    const identity = lines.depth(line) === depth ? identityOf(lines, line) : undefined;
    if (identity) identities.add(identity);
  }
  return identities;
}

function additionsOf(revision: Revision): Map<string, Located[]> {
  const additions = new Map<string, Located[]>();
  for (const change of revision.changes()) {
    const size = sizeOf(revision.side.offsetsOf(change.side));
    if (change.layoutOnly || size === 0 || size + sizeOf(revision.base.offsetsOf(change.base)) > MAX_CHARACTERS_READ)
      continue;
    for (const edit of revision.editsOf(change).filter(({ kind }) => kind === "lines")) {
      const old = identitiesIn(revision.base, edit);
      for (const identity of identitiesIn(revision.side, sideSpan(edit)))
        if (!old.has(identity)) appendTo(additions, identity, { change, edit });
    }
  }
  return additions;
}

export function declaredTwice(revisions: Pair<Revision>): Suspicion[] {
  const additions = pairOf((side) => additionsOf(revisions[side]));
  return [...additions.ours].flatMap(([identity, ours]) => {
    const theirs = additions.theirs.get(identity) ?? [];
    const meet = ours.some(({ edit }) => theirs.some((rival) => touch(edit, rival.edit)));
    return theirs.length === 0 || meet
      ? []
      : { edits: [...ours, ...theirs], reason: REASONS.declaredTwice(identity.split("\n")[0]) };
  });
}
