// When near-equal blocks change places, each edit stays with the block that it was made in.
import fc from "fast-check";
import { expect, test } from "vitest";
import { mergeText } from "../../src/index.ts";
import { checkLaw } from "../support/laws.js";

const braces = (open) => ({ open, close: "}\n", end: ";", gap: "\n" });
const C_MARGINS = [
  "out:\n",
  "#ifdef TRACE\n    trace(shelf);\n#endif\n",
  "// old(shelf);\n",
  "/*\nswitched off\n*/\n",
  "/*\nif (old) {\n}\n*/\n",
];

/** `margins` are lines of a block that stand at the margin. */
const LANGUAGES = {
  "a.c": { ...braces((name) => `int ${name}(struct shelf *shelf)\n{\n`), margins: C_MARGINS },
  "a.cpp": {
    ...braces((name) => `class ${name} {\n`),
    close: "};\n",
    call: (name, value) => `int ${name} = limit(shelf, ${value})`,
    margins: ["private:\n", "public:\n", "#pragma pack(1)\n"],
  },
  "a.unknown": { ...braces((name) => `int ${name}(struct shelf *shelf) {\n`), margins: C_MARGINS },
  "a.go": {
    ...braces((name) => `func ${name}(shelf *Shelf) {\n`),
    end: "",
    margins: ["retry:\n", "    q := `\nSELECT id\nFROM bins\n`\n"],
  },
  "a.js": {
    ...braces((name) => `function ${name}(shelf) {\n`),
    margins: ["// old(shelf);\n", "    const q = `\nSELECT id\n`;\n"],
  },
  "a.rs": {
    ...braces((name) => `fn ${name}(shelf: Shelf) {\n`),
    margins: ['    let q = "\nSELECT id\nFROM bins";\n', "//  old(shelf);\n"],
  },
  "a.py": {
    open: (name) => `def ${name}(shelf):\n`,
    close: "",
    end: "",
    gap: "\n\n",
    margins: ["# old(shelf)\n", '    q = """\nSELECT id\n"""\n'],
  },
  "a.rb": {
    open: (name) => `def ${name}(shelf)\n`,
    close: "end\n",
    end: "",
    gap: "\n",
    margins: ["=begin\nswitched off\n=end\n", "=begin\ndef old\nend\n=end\n", "    q = <<SQL\nSELECT id\nSQL\n"],
  },
  "a.sh": {
    ...braces((name) => `${name}() {\n`),
    call: (name, value) => `${name} shelf ${value}`,
    end: "",
    margins: ["    cat <<EOF\nall done\nEOF\n", "# old\n"],
  },
};
const NAMES = ["load_stock", "save_stock", "count_stock", "clear_stock"];
const STEPS = ["open_ledger", "lock_bins", "close_ledger", "release_lock"];

function render({ path, margin, marginAt, differs }, order, edit) {
  const { open, close, end, gap, margins, call = (name, value) => `${name}(shelf, ${value})` } = LANGUAGES[path];
  const blockOf = (id) => {
    const line = (name, value) => `    ${call(name, value)}${end}\n`;
    const lines = STEPS.map((step, at) => line(differs && at === 0 ? `${step}${id}` : step, 10 + at));
    if (edit?.id === id)
      lines[edit.at] = {
        change: lines[edit.at].replace(/\b1\d\b/, "99"),
        insert: lines[edit.at] + line("audit", 99),
        remove: "",
      }[edit.kind];
    lines.splice(marginAt, 0, margins[margin % margins.length]);
    return open(NAMES[id]) + lines.join("") + close;
  };
  return order.map(blockOf).join(gap);
}

const programs = fc.record({
  path: fc.constantFrom(...Object.keys(LANGUAGES)),
  margin: fc.nat(4),
  marginAt: fc.nat(3),
  differs: fc.boolean(),
});
const orders = fc
  .integer({ min: 2, max: 4 })
  .chain((count) => fc.shuffledSubarray([...Array(count).keys()], { minLength: count }));
const edits = fc.record({ id: fc.nat(3), at: fc.nat(3), kind: fc.constantFrom("change", "insert", "remove") });

test("an edit never lands in the wrong twin, and mostly follows its own", () => {
  const outcomes = [];
  const law = fc.property(programs, orders, edits, fc.boolean(), (program, order, given, swapped) => {
    const edit = { ...given, id: given.id % order.length };
    const sides = [render(program, order), render(program, order.toSorted(), edit)];
    const { clean, text } = mergeText(render(program, order.toSorted()), ...(swapped ? sides.reverse() : sides), {
      path: program.path,
    });
    outcomes.push(clean);
    if (clean) expect(text).toBe(render(program, order, edit));
  });
  checkLaw(law, 300);
  expect(outcomes.filter(Boolean).length).toBeGreaterThan(0.9 * outcomes.length);
});
