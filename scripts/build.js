// Bundles the two commands and the library into dist/, which then needs no other package.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { build, transform } from "esbuild";
import { copyGrammars } from "./grammars.js";

const root = path.dirname(import.meta.dirname);
const dist = path.join(root, "dist");

/** Only yargs's parser is used. What draws its help takes as long to load as Node to start, and is left out. */
const withoutYargsShims = {
  name: "without-yargs-shims",
  setup(bundler) {
    bundler.onResolve({ filter: /platform-shims\/esm\.mjs$/ }, ({ path: shim, resolveDir }) => ({
      path: path.join(resolveDir, shim),
      sideEffects: false,
    }));
  },
};

const common = {
  absWorkingDir: root,
  bundle: true,
  platform: "node",
  target: "node20",
  // Where a package has both, its CommonJS build may hide its own imports from the bundler.
  mainFields: ["module", "main"],
  metafile: true,
  legalComments: "none",
  logLevel: "warning",
};

/**
 * The commands are split wherever the source imports on demand, so that a run parses only what it uses.
 * esbuild splits only ES modules, which Node is slow to load, so each part is then turned into CommonJS.
 */
async function buildCommands() {
  const result = await build({
    ...common,
    entryPoints: { command: "src/cli/main.ts", strategy: "src/cli/strategy.ts" },
    outdir: dist,
    outExtension: { ".js": ".cjs" },
    format: "esm",
    splitting: true,
    plugins: [withoutYargsShims],
    write: false,
  });
  fs.mkdirSync(dist, { recursive: true });
  for (const file of result.outputFiles) {
    // The parts that read files beside them ask where they are.
    const asksWhere = file.text.includes("import.meta.url");
    const { code } = await transform(file.text, {
      format: "cjs",
      target: common.target,
      minifyWhitespace: true,
      minifySyntax: true,
      supported: { "dynamic-import": false },
      define: { "import.meta.url": "bundleUrl" },
      banner: asksWhere ? 'const bundleUrl = require("node:url").pathToFileURL(__filename).href;' : "",
      // esbuild exports through getters, which every call from another part would pay for. No export is ever reassigned.
      footer: "module.exports = { __esModule: true, ...module.exports };",
    });
    fs.writeFileSync(file.path, code);
  }
  const parts = result.outputFiles.map((file) => path.basename(file.path));
  execFileSync(process.execPath, [path.join(root, "scripts", "bytecode.js"), ...parts], { stdio: ["ignore", 2, 2] });
  return result;
}

/** Copies the declarations that the library's entry point needs, and no others. */
function writeDeclarations() {
  const all = fs.mkdtempSync(path.join(os.tmpdir(), "kinetic-merge-types-"));
  const tsc = path.join(root, "node_modules", "typescript", "bin", "tsc");
  const flags = [
    "--noEmit",
    "false",
    "--noCheck",
    "--declaration",
    "--emitDeclarationOnly",
    "--rootDir",
    "src",
    "--outDir",
    all,
  ];
  execFileSync(process.execPath, [tsc, ...flags], { cwd: root, stdio: ["ignore", 2, 2] });
  const needed = new Set(["index.d.ts"]);
  for (const file of needed) {
    fs.cpSync(path.join(all, file), path.join(dist, "types", file));
    const imports = fs.readFileSync(path.join(all, file), "utf8").matchAll(/from "(\..*)\.js"/g);
    for (const [, target] of imports) needed.add(path.join(path.dirname(file), `${target}.d.ts`));
  }
  fs.rmSync(all, { recursive: true });
}

function noticeOf(folder) {
  const { name, version, license } = JSON.parse(fs.readFileSync(path.join(root, folder, "package.json"), "utf8"));
  const files = fs.readdirSync(path.join(root, folder)).filter((file) => /^(licen[cs]e|notice)/i.test(file));
  const texts = files.map((file) => fs.readFileSync(path.join(root, folder, file), "utf8").trim());
  return [`${name} ${version} (${license})`, ...texts].join("\n\n");
}

fs.rmSync(dist, { recursive: true, force: true });
const builds = await Promise.all([
  buildCommands(),
  build({ ...common, entryPoints: ["src/index.ts"], outfile: path.join(dist, "index.js"), format: "esm" }),
]);
writeDeclarations();

const grammars = await copyGrammars(root, path.join(dist, "grammars"));

const inputs = [...builds.flatMap(({ metafile }) => Object.keys(metafile.inputs)), ...grammars];
const packages = new Set(inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []));
const notices = [
  "The files in this folder were built from the following packages.",
  ...[...packages].sort().map(noticeOf),
  // That package carries only its own licence.
  fs.readFileSync(path.join(root, "scripts", "grammar-licences.txt"), "utf8").trim(),
];
fs.writeFileSync(path.join(dist, "NOTICES.txt"), `${notices.join(`\n\n${"-".repeat(80)}\n\n`)}\n`);
