// Generated merges with known answers, and the time and memory that each may take.

const NOUNS = "order price user cache total entry queue route token batch limit shard frame label owner score".split(
  " ",
);
const FUNCTIONS_PER_FILE = 25;

/** Gives the same numbers on every run, so that figures can be compared. */
function seededRandom() {
  let state = 1;
  return (bound) => {
    state = (state * 48271) % 2147483647;
    return state % bound;
  };
}

function newFunction(random, id) {
  const noun = () => NOUNS[random(NOUNS.length)];
  const name = () => `${noun()}${noun().toUpperCase()}${random(40)}`;
  const [input, list, found] = [name(), name(), name()];
  const statements = [
    `const ${found} = lookup(${input}, "${name()}");`,
    `if (${found} === undefined) {`,
    "  return undefined;",
    "}",
    `${list}.push(${name()}(${found}, ${random(1000)}));`,
    `log.debug("step", ${input}.${name()});`,
    `return ${list}.length;`,
  ];
  return [`function ${name()}_${id}(${input}, ${list}) {`, ...statements.map((line) => `  ${line}`), "}", ""];
}

/** Changes, deletes or inserts a line, by turns. */
function edited(lines, id) {
  if (id % 3 === 0) return lines.with(3, "    return null;");
  if (id % 3 === 1) return lines.toSpliced(6, 1);
  return lines.toSpliced(6, 0, `  metrics.count("calls", ${id});`);
}

const textOf = (lines) => `${lines.join("\n").trimEnd()}\n`;

/** Calls `version(withOurChanges, withTheirChanges)` for each side and for the right answer. */
const versionsOf = (version) => ({
  base: version(false, false),
  ours: version(true, false),
  theirs: version(false, true),
  expected: version(true, true),
});

/** Ours deals every function out to new files and indents it; theirs edits one function in ten. */
function reshuffled(fileCount) {
  const random = seededRandom();
  const functions = Array.from({ length: fileCount * FUNCTIONS_PER_FILE }, (_, id) => newFunction(random, id));
  const ranks = functions.map(() => random(1 << 30));
  const order = [...functions.keys()].sort((a, b) => ranks[a] - ranks[b]);
  const oldFile = (file, lines) => [`src/old${file}.ts`, textOf(lines)];
  const newFile = (file, lines) => [
    `src/new${file}.ts`,
    textOf([`namespace Part${file} {`, ...lines.slice(0, -1).map((line) => line && `  ${line}`), "}"]),
  ];
  return versionsOf((ours, theirs) => {
    const bodies = functions.map((lines, id) => (theirs && id % 10 === 0 ? edited(lines, id) : lines));
    const arranged = ours ? order.map((id) => bodies[id]) : bodies;
    const linesIn = (file) => arranged.slice(file * FUNCTIONS_PER_FILE, (file + 1) * FUNCTIONS_PER_FILE).flat();
    return new Map(Array.from({ length: fileCount }, (_, file) => (ours ? newFile : oldFile)(file, linesIn(file))));
  });
}

/** A small reshuffle, where the mover also added 150,000 lines of generated pages that quote the code. */
function farAhead() {
  const random = seededRandom();
  const versions = reshuffled(8);
  const headers = [...versions.ours.values()].join("").match(/function .*\)/g);
  const row = (_, at) =>
    `<tr class="row${at % 2}"><td><a href="part${random(8)}.html#${random(9999)}"><code>${headers[random(headers.length)]}</code></a></td></tr>`;
  const pages = Array.from({ length: 300 }, (_, page) => [
    `docs/page${page}.html`,
    textOf(Array.from({ length: 500 }, row)),
  ]);
  return {
    ...versions,
    ours: new Map([...versions.ours, ...pages]),
    expected: new Map([...versions.expected, ...pages]),
  };
}

