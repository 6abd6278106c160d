/** Findings about names. `by` is the side whose change is in the way of the other side's new code. */

import type { Side } from "../text/sides.js";

/** A file, and the function or type in it that holds a declaration. */
export interface Home {
  readonly path: string;
  readonly holder?: string;
}

export interface Named {
  readonly name: string;
  readonly home: Home;
}

export interface ImportName {
  readonly module: string;
  readonly name?: string;
}

/** How the new code has the name. A `fixture` is a test's parameter. */
export type UseForm = "used" | "called" | "overridden" | "imported" | "fixture";

/** Why the repair that a use needs cannot be written. */
export type RepairObstacle =
  | { readonly kind: "nested-import" | "assigned" | "reassigned" }
  | { readonly kind: "no-import"; readonly of?: string }
  | { readonly kind: "taken"; readonly name: string }
  | { readonly kind: "private"; readonly to: string }
  | { readonly kind: "member"; readonly of: string | undefined }
  | { readonly kind: "cycle"; readonly with: string };

/** The numbers of arguments that a function takes. */
export interface Arity {
  readonly least: number;
  /** Undefined if there is no limit. */
  readonly most: number | undefined;
}

/** How a declaration that is still there no longer fits a use. */
export type Misfit =
  | { readonly kind: "named-only" | "required"; readonly parameter: string }
  | { readonly kind: "parameter-type"; readonly parameter: string; readonly type: string }
  | { readonly kind: "arity"; readonly takes: readonly Arity[]; readonly given: number }
  | { readonly kind: "private" | "needs-object" | "constant" | "declared-later" | "not-exported" | "not-default" };

/** What was written for one place, and cannot stand in the one to which it came. */
export type Displacement =
  | { readonly kind: "out-of-class" | "assigns-for-others" }
  | { readonly kind: "left-behind"; readonly home: Home }
  | { readonly kind: "no-construct"; readonly construct: string }
  | { readonly kind: "other-function"; readonly written: string; readonly found: string }
  | { readonly kind: "result-type"; readonly written: string; readonly found: string; readonly function: string }
  | { readonly kind: "exception"; readonly function: string }
  | { readonly kind: "declaration"; readonly holder: string | undefined }
  | { readonly kind: "other-callee"; readonly found: string };

type Facts =
  /** Renamed or moved, or with no `next`, deleted. With `mayMeanIt`, the use is of unknown type. */
  | {
      readonly kind: "name-changed";
      readonly old: Named;
      readonly next: Named | undefined;
      readonly use: UseForm;
      readonly mayMeanIt?: boolean;
      /** The use's own name, where that is an accessor's. */
      readonly spelled?: string;
      readonly isOverload?: boolean;
    }
  /** In a language with no bindings, or of a name that a module only passed on. */
  | { readonly kind: "name-removed"; readonly name: string; readonly from?: string; readonly use: UseForm }
  | { readonly kind: "module-moved"; readonly from: string; readonly to: string | undefined; readonly use: UseForm }
  | { readonly kind: "package-renamed"; readonly from: string; readonly to: string }
  | { readonly kind: "import-removed" | "type-only-import"; readonly name: string; readonly use: UseForm }
  /** The edit followed its code to another file, which lacks an import, or a declaration that is at `home`. */
  | { readonly kind: "import-needed"; readonly name: string; readonly to: string; readonly home?: Home }
  | { readonly kind: "import-carried" }
  | { readonly kind: "wildcard-removed"; readonly name: string; readonly imports: readonly ImportName[] }
  | { readonly kind: "rival-wildcards"; readonly modules: readonly string[]; readonly name: string | undefined }
  | {
      readonly kind: "name-captured";
      readonly name: string;
      readonly written: Home | ImportName;
      readonly found?: Home;
    }
  | { readonly kind: "misfit"; readonly declared: Named; readonly use: UseForm; readonly misfit: Misfit }
  | { readonly kind: "member-required"; readonly required: Named; readonly lacking: "literal" | "implementation" }
  | { readonly kind: "displaced"; readonly name: string; readonly how: Displacement };

export type NameFinding = Facts & { readonly by: Side; readonly obstacle?: RepairObstacle };
