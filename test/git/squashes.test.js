// A branch whose parent branch was squashed into the other side.
import { describe, expect, test } from "vitest";
import { expectExit, Repository } from "../support/repository.js";

const shop = (limit, head = "") =>
  `${head}def price(order):\n    return order.total\n\n\n${limit ? `def delivery(order):\n    free = order.total > ${limit}\n    return 0 if free else 5\n` : ""}`;

/** `ours` is the child. It rewrites a line of its parent's, and deletes a file that its parent added. */
const stack = (squashed = { "shop.py": shop(25), "offers.py": "RATE = 7\n" }, earlier = { README: "Bakery\n" }) => [
  ["base", { "shop.py": shop() }],
  ["parent", { "shop.py": shop(24), "offers.py": "RATE = 6\n" }, "base"],
  ["parent", { "shop.py": shop(25), "offers.py": "RATE = 7\n" }],
  ["ours", { "shop.py": shop(31), "offers.py": null }, "parent"],
  ["main", earlier, "base"],
  ["main", squashed],
  ["main", { README: "Open daily\n" }],
];
const RIGHT = { README: "Open daily\n", "shop.py": shop(31) };

describe("the child's changes stand", () => {
  test.each([
    ["in a merge", (repo) => repo.run("main")],
    ["in a merge the other way", (repo) => repo.git("checkout", "-q", "main") || repo.run("ours")],
    ["in a rebase", (repo) => repo.tryGit("rebase", "-s", "kinetic", "main")],
    ["after Git's merge has stopped", (repo) => repo.tryGit("merge", "main") && repo.run("--resolve")],
  ])("%s, which names the squash once", (_, run) => {
    const repo = new Repository(stack());
    const squash = repo.git("rev-parse", "--short=7", "main^");
    const { stdout } = expectExit(run(repo), 0);
    expect(stdout.match(/^Squashed .*/gm)).toEqual([expect.stringMatching(`^Squashed 2 commits, .* in ${squash} `)]);
    expect(repo.files()).toEqual(RIGHT);
  });

  test("when main had changed the same file before the squash", () => {
    const squashed = { "shop.py": shop(25, "# Shop.\n\n"), "offers.py": "RATE = 7\n" };
    const repo = new Repository(stack(squashed, { "shop.py": shop(0, "# Shop.\n\n") }));
    const { squashes } = JSON.parse(expectExit(repo.run("--json", "main"), 0).stdout);
    expect(squashes).toMatchObject([{ side: "ours", upTo: repo.git("rev-parse", "parent"), count: 2 }]);
    expect(repo.files()).toEqual({ ...RIGHT, "shop.py": shop(31, "# Shop.\n\n") });
  });

  test("when two branches of a stack were squashed in turn", () => {
    const repo = new Repository([
      ...stack(),
      ["main", { "shop.py": shop(31), "offers.py": null }],
      ["ours", { "shop.py": shop(40) }],
    ]);
    expectExit(repo.tryGit("rebase", "-s", "kinetic", "main"), 0);
    expect([repo.git("rev-list", "--count", "main.."), repo.read("shop.py")]).toEqual(["1", shop(40)]);
  });
});

test.each([
  ["part of the work", { "shop.py": shop(25) }],
  ["the work and more", { "shop.py": shop(25), "offers.py": "RATE = 7\n", "vans.py": "VANS = 2\n" }],
])("a commit with %s is no squash", (_, squashed) => {
  const document = JSON.parse(expectExit(new Repository(stack(squashed)).run("--json", "--dry-run", "main"), 1).stdout);
  expect(document.conflicts).toMatchObject([{ path: "shop.py", kind: expect.stringMatching(/^same-/) }]);
  expect(document.squashes).toBeUndefined();
});

test("it can be turned off", () => {
  const repo = new Repository(stack());
  expect(expectExit(repo.run("--dry-run", "-X", "no-squashes", "main"), 1).stdout).toContain("CONFLICT shop.py");
  repo.git("config", "kinetic.squashes", "false");
  expect(expectExit(repo.run("--dry-run", "main"), 1).stdout).toContain("CONFLICT shop.py");
  expectExit(repo.run("--dry-run", "-X", "squashes", "main"), 0);
});
