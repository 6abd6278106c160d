/** Looks a use up in its writer's version only, to see whether the other side changed what it means there. */

import type { TextDiff } from "../../diff/text-diff.js";
import type { Use } from "../../syntax/bindings.js";
import { memoizedWeakly } from "../../text/collections.js";
import { stemOf } from "../../text/words.js";
import type { Code } from "../project/project.js";
import type { SideView } from "../side-view.js";
import type { CodeFile } from "./changes.js";
import { deltasOf } from "./side-delta.js";

/** An import can bring more than its own names, as a trait's does. */
const losesImport = memoizedWeakly((code: Code) =>
  memoizedWeakly((diff: TextDiff): boolean =>
    code.bindings.imports.some(({ statement: { start, end } }) => {
      const line = code.text.slice(start, end);
      return diff.base.text.includes(line) && !diff.side.text.includes(line);
    }),
  ),
);

/** Whether a use followed a move, or the other side touched its word in its own file, or changed its declaration. */
export function mayBeAffected({ merge, other, own, writer }: SideView, file: CodeFile, code: Code, use: Use): boolean {
  const [stem, delta] = [stemOf(use.name), deltasOf(merge)[other]];
  const dependsOnPlace = use.role === "self" || use.role === "jump" || use.keysOfLiteral;
  if (dependsOnPlace || delta.touches(file, stem) || merge.provenance.migrationsFrom(file.index, writer).length > 0)
    return true;
  if (delta.carriedOff().has(stem)) return true;

  const stems = [stem, ...(code.rules.modules?.accessorNamesOf?.(use.name) ?? [])];
  if (!losesImport(code)(file.diffs[other]) && !stems.some(delta.mayConcern)) return false;

  const isChangedIn = (path: string): boolean => {
    const home = merge.byPath[writer].get(path);
    return !!home && delta.changes(home, stem);
  };
  const before = own.meaningOf(code, use);
  if (before.kind !== "declared") return true;
  const holder = use.receiver?.kind === "use" ? own.meaningOf(code, use.receiver.use) : undefined;
  return (
    before.all.some((one) => isChangedIn(one.code.path)) || (holder?.kind === "module" && isChangedIn(holder.module))
  );
}
