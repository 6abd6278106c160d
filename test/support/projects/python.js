import fc from "fast-check";
import { fileText, modulesOf, pathOf, spelled, termsOf } from "./model.js";

const PACKAGE = "bakery";

function relativeTo(from, folder) {
  const shared = from.findIndex((part, at) => part !== folder[at]);
  const depth = shared === -1 ? from.length : shared;
  return ".".repeat(from.length - depth + 1) + folder.slice(depth).join(".");
}

function render(project) {
  const { source, isRelative, hasInits } = project.layout;
  const modules = modulesOf(project);
  const files = modules.map(({ unit, style, folder, name, imports, functions }) => {
    const lines = imports.map(({ from, alias, names }) => {
      const parent =
        isRelative && unit === "lib" ? relativeTo(folder, from.folder) : [PACKAGE, ...from.folder].join(".");
      if (style !== "named") return `from ${parent} import ${from.name}${style === "alias" ? ` as ${alias}` : ""}`;
      return `from ${parent}${parent.endsWith(".") ? "" : "."}${from.name} import ${names.join(", ")}`;
    });
    const bodies = functions.map((fn) => {
      const sums = termsOf(fn, (callee) => spelled(callee, style)).map((term) => `    total += ${term}\n`);
      return `def ${fn.name}(amount):\n    total = 0\n${sums.join("")}    return total`;
    });
    const home = { lib: [source, PACKAGE, ...folder], bin: "scripts", test: "tests" }[unit];
    return [pathOf(home, `${unit === "test" ? "test_" : ""}${name}.py`), fileText(lines.sort().join("\n"), bodies)];
  });
  const packages = modules
    .filter(({ unit }) => hasInits && unit === "lib")
    .flatMap(({ folder }) => [[], ...folder.map((_, at) => folder.slice(0, at + 1))]);
  const manifest = fileText(
    `[project]\nname = "${PACKAGE}"\nversion = "1.0"`,
    source && `[tool.setuptools.packages.find]\nwhere = ["${source}"]`,
  );
  const inits = packages.map((folder) => [pathOf(source, PACKAGE, folder, "__init__.py"), ""]);
  return new Map([["pyproject.toml", manifest], ...inits, ...files]);
}

const CALL_EVERY_FUNCTION = `
import importlib, sys
for module in map(importlib.import_module, sys.argv[1:]):
    for name, value in list(vars(module).items()):
        if name.startswith(("work", "compute")):
            value(1)
`;

export const python = {
  name: "Python",
  probe: ["python3", "--version"],
  layouts: fc.record({ source: fc.constantFrom("", "src", "lib"), isRelative: fc.boolean(), hasInits: fc.boolean() }),
  render,
  command: ({ source }, paths) => {
    const names = paths
      .filter((path) => /(?<!__init__)\.py$/.test(path))
      .map((path) => (source && path.startsWith(`${source}/`) ? path.slice(source.length + 1) : path))
      .map((path) => path.slice(0, -".py".length).replaceAll("/", "."));
    return { line: ["python3", "-B", "-c", CALL_EVERY_FUNCTION, ...names], env: { PYTHONPATH: source } };
  },
};
