import fs from "node:fs";
import path from "node:path";
import { test } from "vitest";
import { expectExit, Repository, ROOT } from "../support/repository.js";
import { MOTION_MERGED, motion } from "./histories.js";

test.each([
  [
    "zeroed in the middle",
    (bytes) => bytes.fill(0, bytes.length >> 1, Math.min(bytes.length, (bytes.length >> 1) + 512)),
  ],
  ["empty", () => ""],
])("bytecode that is %s is ignored", (_, damage) => {
  const repo = new Repository(motion());
  const copy = path.join(repo.outside, "copy");
  for (const name of ["bin", "dist", "libexec", "package.json"])
    fs.cpSync(path.join(ROOT, name), path.join(copy, name), { recursive: true });
  for (const name of fs.readdirSync(copy, { recursive: true }).filter((own) => own.endsWith(".bin")))
    fs.writeFileSync(path.join(copy, name), damage(fs.readFileSync(path.join(copy, name))));
  expectExit(repo.spawn(process.execPath, [path.join(copy, "bin", "kinetic-merge.js"), "theirs"]), 0);
  repo.expectCommitted(MOTION_MERGED);
});
