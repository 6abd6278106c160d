/** In a partial clone, `cat-file` fetches each missing blob by itself. Git's merge fetches in batches, and so does this. */
import { type Config, isEnabled } from "../config.js";
import { idList } from "../objects.js";
import type { Git } from "../run.js";

export function promisorOf(config: Config): string | undefined {
  const key = [...config.keys()].find((name) => /^remote\..*\.promisor$/.test(name) && isEnabled(config, name));
  return config.get("extensions.partialclone") ?? key?.slice("remote.".length, -".promisor".length);
}

export async function fetchMissing(git: Git, config: Config, ids: readonly string[]): Promise<void> {
  const remote = promisorOf(config);
  if (remote === undefined || process.env.GIT_NO_LAZY_FETCH === "1") return;
  const listing = ["rev-list", "--objects", "--no-object-names", "--ignore-missing", "--missing=allow-any", "--stdin"];
  const present = new Set((await git.line(listing, { input: idList(ids) })).split("\n"));
  const flags = ["--quiet", "--no-tags", "--no-write-fetch-head", "--recurse-submodules=no", "--filter=blob:none"];
  await git.call(["fetch", ...flags, "--no-auto-maintenance", "--stdin", "--", remote], {
    input: idList(ids.filter((id) => !present.has(id))),
    config: ["fetch.negotiationAlgorithm=noop"],
  });
}
