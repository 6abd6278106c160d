/** What counts as a move. */
export interface MatchSettings {
  /** A section smaller than this share (0 to 1) of its source or destination file's tokens is not a move. */
  readonly matchThreshold: number;
  /** The fewest tokens in a move. */
  readonly minimumMatchSize: number;
  /** The fewest tokens in a move whose text occurs more than once. */
  readonly minimumAmbiguousMatchSize: number;
  /** Text that matches in more places than this is not followed. */
  readonly ambiguousMatchesThreshold: number;
}

/** Chosen on the corpus in bench/. */
export const DEFAULT_SETTINGS: MatchSettings = {
  matchThreshold: 0,
  minimumMatchSize: 8,
  minimumAmbiguousMatchSize: 16,
  ambiguousMatchesThreshold: 12,
};

export type SettingName = keyof MatchSettings;

export const SETTING_NAMES = Object.keys(DEFAULT_SETTINGS) as readonly SettingName[];

/** What a setting must be, if `value` is not that. */
export function requirementMissed(name: SettingName, value: number): string | undefined {
  if (name === "matchThreshold")
    return typeof value === "number" && value >= 0 && value <= 1 ? undefined : "a share from 0 to 1";
  const least = name === "minimumAmbiguousMatchSize" ? 0 : 1;
  return Number.isSafeInteger(value) && value >= least ? undefined : `a whole number of at least ${least}`;
}

/** Fills in the defaults. */
export function checkSettings(given: Partial<MatchSettings>): MatchSettings {
  const settings = { ...DEFAULT_SETTINGS };
  for (const name of SETTING_NAMES) {
    settings[name] = given[name] ?? settings[name];
    const requirement = requirementMissed(name, settings[name]);
    if (requirement) throw new RangeError(`${name} must be ${requirement}, not ${settings[name]}`);
  }
  return settings;
}
