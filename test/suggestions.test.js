import { expect, test } from "vitest";
import { mergeText } from "../src/index.ts";

const accept = (path, version, ours, theirs) =>
  mergeText(version(), version(...ours), version(...theirs), { path, accept: true });

const LOCK_FILES = {
  "package-lock.json": (...packages) => {
    const all = ["anemo@1", ...packages, "thermo@1"].sort().map((own) => own.split("@"));
    const dependencies = Object.fromEntries(all.map(([name, major]) => [name, `^${major}.0.0`]));
    const entries = all.map(([name, major]) => [`node_modules/${name}`, { version: `${major}.0.0`, license: "MIT" }]);
    const lock = {
      name: "app",
      lockfileVersion: 3,
      packages: { "": { name: "app", dependencies }, ...Object.fromEntries(entries) },
    };
    return `${JSON.stringify(lock, undefined, 2)}\n`;
  },
  "yarn.lock": (...packages) =>
    `# yarn lockfile v1\n\n${["anemo@1", ...packages, "thermo@1"]
      .sort()
      .map((own) => `\n${own}:\n  version "${own.at(-1)}.0.0"\n  integrity sha-${own}\n`)
      .join("")}`,
  "pnpm-lock.yaml": (...packages) =>
    `lockfileVersion: '9.0'\n\npackages:\n${["anemo@1", ...packages, "thermo@1"]
      .sort()
      .map((own) => `\n  ${own}.0.0:\n    resolution: {integrity: sha-${own}}\n`)
      .join("")}`,
  "uv.lock": (...packages) => {
    const table = ([name, major]) =>
      `\n[[package]]\nname = "${name}"\nversion = "${major}.0"\n\n[package.extras]\nall = ["${name}"]\n`;
    return `version = 1\n${["anemo@1", ...packages, "thermo@1"]
      .sort()
      .map((own) => table(own.split("@")))
      .join("")}`;
  },
};

test.each(Object.entries(LOCK_FILES))("%s keeps both sides' new packages, in order", (path, version) => {
  for (const [ours, theirs] of [
    ["baro@1", "hygro@2"],
    ["hygro@2", "baro@1"],
  ]) {
    const { text, report } = accept(path, version, [ours], [theirs]);
    expect(text).toBe(version(ours, theirs));
    expect(report.suggestions).toMatchObject([
      { isAccepted: true, description: expect.stringMatching(/then run "\w+ \w+"/) },
    ]);
  }
});

test.each(Object.entries(LOCK_FILES))(
  "%s gets no suggestion if both sides chose a release of one package",
  (path, version) => {
    const { report } = accept(path, version, ["baro@1"], ["baro@2"]);
    expect(report.suggestions).toEqual([]);
    expect(report.conflicts[0].reason).toBe("both sides changed these lines");
  },
);

test("the hash of Poetry's manifest, which both sides change, does not stand in the way", () => {
  const version = (...packages) =>
    `${LOCK_FILES["uv.lock"](...packages)}\n[metadata]\ncontent-hash = "${packages[0]}"\n`;
  expect(accept("poetry.lock", version, ["baro@1"], ["hygro@1"]).text).toBe(version("baro@1", "hygro@1"));
});

test("a suggestion's text takes the place of its lines", () => {
  const version = (...names) => `enum Size {\n${["SMALL", ...names].map((name) => `  ${name}`).join(",\n")}\n}\n`;
  const { text, report } = mergeText(version(), version("LARGE"), version("HUGE"), { path: "Size.java" });
  const [{ startLine, endLine, text: suggested, isAccepted }] = report.suggestions;
  expect(
    text
      .split(/(?<=\n)/)
      .toSpliced(startLine - 1, endLine - startLine + 1, suggested)
      .join(""),
  ).toBe(version("LARGE", "HUGE"));
  expect(isAccepted).toBe(false);
});

test.each([
  [
    "a statement after a return",
    "A.java",
    (line = "") => `class A {\n  int f() {\n    g();\n${line}  }\n}\n`,
    "    return 1;\n",
    "    return h();\n",
  ],
  [
    "one case twice",
    "a.js",
    (line = "") => `switch (a) {\n  case 0:\n    break;\n${line}}\n`,
    "  case 1:\n    f();\n",
    "  case 1:\n    g();\n",
  ],
])("%s is not offered", (_, path, version, ours, theirs) => {
  const { report } = accept(path, version, [ours], [theirs]);
  expect(report.suggestions).toEqual([]);
  expect(report.conflicts[0].reason).toContain("both sides added");
});

test.each([
  ['version = "', "1.9.0", "1.10.0", "1.9.1", "1.10.0"],
  ['version = "', "1.0.0-rc.1", "1.0.0-rc.2", "1.0.0", "1.0.0"],
  ['version = "', "1.5.0", "1.6.0", "1.4.0", undefined],
  ['ratio = "', "0.5", "0.6", "0.7", undefined],
])("%s%s, changed to %s and %s, becomes %s", (key, base, ours, theirs, higher) => {
  const version = (own = base) => `${key}${own}"\n`;
  const { clean, text } = accept("a.toml", version, [ours], [theirs]);
  expect(clean ? text : undefined).toBe(higher && version(higher));
});

test("two new functions that end alike are each whole between the markers", () => {
  const version = (...names) => ["first", ...names].map((name) => `f(() => {\n  ${name}();\n});\n`).join("");
  expect(mergeText(version(), version("a"), version("b"), { path: "a.js" }).text).toContain(
    "<<<<<<< ours\nf(() => {\n  a();\n});\n=======\nf(() => {\n  b();\n});\n>>>>>>> theirs\n",
  );
});

test.each([
  ["a.py", "def f(a%):\n    pass\n", ", b=1", ", c"],
  ["a.py", "f(a%)\n", ", b=1", ", c"],
  ["a.js", "function f(a%) {}\n", ", ...rest", ", c"],
  ["A.java", "class A {\n  void f(int a%) {}\n}\n", ", int... rest", ", int c"],
  ["a.rs", "enum E {\n    A = 1,\n%}\n", "    B = 2,\n", "    C = 2,\n"],
  ["a.rs", "fn f() {\n    match n {\n        1 => a(),\n%    }\n}\n", "        _ => b(),\n", "        2 => c(),\n"],
  ["a.rb", "def f\n  a\n%end\n", "  raise 'x'\n", "  c(1)\n"],
  ["a.go", "package a\n\nfunc f() {\n\ta()\n%}\n", "\tpanic(1)\n", "\tc()\n"],
  ["a.js", "switch (n) {\n  case 1:\n    break;\n%}\n", "  default:\n    b();\n", "  case 2:\n    c();\n"],
])("%s: nothing is suggested for %j with %j and then %j", (path, frame, ours, theirs) => {
  const { report } = accept(path, (added = "") => frame.replace("%", added), [ours], [theirs]);
  expect(report.suggestions).toEqual([]);
  expect(report.conflicts[0].reason).toBe("both sides added different text at one spot");
});

test("a post-release is higher than its release, and a date is no version", () => {
  const pinned = (version = "1.0") => `kale==${version}\n`;
  expect(accept("requirements.txt", pinned, ["2.0"], ["2.0.post1"]).text).toBe(pinned("2.0.post1"));
  const dated = (date = "01.01.2020") => `date: "${date}"\n`;
  expect(accept("a.yaml", dated, ["02.01.2021"], ["03.01.2020"]).report.suggestions).toEqual([]);
});
