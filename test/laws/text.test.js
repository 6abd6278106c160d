import fc from "fast-check";
import { expect, test } from "vitest";
import { applyEdits } from "../../src/diff/edits.ts";
import { diffSequences } from "../../src/diff/sequence.ts";
import { TextDiff } from "../../src/diff/text-diff.ts";
import { commonPrefixes, suffixArray } from "../../src/match/suffix-array.ts";
import { declaredName, isImport } from "../../src/syntax/plain/shapes.ts";
import { decodeName, encodeName } from "../../src/text/byte-names.ts";
import { decode, encode } from "../../src/text/encoding.ts";
import { applyForm, openVersions } from "../../src/text/form.ts";
import { Lines } from "../../src/text/lines.ts";
import { tokenize, tokenTexts } from "../../src/text/tokens.ts";
import { offsetFinder, wordFinder } from "../../src/text/word-index.ts";
import { offsetsOfWord, stemsOf } from "../../src/text/words.ts";
import { checkLaw } from "../support/laws.js";
import { anyBytes, relatedTexts } from "../support/texts.js";

test("tokens and the white space between them give back the exact bytes", () => {
  const law = fc.property(anyBytes, (bytes) => {
    const decoded = decode(bytes);
    if (!decoded) return bytes.includes(0);
    const { text, count, starts, ends } = tokenize(decoded.text);
    let rebuilt = "";
    for (let at = 0; at <= count; at++) {
      const gap = text.slice(ends[at - 1] ?? 0, starts[at]);
      const token = at < count ? text.slice(starts[at], ends[at]) : "";
      expect(gap).toMatch(/^[ \t\r\n]*$/);
      expect(token).not.toContain("\n");
      rebuilt += gap + token;
    }
    expect(encode(rebuilt, decoded.charset)).toEqual(bytes);
  });
  checkLaw(law, 1000);
});

test("a line has the same tokens wherever it stands", () => {
  const law = fc.property(relatedTexts, ({ base }) => {
    expect(tokenTexts(base)).toEqual(base.split("\n").flatMap(tokenTexts));
  });
  checkLaw(law, 300);
});

test("taking a file's form off and putting it on again gives back the exact bytes", () => {
  const law = fc.property(anyBytes, (bytes) => {
    const opened = openVersions({ base: bytes, ours: bytes, theirs: bytes });
    fc.pre(opened !== undefined);
    expect(opened.texts.ours).toMatch(/^$|\n$/);
    expect(applyForm(opened.texts.ours, opened.form)).toEqual(bytes);
  });
  checkLaw(law, 1000);
});

test("a file name gives back its bytes", () => {
  checkLaw(
    fc.property(anyBytes, (bytes) => encodeName(decodeName(bytes)).equals(bytes)),
    500,
  );
});

const symbols = fc
  .integer({ min: 1, max: 5 })
  .chain((size) => fc.array(fc.nat(size - 1), { maxLength: 80, size: "max" }));

test("the suffix array and its common prefixes equal the naive ones", () => {
  const law = fc.property(symbols, (items) => {
    const suffixes = items.map((_, at) => items.slice(at).join("")).sort();
    const shared = (a, b = "") => [...a, "."].findIndex((char, at) => char !== b[at]);
    const order = suffixArray(Int32Array.from(items), 5);
    expect([...order]).toEqual(suffixes.map((suffix) => items.length - suffix.length));
    expect([...commonPrefixes(Int32Array.from(items), order)]).toEqual(
      suffixes.map((suffix, at) => shared(suffix, suffixes[at - 1])),
    );
  });
  checkLaw(law, 500);
});

test("a diff applied to its base gives its side", () => {
  const law = fc.property(symbols, symbols, (base, side) => {
    const result = [...base];
    for (const hunk of diffSequences(Int32Array.from(base), Int32Array.from(side)).reverse()) {
      result.splice(hunk.base.start, hunk.base.end - hunk.base.start, ...side.slice(hunk.side.start, hunk.side.end));
    }
    expect(result).toEqual(side);
  });
  checkLaw(law, 500);
});

test("a side's edits applied to the base give that side, and stand where they say", () => {
  const law = fc.property(relatedTexts, ({ base, ours }) => {
    const diff = new TextDiff(new Lines(base), new Lines(ours));
    const edits = diff.changes().flatMap((change) => diff.editsOf(change));
    expect(applyEdits(base, { start: 0, end: base.length }, edits)).toBe(ours);
    for (const { sideStart, text } of edits) expect(ours.slice(sideStart, sideStart + text.length)).toBe(text);
  });
  checkLaw(law, 1000);
});

test("a row of one repeated fragment is no declaration, and is seen to be none", () => {
  for (const fragment of [
    "*",
    "a ",
    "a*",
    "& ",
    "a,",
    "a(",
    "a::",
    "<a>",
    "static ",
    "a.",
    "@a ",
    "a(b) ",
    "var a, ",
  ]) {
    const line = `a ${fragment.repeat(390 / fragment.length)}!`;
    expect(declaredName(line) === undefined || line.includes("(")).toBe(true);
    expect(isImport(line)).toBe(false);
  }
});

test("an index finds a word wherever a search does", () => {
  const words = ["a", "b", "ab", "a1", "_a", ...Array.from({ length: 40 }, (_, at) => `w${at}`)];
  const text = fc.array(fc.constantFrom(...words, " ", " ", "$", ".", "é", "。", "\n")).map((parts) => parts.join(""));
  const law = fc.property(fc.array(text, { minLength: 1 }), (texts) => {
    const [offsetsOf, holdersOf] = [offsetFinder(texts[0]), wordFinder(texts, (own) => [own, own])];
    for (const word of words.toReversed()) {
      expect(offsetsOf(word)).toEqual(offsetsOfWord(texts[0], word));
      expect(holdersOf(word)).toEqual(texts.filter((own) => stemsOf(own).includes(word)));
    }
  });
  checkLaw(law, 200);
});
