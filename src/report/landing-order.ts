/** The most branches of which no two collide. */

import type { Forecast, Prediction } from "./forecast.js";
import { needsAPerson } from "./forecast.js";

type Rivals = ReadonlyMap<string, ReadonlySet<string>>;

/** The search is exponential at worst. After this many choices it takes the branch with the fewest rivals each time. */
const MAX_CHOICES = 20_000;

function mostWithoutRivals(names: readonly string[], rivals: Rivals, budget: { left: number }): string[] {
  const chosen: string[] = [];
  let open = names;
  const rivalsOf = (name: string, among: ReadonlySet<string>): string[] =>
    [...(rivals.get(name) ?? [])].filter((rival) => among.has(rival));
  while (open.length > 0) {
    const among = new Set(open);
    const counts = open.map((name) => rivalsOf(name, among).length);
    const calmest = open[counts.indexOf(Math.min(...counts))];
    const without = (name: string): string[] => open.filter((other) => other !== name && !rivals.get(name)?.has(other));
    const alternatives = rivalsOf(calmest, among);
    // Some largest set has this branch or one of its rivals. With one rival at most, this branch will do.
    if (alternatives.length > 1 && budget.left > 0) {
      budget.left -= open.length;
      const sets = [calmest, ...alternatives].map((name, at) =>
        at > 0 && budget.left <= 0 ? [] : [name, ...mostWithoutRivals(without(name), rivals, budget)],
      );
      return [...chosen, ...sets.reduce((best, set) => (set.length > best.length ? set : best))];
    }
    chosen.push(calmest);
    open = without(calmest);
  }
  return chosen;
}

/** In the order in which the branches were given, which is the order in which their pairs were merged. */
export function landingOrder(branches: Forecast["branches"], pairs: Forecast["pairs"]): string[] {
  const isStopped = (prediction: Prediction): boolean => needsAPerson(prediction) || prediction.verdict === "failed";
  const names = branches.filter((branch) => !isStopped(branch)).map(({ name }) => name);
  const rivals = new Map(names.map((name) => [name, new Set<string>()]));
  for (const {
    names: [first, second],
  } of pairs.filter(isStopped)) {
    rivals.get(first)?.add(second);
    rivals.get(second)?.add(first);
  }
  const chosen = new Set(mostWithoutRivals(names, rivals, { left: MAX_CHOICES }));
  return names.filter((name) => chosen.has(name));
}
