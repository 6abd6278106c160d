/** A name that would not mean in the result what its writer meant, and how to mend that if it can be. */
import type { Replacement } from "../merge/chunk-edits.js";
import type { Repair } from "../report/report.js";
import type { ImportSpec } from "../syntax/bindings.js";
import type { Span } from "../text/span.js";
import type { Declared } from "./meaning.js";
import type { CodeFile } from "./merged-code.js";

export interface WantedImport extends ImportSpec {
  /** The statements that stood above it where it comes from, the nearest first. */
  readonly after?: readonly string[];
}

export interface Remedy {
  readonly kind: Repair["kind"];
  readonly description: string;
  readonly replacements?: readonly Replacement[];
  readonly imports?: readonly WantedImport[];
  /** An import of the file that is to go. */
  readonly drops?: ImportSpec;
  /** A declaration, in the writer's version, that the replacements bring along and that is to leave its old place. */
  readonly helper?: Declared;
}

export interface Finding {
  readonly file: CodeFile;
  /** In the result. */
  readonly at: Span;
  /** The reason for a conflict. */
  readonly problem: string;
  readonly remedy?: Remedy;
}

export type Verdict = Pick<Finding, "problem" | "remedy">;
