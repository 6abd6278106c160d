/** Sets V8 up for a process that makes one merge and ends. The library leaves its host's flags alone. */

/** With less text than this, V8 optimises no JavaScript, and there is nothing to tune. */
const MIN_BYTES_WORTH_TUNING = 200_000;

/**
 * A merge ends before inlining repays its compilation, which on few cores takes a tenth of the whole time.
 * Most of what it allocates lives to the end, so a young generation that grows at once is copied less often.
 */
const FOR_MUCH_TEXT = ["--no-turbo-inlining", "--semi-space-growth-factor=16"];

/** With less text, optimising a grammar takes longer than parsing with it, and the process cannot end until that is done. */
const MIN_BYTES_WORTH_OPTIMISED_GRAMMARS = 1_000_000;

/** Most text is never parsed, so even in a large merge a function must run some thirty times as long as V8 asks. */
const flagForGrammars = (bytes: number): string =>
  bytes < MIN_BYTES_WORTH_OPTIMISED_GRAMMARS ? "--liftoff-only" : "--wasm-tiering-budget=50000000";

/** Call this late: V8 takes no cached code, Node's or ours, once a flag has changed. */
export async function tuneFor(bytes: number): Promise<void> {
  const { setFlagsFromString } = await import("node:v8");
  for (const flag of [flagForGrammars(bytes), ...(bytes < MIN_BYTES_WORTH_TUNING ? [] : FOR_MUCH_TEXT)])
    setFlagsFromString(flag);
}
