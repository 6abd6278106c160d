/** The tuning settings as text: flags, `-X` options and `kinetic.*` keys. */
import { type MatchSettings, requirementMissed, SETTING_NAMES, type SettingName } from "../match/settings.js";
import { UsageError } from "./errors.js";

export const flagOf = (name: SettingName): string => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

export const TUNING_FLAGS: readonly string[] = SETTING_NAMES.map(flagOf);

/** `10%`, `0.34`, or bare digits read as decimals. */
function parseShare(text: string): number {
  if (/^\d+$/.test(text)) return Number(`0.${text}`);
  if (/^\d*\.\d+$/.test(text)) return Number(text);
  return /^\d+(?:\.\d+)?%$/.test(text) ? Number.parseFloat(text) / 100 : Number.NaN;
}

/** `flag` is one of `TUNING_FLAGS`. `spelling` is how the user wrote it, for the error message. */
export function parseTuning(flag: string, text: string, spelling = `--${flag}`): Partial<MatchSettings> {
  const name = SETTING_NAMES[TUNING_FLAGS.indexOf(flag)];
  const isShare = name === "matchThreshold";
  const value = isShare ? parseShare(text) : /^\d+$/.test(text) ? Number(text) : Number.NaN;
  const requirement = requirementMissed(name, value);
  if (requirement)
    throw new UsageError(
      `${spelling} must be ${requirement}${isShare ? ", such as 10%, 0.34 or 05" : ""}, not "${text}"`,
    );
  return { [name]: value };
}

/** Git reports keys in lower case. Both `kinetic.matchThreshold` and `kinetic.match-threshold` are read. */
export function tuningFromConfig(config: ReadonlyMap<string, string>): Partial<MatchSettings> {
  const settings = SETTING_NAMES.flatMap((name) =>
    [flagOf(name), name].flatMap((key) => {
      const text = config.get(`kinetic.${key.toLowerCase()}`);
      return text === undefined ? [] : [parseTuning(flagOf(name), text, `kinetic.${key}`)];
    }),
  );
  return Object.assign({}, ...settings);
}
