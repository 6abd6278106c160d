// Installs the build tools if they are missing, and builds. With --if-stale, only if a source file is newer than the build.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

const root = path.dirname(import.meta.dirname);
const inRoot = (...parts) => path.join(root, ...parts);
const { name, devDependencies } = JSON.parse(fs.readFileSync(inRoot("package.json"), "utf8"));

function installTools() {
  if (Object.keys(devDependencies).every((tool) => fs.existsSync(inRoot("node_modules", tool)))) return;
  const args = [
    "install",
    "--global=false",
    "--prefix",
    ".",
    "--include=dev",
    "--ignore-scripts",
    "--no-save",
    "--no-audit",
    "--no-fund",
  ];
  const [program, ...npmArgs] = process.env.npm_execpath ? [process.execPath, process.env.npm_execpath] : ["npm"];
  // Stdout stays empty, because `npm pack --json` shares it.
  const { status, error } = spawnSync(program, [...npmArgs, ...args], { cwd: root, stdio: ["ignore", 2, 2] });
  if (error) throw error;
  if (status !== 0) process.exit(status ?? 1);
}

/** Installing from a Git URL, npm links the global package to its temporary clone, then deletes the clone (npm/cli#8440). */
function unlinkTemporaryClone() {
  const prefix = process.env.npm_config_global_prefix ?? process.env.npm_config_prefix;
  if (!prefix || !path.basename(root).startsWith("git-clone")) return;
  const installed = path.join(prefix, process.platform === "win32" ? "" : "lib", "node_modules", name);
  if (!fs.lstatSync(installed, { throwIfNoEntry: false })?.isSymbolicLink()) return;
  if (!fs.existsSync(installed) || fs.realpathSync(installed) !== fs.realpathSync(root)) return;
  fs.unlinkSync(installed);
  fs.mkdirSync(installed);
}

function isStale() {
  const built = fs.statSync(inRoot("dist", "NOTICES.txt"), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const sources = fs.readdirSync(inRoot("src"), { recursive: true }).map((file) => inRoot("src", file));
  return [...sources, inRoot("package.json"), inRoot("scripts", "build.js")].some(
    (file) => fs.statSync(file).mtimeMs > built,
  );
}

installTools();
if (!process.argv.includes("--if-stale") || isStale()) await import("./build.js");
unlinkTemporaryClone();
