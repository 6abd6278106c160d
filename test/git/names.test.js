import { describe, expect, test } from "vitest";
import { expectExit, Folder, Repository } from "../support/repository.js";
import { fork } from "./histories.js";

const rows = (name) => `def ${name}(line):\n    return line.split(",")\n`;
const user = (name, task) => `from rows import ${name}\n\n\ndef ${task}(line):\n    return ${name}(line)[0]\n`;

const BASE = { "rows.py": rows("parse_row"), "load.py": user("parse_row", "load") };
const RENAMED = { "rows.py": rows("read_row"), "load.py": user("read_row", "load") };
const NEW_USE = { "audit.py": user("parse_row", "audit") };
const REPAIRED = { "audit.py": user("read_row", "audit") };

const renaming = (options) => new Repository(fork(BASE, RENAMED, NEW_USE), options);

describe("a new use of a renamed function", () => {
  test("is repaired where Git merges cleanly, and the summary says so", () => {
    const repo = renaming();
    expect(expectExit(repo.run("theirs"), 0).stdout).toContain("Repaired audit.py:5: `parse_row` is now `read_row`");
    repo.expectCommitted(REPAIRED);
  });

  test.each(["cherry-pick --strategy=kinetic theirs", "rebase -s kinetic theirs"])("is repaired by git %s", (line) => {
    const repo = renaming();
    repo.git(...line.split(" "));
    repo.expectCommitted(REPAIRED);
  });

  test("is listed by a dry run, in the JSON and in the report", () => {
    const repo = renaming();
    const { stdout } = repo.expectUnchanged(0, () => repo.run("--dry-run", "--json", "--report=../r.html", "theirs"));
    const description = "`parse_row` is now `read_row`";
    expect(JSON.parse(stdout).repairs).toContainEqual({
      kind: "rename",
      description,
      path: "audit.py",
      startLine: 5,
      endLine: 5,
    });
    expect(repo.read("../r.html")).toContain(description);
  });

  test("is repaired by --resolve", () => {
    const [base, ours, theirs] = ["f(a, b)\n", "f(x, b)\n", "f(a, y)\n"].map((text) => ({ "call.txt": text }));
    const repo = new Repository(fork({ ...BASE, ...base }, { ...RENAMED, ...ours }, { ...NEW_USE, ...theirs }));
    expectExit(repo.tryGit("merge", "theirs"), 1);
    expectExit(repo.run("--resolve"), 0);
    repo.git("commit", "--no-edit");
    repo.expectCommitted(REPAIRED);
  });

  test("is repaired by --paths on folders", () => {
    const folder = new Folder();
    for (const [name, files] of Object.entries({ base: BASE, ours: RENAMED, theirs: { ...BASE, ...NEW_USE } }))
      folder.write(files, name);
    expectExit(folder.run("--paths", "base", "ours", "theirs", "-o", "merged"), 0);
    expect(folder.files("merged")).toEqual({ ...RENAMED, ...REPAIRED });
  });

  test.each([
    ["a flag", ["--names=check"], {}],
    ["a strategy option", ["-X", "names=check"], {}],
    ["the configuration", [], { "kinetic.names": "check" }],
  ])("is a conflict when %s asks for a check", (_, flags, config) => {
    const repo = renaming({ config });
    expect(expectExit(repo.run(...flags, "theirs"), 1).stdout).toMatch(/^CONFLICT audit.py:.*parse_row.*read_row/m);
    expect(repo.git("diff", "--name-only", "--diff-filter=U")).toBe("audit.py");
  });

  test("is left as Git leaves it with --names=off", () => {
    const repo = renaming({ config: { "kinetic.names": "check" } });
    expectExit(repo.run("--names=off", "theirs"), 0);
    repo.expectCommitted(NEW_USE);
  });
});

describe("a new use on a value of unknown type", () => {
  const kiln = (name) => ({
    "kiln.py": `class Kiln:\n    def ${name}(self, degrees):\n        self.target = degrees\n`,
  });
  const firing = { "firing.py": "def fire(oven):\n    oven.heat_to(1100)\n" };
  const doubtful = () => new Repository(fork(kiln("heat_to"), kiln("set_target"), firing));

  test("keeps Git's text, with a warning that names the place and both names", () => {
    const repo = doubtful();
    expect(expectExit(repo.run("theirs"), 0).stderr).toMatch(/warning: firing.py:2: .*heat_to.*set_target/);
    repo.expectCommitted(firing);
  });

  test.each([["--check=false"], ["--review"]])("is held back by %s", (flag) => {
    const repo = doubtful();
    expectExit(repo.run(flag, "theirs"), 1);
    expect(repo.git("diff", "--cached", "--name-only")).toBe("firing.py");
  });
});

test("a new file in a folder that the other side moved is mended before Git stops over it", () => {
  const type = (folder, name, more = "") =>
    `package shop.${folder};\n\n${more}public class ${name} {\n    private int count;\n\n    public int count() {\n        return count;\n    }\n}\n`;
  const repo = new Repository(
    fork(
      { "src/shop/cart/Cart.java": type("cart", "Cart") },
      { "src/shop/cart/Cart.java": null, "src/shop/basket/Cart.java": type("basket", "Cart") },
      { "src/shop/cart/Coupon.java": "package shop.cart;\n\nclass Coupon {\n    Cart cart;\n}\n" },
    ),
  );
  expectExit(repo.run("theirs"), 1);
  expect(repo.read("src/shop/basket/Coupon.java")).toBe("package shop.basket;\n\nclass Coupon {\n    Cart cart;\n}\n");
});