/** Ours rotates the functions of a file. Each of their commits edits one function, where it was. */
function series(count) {
  const random = seededRandom();
  const functions = Array.from({ length: count }, (_, id) => newFunction(random, id));
  const version = (isRotated, edits) => {
    const bodies = functions.map((lines, id) => (id < edits ? edited(lines, id) : lines));
    const arranged = isRotated ? [...bodies.slice(count / 2), ...bodies.slice(0, count / 2)] : bodies;
    return new Map([["src/steps.ts", textOf(arranged.flat())]]);
  };
  const steps = functions.slice(1).map((_, at) => version(false, at + 2));
  return {
    base: version(false, 0),
    ours: version(true, 0),
    theirs: version(false, 1),
    steps,
    expected: version(true, count),
  };
}

/** A wide repository in which nothing moved and nothing clashes. */
function quiet(fileCount) {
  const random = seededRandom();
  const files = Array.from({ length: fileCount }, (_, file) =>
    Array.from({ length: 3 }, () => newFunction(random, file)),
  );
  return versionsOf(
    (ours, theirs) =>
      new Map(
        files.map(([first, middle, last], file) => [
          `src/d${file % 50}/f${file}.ts`,
          textOf([
            ...(ours && file % 10 === 0 ? edited(first, file) : first),
            ...middle,
            ...(theirs && file % 15 === 0 ? edited(last, file) : last),
          ]),
        ]),
      ),
  );
}

/** One file in which the sides change neighbouring units. A conflict is allowed; a wrong or slow answer is not. */
function oneFile(count, unit, separator) {
  const versions = versionsOf((ours, theirs) => {
    const mark = (i) => (ours && i % 1000 === 100 ? "ours" : theirs && i % 1000 === 101 ? "theirs" : "base");
    return new Map([["data.js", `${Array.from({ length: count }, (_, i) => unit(i, mark(i))).join(separator)}\n`]]);
  });
  return { ...versions, mayConflict: true };
}

const filesOf = (entries) => new Map(entries.map(([name, lines]) => [name, textOf(lines)]));

/** Ours renames a function in every file; theirs adds a call to each. */
const newUses = (count) =>
  versionsOf((ours, theirs) => {
    const name = ours ? "formatPrice" : "money";
    const caller = (id) => ["", `export function show${id}(cents: number) {`, `  return ${name}(cents + ${id});`, "}"];
    const user = (id) => [
      `import { ${name} } from "../money";`,
      ...caller(id),
      "",
      `export const SIZE_${id} = 1;`,
      ...(theirs ? caller(count + id) : []),
    ];
    return filesOf([
      ["money.ts", [`export function ${name}(cents: number) {`, "  return (cents / 100).toFixed(2);", "}"]],
      ...Array.from({ length: count }, (_, id) => [`d${id % 40}/user${id}.ts`, user(id)]),
    ]);
  });

/** Ours moves a function out of each file; theirs makes each of them need an import. */
function carriedImports(count) {
  const random = seededRandom();
  const files = Array.from({ length: count }, (_, id) => [0, 1, 2].map((at) => newFunction(random, at * count + id)));
  const lookup = 'import { lookup } from "./lookup";';
  return versionsOf((ours, theirs) =>
    filesOf(
      files.flatMap(([moves, above, below], id) => {
        const head = [lookup, ...(theirs ? ['import { ok } from "./sanity";'] : []), ""];
        const body = [`export ${moves[0]}`, ...(theirs ? moves.toSpliced(6, 0, `  ok(${id} >= 0);`) : moves).slice(1)];
        return ours
          ? [
              [`src/old${id}.ts`, [lookup, "", ...above, ...below]],
              [`src/new${id}.ts`, [...head, ...body]],
            ]
          : [[`src/old${id}.ts`, [...head, ...above, ...body, ...below]]];
      }),
    ),
  );
}

