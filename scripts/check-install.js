// Installs the package as a user would, from its tarball and from a Git URL, in a temporary folder, and uses it.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { readSample } from "./samples.js";
import { git, newFolder, outputOf, ROOT, readFiles, remove, repoWithSides } from "./scratch-repo.js";

const REQUIRED_FILES = [
  "LICENSE",
  "package.json",
  "bin/git-merge-kinetic.js",
  "bin/kinetic-merge.js",
  "bin/launch.js",
  "bin/load.js",
  "bin/package.json",
  "libexec/git-merge-kinetic",
  "dist/NOTICES.txt",
  "dist/command.cjs",
  "dist/index.js",
  "dist/strategy.cjs",
  "dist/types/index.d.ts",
];
const OTHER_ALLOWED_FILES =
  /^(README\.md|docs\/[\w-]+\.(md|png)|dist\/[\w-]+\.cjs|dist\/bytecode\/[^/]+\/[\w-]+\.cjs\.bin|dist\/types\/.*\.d\.ts|dist\/grammars\/[\w-]+\.(wasm|scm))$/;
const MAX_TARBALL_BYTES = 6_000_000;

const CONSUMER = `
import { type MergeOptions, mergeText, mergeTrees, type Report, type Tree } from "kinetic-merge";

const options: MergeOptions = { conflictStyle: "diff3", labels: { ours: "main" }, minimumMatchSize: 8 };
const tree: Tree = new Map([["a.txt", "a"]]);
export const report: Report = mergeTrees(tree, tree, tree, options).report;
export const text: string = mergeText("f(a, b);", "f(x, b);", "f(a, y);").text;

// @ts-expect-error Fails unless the declarations are precise.
export const misused: MergeOptions = { minimumMatchSize: "8" };
`;

const readJson = (...parts) => JSON.parse(fs.readFileSync(path.join(...parts), "utf8"));
const { name, version } = readJson(ROOT, "package.json");

const NPM = process.env.npm_execpath ? [process.execPath, process.env.npm_execpath] : ["npm"];

/** What `npm run` tells a script about this checkout, which a user's own npm would not know. */
const WITHOUT_RUN_CONTEXT = Object.fromEntries(
  Object.keys(process.env)
    .filter((key) => /^npm_(package_|lifecycle_|config_(global_|local_)?prefix$)/.test(key))
    .map((key) => [key, undefined]),
);

const npm = (cwd, ...args) => outputOf(cwd, [...NPM, ...args], { env: WITHOUT_RUN_CONTEXT });

function check(claim, action) {
  const result = action();
  console.log(`ok  ${claim}`);
  return result;
}

/** The working tree as a repository of its own, so that uncommitted changes are checked and nothing built is. */
function copySource(folder) {
  const files = git(ROOT, ["ls-files", "-z", "--cached", "--others", "--exclude-standard"]).split("\0");
  for (const file of files.filter((file) => file && fs.existsSync(path.join(ROOT, file))))
    fs.cpSync(path.join(ROOT, file), path.join(folder, file));
  git(folder, ["init", "--quiet"]);
  git(folder, ["add", "--all"]);
  git(folder, ["commit", "--quiet", "--message=Snapshot"]);
  return folder;
}

