// Compiles each part of the bundle ahead of time, for bin/load.js. Run as a process of its own, with V8's default flags.
import v8 from "node:v8";
import { compile, saveBytecode, sourceOf } from "../bin/load.js";

for (const name of process.argv.slice(2)) {
  // V8 would leave each function until its first call. The flags must be as in a run again when it is saved.
  v8.setFlagsFromString("--no-lazy");
  const script = compile(name, sourceOf(name));
  v8.setFlagsFromString("--lazy");
  saveBytecode(name, sourceOf(name), script.createCachedData());
}
