/** Where a language refuses a local that is never read, each side may have taken away one of its last uses. */

import type { Fault } from "../merge/fault.js";
import type { Bindings, Declaration } from "../syntax/bindings.js";
import { isLocal } from "../syntax/bindings.js";
import type { Document } from "../syntax/document.js";
import { SIDES } from "../text/sides.js";
import { contains } from "../text/span.js";
import { wordsOf } from "../text/words.js";
import type { Review } from "./review.js";

const isRead = (bindings: Bindings, { name, scope, visibleFrom }: Declaration): boolean =>
  bindings
    .usesNamed(name)
    .some(
      (use) =>
        use.role === "plain" && !use.declares && !use.isTarget && use.start >= visibleFrom && contains(scope, use),
    );

function unreadLocals(document: Document, name: string): Declaration[] {
  const bindings = document.errors().length === 0 ? document.bindings() : undefined;
  return (
    bindings
      ?.declarationsNamed(name)
      .filter(
        (own) => own.kind === "variable" && isLocal(own) && !own.modifiers.has("constant") && !isRead(bindings, own),
      ) ?? []
  );
}

export function unusedLocals({ diffs, result }: Review): Fault[] {
  if (!result.language?.names?.forbidsUnusedLocals) return [];
  const [ours, theirs] = SIDES.map(
    (side) => new Set(diffs[side].changes().flatMap(({ base }) => wordsOf(diffs[side].base.slice(base)))),
  );
  const hasFewer = (word: string): boolean =>
    SIDES.every((side) => result.wordOffsets(word).length < diffs[side].side.wordOffsets(word).length);
  return [...ours]
    .filter((word) => word !== "_" && theirs.has(word) && hasFewer(word))
    .flatMap((name) => {
      const unread = unreadLocals(result, name);
      const isNew = unread.length > 0 && SIDES.every((side) => unreadLocals(diffs[side].side, name).length === 0);
      return isNew
        ? unread.map(({ start, end }) => ({
            start,
            end,
            finding: { kind: "unused-local", name },
          }))
        : [];
    });
}