function checkContents(installed) {
  const files = [...readFiles(installed).keys()];
  const missing = REQUIRED_FILES.filter((file) => !files.includes(file));
  const needless = files.filter((file) => !REQUIRED_FILES.includes(file) && !OTHER_ALLOWED_FILES.test(file));
  assert.deepEqual({ missing, needless }, { missing: [], needless: [] });
  for (const page of files.filter((file) => file.endsWith(".md"))) {
    const links = fs.readFileSync(path.join(installed, page), "utf8").matchAll(/\]\((?!https:)([^)#]+)/g);
    for (const [, target] of links)
      assert.ok(files.includes(path.join(path.dirname(page), target)), `${page} links to ${target}`);
  }
}

/** Asks the bundler afresh what the sources pull in, so that the build does not vouch for itself. */
async function bundledPackages() {
  const { build } = await import("esbuild");
  const { metafile } = await build({
    absWorkingDir: ROOT,
    entryPoints: ["src/cli/main.ts", "src/cli/strategy.ts", "src/index.ts"],
    bundle: true,
    platform: "node",
    format: "esm",
    outdir: "unwritten",
    write: false,
    metafile: true,
  });
  const folders = Object.keys(metafile.inputs).flatMap(
    (file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? [],
  );
  return [...new Set(folders)].map((folder) => readJson(ROOT, folder, "package.json"));
}

function checkNotices(installed, packages) {
  const notices = fs.readFileSync(path.join(installed, "dist", "NOTICES.txt"), "utf8").split(/\n\n-{80}\n\n/);
  const hasLicence = (bundled) =>
    notices.some((notice) => notice.startsWith(`${bundled.name} ${bundled.version} `) && /\bwarrant/i.test(notice));
  assert.notDeepEqual(packages, []);
  assert.ok(notices.some((notice) => notice.startsWith("The tree-sitter grammars")));
  assert.deepEqual(
    packages.filter((bundled) => !hasLicence(bundled)).map((bundled) => bundled.name),
    [],
  );
}

function checkMerge(command, env) {
  const sample = readSample("file-split");
  const repo = repoWithSides(sample);
  try {
    outputOf(repo, [...command, "theirs"], { env });
    assert.deepEqual(readFiles(repo), sample.expected);
    assert.equal(git(repo, ["rev-parse", "HEAD^2"]), git(repo, ["rev-parse", "theirs"]));
  } finally {
    remove(repo);
  }
}

/** Any folder beside a `node_modules` can import from it. */
function checkLibrary(installed) {
  const consumer = path.join(installed, "..", "..", "consumer");
  fs.mkdirSync(consumer);
  fs.writeFileSync(path.join(consumer, "use.mts"), CONSUMER);
  const tsc = path.join(ROOT, "node_modules", "typescript", "bin", "tsc");
  outputOf(consumer, [process.execPath, tsc, "--strict", "--module", "nodenext", "--target", "es2022", "use.mts"]);
  const printText = 'import { text } from "./use.mjs"; process.stdout.write(text);';
  assert.equal(outputOf(consumer, [process.execPath, "--input-type=module", "--eval", printText]), "f(x, y);");
  if (!process.features.require_module) return;
  // Only a grammar knows that both keys may stay.
  const mergeKeys = `process.stdout.write(require("kinetic-merge").mergeText(
    '{"a": 1}', '{"a": 1, "b": 2}', '{"a": 1, "c": 3}', { path: "keys.json" }).text);`;
  assert.equal(outputOf(consumer, [process.execPath, "--eval", mergeKeys]), '{"a": 1, "b": 2, "c": 3}');
}

function checkInstall(origin, spec, scratch, packages) {
  const prefix = fs.mkdtempSync(path.join(scratch, "prefix-"));
  const installed = path.join(prefix, "lib", "node_modules", name);
  const bin = path.join(prefix, "bin");
  const env = { PATH: [bin, process.env.PATH].join(path.delimiter) };
  check(`${origin}: npm install -g puts both commands on the path`, () => {
    npm(scratch, "install", "--global", "--prefix", prefix, "--allow-git=all", spec);
    assert.deepEqual(fs.readdirSync(bin).sort(), ["git-merge-kinetic", "kinetic-merge"]);
    assert.ok(outputOf(scratch, [path.join(bin, "kinetic-merge"), "--version"]).includes(version));
  });
  check(`${origin}: the package holds what is needed and no more`, () => checkContents(installed));
  check(`${origin}: everything bundled has its licence text`, () => checkNotices(installed, packages));
  check(`${origin}: kinetic-merge follows a move`, () => checkMerge(["kinetic-merge"], env));
  check(`${origin}: git merge -s kinetic follows a move`, () => checkMerge(["git", "merge", "-s", "kinetic"], env));
  check(`${origin}: a program type-checks against the library, and runs`, () => checkLibrary(installed));
}

/** Runs the README's own lines, as far as the tests, in a fresh clone. */
function checkReadme(source, scratch) {
  const [clone, prefix] = ["clone", "prefix"].map((folder) => path.join(scratch, folder));
  git(scratch, ["clone", "--quiet", source, clone]);
  const [, block] = /^```sh\n((?:npm .*\n)+?)npm test/m.exec(fs.readFileSync(path.join(clone, "README.md"), "utf8"));
  for (const line of block.trim().split("\n")) {
    const args = line.replace(/#.*/, "").trim().split(" ").slice(1);
    outputOf(clone, [...NPM, ...args], { env: { ...WITHOUT_RUN_CONTEXT, npm_config_prefix: prefix } });
  }
  const env = { PATH: [path.join(prefix, "bin"), process.env.PATH].join(path.delimiter) };
  checkMerge(["kinetic-merge"], env);
  checkMerge(["git", "merge", "-s", "kinetic"], env);
}

check("the lock file names no registry", () => {
  const { packages } = readJson(ROOT, "package-lock.json");
  assert.deepEqual(
    Object.keys(packages).filter((folder) => packages[folder].resolved),
    [],
  );
});

const scratch = newFolder("install");
try {
  const packages = await bundledPackages();
  const source = copySource(path.join(scratch, "source"));
  check(`the README's lines install working commands, with npm ${npm(scratch, "--version").trim()}`, () =>
    checkReadme(source, scratch),
  );
  const [{ filename, size }] = Object.values(JSON.parse(npm(source, "pack", "--json", "--pack-destination", scratch)));
  check(`the tarball is small enough, at ${(size / 1e6).toFixed(1)} MB`, () => assert.ok(size < MAX_TARBALL_BYTES));
  checkInstall("tarball", path.join(scratch, filename), scratch, packages);
  checkInstall("Git URL", `git+${pathToFileURL(source)}`, scratch, packages);
} finally {
  remove(scratch);
}
