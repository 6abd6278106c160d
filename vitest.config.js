import { defineConfig } from "vitest/config";

// Many tests run real Git, so the limits are there to catch a hang, not a slow machine.
const TIMEOUT_MS = 180_000;

export default defineConfig({
  test: {
    include: ["test/**/*.test.js"],
    testTimeout: TIMEOUT_MS,
    hookTimeout: TIMEOUT_MS,
  },
});
