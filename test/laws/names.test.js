// A refactoring against edits equals that refactoring of the edited program, or conflicts.
import fc from "fast-check";
import { expect, test } from "vitest";
import { mergeTrees } from "../../src/index.ts";
import { checkLaw } from "../support/laws.js";

const LANGUAGES = {
  py: {
    importOf: (file, names) => `from ${file} import ${names.join(", ")}`,
    declare: (name, parameter, body) => [`def ${name}(${parameter}):`, ...body.map((line) => `    ${line}`)],
    local: (name, value) => `${name} = ${value}`,
    statement: (text) => text,
    gap: "\n\n\n",
  },
  js: {
    importOf: (file, names) => `import { ${names.join(", ")} } from "./${file}.js";`,
    declare: (name, parameter, body) => [
      `export function ${name}(${parameter}) {`,
      ...body.map((line) => `  ${line}`),
      "}",
    ],
    local: (name, value) => `let ${name} = ${value};`,
    statement: (text) => `${text};`,
    gap: "\n\n",
  },
};

/** A function calls only earlier ones, so any of them may move to a file of its own. */
function render(functions, extension) {
  const language = LANGUAGES[extension];
  const files = [...new Set(functions.map(({ file }) => file))].map((file) => {
    const own = functions.filter((fn) => fn.file === file);
    const needed = [...new Set(own.flatMap(({ calls }) => calls))]
      .map((id) => functions[id])
      .filter((fn) => fn.file !== file);
    const imports = [...new Set(needed.map((fn) => fn.file))]
      .sort()
      .map((from) => language.importOf(from, needed.flatMap((fn) => (fn.file === from ? fn.name : [])).sort()));
    const blocks = own.map(({ id, name, parameter, local, calls }) =>
      language
        .declare(name, parameter, [
          language.local(local, `${parameter}.start${id} * ${id + 2}`),
          language.statement(`${local} += ${parameter}.rate${id}(${local}, "step ${id}")`),
          ...calls.map((callee, at) =>
            language.statement(`${local} += ${functions[callee].name}(${parameter}.part${id}x${at})`),
          ),
          language.statement(`${local} -= ${parameter}.discount${id}`),
          language.statement(`return ${local} / ${parameter}.count${id}`),
        ])
        .join("\n"),
    );
    return [`${file}.${extension}`, `${[imports.join("\n"), ...blocks].filter(Boolean).join(language.gap)}\n`];
  });
  return new Map(files);
}

const REFACTORINGS = {
  "rename a function": (fn) => ({ ...fn, name: `compute${fn.id}` }),
  "rename a parameter": (fn) => ({ ...fn, parameter: "source" }),
  "rename a local": (fn) => ({ ...fn, local: "amount" }),
  "extract a function": (fn) => ({ ...fn, file: "parts" }),
};

const merges = fc.integer({ min: 3, max: 6 }).chain((count) => {
  const call = fc
    .integer({ min: 1, max: count - 1 })
    .chain((caller) => fc.tuple(fc.constant(caller), fc.nat(caller - 1)));
  return fc.record({
    count: fc.constant(count),
    extension: fc.constantFrom(...Object.keys(LANGUAGES)),
    inFirstFile: fc.integer({ min: 1, max: count }),
    oldCalls: fc.array(call, { maxLength: 5 }),
    newCalls: fc.array(call, { minLength: 1, maxLength: 3 }),
    refactoring: fc.constantFrom(...Object.keys(REFACTORINGS)),
    target: fc.nat(count - 1),
  });
});

const withCalls = (functions, calls) =>
  functions.map((fn) => ({
    ...fn,
    calls: [...fn.calls, ...calls.flatMap(([caller, callee]) => (caller === fn.id ? callee : []))],
  }));

/** Each file's code, and what it imports from where, however the imports are ordered and grouped. */
function meaningOf(files) {
  // A Python module passes on what it imports, so an import by way of another module means the same.
  const homeOf = (name, from) => {
    const text = Buffer.from(files.get(`${from}.py`) ?? "").toString();
    return new RegExp(`^from (\\w+) import .*${name}`, "m").exec(text)?.[1] ?? from;
  };
  const meanings = [...files].map(([path, content]) => {
    const lines = Buffer.from(content).toString().split("\n").filter(Boolean);
    const isImport = (line) => /^(from|import) /.test(line);
    const imports = lines.filter(isImport).flatMap((line) => {
      const from = /core|tools|parts/.exec(line)[0];
      return line.match(/(?:work|compute)\d/g).map((name) => `${homeOf(name, from)}.${name}`);
    });
    return [path, { imports: imports.sort(), code: lines.filter((line) => !isImport(line)) }];
  });
  return Object.fromEntries(meanings);
}

test("a renaming or an extraction commutes with new calls, and seldom conflicts", () => {
  const outcomes = [];
  const law = fc.property(merges, ({ count, extension, inFirstFile, oldCalls, newCalls, refactoring, target }) => {
    const bare = Array.from({ length: count }, (_, id) => ({
      id,
      file: id < inFirstFile ? "core" : "tools",
      name: `work${id}`,
      parameter: "order",
      local: "total",
      calls: [],
    }));
    const refactored = (functions) => functions.with(target, REFACTORINGS[refactoring](functions[target]));
    const base = withCalls(bare, oldCalls);
    const edited = withCalls(base, newCalls);
    const versions = [base, refactored(base), edited, refactored(edited)].map((own) => render(own, extension));
    const { clean, files, report } = mergeTrees(...versions.slice(0, 3));
    expect(report.warnings.join()).not.toContain("internal error");
    outcomes.push(clean);
    if (clean) expect(meaningOf(files)).toEqual(meaningOf(versions[3]));
  });
  checkLaw(law, 300);
  expect(outcomes.filter((clean) => !clean).length / outcomes.length).toBeLessThan(0.05);
});
