// Reads conflict markers, ours or Git's.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

const CONFLICT = /^<{7} .*\n([\s\S]*?)^={7}\r?\n([\s\S]*?)^>{7} .*\n?/gm;

export const halvesIn = (text) => [...text.matchAll(CONFLICT)].map(([, ours, theirs]) => ({ ours, theirs }));
export const taking = (text, side) => text.replace(CONFLICT, (_, ours, theirs) => ({ ours, theirs })[side]);

export function mergedByGit(base, ours, theirs) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "kinetic-test-"));
  for (const [name, text] of Object.entries({ base, ours, theirs })) fs.writeFileSync(path.join(folder, name), text);
  const env = { ...process.env, GIT_CONFIG_GLOBAL: os.devNull, GIT_CONFIG_NOSYSTEM: "1" };
  const { stdout } = spawnSync("git", ["merge-file", "-p", "ours", "base", "theirs"], {
    cwd: folder,
    env,
    encoding: "utf8",
  });
  fs.rmSync(folder, { recursive: true });
  return stdout;
}
