// Holds the source to the layering that docs/architecture.md describes.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";

const root = path.dirname(import.meta.dirname);
const page = fs.readFileSync(path.join(root, "docs", "architecture.md"), "utf8");
const layers = [...page.matchAll(/^\| `src\/(\w+)` /gm)].map(([, folder]) => folder);

function importsOf(folder) {
  const files = fs
    .readdirSync(path.join(root, "src", folder), { recursive: true })
    .filter((file) => file.endsWith(".ts"));
  return files.flatMap((file) => {
    const source = fs.readFileSync(path.join(root, "src", folder, file), "utf8");
    return [...source.matchAll(/(?:from |import\()"([^"]+)"/g)].map(([, target]) =>
      target.startsWith(".") ? path.join(folder, path.dirname(file), target).split(path.sep)[0] : target,
    );
  });
}

test("the page lists every folder", () => {
  expect(layers.toSorted()).toEqual(fs.readdirSync(path.join(root, "src")).filter((name) => !name.endsWith(".ts")));
});

test.each(layers)("src/%s imports only from the folders above it", (folder) => {
  const below = layers.slice(layers.indexOf(folder) + 1);
  expect(importsOf(folder).filter((target) => below.includes(target))).toEqual([]);
});

test("the engine imports nothing that does I/O", () => {
  const outside = layers
    .slice(0, layers.indexOf("folders"))
    .flatMap(importsOf)
    .filter((target) => !layers.includes(target));
  expect(outside.filter((target) => !["node:buffer", "node:crypto", "diff-match-patch"].includes(target))).toEqual([]);
});
