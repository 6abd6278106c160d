import type { MatchSettings } from "../match/settings.js";
import type { Preferences } from "../merge/preferences.js";

export const NAME_MODES = ["repair", "check", "off"] as const;

/** `check` conflicts where `repair` would mend a name, and `off` does neither. */
export type NameMode = (typeof NAME_MODES)[number];

export interface EngineSettings extends MatchSettings, Preferences {
  readonly names: NameMode;
}
