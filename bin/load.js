// Loads the parts of the bundle with the bytecode that the build made for them, so that a run compiles nothing.
const fs = require("node:fs");
const path = require("node:path");
const vm = require("node:vm");

const dist = path.join(path.dirname(__dirname), "dist");
/** Bytecode suits only the Node that made it. Any other finds none, and compiles the source. */
const bytecodeFolder = path.join(dist, "bytecode", `${process.version}-${process.platform}-${process.arch}`);
const bytecodeOf = (name) => path.join(bytecodeFolder, `${name}.bin`);

function compile(name, cachedData) {
  const filename = path.join(dist, name);
  const source = `(function (module, require, __filename) {${fs.readFileSync(filename, "utf8")}\n})`;
  return new vm.Script(source, { filename, cachedData });
}

const loaded = new Map();

function load(name) {
  if (!loaded.has(name)) {
    const part = { exports: {} };
    const bytecode = fs.existsSync(bytecodeOf(name)) ? fs.readFileSync(bytecodeOf(name)) : undefined;
    const requireInPart = (id) => (id.startsWith("./") ? load(id.slice(2)) : require(id));
    loaded.set(name, part);
    compile(name, bytecode).runInThisContext()(part, requireInPart, path.join(dist, name));
  }
  return loaded.get(name).exports;
}

module.exports = { bytecodeFolder, bytecodeOf, compile, load };
