import type { Finding } from "../findings/finding.js";
import type { Sides } from "../text/sides.js";
import type { Span } from "../text/span.js";
import type { Chunk, Need, Suggestion } from "./chunks.js";

/** Characters that a person must decide on, or be warned about: of the base while a text is merged, and then of the result. */
export interface Fault extends Span {
  readonly finding: Finding;
  /** Where Git merges cleanly, it is only a warning. */
  readonly isDoubt?: boolean;
  /** The result builds, but deserves a look. */
  readonly isNotice?: boolean;
  /** Lines inserted right above or below it have no part in it. */
  readonly sparesEdges?: boolean;
  /** It is an entry that one side wrote, which can simply be left out. */
  readonly isOneSided?: boolean;
  /** Lines that were deleted right below it have a part in it. */
  readonly takesDeletions?: boolean;
  readonly suggestion?: Suggestion;
  readonly need?: Need;
  /** What is to stand between the markers, if not each side's own lines. */
  readonly sides?: (inside: readonly Chunk[]) => Sides<string>;
}
