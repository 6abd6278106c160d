/** The libraries that read manifests. Most merges need none, so each is loaded on first use. */
import { lazy } from "../text/collections.js";

export const jsonc = lazy((): typeof import("jsonc-parser") => require("jsonc-parser"));
export const toml = lazy((): typeof import("smol-toml") => require("smol-toml"));
export const globMatcher = lazy((): typeof import("picomatch") => require("picomatch/posix"));
export const packageExports = lazy((): typeof import("resolve.exports") => require("resolve.exports"));

const semver = lazy((): typeof import("semver/classes/range.js") => require("semver/classes/range"));

/** Undefined if the range is none of npm's, as a path, a tag or an address is not. */
export function satisfies(version: string, range: string): boolean | undefined {
  try {
    return new (semver())(range, { includePrerelease: true }).test(version);
  } catch {
    return undefined;
  }
}
