/** Makes a use name a thing that has moved, with the import that this takes. */

import type { Change } from "../../findings/changes.js";
import type { NameFinding } from "../../findings/names.js";
import type { Expression, Import } from "../../syntax/bindings.js";
import { importNameOf } from "../check/facts.js";
import type { NewUse } from "../check/new-use.js";
import type { Verdict } from "../check/verdict.js";
import { renaming } from "../check/verdict.js";
import type { Lookup } from "../resolve/lookup.js";
import { isSameMeaning } from "../resolve/lookup.js";
import type { Spelling } from "./spelling.js";
import { Speller } from "./spelling.js";

const startOf = (receiver: Expression | undefined): number | undefined =>
  receiver?.kind !== "use"
    ? undefined
    : receiver.use.role === "plain"
      ? receiver.use.start
      : startOf(receiver.use.receiver);

export function spell(subject: NewUse, target: Lookup): Spelling {
  const { before, origin, use, view, code } = subject;
  const precedent = before.via && use.role === "plain" ? { code: origin, item: before.via } : undefined;
  return new Speller(view.result, code, use).spell(target, use.name, precedent);
}

export function respelled(subject: NewUse, finding: NameFinding, target: Lookup): Verdict {
  const { use } = subject;
  const isDotted = (item: Import): boolean =>
    item.name === undefined &&
    item.module.startsWith(`${item.local}.`) &&
    isSameMeaning(subject.view.result.imported(subject.code, item), target);
  const dotted =
    use.role === "member" && target.kind === "module" ? subject.code.bindings.imports.find(isDotted) : undefined;
  const spelling: Spelling = dotted ? { text: dotted.module } : spell(subject, target);
  if (spelling.obstacle !== undefined) return { finding: { ...finding, obstacle: spelling.obstacle } };
  const { text, wanted } = spelling;
  const start = use.role === "plain" ? use.start : startOf(use.receiver);
  if (start === undefined) return { finding };
  const name = subject.code.text.slice(start, use.end);
  const changed = text === name ? undefined : renaming({ start, end: use.end, name, shorthand: use.shorthand }, text);
  const change: Change | undefined = wanted
    ? { kind: "imported", item: importNameOf(wanted), respelled: changed && { from: name, to: text } }
    : changed?.change;
  if (!change) return { finding };
  return {
    finding,
    remedy: {
      kind: wanted ? "import" : "rename",
      change,
      replacements: changed?.replacements,
      imports: wanted && [wanted],
    },
  };
}
