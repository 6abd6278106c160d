/** A name that may not mean in the result what its writer meant, and how to mend that if it can be. */

import type { Change } from "../../findings/changes.js";
import type { NameFinding } from "../../findings/names.js";
import type { Need } from "../../merge/chunks.js";
import type { Fault } from "../../merge/fault.js";
import type { ImportSpec, Use } from "../../syntax/bindings.js";
import type { Replacement } from "../../text/span.js";
import type { Declared } from "../resolve/lookup.js";

export interface WantedImport extends ImportSpec {
  /** The statements that stood above it where it comes from, the nearest first. */
  readonly after?: readonly string[];
}

export interface Remedy {
  readonly kind: "rename" | "import" | "helper" | "accepted";
  readonly change: Change;
  readonly replacements?: readonly Replacement[];
  readonly imports?: readonly WantedImport[];
  /** An import of the file that is to go. */
  readonly drops?: ImportSpec;
  /** A declaration, in the writer's version, that the replacements bring along and that is to leave its old place. */
  readonly helper?: Declared;
}

/** A fault before it has its place in the result. */
export interface Verdict extends Pick<Fault, "isDoubt" | "isNotice"> {
  readonly finding: NameFinding;
  readonly remedy?: Remedy;
  readonly need?: Omit<Need, "writer">;
  /** A remedy that is only likely. */
  readonly guess?: Remedy;
}

export function renaming(
  { start, end, name, shorthand }: Pick<Use, "start" | "end" | "name" | "shorthand">,
  next: string,
): Remedy {
  const text = shorthand === "value" ? `${name}: ${next}` : shorthand === "key" ? `${next}: ${name}` : next;
  return {
    kind: "rename",
    change: { kind: "renamed", from: name, to: next },
    replacements: [{ start, end, text }],
  };
}

export const needOf = ({ code, declaration }: Declared): Verdict["need"] => ({
  path: code.path,
  name: declaration.name,
});

export function guessedRenaming(use: Use, next: Declared | undefined): Remedy | undefined {
  const name = next?.declaration.name;
  return name === undefined
    ? undefined
    : { ...renaming(use, name), kind: "accepted", change: { kind: "guessed-name", from: use.name, to: name } };
}
