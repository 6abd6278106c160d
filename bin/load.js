// Loads the parts of the bundle with the bytecode that the build made for them, so that a run compiles nothing.
const fs = require("node:fs");
const path = require("node:path");
const vm = require("node:vm");
// Node has it from 20.15. An older one does without bytecode.
const { crc32 } = require("node:zlib");

const dist = path.join(path.dirname(__dirname), "dist");
/** Bytecode suits only the Node that made it. Any other finds none, and compiles the source. */
const bytecodeFolder = path.join(dist, "bytecode", `${process.version}-${process.platform}-${process.arch}`);
const bytecodeOf = (name) => path.join(bytecodeFolder, `${name}.bin`);

const sourceOf = (name) => fs.readFileSync(path.join(dist, name));

const compile = (name, source, cachedData) =>
  new vm.Script(`(function (module, require, __filename) {${source}\n})`, {
    filename: path.join(dist, name),
    cachedData,
  });

/** V8 checks only the header of bytecode, and dies on a damaged body. So each file begins with this. */
const CHECKSUM_BYTES = 4;
const checksumOf = (source, bytecode) => crc32(bytecode, crc32(source));

function saveBytecode(name, source, bytecode) {
  if (!crc32) return;
  const checksum = Buffer.alloc(CHECKSUM_BYTES);
  checksum.writeUInt32LE(checksumOf(source, bytecode));
  fs.mkdirSync(bytecodeFolder, { recursive: true });
  fs.writeFileSync(bytecodeOf(name), Buffer.concat([checksum, bytecode]));
}

function savedBytecode(name, source) {
  try {
    const saved = fs.readFileSync(bytecodeOf(name));
    const bytecode = saved.subarray(CHECKSUM_BYTES);
    return saved.readUInt32LE() === checksumOf(source, bytecode) ? bytecode : undefined;
  } catch {
    return undefined;
  }
}

const loaded = new Map();

function load(name) {
  if (!loaded.has(name)) {
    const part = { exports: {} };
    const source = sourceOf(name);
    const requireInPart = (id) => (id.startsWith("./") ? load(id.slice(2)) : require(id));
    loaded.set(name, part);
    compile(name, source, savedBytecode(name, source)).runInThisContext()(part, requireInPart, path.join(dist, name));
  }
  return loaded.get(name).exports;
}

module.exports = { compile, load, saveBytecode, savedBytecode, sourceOf };
