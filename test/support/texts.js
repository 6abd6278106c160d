// Generators of small texts, from few enough pieces that two sides' changes often meet.
import fc from "fast-check";

const AWKWARD = [
  "\r\n",
  "\n",
  "\r",
  "\t",
  " ",
  "\\",
  '"',
  "'",
  "`",
  '"""',
  "é",
  "👍🏽",
  "、",
  "1.2",
  "a@b",
  "x://",
  "\ufeff",
];

/** Raw bytes, and text that is nearly well formed, in each encoding. */
export const anyBytes = fc.oneof(
  fc.uint8Array({ maxLength: 40 }).map((bytes) => Buffer.from(bytes)),
  fc
    .tuple(
      fc.array(fc.oneof(fc.constantFrom(...AWKWARD), fc.string({ unit: "binary", maxLength: 3 })), { maxLength: 20 }),
      fc.constantFrom("utf8", "latin1", "le", "be"),
    )
    .map(([pieces, encoding]) => {
      if (encoding.length > 2) return Buffer.from(pieces.join(""), encoding);
      const bytes = Buffer.from(`\ufeff${pieces.join("")}`, "utf16le");
      return encoding === "be" ? bytes.swap16() : bytes;
    }),
);

const PIECES = [
  ...'alpha beta gamma delta ( ) , { } ; = + 1 2.5 // # "text" /* */ :'.split(" ").map((piece) => `${piece} `),
  ..."\n|\n|\n|\n|\n    |\n    |\n        |\n\n|\r\n| ".split("|"),
  "\nimport os\n",
  "\nimport re\n",
  "\ndef first():\n    pass\n",
  "\nfunction second(value) {\n    return compute(value, limit, offset);\n}\n",
];

const piece = fc.constantFrom(...PIECES);
const splice = fc.record({
  at: fc.nat(40),
  remove: fc.nat(4),
  add: fc.array(piece, { maxLength: 3 }),
  isMove: fc.boolean(),
});
const splices = fc.array(splice, { minLength: 1, maxLength: 3 });

const asText = (pieces) => pieces.join("").replace(/[^\n]$/, "$&\n");

/** Each splice that adds anything also adds a word of its own, `mark` and a number, by which it can be traced. */
function spliced(base, changes, mark) {
  const pieces = [...base];
  for (const [n, { at, remove, add, isMove }] of changes.entries()) {
    const taken = pieces.splice(
      at % (pieces.length + 1),
      remove * (isMove ? 3 : 1),
      ...(add.length > 0 ? [` ${mark}${n} `, ...add] : []),
    );
    if (isMove) pieces.splice((at * 7) % (pieces.length + 1), 0, ...taken);
  }
  return asText(pieces);
}

/** A base and two changed versions of it. Every line ends in a newline. */
export const relatedTexts = fc
  .tuple(fc.array(piece, { maxLength: 40, size: "max" }), splices, splices)
  .map(([base, ours, theirs]) => ({
    base: asText(base),
    ours: spliced(base, ours, "our"),
    theirs: spliced(base, theirs, "their"),
  }));
