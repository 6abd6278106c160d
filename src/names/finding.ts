/** A name that may not mean in the result what its writer meant, and how to mend that if it can be. */
import type { ImportSpec, Use } from "../syntax/bindings.js";
import type { Replacement } from "../text/span.js";
import type { Declared } from "./lookup.js";
import { quoted } from "./phrases.js";

export interface WantedImport extends ImportSpec {
  /** The statements that stood above it where it comes from, the nearest first. */
  readonly after?: readonly string[];
}

export interface Remedy {
  readonly kind: "rename" | "import" | "helper";
  readonly description: string;
  readonly replacements?: readonly Replacement[];
  readonly imports?: readonly WantedImport[];
  /** An import of the file that is to go. */
  readonly drops?: ImportSpec;
  /** A declaration, in the writer's version, that the replacements bring along and that is to leave its old place. */
  readonly helper?: Declared;
}

export interface Verdict {
  /** The reason for a conflict, or the text of a warning. */
  readonly problem: string;
  /** It is not proved, and so is only a warning where Git merges cleanly. */
  readonly isDoubt?: boolean;
  readonly remedy?: Remedy;
}

export function renaming(
  { start, end, name, shorthand }: Pick<Use, "start" | "end" | "name" | "shorthand">,
  next: string,
): Remedy {
  const text = shorthand === "value" ? `${name}: ${next}` : shorthand === "key" ? `${next}: ${name}` : next;
  return {
    kind: "rename",
    description: `${quoted(name)} is now ${quoted(next)}`,
    replacements: [{ start, end, text }],
  };
}
