/** Gives each token to at most one chain, the best supported first. */
import { memoized, sum } from "../text/collections.js";
import type { Span } from "../text/span.js";
import { type Chain, chainMatches, extentOf, gapBetween, splitChain } from "./chains.js";
import { type Corpus, ROLES, type Role } from "./corpus.js";
import { DISTINCTIVE } from "./reader.js";
import { type Match, partOf } from "./seeds.js";

export const FREE = -1;

export interface Claims {
  /** No two overlap at either end. */
  readonly chains: readonly Chain[];
  /** For each token, the index of the chain whose extent holds it, or `FREE`. */
  readonly owners: Int32Array;
  /** Chains that lost one end, named by the key, to a better chain: further copies, and further sources. */
  readonly runnersUp: Readonly<Record<Role, readonly Chain[]>>;
}

export const tokenCount = (chain: Chain): number => sum(chain.matches, (match) => match.length);

/** The longest stretches of a match whose offsets all pass a test. */
function partsWhere(corpus: Corpus, match: Match, passes: (source: number, target: number) => boolean): Match[] {
  const parts: Match[] = [];
  for (let at = 0, from = 0; at <= match.length; at++) {
    if (at < match.length && passes(match.source + at, match.target + at)) continue;
    if (at > from) parts.push(partOf(corpus, match, from, at));
    from = at + 1;
  }
  return parts.filter(({ weight }) => weight >= DISTINCTIVE);
}

export function isFree(owners: Int32Array, tokens: Span): boolean {
  for (let token = tokens.start; token < tokens.end; token++) if (owners[token] !== FREE) return false;
  return true;
}

function claimMatches(corpus: Corpus, seeds: readonly Match[], staysInPlace: (match: Match) => boolean): Match[] {
  const ranked = chainMatches(corpus, seeds);
  const taken = new Uint8Array(corpus.symbols.length);
  const claimed: Match[] = [];
  const claim = (match: Match): void => {
    const isUntaken = ROLES.every((role) => !taken.subarray(match[role], match[role] + match.length).includes(1));
    const parts = isUntaken
      ? [match]
      : partsWhere(corpus, match, (source, target) => taken[source] + taken[target] === 0);
    for (const part of parts.filter(({ weight }) => weight >= DISTINCTIVE)) {
      for (const role of ROLES) taken.fill(1, part[role], part[role] + part.length);
      claimed.push(part);
    }
  };
  // Between equally good readings, text stays where it was.
  const stays = memoized(({ matches }: Chain) => Number(matches[0].ambiguous && staysInPlace(matches[0])));
  ranked.sort((a, b) => b.weight - a.weight || stays(b) - stays(a));
  for (const mutual of [true, false])
    for (const chain of ranked) for (const match of chain.matches) if (match.mutual === mutual) claim(match);
  return claimed;
}

export function settleClaims(
  corpus: Corpus,
  seeds: readonly Match[],
  isSolid: (chain: Chain) => boolean,
  staysInPlace: (match: Match) => boolean,
): Claims {
  const solid = chainMatches(corpus, claimMatches(corpus, seeds, staysInPlace)).filter(isSolid);
  const owners = new Int32Array(corpus.symbols.length).fill(FREE);
  for (const { matches } of solid)
    for (const match of matches) for (const role of ROLES) owners.fill(0, match[role], match[role] + match.length);
  // A chain parts where something else moved out of it or into it.
  const chains: Chain[] = [];
  for (const whole of solid) {
    for (const chain of splitChain(whole, (a, b) => ROLES.some((role) => !isFree(owners, gapBetween(a, b, role))))) {
      for (const role of ROLES) owners.fill(chains.length, extentOf(chain, role).start, extentOf(chain, role).end);
      chains.push(chain);
    }
  }
  const isOwned = (start: number, length: number): boolean =>
    owners[start] !== FREE && owners[start] === owners[start + length - 1];
  const losers = seeds.filter(({ source, target, length }) => !isOwned(source, length) || !isOwned(target, length));
  const lost = (role: Role): Chain[] => {
    const passes = (source: number, target: number): boolean =>
      (owners[source] !== FREE) === (role === "source") && (owners[target] !== FREE) === (role === "target");
    return chainMatches(
      corpus,
      losers.flatMap((seed) => partsWhere(corpus, seed, passes)),
    ).filter(isSolid);
  };
  return { chains, owners, runnersUp: { source: lost("source"), target: lost("target") } };
}
