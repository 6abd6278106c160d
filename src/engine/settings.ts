import type { MatchSettings } from "../match/settings.js";
import type { MarkerStyle } from "../merge/marker-style.js";
import type { Preferences } from "../merge/preferences.js";
import type { Documents } from "../syntax/documents.js";
import type { Observer } from "./find-moves.js";

export const NAME_MODES = ["repair", "check", "off"] as const;

/** `check` conflicts where `repair` would mend a name, and `off` does neither. */
export type NameMode = (typeof NAME_MODES)[number];

export interface EngineSettings extends MatchSettings, Preferences {
  readonly names: NameMode;
  /** Suggestions are applied, and not only offered. */
  readonly accepts?: boolean;
}

export interface EngineOptions {
  readonly settings: EngineSettings;
  readonly markers: MarkerStyle;
  /** Those with which the files were opened. */
  readonly documents: Documents;
  readonly observer?: Observer;
  /** Whether Git's own merge has a conflict. With no Git to ask, a merge by lines decides. */
  readonly stopsGit?: boolean;
}
