import fc from "fast-check";
import { expect, test } from "vitest";
import { landingOrder } from "../../src/report/landing-order.ts";
import { checkLaw } from "../support/laws.js";

test("the order is a largest set of branches of which no two collide", () => {
  const count = 9;
  const names = Array.from({ length: count }, (_, at) => `${at}`);
  const edge = fc.uniqueArray(fc.constantFrom(...names), { minLength: 2, maxLength: 2 });
  const law = fc.property(fc.array(edge, { maxLength: 24, size: "max" }), (edges) => {
    const isCalm = (set) => edges.every((pair) => !pair.every((name) => set.includes(name)));
    const subsets = Array.from({ length: 2 ** count }, (_, bits) => names.filter((name) => bits & (1 << name)));
    const order = landingOrder(
      names.map((name) => ({ name, verdict: "clean" })),
      edges.map((pair) => ({ names: pair, verdict: "conflicts" })),
    );
    expect([isCalm(order), order.length]).toEqual([
      true,
      Math.max(...subsets.filter(isCalm).map(({ length }) => length)),
    ]);
  });
  checkLaw(law, 100);
});
