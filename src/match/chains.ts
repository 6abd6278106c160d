/** Links matches that run in parallel, across the mover's own edits, into chains. */
import { groupBy, sum } from "../text/collections.js";

import type { Span } from "../text/span.js";
import type { Corpus, Role } from "./corpus.js";
import { type Match, partOf } from "./seeds.js";

/** In order at both ends, and within one run at each. */
export interface Chain {
  readonly matches: readonly Match[];
  readonly weight: number;
}

/** Each match looks back at this many others for its predecessor. */
const MAX_LOOK_BACK = 24;
/** Matches this far apart are separate sections, however heavy. */
const MAX_GAP_TOKENS = 600;

/** Grows slowly, so that two solid halves hold together across a sizeable edit while a stray word is not picked up. */
const costOfGap = (tokens: number): number => 1 + 2 * Math.sqrt(tokens);

export const chainOf = (matches: readonly Match[]): Chain => ({
  matches,
  weight: sum(matches, (match) => match.weight),
});

export function extentOf({ matches }: Chain, role: Role): Span {
  const last = matches[matches.length - 1];
  return { start: matches[0][role], end: last[role] + last.length };
}

export const gapBetween = (a: Match, b: Match, role: Role): Span => ({ start: a[role] + a.length, end: b[role] });

const overlapOf = (a: Match, b: Match): number =>
  Math.max(0, a.source + a.length - b.source, a.target + a.length - b.target);

function lastDeclaredIn(corpus: Corpus, tokens: Span): string | undefined {
  if (tokens.end <= tokens.start) return undefined;
  const { text } = corpus.runAt(tokens.start);
  const { start, end } = corpus.linesOf(tokens);
  let name: string | undefined;
  for (let line = end - 1; line >= start && name === undefined; line--) name = corpus.declaredOn(text)(line);
  return name;
}

/** What follows belongs to one declaration in the source and to another in the target, so it must stand on its own. */
function changesSubject(corpus: Corpus, a: Match, b: Match): boolean {
  const before = lastDeclaredIn(corpus, gapBetween(a, b, "source"));
  return before !== undefined && before !== (lastDeclaredIn(corpus, gapBetween(a, b, "target")) ?? before);
}

/** Cuts a chain between each two matches that `parts` picks. */
export function splitChain({ matches }: Chain, parts: (a: Match, b: Match) => boolean): Chain[] {
  const groups: Match[][] = [];
  matches.forEach((match, at) => {
    if (at === 0 || parts(matches[at - 1], match)) groups.push([]);
    groups[groups.length - 1].push(match);
  });
  return groups.map(chainOf);
}

function chainWithinRuns(corpus: Corpus, matches: Match[]): Chain[] {
  if (matches.length === 1) return [chainOf(matches)];
  matches.sort((a, b) => a.source - b.source || a.target - b.target);
  const scores = matches.map((match) => match.weight);
  const previous = matches.map(() => -1);
  matches.forEach((match, at) => {
    for (let back = at - 1; back >= Math.max(0, at - MAX_LOOK_BACK); back--) {
      const earlier = matches[back];
      const overlap = overlapOf(earlier, match);
      const gap = Math.max(match.source - earlier.source, match.target - earlier.target) - earlier.length + overlap;
      if (2 * overlap > Math.min(match.length, earlier.length) || gap > MAX_GAP_TOKENS) continue;
      const score = scores[back] + match.weight * (1 - overlap / match.length) - costOfGap(gap);
      if (score > scores[at]) {
        scores[at] = score;
        previous[at] = back;
      }
    }
  });
  const used = new Set<number>();
  return matches
    .map((_, at) => at)
    .sort((a, b) => scores[b] - scores[a] || a - b)
    .flatMap((last) => {
      const linked: Match[] = [];
      for (let at = last; at >= 0 && !used.has(at); at = previous[at]) {
        used.add(at);
        linked.push(matches[at]);
      }
      const disjoint = linked
        .reverse()
        .map((match, at) => partOf(corpus, match, at === 0 ? 0 : overlapOf(linked[at - 1], match), match.length));
      return splitChain(chainOf(disjoint), (a, b) => changesSubject(corpus, a, b));
    });
}

/** Every match ends up in exactly one chain. The heaviest chain comes first. */
export function chainMatches(corpus: Corpus, matches: readonly Match[]): Chain[] {
  const groups = groupBy(
    matches,
    (match) =>
      corpus.runAt(match.source).tokens.start * corpus.symbols.length + corpus.runAt(match.target).tokens.start,
  );
  const chains = [...groups.values()].flatMap((group) => chainWithinRuns(corpus, group));
  return chains.sort(
    (a, b) =>
      b.weight - a.weight || a.matches[0].source - b.matches[0].source || a.matches[0].target - b.matches[0].target,
  );
}
