// Runs the property tests for longer, from a new seed. Usage: npm run fuzz [-- FACTOR]
import { randomInt } from "node:crypto";
import { startVitest } from "vitest/node";

process.env.FUZZ_FACTOR = process.argv[2] ?? "30";
process.env.FUZZ_SEED ??= `${randomInt(2 ** 31)}`;
console.log(`Seed ${process.env.FUZZ_SEED}, ${process.env.FUZZ_FACTOR} times the usual runs`);
await startVitest("test", ["test/laws"], { run: true, testTimeout: 0 });
