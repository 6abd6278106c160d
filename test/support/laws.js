import fc from "fast-check";

const DEFAULT_SEED = 20261221;

/**
 * Checks a law on seeded input. FUZZ_FACTOR multiplies the runs, as `npm run fuzz` does.
 * A failure shrinks, and says how to run that one case again.
 */
export function checkLaw(property, runs) {
  const { FUZZ_SEED, FUZZ_PATH, FUZZ_FACTOR = 1 } = process.env;
  const seed = Number(FUZZ_SEED ?? DEFAULT_SEED);
  const result = fc.check(property, {
    seed,
    path: FUZZ_PATH,
    endOnFailure: Boolean(FUZZ_PATH),
    numRuns: Math.ceil(runs * FUZZ_FACTOR),
  });
  if (!result.failed) return;
  const replay = `FUZZ_SEED=${seed} FUZZ_PATH=${result.counterexamplePath} npx vitest run test/laws -t '<this test>'`;
  throw new Error(`${fc.defaultReportMessage(result)}\n${result.errorInstance?.message}\n\nReplay with: ${replay}`, {
    cause: result.errorInstance,
  });
}
