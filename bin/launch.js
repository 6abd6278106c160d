// CommonJS throughout, because Node's ES module loader alone would add a third to a small merge's start-up.
const path = require("node:path");
const { load } = require("./load.js");

const root = path.dirname(__dirname);

/** Runs one of the bundles. Node's own exit code for a crash is 1, which would pass for a conflict. */
module.exports = function launch(bundle, crashCode) {
  const crash = (error) => {
    const hint =
      error?.code === "ENOENT" && error.path?.endsWith(".cjs")
        ? `kinetic-merge is not built; run "npm run build" in ${root}`
        : undefined;
    process.stderr.write(`error: ${hint ?? error?.message ?? error}\n`);
    process.exit(crashCode);
  };
  process.on("uncaughtException", crash);
  process.exitCode = crashCode;
  load(bundle)
    .main(process.argv.slice(2), root)
    // All output is written synchronously, so there is no need to wait for V8's background work.
    .then((code) => process.exit(code), crash);
};
