/** A test's parameter takes the new name of the fixture that fills it, and so do its uses. */

import type { Use } from "../../syntax/bindings.js";
import { contains } from "../../text/span.js";
import { mentions } from "../../text/words.js";
import { counterpartsIn } from "../delta/counterparts.js";
import type { Declared } from "../resolve/lookup.js";
import { declarationsOf, isFound, isSameDeclared } from "../resolve/lookup.js";
import { changedName } from "./facts.js";
import type { NewUse } from "./new-use.js";
import type { Verdict } from "./verdict.js";
import { renaming } from "./verdict.js";

export function fixtureVerdictOf({ view, origin, written, place, use }: NewUse, old: Declared): Verdict | undefined {
  const { code } = place;
  const decorators = origin.document.entriesAround(written).findLast(({ traits }) => traits.name !== undefined)?.code;
  // A decorator that names the parameter may be what fills it.
  if (
    isFound(view.result.meaningOf(code, use)) ||
    mentions(origin.text.slice(decorators?.start ?? written.start, written.start), use.name)
  )
    return undefined;
  const next = counterpartsIn(view).successorOf(old);
  const finding = changedName(view, { old, next }, "fixture");
  const name = next?.declaration.name ?? use.name;
  const isRenamed =
    next && declarationsOf(view.result.meaningOf(code, use, name)).some((one) => isSameDeclared(one, next));
  if (!isRenamed) return { finding, isDoubt: true };
  const inside = (word: string): Use[] =>
    code.bindings.usesNamed(word).filter((own) => own.role === "plain" && contains(use.scope, own));
  if (inside(name).length > 0 || code.bindings.declaredIn(use.scope, name).length > 0)
    return { finding: { ...finding, obstacle: { kind: "taken", name } } };
  const isOfParameter = (own: Use): boolean =>
    declarationsOf(view.result.meaningOf(code, own)).some(({ declaration }) => declaration === use.declares);
  const replacements = [use, ...inside(use.name).filter(isOfParameter)].map(({ start, end }) => ({
    start,
    end,
    text: name,
  }));
  return { finding, remedy: { ...renaming(use, name), replacements } };
}
