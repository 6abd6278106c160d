import vm from "node:vm";
import fc from "fast-check";
import { expect, test } from "vitest";
import { mergeWholeTrees } from "../../src/engine/merge-trees.ts";
import { mergeText, mergeTrees } from "../../src/index.ts";
import { DEFAULT_SETTINGS } from "../../src/match/settings.ts";
import { DEFAULT_MARKERS } from "../../src/merge/marker-style.ts";
import { Documents } from "../../src/syntax/documents.ts";
import { Parsers } from "../../src/syntax/tree-sitter/parsers.ts";
import { checkLaw } from "../support/laws.js";
import { anyBytes, relatedTexts } from "../support/texts.js";

const EXTENSIONS =
  "java js ts tsx py go rs c cpp cs rb php json yaml toml xml md properties ini po kt scala vue svelte sh lua ex tf css html cmake proto".split(
    " ",
  );
const anyPath = fc.constantFrom(
  ...EXTENSIONS.map((extension) => `a.${extension}`),
  "CHANGELOG.md",
  ".gitignore",
  "requirements.txt",
);

function expectSound({ clean, report }) {
  expect(report.warnings.join()).not.toContain("internal error");
  expect(clean).toBe(report.conflicts.length === 0);
}

test("any bytes merge or conflict in any language", () => {
  const law = fc.property(anyPath, anyBytes, anyBytes, anyBytes, (path, ...versions) =>
    expectSound(mergeTrees(...versions.map((bytes) => new Map([[path, bytes]])))),
  );
  checkLaw(law, 300);
});

test("related texts merge or conflict in any language and encoding", () => {
  const encoders = [
    (text) => Buffer.from(text),
    (text) => Buffer.from(`é${text}`, "latin1"),
    (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  ];
  const law = fc.property(anyPath, relatedTexts, fc.constantFrom(...encoders), (path, { base, ours, theirs }, encode) =>
    expectSound(mergeTrees(...[base, ours, theirs].map((text) => new Map([[path, encode(text)]])))),
  );
  checkLaw(law, 500);
});

test.each(["a.js", "a.json", "a.py", "a.yaml", "a.xml"])(
  "deep nesting and great size do not stop a merge of %s",
  (path) => {
    const [open, close] = path === "a.xml" ? ["<a>", "</a>"] : ["[", "]"];
    for (const middle of [
      `${open.repeat(20_000)}${close.repeat(20_000)}\n`,
      `${open}1, 2, 3${close},\n`.repeat(120_000),
    ]) {
      const version = (first, last) => `${open}\n${first},\n${middle}${last}\n${close}\n`;
      const merged = mergeText(version(1, 2), version(3, 2), version(1, 4), { path });
      expectSound(merged);
      expect(merged.text === version(3, 4)).toBe(true);
    }
  },
);

test("a grammar that cannot be loaded leaves the file to the plain reader, with a warning", () => {
  const parsers = new Parsers(() => {
    throw new Error("no such file");
  });
  const [base, ours, theirs] = ["f(a, b);\n", "f(x, b);\n", "f(a, y);\n"].map(
    (text) => new Map([["a.js", Buffer.from(text)]]),
  );
  const settings = { ...DEFAULT_SETTINGS, names: "repair" };
  const { files, report } = mergeWholeTrees(
    { base, ours, theirs },
    { settings, markers: DEFAULT_MARKERS, documents: new Documents(parsers) },
  );
  expect(Buffer.from(files.get("a.js")).toString()).toBe("f(x, y);\n");
  expect(report.warnings).toEqual([expect.stringContaining("no such file")]);
});

const KEYS = [..."abcdefgh"];
const entries = fc.uniqueArray(fc.tuple(fc.constantFrom(...KEYS), fc.nat(3)), {
  selector: ([key]) => key,
  maxLength: 5,
});
const change = fc.record({ at: fc.nat(5), removed: fc.nat(1), added: entries.map((own) => own.slice(0, 2)) });
const layout = fc.record({ isWrapped: fc.boolean(), hasTrailingComma: fc.boolean(), quote: fc.constantFrom('"', "'") });

/** Each is judged by a parser that is not ours. */
const FORMATS = {
  "a.json": {
    write: (items, style) => listOf("{}", items, { ...style, quote: '"', hasTrailingComma: false }),
    parse: JSON.parse,
  },
  "object.js": {
    write: (items, style) => `const a = ${listOf("{}", items, style)}`,
    parse: (text) => new vm.Script(text),
  },
  "call.js": { write: (items, style) => `f${listOf("()", items, style)}`, parse: (text) => new vm.Script(text) },
};

function listOf([open, close], items, { isWrapped, hasTrailingComma, quote }) {
  const texts = items.map(([key, value]) => `${quote}${key}${quote}${open === "{" ? ":" : " +"} ${value}`);
  const last = hasTrailingComma && texts.length > 0 ? "," : "";
  return isWrapped && texts.length > 0
    ? `${open}\n  ${texts.join(",\n  ")}${last}\n${close}\n`
    : `${open}${texts.join(", ")}${last}${close}\n`;
}

test("sides that parse give a result that parses, or a conflict", () => {
  const side = fc.tuple(change, fc.option(layout, { freq: 2 }));
  const law = fc.property(
    fc.constantFrom(...Object.keys(FORMATS)),
    entries,
    layout,
    side,
    side,
    (path, base, style, ...sides) => {
      const { write, parse } = FORMATS[path];
      const [ours, theirs] = sides.map(([{ at, removed, added }, ownStyle]) =>
        write([...new Map(base.toSpliced(at, removed, ...added))], ownStyle ?? style),
      );
      const merged = mergeText(write(base, style), ours, theirs, { path });
      expectSound(merged);
      if (merged.clean) parse(merged.text);
    },
  );
  checkLaw(law, 1000);
});
