// The two ways in which a version of a text is spared work that another version has had.
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { installedGrammars } from "../../src/grammars/installed.ts";
import { Documents } from "../../src/syntax/documents.ts";
import { Runtime } from "../../src/syntax/tree-sitter/runtime.ts";
import { differingLines } from "../../src/text/differing-lines.ts";

const SEEDED = { seed: 19, numRuns: 60 };

test("two texts are equal outside their differing lines", () => {
  const line = fc.constantFrom("}\n", "\n", ...["a", "b", "c", "d"].map((word) => `a long line that says ${word}\n`));
  const text = fc.array(line, { maxLength: 30 }).map((lines) => lines.join(""));
  fc.assert(
    fc.property(text, text, (base, side) => {
      const spans = differingLines(base, side);
      const outside = (whole, version) =>
        [...spans, undefined].map((own, at) => whole.slice(spans[at - 1]?.[version].end ?? 0, own?.[version].start));
      expect(outside(base, "base")).toEqual(outside(side, "side"));
    }),
    SEEDED,
  );
});

test.each([
  [
    "a.py",
    (id) => `class C${id}:\n    def run(self):\n        return ${id}\n\n`,
    ["    x = 1\n", "y = (\n", '"""\n', "\n"],
  ],
  ["a.ts", (id) => `export function f${id}(a: number) {\n  return a + ${id};\n}\n\n`, ["g();\n", "{\n", "/*\n", "`\n"]],
])("%s has the same tree whether or not another version's was reused", (path, unit, insertions) => {
  const lines = Array.from({ length: 80 }, (_, id) => unit(id))
    .join("")
    .split(/(?<=\n)/);
  const parse = vi.spyOn(Runtime.prototype, "parse");
  onTestFinished(() => parse.mockRestore());
  const splice = fc.tuple(fc.nat(lines.length), fc.nat(2), fc.constantFrom(...insertions));
  fc.assert(
    fc.property(fc.array(splice, { minLength: 1, maxLength: 3 }), (splices) => {
      const text = splices.reduce((own, one) => own.toSpliced(...one), lines).join("");
      const [reused, fresh] = [true, false].map((takesShortcuts) => {
        const documents = new Documents(installedGrammars, takesShortcuts);
        documents.of(path, lines.join("")).errors();
        const edited = documents.of(path, text);
        const reading = [edited.normalized(), edited.errors()];
        documents.close();
        return reading;
      });
      expect(reused).toEqual(fresh);
    }),
    SEEDED,
  );
  expect(parse.mock.calls.some(([, , earlier]) => earlier?.edits.length > 1)).toBe(true);
});
