import path from "node:path";
import { expect, test } from "vitest";
import { expectExit, Repository } from "../support/repository.js";
import { fork, words } from "./histories.js";

const PY = {
  rate: 'def tax_rate(country):\n    return {"de": 0.19, "fr": 0.2}.get(country, 0.0)\n',
  shown: 'def shown(order):\n    return f"{order.name}: {order.count}"\n',
  total: (rate) =>
    `def total(order):\n    net = sum(item.price * item.count for item in order.items)\n    gross = net * (1 + ${rate})\n    return round(gross, 2)\n`,
};

/** A blobless clone of a history, beside it, with only `app/` checked out. */
function sparseClone(history) {
  const repo = new Repository(history, {
    config: { "uploadpack.allowFilter": "true", "uploadpack.allowAnySHA1InWant": "true" },
  });
  repo.git("clone", "-q", "--sparse", "--filter=blob:none", `file://${repo.top}`, "../clone");
  repo.git("-C", "../clone", "sparse-checkout", "set", "app");
  repo.write({ "../trace": "" });
  const env = { GIT_TRACE: path.join(repo.outside, "trace") };
  return {
    repo,
    merge: (...args) => repo.runWith({ cwd: "../clone", env }, ...args, "origin/theirs"),
    fetches: () => repo.read("../trace").split("built-in: git fetch").length - 1,
  };
}

test("files that only the other side changed are not fetched", () => {
  const { merge, fetches } = sparseClone(
    fork({ "app/x": "1\n", "far/y": "1\n" }, { "app/x": "2\n" }, { "far/y": "2\n" }),
  );
  expectExit(merge("--no-stat"), 0);
  expect(fetches()).toBe(0);
});

test("a promisor that cannot be reached is passed over", () => {
  const { repo, merge } = sparseClone(
    fork({ "app/x": words("w") }, { "app/x": words("w", { 1: "a" }) }, { "app/x": words("w", { 9: "b" }) }),
  );
  repo.git("-C", "../clone", "remote", "rename", "origin", "second");
  repo.git("-C", "../clone", "update-ref", "refs/remotes/origin/theirs", "second/theirs");
  repo.write({
    "../clone/.git/config": `[remote "gone"]\nurl = ${repo.outside}/gone\npromisor = true\n${repo.read("../clone/.git/config")}`,
  });
  expectExit(merge(), 0);
  expect(repo.read("../clone/app/x")).toBe(words("w", { 1: "a", 9: "b" }));
});

test.each([
  [1, ""],
  [201, "some names were not checked"],
])("an import that %i files outside the cone need stays", (count, warning) => {
  const far = Array.from({ length: count }, (_, at) => [
    `far/audit${at}.py`,
    `from app.orders import tax_rate\n\nprint(tax_rate(${at}))\n`,
  ]);
  const file = (...parts) => parts.join("\n\n");
  const { repo, merge } = sparseClone(
    fork(
      { "app/__init__.py": "", "app/orders.py": file(PY.rate, PY.shown, PY.total(0.19)), ...Object.fromEntries(far) },
      { "app/orders.py": file(PY.rate, PY.shown), "app/totals.py": PY.total(0.19) },
      {
        "app/orders.py": file("from app.rates import tax_rate\n", PY.shown, PY.total("tax_rate(order.country)")),
        "app/rates.py": PY.rate,
      },
    ),
  );
  expect(expectExit(merge(), 0).stderr).toContain(warning);
  expect(repo.read("../clone/app/orders.py")).toContain("import tax_rate");
});

test("the commits behind a conflict are named with few fetches", () => {
  const later = Array.from({ length: 9 }, (_, at) => ["theirs", { "app/x": words("w", { 1: "b", 12: `v${at}` }) }]);
  const { merge, fetches } = sparseClone([
    ...fork({ "app/x": words("w") }, { "app/x": words("w", { 1: "a" }) }, { "app/x": words("w", { 1: "b" }) }),
    ...later,
  ]);
  expect(JSON.parse(expectExit(merge("--json"), 1).stdout).conflicts[0].commits).toHaveLength(2);
  expect(fetches()).toBeLessThan(5);
});
