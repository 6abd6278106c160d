// A deletion is never undone in silence, over every pair of one wrap and one deletion.
import { expect, test } from "vitest";
import { mergeTrees } from "../../src/index.ts";
import { numbersIn, STYLES, versionsAfter } from "../support/statement-edits.js";

/** Each statement of the first function, and of the block in it. */
const PLACES = [5, 2].flatMap((count, block) => Array.from({ length: count }, (_, at) => ({ block, at, to: 0 })));
const PAIRS = PLACES.flatMap((wrapped) => PLACES.map((removed) => [wrapped, removed]));

test.each(Object.keys(STYLES))("in %s, a clean merge has no statement that one side deleted", (name) => {
  let cleanMerges = 0;
  for (const [wrapped, removed] of PAIRS) {
    const versions = versionsAfter(name, [{ kind: "wrap", ...wrapped }], [{ kind: "remove", ...removed }]);
    const { clean, files } = mergeTrees(...versions.map((text) => new Map([[name, text]])));
    if (!clean) continue;
    cleanMerges++;
    const [base, , theirs] = versions.map(numbersIn);
    const text = Buffer.from(files.get(name)).toString();
    const undone = numbersIn(text).filter((number) => base.includes(number) && !theirs.includes(number));
    expect(undone, text).toEqual([]);
  }
  expect(cleanMerges).toBeGreaterThan(PAIRS.length / 3);
});
