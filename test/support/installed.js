import { spawnSync } from "node:child_process";

/** Skips a test, with a message, if a program that it needs is missing. With REQUIRE_PROGRAMS, as in CI, it fails instead. */
export function needs(context, [program, ...args]) {
  if (spawnSync(program, args).status === 0) return;
  if (process.env.REQUIRE_PROGRAMS) throw new Error(`${program} is not installed`);
  context.skip(`${program} is not installed`);
}
