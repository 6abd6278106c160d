// Bundles the two commands and the library into dist/, which then needs no other package.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { build } from "esbuild";

const root = path.dirname(import.meta.dirname);
const dist = path.join(root, "dist");
const common = {
  absWorkingDir: root,
  bundle: true,
  platform: "node",
  target: "node20",
  metafile: true,
  legalComments: "none",
  logLevel: "warning",
};

/** Few runs need these, so each is a bundle of its own that the others need not parse. */
const LOADED_ON_DEMAND = ["yargs", "pino"];

const commonJs = (outfile, options) =>
  build({
    ...common,
    outfile: path.join(dist, outfile),
    format: "cjs",
    minifyWhitespace: true,
    minifySyntax: true,
    ...options,
  });

const dependency = (name) =>
  commonJs(`${name}.cjs`, {
    stdin: { contents: `const main = require("${name}"); module.exports = main.default ?? main;`, resolveDir: root },
    // yargs asks where it is, to find its translations.
    define: { "import.meta.url": "bundleUrl" },
    banner: { js: 'const bundleUrl = require("node:url").pathToFileURL(__filename).href;' },
  });

const onDemand = {
  name: "on demand",
  setup: ({ onResolve }) =>
    onResolve({ filter: new RegExp(`^(${LOADED_ON_DEMAND.join("|")})$`) }, ({ path: name }) => ({
      path: `./${name}.cjs`,
      external: true,
    })),
};

const command = (entry, outfile) =>
  commonJs(outfile, { entryPoints: [entry], plugins: [onDemand], supported: { "dynamic-import": false } });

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
  ...LOADED_ON_DEMAND.map(dependency),
  command("src/cli/main.ts", "command.cjs"),
  command("src/cli/strategy.ts", "strategy.cjs"),
  build({ ...common, entryPoints: ["src/index.ts"], outfile: path.join(dist, "index.js"), format: "esm" }),
]);
writeDeclarations();

const inputs = builds.flatMap(({ metafile }) => Object.keys(metafile.inputs));
const packages = new Set(inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []));
const notices = ["The files in this folder include the following packages.", ...[...packages].sort().map(noticeOf)];
fs.writeFileSync(path.join(dist, "NOTICES.txt"), `${notices.join(`\n\n${"-".repeat(80)}\n\n`)}\n`);
