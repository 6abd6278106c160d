import fs from "node:fs";
import { expect, test } from "vitest";
import { expectExit, Repository } from "../support/repository.js";
import { fork } from "./histories.js";

test("a UTF-16 lock file conflicts by lines, with both sides readable", () => {
  const repository = new Repository([fork({}, {}, {})[0], ["ours", {}, "base"]]);
  const commit = (text) => {
    fs.writeFileSync(repository.path("yarn.lock"), Buffer.from(`\ufeff${text}`, "utf16le"));
    repository.git("add", "yarn.lock");
    repository.git("commit", "-q", "-m", "Lock");
  };
  commit("version 1\nsum old\n");
  repository.git("checkout", "-q", "-b", "theirs");
  commit("version 1\nsum new\n");
  repository.git("checkout", "-q", "ours");
  commit("version 2\nsum old\n");

  expectExit(repository.run("theirs"), 1);
  expect(fs.readFileSync(repository.path("yarn.lock"), "utf16le")).toMatch(/version 2.*={7}.*sum new/s);
});
