/** Finds the sections that one side moved, within and across files. */
import type { Revision } from "../diff/revision.js";
import type { Hunk } from "../diff/sequence.js";
import { appendTo } from "../text/collections.js";
import type { Lines } from "../text/lines.js";
import type { Span } from "../text/span.js";
import { forEachToken } from "../text/tokens.js";
import { Boundaries } from "./boundaries.js";
import { type Chain, extentOf } from "./chains.js";
import { FREE, settleClaims, tokenCount } from "./claims.js";
import { Corpus, DISTINCTIVE, otherRole, ROLES, type Role } from "./corpus.js";
import { Evidence, staysInPlace } from "./evidence.js";
import type { Extent, Section } from "./section.js";
import { findSeeds } from "./seeds.js";
import type { MatchSettings } from "./settings.js";

export interface Search {
  /** The mover's version of each file. Sections name files by their index here. */
  readonly revisions: readonly Revision[];
  readonly upheavals: readonly (readonly Hunk[])[];
  /** Whether the other side changed anything in or beside these lines of the base. */
  readonly isContested: (file: number, lines: Span) => boolean;
  readonly settings: MatchSettings;
}

/** A string literal counts by the words that it is worth, since it is a single token however long. */
function sizeOfChain(corpus: Corpus, chain: Chain, enough: number): number {
  let size = tokenCount(chain);
  for (const match of size < enough ? chain.matches : []) {
    for (let at = 0; at < match.length; at++) size += Math.max(0, corpus.weight(match.source + at) / DISTINCTIVE - 1);
  }
  return size;
}

function sectionOf(corpus: Corpus, chain: Chain, tokens: Record<Role, Span>): Section {
  const atLine = (edge: "start" | "end"): boolean => ROLES.every((role) => corpus.startsLine(tokens[role][edge]));
  const extent = (role: Role): Extent => {
    const { file, text } = corpus.runAt(tokens[role].start);
    const [exact, whole] = [corpus.offsetsOf(tokens[role]), text.offsetsOf(corpus.linesOf(tokens[role]))];
    return { file, text, start: (atLine("start") ? whole : exact).start, end: (atLine("end") ? whole : exact).end };
  };
  const [source, target] = ROLES.map(extent);
  const pairs = chain.matches.flatMap((match) => {
    const own: Record<Role, number>[] = [];
    for (let at = Math.max(0, tokens.source.start - match.source); at < match.length; at++) {
      if (!corpus.startsLine(match.source + at) || !corpus.startsLine(match.target + at)) continue;
      own.push({
        source: source.text.lineAt(corpus.offset(match.source + at)),
        target: target.text.lineAt(corpus.offset(match.target + at)),
      });
    }
    return own;
  });
  return { source, target, pairs };
}

export function findSections({ revisions, upheavals, isContested, settings }: Search): Section[] {
  const corpus = new Corpus(revisions, upheavals);
  const isSolid = (chain: Chain): boolean =>
    sizeOfChain(corpus, chain, settings.minimumMatchSize) >= settings.minimumMatchSize;
  const seeds = findSeeds(corpus, settings.ambiguousMatchesThreshold);
  const claims = settleClaims(corpus, seeds, isSolid, (match) => staysInPlace(corpus, revisions, match));
  const evidence = new Evidence(corpus, revisions, claims);

  const fileSizes = new Map<Lines, number>();
  const isLargeEnough = (chain: Chain, ambiguous: boolean): boolean => {
    if (ambiguous && sizeOfChain(corpus, chain, Number.POSITIVE_INFINITY) < settings.minimumAmbiguousMatchSize)
      return false;
    return (
      settings.matchThreshold === 0 ||
      ROLES.every((role) => {
        const { text } = corpus.runAt(chain.matches[0][role]);
        if (!fileSizes.has(text)) fileSizes.set(text, countTokens(text));
        return tokenCount(chain) >= settings.matchThreshold * (fileSizes.get(text) as number);
      })
    );
  };

  // The runners-up that match as well as the chain that they lost to.
  const equals = new Map<Chain, Chain[]>();
  for (const role of ROLES) {
    for (const chain of claims.runnersUp[role]) {
      const { start, end } = extentOf(chain, role);
      const best = claims.chains[claims.owners[(start + end) >> 1]];
      const free = extentOf(chain, otherRole(role));
      if (!best || claims.owners[free.start] !== FREE || claims.owners[free.end - 1] !== FREE) continue;
      if (!isLargeEnough(chain, true) || !evidence.equals(chain, best, role)) continue;
      claims.owners.fill(claims.owners[(start + end) >> 1], free.start, free.end);
      appendTo(equals, best, chain);
    }
  }

  const matters = (chain: Chain): boolean => {
    const run = corpus.runAt(chain.matches[0].source);
    return isContested(run.file, surroundings(run.text, corpus.linesOf(extentOf(chain, "source")), run.lines));
  };
  return claims.chains.flatMap((best) => {
    const group = [best, ...(equals.get(best) ?? [])];
    if (
      !group.some(matters) ||
      !isLargeEnough(
        best,
        best.matches.every((match) => match.ambiguous),
      ) ||
      !evidence.isMove(best)
    )
      return [];
    return group
      .filter((chain) => chain === best || evidence.isMove(chain))
      .map((chain) =>
        sectionOf(
          corpus,
          chain,
          new Boundaries(corpus, claims.owners, (token) => evidence.remains(token), chain).tokens,
        ),
      );
  });
}

function countTokens({ text }: Lines): number {
  let count = 0;
  forEachToken(text, 0, text.length, () => count++);
  return count;
}

/** A section may grow this many lines beyond its matches before it meets the other side's change. */
const MAX_GROWTH_LINES = 40;

/** The lines that a section might come to hold: out to the blank lines around it, within its run. */
function surroundings(text: Lines, lines: Span, run: Span): Span {
  let { start, end } = lines;
  while (
    start > run.start &&
    lines.start - start < MAX_GROWTH_LINES &&
    (!text.isBlank(start - 1) || text.depth(text.filledFrom(start)) > 0)
  )
    start--;
  while (
    end < run.end &&
    end - lines.end < MAX_GROWTH_LINES &&
    (!text.isBlank(end) || text.depth(text.filledFrom(end)) > 0)
  )
    end++;
  return { start, end };
}