/** Ours shuffles the functions of one long file; theirs edits one in ten. */
function reordered(count) {
  const random = seededRandom();
  const functions = Array.from({ length: count }, (_, id) => ({
    id,
    rank: random(1 << 30),
    lines: newFunction(random, id),
  }));
  const shuffled = functions.toSorted((a, b) => a.rank - b.rank);
  return versionsOf((ours, theirs) =>
    filesOf([
      [
        "all.ts",
        (ours ? shuffled : functions).flatMap(({ id, lines }) => (theirs && id % 10 === 0 ? edited(lines, id) : lines)),
      ],
    ]),
  );
}

/** Both sides made the same reshuffle, as after a squash, and each added a file. */
function sameChange(fileCount) {
  const { base, ours: both } = reshuffled(fileCount);
  const own = (side) => [`src/${side}.ts`, `export const ${side} = true;\n`];
  return {
    ...versionsOf(
      (ours, theirs) => new Map([...both, ...(ours ? [own("ours")] : []), ...(theirs ? [own("theirs")] : [])]),
    ),
    base,
  };
}

/** A long list, to which each side adds an entry after every tenth. */
const longList = (file, count, entry, [open, close], separator = "") =>
  versionsOf((ours, theirs) => {
    const keys = Array.from({ length: count }, (_, at) => `k${String(at).padStart(5, "0")}`);
    const added = (key) => [...(ours ? [`${key}a`] : []), ...(theirs ? [`${key}b`] : [])];
    const all = keys.flatMap((key, at) => (at % 10 > 0 ? key : [key, ...added(key)]));
    return filesOf([[file, [open, all.map(entry).join(`${separator}\n`), close]]]);
  });

const xmlEntry = (key) => `  <string name="${key}">Text of ${key}</string>`;
const jsonEntry = (key) => `  "${key}": "Text of ${key}"`;

/** `maxRatio` is wall time as a multiple of the floor. `maxMebibytes` is resident memory. */
export const WORKLOADS = {
  "500-lines": { build: () => reshuffled(2), maxRatio: 4.5, maxMebibytes: 150 },
  "quiet-3000-files": { build: () => quiet(3000), maxRatio: 3.5, maxMebibytes: 200 },
  "far-ahead": { build: farAhead, maxRatio: 10, maxMebibytes: 300 },
  "50-commit-rebase": { build: () => series(50), maxRatio: 5, maxMebibytes: 150 },
  "50k-lines": { build: () => reshuffled(200), maxRatio: 8, maxMebibytes: 350 },
  "500k-lines": { build: () => reshuffled(2000), maxRatio: 2.5, maxMebibytes: 1200 },
  "2000-new-uses": { build: () => newUses(2000), maxRatio: 10, maxMebibytes: 400 },
  "300-carried-imports": { build: () => carriedImports(300), maxRatio: 10, maxMebibytes: 250 },
  "20k-lines-reordered": { build: () => reordered(2000), maxRatio: 15, maxMebibytes: 300 },
  "same-change-on-both-sides": { build: () => sameChange(400), maxRatio: 4, maxMebibytes: 200 },
  "5000-xml-entries": {
    build: () => longList("strings.xml", 5000, xmlEntry, ["<resources>", "</resources>"]),
    maxRatio: 25,
    maxMebibytes: 300,
  },
  "15000-json-keys": {
    build: () => longList("en.json", 15_000, jsonEntry, ["{", "}"], ","),
    maxRatio: 50,
    maxMebibytes: 400,
  },
  "100k-equal-lines": {
    build: () => oneFile(100_000, (_, mark) => `[0, 0, "${mark}"],`, "\n"),
    maxRatio: 10,
    maxMebibytes: 600,
  },
  "one-3MB-line": {
    build: () => oneFile(150_000, (i, mark) => `f(${i},"${mark}")`, ";"),
    maxRatio: 15,
    maxMebibytes: 600,
  },
  "one-20MB-file": {
    build: () => oneFile(500_000, (i, mark) => `row(${i}, "${mark}", ${i * 7919}, true);`, "\n"),
    maxRatio: 4,
    maxMebibytes: 1000,
  },
};

/** Ten times the text may take this many times as long. */
export const GROWTH = { from: "50k-lines", to: "500k-lines", maxRatio: 12 };
