// Merges between files that were saved in different ways, and what the report says about a merge.
import { expect, test } from "vitest";
import { mergeWholeTrees } from "../src/engine/merge-trees.ts";
import { installedGrammars } from "../src/grammars/installed.ts";
import { mergeText, mergeTrees } from "../src/index.ts";
import { DEFAULT_SETTINGS } from "../src/match/settings.ts";
import { DEFAULT_MARKERS } from "../src/merge/marker-style.ts";
import { Documents } from "../src/syntax/documents.ts";

const STAYS = "def total(order):\n    return sum(line.price for line in order.lines)\n";
const OTHER = "def stamp(letter, postage):\n    letter.corner.attach(postage)\n    letter.weigh()\n    letter.seal()\n";
const greet = (word) =>
  `def greet(guest, table):\n    table.seat(guest.party)\n    guest.hear("${word}")\n    return table.menu\n`;

const latin1 = (text) => Buffer.from(text, "latin1");
const utf8 = (text) => Buffer.from(text);
const utf16 = (text) => Buffer.from(`\ufeff${text}`.replaceAll("\n", "\r\n"), "utf16le");
const treeOf = (files) => new Map(Object.entries(files));

/** We move `greet` from a.py to b.py, and they change its word. Each file begins with a comment that shows its charset. */
function moveBetween(source, destination, word, heading = "# café\n") {
  const a = (text) => source(`# café\n${STAYS}${text}`);
  const b = (text) => destination(`${heading}${OTHER}${text}`);
  const result = mergeTrees(
    treeOf({ "a.py": a(`\n\n${greet("hello")}`), "b.py": b("") }),
    treeOf({ "a.py": a(""), "b.py": b(`\n\n${greet("hello")}`) }),
    treeOf({ "a.py": a(`\n\n${greet(word)}`), "b.py": b("") }),
  );
  return { ...result, expected: treeOf({ "a.py": a(""), "b.py": b(`\n\n${greet(word)}`) }) };
}

test.each([
  ["Latin-1 to UTF-8", latin1, utf8, "à bientôt"],
  ["UTF-8 to Latin-1", utf8, latin1, "à bientôt"],
  ["UTF-8 to UTF-16 with CRLF", utf8, utf16, "ようこそ 👋🏽"],
  ["UTF-16 with CRLF to Latin-1", utf16, latin1, "grüß dich"],
])("an edit carried from %s takes the destination's form", (_, source, destination, word) => {
  const { clean, files, expected } = moveBetween(source, destination, word);
  expect({ clean, files }).toEqual({ clean: true, files: expected });
});

test("an ASCII destination takes the code page of the text that it receives", () => {
  const { files, expected } = moveBetween(latin1, latin1, "\xef\xf0\xe8\xe2\xe5\xf2", "");
  expect(files).toEqual(expected);
});

test.each([
  ["cannot hold it", utf8, latin1, "ようこそ"],
  ["would have to guess its code page", latin1, utf8, "\xef\xf0\xe8\xe2\xe5\xf2"],
])("an edit stays in a conflict that says why when the destination %s", (_, source, destination, word) => {
  const { files, report } = moveBetween(source, destination, word);
  expect(report.conflicts).toMatchObject([
    { path: "a.py", kind: "cannot-follow", reason: expect.stringMatching(/to b\.py:.*encoding/) },
  ]);
  expect(Buffer.from(files.get("a.py")).includes(source(word))).toBe(true);
});

test("a conversion to UTF-8 and an edit in Latin-1 both survive", () => {
  const file = (bytes) => treeOf({ menu: bytes });
  const { files } = mergeTrees(
    file(latin1("café 2\nthé 3\n")),
    file(utf8("café 2\nthé 3\n")),
    file(latin1("café 2\nthé glacé 3\n")),
  );
  expect(files).toEqual(file(utf8("café 2\nthé glacé 3\n")));
});

test("a block that both sides added at different places is kept twice, with a warning that names both", () => {
  const block = `${greet("hello").replace("    return", "    table.light_candle()\n    return")}\n\n`;
  const middle = `${STAYS}\n\n${OTHER}\n\n`;
  const { clean, text, report } = mergeText(
    `${middle}END = 1\n`,
    `${block}${middle}END = 1\n`,
    `${middle}${block}END = 1\n`,
  );
  expect({ clean, text }).toEqual({ clean: true, text: `${block}${middle}${block}END = 1\n` });
  expect(report.warnings).toEqual([1, 18].map((line) => expect.stringContaining(`text:${line}: both sides added`)));
});

test("an indented line put first in a file leaves the depth of other lines alone", () => {
  const base = '\nalpha alpha alpha alpha alpha "text" alpha \n        alpha alpha gamma alpha alpha \nalpha alpha \n';
  const sides = [
    ' first alpha \nalpha alpha alpha alpha alpha "text"  one \nimport re\n\n        alpha alpha gamma alpha alpha \nalpha alpha \n',
    'alpha alpha alpha "text" alpha \n        alpha alpha gamma \nalpha alpha alpha  two alpha alpha alpha \nalpha alpha \n',
  ];
  for (const [ours, theirs] of [sides, sides.toReversed()])
    expect(mergeText(base, ours, theirs)).toMatchObject({
      clean: true,
      text: expect.stringContaining("\n        alpha alpha gamma \n"),
    });
});

test("a fault in the engine gives a merge by lines and a warning", () => {
  const phase = () => {
    throw new Error("out of order");
  };
  const file = (text) => treeOf({ notes: utf8(text) });
  const trees = { base: file("a\n-\nb\n"), ours: file("A\n-\nb\n"), theirs: file("a\n-\nB\n") };
  const { files, report } = mergeWholeTrees(trees, {
    documents: new Documents(installedGrammars),
    settings: DEFAULT_SETTINGS,
    markers: DEFAULT_MARKERS,
    observer: { phase },
  });
  expect(files).toEqual(file("A\n-\nB\n"));
  expect(report).toMatchObject({ conflicts: [], warnings: [expect.stringContaining("out of order")] });
});

test("a return carried into an extracted function draws a warning", () => {
  const checks = (extra = "") =>
    `    order.check_stock(warehouse)\n${extra}    order.check_address(postcodes)\n    order.check_card(bank)\n`;
  const place = (body) => `def place(order):\n    log.begin(order.number)\n${body}    ledger.save(order)\n`;
  const { clean, report } = mergeTrees(
    treeOf({ "a.py": place(checks()) }),
    treeOf({ "a.py": place("    validate(order)\n"), "b.py": `def validate(order):\n${checks()}` }),
    treeOf({ "a.py": place(checks("    if order.cancelled:\n        return None\n")) }),
  );
  expect(clean).toBe(true);
  expect(report.warnings).toEqual([expect.stringMatching(/^b\.py:4: .* written for place, and is now in validate/)]);
});
