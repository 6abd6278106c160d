/** Whether a name that is still there may still be used as it was: it may have been made private, or a constant. */
import { isMember, scopesAround, type Use } from "../syntax/bindings.js";
import type { Verdict } from "./finding.js";
import type { Declared } from "./meaning.js";
import { homeOf, newly, quoted } from "./phrases.js";
import type { Code } from "./view.js";

/** `old` is what the use meant as it was written, and `found` what it means in the result. */
export function restrictionOn(
  label: string,
  user: Code,
  use: Use,
  old: Declared,
  found: readonly Declared[],
): Verdict | undefined {
  const isHidden = ({ code, declaration }: Declared): boolean =>
    declaration.modifiers.has("private") && isMember(declaration) && code.path !== user.path && !code.rules.openTypes;
  const isInConstructor = (): boolean =>
    scopesAround(use.scope).some(({ holder }) => holder?.modifiers.has("constructor"));
  const isFixed = ({ declaration }: Declared): boolean =>
    declaration.modifiers.has("constant") && !(isMember(declaration) && isInConstructor());
  const { modifiers } = old.declaration;
  const subject = `${quoted(use.name)} of ${homeOf(found[0])}`;
  if (use.role !== "override" && !modifiers.has("private") && found.every(isHidden))
    return { problem: `${subject} was made private on ${label}, and ${newly(use)}` };
  if (use.isTarget && !modifiers.has("constant") && found.every(isFixed))
    return { problem: `${subject} was made a constant on ${label}, and is newly assigned here` };
  return undefined;
}
