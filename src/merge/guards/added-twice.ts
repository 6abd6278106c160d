/** Finds an import, a declaration or a statement that both sides added, at different spots. */
import { isInsertion, sideSpan } from "../../diff/edits.js";
import type { TextDiff } from "../../diff/text-diff.js";
import { declaredName, isComment, isImport } from "../../syntax/plain/shapes.js";
import { distinctiveWordsOf } from "../../syntax/plain/words.js";
import { appendTo } from "../../text/collections.js";
import type { Lines } from "../../text/lines.js";
import { type Pair, pairOf } from "../../text/sides.js";
import { overlap, type Span, sameSpan } from "../../text/span.js";
import { REASONS } from "../reasons.js";
import { type Located, locatedEdits, type Suspicion } from "./suspicion.js";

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

/** Inserted lines are the same statement if they read the same and stand in the same block. */
function statementIdentityOf(lines: Lines, offsets: Span): string[] {
  const span = lines.linesOf(offsets);
  const text = lines.contents(span).join(" ");
  const parent = lines.parent(lines.filledFrom(span.start));
  const isTelling = !isComment(text) && distinctiveWordsOf(text).length > 0 && parent >= 0;
  return isTelling ? [`${text}\n${lines.content(parent)}`] : [];
}

function additionsOf(diff: TextDiff, withStatements: boolean): Map<string, Located[]> {
  const additions = new Map<string, Located[]>();
  for (const { change, edit } of locatedEdits(diff)) {
    if (edit.kind !== "lines" || edit.text === "") continue;
    const old = identitiesIn(diff.base, edit);
    const statement = withStatements && isInsertion(edit) ? statementIdentityOf(diff.side, sideSpan(edit)) : [];
    for (const identity of new Set([...identitiesIn(diff.side, sideSpan(edit)), ...statement]))
      if (!old.has(identity)) appendTo(additions, identity, { change, edit });
  }
  return additions;
}

export function addedTwice(diffs: Pair<TextDiff>, withStatements: boolean): Suspicion[] {
  const additions = pairOf((side) => additionsOf(diffs[side], withStatements));
  return [...additions.ours].flatMap(([identity, ours]) => {
    const theirs = additions.theirs.get(identity) ?? [];
    const meet = ours.some(({ edit }) =>
      theirs.some((rival) => sameSpan(edit, rival.edit) || overlap(edit, rival.edit)),
    );
    return theirs.length === 0 || meet
      ? []
      : { edits: [...ours, ...theirs], reason: REASONS.addedTwice(identity.split("\n")[0]) };
  });
}
