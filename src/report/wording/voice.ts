/** How the two sides are spoken of. */

import type { Destination } from "../../findings/finding.js";
import type { Pair, Side } from "../../text/sides.js";

export interface Voice {
  readonly names: Pair<string>;
  /**
   * A cherry-pick or a rebase takes the replayed commit's parent for its base. Our branch may never have had what that
   * parent has, so it is said to lack things, and not to have deleted, renamed or moved them.
   */
  readonly isReplay?: boolean;
  readonly placeOf?: (destination: Destination) => string;
}

export const merelyLacks = ({ isReplay }: Voice, side: Side): boolean => !!isReplay && side === "ours";

export const code = (name: string): string => `\`${name}\``;
