/** Reads the grammars and queries that the build put in the package. */
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { Parsers } from "../syntax/tree-sitter/parsers.js";

/** This code runs from `dist`, or in the tests from `src/grammars`. */
function readInstalled(name: string): Uint8Array {
  const here = path.dirname(fileURLToPath(import.meta.url));
  return fs.readFileSync(path.join(here, path.basename(here) === "grammars" ? "../../dist" : ".", "grammars", name));
}

export const installedGrammars = new Parsers(readInstalled);
