import fc from "fast-check";
import { expect, test } from "vitest";
import { diffsOf } from "../../src/diff/text-diff.ts";
import * as library from "../../src/index.ts";
import { isConflict, renderVersion } from "../../src/merge/chunks.ts";
import { mergeDiffs } from "../../src/merge/merge-text.ts";
import { plainDocument } from "../support/documents.js";
import { checkLaw } from "../support/laws.js";
import { applyEdits, render, reorganisations } from "../support/programs.js";
import { anyBytes, relatedTexts } from "../support/texts.js";

/** The engine falls back to a merge by lines when its books do not balance, which must not pass unnoticed here. */
const [mergeText, mergeTrees] = [library.mergeText, library.mergeTrees].map((merge) => (...versions) => {
  const result = merge(...versions);
  expect(result.report.warnings.join()).not.toContain("internal error");
  return result;
});

const tree = fc.dictionary(fc.constantFrom("a", "b", "c"), anyBytes).map((files) => new Map(Object.entries(files)));
const texts = (files) =>
  Object.fromEntries([...files].map(([path, bytes]) => [path, Buffer.from(bytes).toString("latin1")]));
const marksIn = (text) => text.match(/\b(?:our|their)\d\b/g) ?? [];

test("an unchanged side yields the other side", () => {
  const law = fc.property(tree, tree, (base, changed) => {
    for (const { clean, files } of [mergeTrees(base, changed, base), mergeTrees(base, base, changed)]) {
      expect({ clean, files: texts(files) }).toEqual({ clean: true, files: texts(changed) });
    }
  });
  checkLaw(law, 200);
});

test("equal sides yield themselves", () => {
  const law = fc.property(relatedTexts, ({ base, ours }) => {
    expect(mergeText(base, ours, ours)).toMatchObject({ clean: true, text: ours });
  });
  checkLaw(law, 300);
});

test("any three trees of bytes merge or conflict, and never crash", () => {
  const law = fc.property(tree, tree, tree, (base, ours, theirs) => {
    const { clean, report } = mergeTrees(base, ours, theirs);
    expect(clean).toBe(report.conflicts.length === 0);
  });
  checkLaw(law, 300);
});

test("swapping the sides changes at most the order of lines", () => {
  const law = fc.property(relatedTexts, ({ base, ours, theirs }) => {
    const [one, other] = [mergeText(base, ours, theirs), mergeText(base, theirs, ours)];
    // Additions at one spot go ours first, and the referee may fault one order only.
    const isAboutOrder = [one, other].some(({ report }) => report.conflicts.some(({ kind }) => kind === "same-spot"));
    if (!isAboutOrder) expect(other.clean).toBe(one.clean);
    if (one.clean && other.clean) expect(other.text.split("\n").sort()).toEqual(one.text.split("\n").sort());
  });
  checkLaw(law, 1500);
});

test("every word that a side wrote is in the result, applied once or in a conflict", () => {
  const law = fc.property(relatedTexts, ({ base, ours, theirs }) => {
    const { clean, text } = mergeText(base, ours, theirs);
    const written = [...marksIn(ours), ...marksIn(theirs)].sort();
    expect(clean ? marksIn(text).sort() : [...new Set(marksIn(text))].sort()).toEqual(written);
    expect(text).not.toContain("\0");
  });
  checkLaw(law, 1500);
});

test("conflicts are whole lines, and each side's stage holds all that it wrote", () => {
  const law = fc.property(relatedTexts, (versions) => {
    const chunks = mergeDiffs(diffsOf(plainDocument(versions.base), versions), "tokens");
    for (const chunk of chunks) {
      for (const text of isConflict(chunk) ? Object.values(chunk.sides) : [chunk.text]) expect(text).toMatch(/^$|\n$/);
    }
    for (const side of ["ours", "theirs"])
      expect(marksIn(renderVersion(chunks, side))).toEqual(expect.arrayContaining(marksIn(versions[side])));
  });
  checkLaw(law, 1500);
});

/** The law would hold for a tool that always gave up, so giving up must stay rare. */
const MAX_SHARE_IN_CONFLICT = 0.03;

test("edits against a reorganisation equal the edits applied to the moved code, or conflict with nothing lost", () => {
  const tally = { runs: 0, conflicts: 0 };
  const law = fc.property(
    reorganisations,
    fc.boolean(),
    ({ style, functions, before, after, editor, mover }, swapped) => {
      const [edited, moved] = [applyEdits(functions, editor, 7000), applyEdits(functions, mover, 8000)];
      const sides = [render(edited.functions, before, style), render(moved.functions, after, style)];
      const { clean, files } = mergeTrees(render(functions, before, style), ...(swapped ? sides.reverse() : sides));
      tally.runs++;
      if (clean) {
        expect(texts(files)).toEqual(texts(render(applyEdits(moved.functions, editor, 7000).functions, after, style)));
      } else {
        tally.conflicts++;
        for (const mark of [...edited.marks, ...moved.marks])
          expect(Object.values(texts(files)).join()).toContain(mark);
      }
    },
  );
  checkLaw(law, 500);
  expect(tally.conflicts / tally.runs).toBeLessThanOrEqual(MAX_SHARE_IN_CONFLICT);
});
