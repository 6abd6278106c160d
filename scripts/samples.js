// Reads the merges in sample-repos/.
import fs from "node:fs";
import path from "node:path";
import { ROOT, readFiles } from "./scratch-repo.js";

const FOLDER = path.join(ROOT, "sample-repos");

/** A sample with this file is run after each clean merge. */
export const PROGRAM = "main.mjs";

export const SAMPLE_NAMES = fs
  .readdirSync(FOLDER, { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map((entry) => entry.name)
  .sort();

export function readSample(name) {
  const [base, ours, theirs, expected] = ["base", "ours", "theirs", "expected"].map((version) =>
    readFiles(path.join(FOLDER, name, version)),
  );
  const description = fs.readFileSync(path.join(FOLDER, name, "description.txt"), "utf8").trim();
  return { name, description, base, ours, theirs, expected };
}
