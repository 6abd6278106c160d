// Projects for Node and for TypeScript's compiler, which differ in how a module is spelled.
import { posix } from "node:path";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { fileText, modulesOf, pathOf, spelled, termsOf } from "./model.js";

const TSC = fileURLToPath(new URL("../../../node_modules/.bin/tsc", import.meta.url));
const json = (value) => `${JSON.stringify(value, null, 2)}\n`;

/** `dialect` has the `extension` of files, the `suffix` of imports, and maybe a `prefix` that stands for `src/`. */
function sourcesOf(project, { extension, suffix, prefix, isCommonJs, type = "" }) {
  const { usesIndex } = project.layout;
  const stemOf = ({ unit, folder, name }) =>
    unit === "lib" ? pathOf("src", folder, name, usesIndex && "index") : pathOf(unit, name);
  const specifierOf = (module, from) => {
    const stem = suffix ? stemOf(from) : stemOf(from).replace(/\/index$/, "");
    const relative = posix.relative(posix.dirname(stemOf(module)), stem).replace(/^(?!\.)/, "./");
    return (prefix ? stem.replace(/^src\//, prefix) : relative) + suffix;
  };
  return modulesOf(project).map((module) => {
    const imports = module.imports.map(({ from, alias, names }) => {
      const [specifier, isNamed] = [specifierOf(module, from), module.style === "named"];
      const local = isNamed ? `{ ${names.join(", ")} }` : module.style === "alias" ? alias : from.name;
      if (isCommonJs) return `const ${local} = require("${specifier}");`;
      return `import ${isNamed ? "" : "* as "}${local} from "${specifier}";`;
    });
    const bodies = module.functions.map((fn) => {
      const sums = termsOf(fn, (callee) => spelled(callee, module.style)).map((term) => `  total += ${term};\n`);
      const header = `${isCommonJs ? "" : "export "}function ${fn.name}(amount${type})`;
      return `${header} {\n  let total = 0;\n${sums.join("")}  return total;\n}`;
    });
    const exports = isCommonJs && `module.exports = { ${module.functions.map(({ name }) => name).join(", ")} };`;
    return [`${stemOf(module)}.${extension}`, fileText(imports.join("\n"), bodies, exports)];
  });
}

const NODE_DIALECTS = {
  modules: { manifest: { type: "module" }, suffix: ".js" },
  commonJs: { manifest: {}, suffix: "", isCommonJs: true },
  subpathImports: { manifest: { type: "module", imports: { "#app/*": "./src/*" } }, suffix: ".js", prefix: "#app/" },
  ownName: { manifest: { type: "module", exports: { "./*": "./src/*" } }, suffix: ".js", prefix: "bakery/" },
};

const CALL_EVERY_FUNCTION = `
for (const path of process.argv.slice(1)) {
  const module = await import("./" + path);
  for (const value of Object.values(module.default ?? module)) value(1);
}`;

export const node = {
  name: "Node",
  probe: [process.execPath, "--version"],
  layouts: fc.record({ dialect: fc.constantFrom(...Object.keys(NODE_DIALECTS)), usesIndex: fc.boolean() }),
  render: (project) => {
    const dialect = NODE_DIALECTS[project.layout.dialect];
    const sources = sourcesOf(project, { ...dialect, extension: "js" });
    return new Map([["package.json", json({ name: "bakery", ...dialect.manifest })], ...sources]);
  },
  command: (_, paths) => {
    const sources = paths.filter((path) => path.endsWith(".js"));
    return { line: [process.execPath, "--input-type=module", "-e", CALL_EVERY_FUNCTION, ...sources] };
  },
};

const BUNDLER = { module: "esnext", moduleResolution: "bundler" };
const TYPESCRIPT_DIALECTS = {
  bundler: { options: BUNDLER, suffix: "" },
  nodeNext: { options: { module: "nodenext" }, suffix: ".js" },
  paths: { options: { ...BUNDLER, paths: { "@/*": ["./src/*"] } }, suffix: "", prefix: "@/" },
};

export const typescript = {
  name: "TypeScript",
  probe: [TSC, "--version"],
  layouts: fc.record({
    dialect: fc.constantFrom(...Object.keys(TYPESCRIPT_DIALECTS)),
    usesIndex: fc.boolean(),
    isExtended: fc.boolean(),
  }),
  render: (project) => {
    const dialect = TYPESCRIPT_DIALECTS[project.layout.dialect];
    // An import that is left unused is an error too.
    const compilerOptions = { ...dialect.options, strict: true, noEmit: true, noUnusedLocals: true, lib: ["es5"] };
    const config = `// Comments are allowed here.\n${json({ compilerOptions })}`;
    const configs = project.layout.isExtended
      ? [
          ["tsconfig.json", json({ extends: "./tsconfig.base.json" })],
          ["tsconfig.base.json", config],
        ]
      : [["tsconfig.json", config]];
    const sources = sourcesOf(project, { ...dialect, extension: "ts", type: ": number" });
    return new Map([["package.json", json({ name: "bakery", type: "module" })], ...configs, ...sources]);
  },
  command: () => ({ line: [TSC] }),
};
