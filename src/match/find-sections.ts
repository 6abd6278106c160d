/** Finds the sections that one side moved, within and across files. */
import type { TextDiff } from "../diff/text-diff.js";
import { appendTo, groupBy, lazy, memoized } from "../text/collections.js";
import type { Lines } from "../text/lines.js";
import type { Span } from "../text/span.js";
import { forEachToken } from "../text/tokens.js";
import { sectionAround } from "./boundaries.js";
import { type Chain, extentOf } from "./chains.js";
import { FREE, settleClaims, tokenCount } from "./claims.js";
import { isCopy, isEqualMatch } from "./copies.js";
import { Corpus, otherRole, ROLES } from "./corpus.js";
import { withEntriesMovedIn } from "./keyed-entries.js";
import { LookAlikes } from "./look-alikes.js";
import { Placement, staysInPlace } from "./placement.js";
import { withoutPlainMoves } from "./plain-moves.js";
import { DISTINCTIVE } from "./reader.js";
import type { Extent, Section } from "./section.js";
import { findSeeds } from "./seeds.js";
import { DEFAULT_SETTINGS, type MatchSettings } from "./settings.js";
import { charactersIn, type Stretch } from "./stretches.js";

export interface Search {
  /** The mover's version of each file. Sections name files by their index here. */
  readonly diffs: readonly TextDiff[];
  /** Its changed regions, in the base and in its own version. */
  readonly removed: readonly Stretch[];
  readonly added: readonly Stretch[];
  /** The files from which the mover removed text that the other side touched. */
  readonly contestedFiles: ReadonlySet<number>;
  /** Whether the other side changed anything in or beside these lines of the base. */
  readonly isContested: (file: number, lines: Span) => boolean;
  /** The other side's version of each file. */
  readonly edited: readonly TextDiff[];
  readonly settings: MatchSettings;
  /** Hears of each contested match that is not taken for a move. */
  readonly onRejected?: (source: Extent, target: Extent, why: string) => void;
}

/** A section may grow this many lines beyond its matches before it meets the other side's change. */
const MAX_GROWTH_LINES = 40;

/** The lines that a section might come to hold: out to the blank lines between top-level blocks, within its run. */
function surroundings(text: Lines, lines: Span, run: Span): Span {
  const isBreak = (line: number): boolean => text.isBlank(line) && text.depth(text.filledFrom(line)) === 0;
  let { start, end } = lines;
  while (start > Math.max(run.start, lines.start - MAX_GROWTH_LINES) && !isBreak(start - 1)) start--;
  while (end < Math.min(run.end, lines.end + MAX_GROWTH_LINES) && !isBreak(end)) end++;
  return { start, end };
}

/** A string literal counts by the words that it is worth, since it is a single token however long. */
function hasSize(corpus: Corpus, chain: Chain, needed: number): boolean {
  let size = tokenCount(chain);
  for (const { source, length } of size < needed ? chain.matches : []) {
    for (let at = 0; at < length; at++) size += Math.max(0, corpus.weight(source + at) / DISTINCTIVE - 1);
  }
  return size >= needed;
}

function countTokens({ text }: Lines): number {
  let count = 0;
  forEachToken(text, 0, text.length, () => count++);
  return count;
}

/** For each chain, the runners-up that match as well as it does: further copies, and further sources. */
function equalsOf(placement: Placement, minimumSize: number): Map<Chain, Chain[]> {
  const { corpus, claims } = placement;
  const equals = new Map<Chain, Chain[]>();
  for (const role of ROLES) {
    for (const chain of claims.runnersUp[role]) {
      const shared = extentOf(chain, role);
      const own = extentOf(chain, otherRole(role));
      const owner = claims.owners[(shared.start + shared.end) >> 1];
      if (owner === FREE || claims.owners[own.start] !== FREE || claims.owners[own.end - 1] !== FREE) continue;
      if (!hasSize(corpus, chain, minimumSize) || !isEqualMatch(placement, chain, claims.chains[owner], role)) continue;
      claims.owners.fill(owner, own.start, own.end);
      appendTo(equals, claims.chains[owner], chain);
    }
  }
  return equals;
}

