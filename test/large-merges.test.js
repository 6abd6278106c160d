import { expect, test } from "vitest";
import { mergeTrees } from "../src/index.ts";

const COUNT = 7000;
const EDITED = [0, 3500, COUNT - 1];

const block = (n, limit = 10) =>
  `def fetch${n}(source${n}):\n    rows${n} = source${n}.read(${limit}, "a reason that is long enough to fill the line")\n    checked${n} = verify${n}(rows${n})\n    return checked${n}\n`;
const numbers = Array.from({ length: COUNT }, (_, n) => n);
const file = (chosen, isEdited) => chosen.map((n) => block(n, isEdited && EDITED.includes(n) ? 20 : 10)).join("\n\n");
const dealt = (isEdited) =>
  new Map(
    [0, 1, 2].map((part) => [
      `part${part}.py`,
      file(
        numbers.filter((n) => n % 3 === part),
        isEdited,
      ),
    ]),
  );

test("edits follow their blocks when over a megabyte of text is dealt out among files", () => {
  const [base, edited] = [false, true].map((isEdited) => new Map([["all.py", file(numbers, isEdited)]]));
  const { clean, files, report } = mergeTrees(base, dealt(false), edited);
  expect(clean).toBe(true);
  expect(report.moves).toHaveLength(EDITED.length);
  expect(new Map([...files].map(([name, bytes]) => [name, Buffer.from(bytes).toString()]))).toEqual(dealt(true));
});

test("a file of over a million lines merges, and says which check it did not get", () => {
  const rows = "x\n".repeat(1_000_001);
  const version = (call) => new Map([["rows.txt", `${call}\n${rows}`]]);
  const sides = ["size(1, and, 2)", "size(3, and, 2)", "size(1, and, 4)"].map(version);
  const { clean, files, report } = mergeTrees(...sides);
  expect(clean).toBe(true);
  expect(Buffer.from(files.get("rows.txt")).toString() === `size(3, and, 4)\n${rows}`).toBe(true);
  expect(report.warnings).toEqual([expect.stringContaining("rows.txt has over a million lines")]);
});
