/** What `--verify` finds in a resolution that a person made. These kinds are in its JSON. */

import type { Side } from "../text/sides.js";
import type { Finding } from "./finding.js";

export type ResolutionFault =
  | { readonly kind: "marker" | "syntax" }
  /** A change of `by`, which took out the lines `removed` and put in `added`. */
  | { readonly kind: "dropped"; readonly by: Side; readonly removed: string; readonly added: string }
  | { readonly kind: "name" | "duplicate"; readonly cause: Finding };

/** Worth a look, and no fault. */
export type ResolutionNote =
  | { readonly kind: "half-left-out"; readonly by: Side }
  | { readonly kind: "doubt"; readonly cause: Finding }
  | { readonly kind: "unmerged" };