/** Says why a chain that left its place is no move, or nothing if it is one. */
function rejectionsBy(placement: Placement, settings: MatchSettings): (chain: Chain) => string | undefined {
  const { corpus, claims } = placement;
  const lookAlikes = new LookAlikes(placement);
  const fileSize = memoized(countTokens);
  const runsOf = ({ matches }: Chain) => ROLES.map((role) => corpus.runAt(matches[0][role]));
  const routeOf = (chain: Chain): string => `${runsOf(chain).map(({ file }) => file)}`;
  const routes = lazy(() => groupBy(claims.chains, routeOf));
  const carriesCode = memoized((route: string) =>
    (routes().get(route) ?? []).some((chain) => lookAlikes.judge(chain) === "move" && !isCopy(placement, chain)),
  );
  return (chain) => {
    const [source, target] = runsOf(chain);
    const { matchThreshold, minimumAmbiguousMatchSize } = settings;
    const isAmbiguous = chain.matches.every((match) => match.ambiguous);
    if (isAmbiguous && !hasSize(corpus, chain, minimumAmbiguousMatchSize)) return "too small for repeated text";
    if (
      matchThreshold > 0 &&
      [source, target].some(({ text }) => tokenCount(chain) < matchThreshold * fileSize(text))
    ) {
      return "under the match threshold";
    }
    const likeness = lookAlikes.judge(chain);
    const goesAlong =
      likeness === "preamble" &&
      (source.file === target.file ? chain.matches.length === 1 : carriesCode(routeOf(chain)));
    if (likeness !== "move" && !goesAlong) return likeness;
    return isCopy(placement, chain) ? "copy" : undefined;
  };
}

/** Adds the moves within a file that tokens do not show. */
function withKeyedEntries(
  matched: readonly Section[],
  { diffs, edited, contestedFiles, settings }: Search,
): readonly Section[] {
  // Whoever asks for larger moves than usual does not want these followed.
  if (settings.minimumMatchSize > DEFAULT_SETTINGS.minimumMatchSize || settings.matchThreshold > 0) return matched;
  return [...contestedFiles].reduce(
    (known, file) => withEntriesMovedIn(file, diffs[file], edited[file], known),
    matched,
  );
}

/** With less text than this, matching all of it is quick, and gives sections their full extent. */
const MIN_CHARACTERS_WORTH_THINNING = 1_000_000;

function corpusOf({ removed, added, contestedFiles, isContested, settings }: Search): Corpus {
  const contested = charactersIn(removed.filter(({ file }) => contestedFiles.has(file)));
  const [sources, targets] =
    contested < MIN_CHARACTERS_WORTH_THINNING ? [removed, added] : withoutPlainMoves(removed, added, isContested);
  return new Corpus(sources, targets, {
    files: contestedFiles,
    touches: ({ file, lines }) => isContested(file, lines),
    maxPlaces: settings.ambiguousMatchesThreshold,
  });
}

export function findSections(search: Search): readonly Section[] {
  const { diffs, isContested, settings, onRejected } = search;
  const corpus = corpusOf(search);
  const claims = settleClaims(
    corpus,
    findSeeds(corpus, settings.ambiguousMatchesThreshold),
    (chain) => hasSize(corpus, chain, settings.minimumMatchSize),
    (match) => staysInPlace(corpus, diffs, match),
  );
  const placement = new Placement(corpus, diffs, claims);
  const equals = equalsOf(placement, settings.minimumAmbiguousMatchSize);
  const whyNoMove = rejectionsBy(placement, settings);

  const matters = (chain: Chain): boolean => {
    const { file, text, lines } = corpus.runAt(chain.matches[0].source);
    return isContested(file, surroundings(text, corpus.linesOf(extentOf(chain, "source")), lines));
  };
  const isMove = (chain: Chain): boolean => {
    if (!placement.hasMoved(chain)) return false;
    const rejection = whyNoMove(chain);
    if (rejection === undefined) return true;
    const [source, target] = ROLES.map((role) => {
      const { file, text } = corpus.runAt(chain.matches[0][role]);
      return { file, text, ...corpus.offsetsOf(extentOf(chain, role)) };
    });
    onRejected?.(source, target, rejection);
    return false;
  };
  const sections = claims.chains.flatMap((best) => {
    const others = equals.get(best) ?? [];
    if (![best, ...others].some(matters) || !isMove(best)) return [];
    return [best, ...others.filter(isMove)].map((chain) => sectionAround(placement, chain));
  });
  return withKeyedEntries(sections, search);
}
