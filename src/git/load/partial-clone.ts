/** In a partial clone, `cat-file` fetches each missing blob by itself. Git's merge fetches in batches, and so does this. */

import type { Config } from "../config.js";
import { isEnabled } from "../config.js";
import { idList } from "../objects.js";
import type { Git } from "../run.js";

/** In the order in which Git asks them: the one that the clone was made from comes last. */
function promisorsOf(config: Config): string[] {
  const keys = [...config.keys()].filter((name) => /^remote\..*\.promisor$/.test(name) && isEnabled(config, name));
  const original = config.get("extensions.partialclone");
  const others = keys
    .map((key) => key.slice("remote.".length, -".promisor".length))
    .filter((name) => name !== original);
  return original === undefined ? others : [...others, original];
}

export const isPartialClone = (config: Config): boolean => promisorsOf(config).length > 0;

/** Those of some objects that are not here. Asking fetches nothing. */
export async function missingAmong(git: Git, config: Config, ids: readonly string[]): Promise<Set<string>> {
  if (!isPartialClone(config)) return new Set();
  const listing = ["rev-list", "--objects", "--no-object-names", "--ignore-missing", "--missing=allow-any", "--stdin"];
  const present = new Set((await git.line(listing, { input: idList(ids) })).split("\n"));
  return new Set(ids.filter((id) => !present.has(id)));
}

/** Asks each promisor in turn. Gives the objects that none of them sent. */
export async function fetchMissing(git: Git, config: Config, ids: readonly string[]): Promise<Set<string>> {
  const flags = ["--quiet", "--no-tags", "--no-write-fetch-head", "--recurse-submodules=no", "--filter=blob:none"];
  let missing = await missingAmong(git, config, ids);
  for (const remote of process.env.GIT_NO_LAZY_FETCH === "1" ? [] : promisorsOf(config)) {
    await git.call(["fetch", ...flags, "--no-auto-maintenance", "--stdin", "--", remote], {
      input: idList(missing),
      config: ["fetch.negotiationAlgorithm=noop"],
      allow: [1, 128],
    });
    missing = await missingAmong(git, config, [...missing]);
  }
  return missing;
}
